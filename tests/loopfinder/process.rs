//! The process ends properly when its input or output does not cooperate.

use std::io::Write;
use std::process::{Child, Command, Output, Stdio};

use crate::{BINARY, EXTRA_VARIABLE};

fn start(timeout: &str, stdout: Stdio) -> Child {
    let mut command = Command::new(BINARY);
    command.args(["--timeout", timeout, "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    command.stdout(stdout).spawn().unwrap()
}

fn finish(mut child: Child, input: &str) -> Output {
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn the_time_limit_holds_while_input_never_comes() {
    let mut child = start("0.05", Stdio::piped());
    let _open_input = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(output.stdout, b"MAYBE\nReason: no proof was found within the time limit.\n");
}

#[test]
fn the_time_limit_holds_while_nobody_reads_the_answer() {
    let name = "a".repeat(200_000);
    let mut child = start("1", Stdio::piped());
    let _unread_output = child.stdout.take();
    let output = finish(child, &format!("(format TRS) (fun {name} 0) (rule {name} y)"));
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("time ran out"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = start("inf", Stdio::piped());
    drop(child.stdout.take());
    let output = finish(child, EXTRA_VARIABLE);
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = finish(start("60", full.into()), EXTRA_VARIABLE);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the answer"));
}

#[test]
#[cfg(unix)]
fn a_signal_gives_maybe_with_what_was_tried() {
    use rustix::process::Signal;

    for signal in [Signal::INT, Signal::TERM] {
        let mut command = Command::new(BINARY);
        command.args(["--format", "json", "-"]);
        let output = crate::interrupted(&mut command, crate::NO_LOOP, signal);
        assert_eq!(output.status.code(), Some(0));
        let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(
            (&result["answer"], &result["reason"]["kind"]),
            (&"MAYBE".into(), &"cancelled".into())
        );
        assert!(result["attempts"][0].is_object());
    }
}
