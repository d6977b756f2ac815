//! `--serve`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::{BINARY, EXTRA_VARIABLE, NO_LOOP, TOYAMA, answer, json_lines, refusal};

fn serve(options: &str, requests: &[Value]) -> Vec<Value> {
    let lines: Vec<_> = requests.iter().map(Value::to_string).collect();
    json_lines(&answer(&format!("--serve {options}"), &lines.join("\n")))
}

fn endless(id: impl Into<Value>) -> Value {
    json!({ "id": id.into(), "problem": NO_LOOP, "steps": "1..1000", "timeout": "inf" })
}

#[test]
fn options_are_defaults_that_a_request_overrides() {
    let requests = [
        json!({ "id": "a", "problem": TOYAMA, "steps": null }),
        json!({ "id": u64::MAX, "problem": TOYAMA, "steps": 3 }),
        json!({ "problem": TOYAMA, "category": "SRS_Cycle" }),
    ];
    let answers = serve("--steps 2 --depth 2", &requests);
    let gist = |it: &Value| json!([it["id"], it["answer"], it["reason"]["kind"]]);
    let expected = json!([
        ["a", "MAYBE", "ruled_out"],
        [u64::MAX, "NO", null],
        [null, "MAYBE", "unsupported"]
    ]);
    assert_eq!(answers.iter().map(gist).collect::<Value>(), expected);
}

#[test]
fn the_certificate_is_that_of_the_command() {
    let plain = json!({ "problem": EXTRA_VARIABLE });
    let asking = |wish: bool| json!({ "problem": EXTRA_VARIABLE, "certificate": wish });
    let expected = json!(answer("--cert -", EXTRA_VARIABLE).strip_prefix("NO\n").unwrap());
    for answers in
        [serve("", &[asking(true), plain.clone()]), serve("--cert", &[plain, asking(false)])]
    {
        assert_eq!(answers[0]["certificate"], expected);
        assert_eq!(answers[1].get("certificate"), None);
    }
}

#[test]
fn a_bad_line_gets_an_error_and_the_server_goes_on() {
    let (long, deep) = ("x".repeat((64 << 20) + 9), "[".repeat(100_000));
    let cases = [
        ("{", "not JSON"),
        (&deep, "not JSON"),
        (&long, "longer than the limit"),
        ("[]", "must be a JSON object"),
        ("{}", "either `problem` or `file`"),
        (r#"{"file": "a", "problem": "b"}"#, "either `problem` or `file`"),
        (r#"{"file": "-"}"#, "cannot read"),
        (r#"{"file": "a", "timeuot": null}"#, "`timeuot`: unknown field"),
        (r#"{"file": "a", "steps": "4..2"}"#, "`steps`: the range is empty"),
        (r#"{"file": "a", "engine": 1}"#, "one of auto, sat, unfold"),
        (r#"{"file": "a", "engine": "unfold", "depth": 1}"#, "bounds of the SAT engine"),
        (r#"{"file": "a", "id": []}"#, "`id`: expected"),
        (r#"{"cancel": 1, "file": "a"}"#, "only field"),
        (r#"{"problem": "(RULES a -> a)", "format": "xtc"}"#, "not XTC"),
        (r#"{"problem": "(RULES a ->= a)", "category": "SRS_Standard"}"#, "weak rules"),
    ];
    let last = json!({ "problem": EXTRA_VARIABLE });
    let input = format!("{}\n\n{{\"id\": 7}}\n{last}", cases.map(|it| it.0).join("\r\n"));
    let answers = json_lines(&answer("--serve", &input));
    for ((_, cause), answer) in cases.iter().zip(&answers) {
        assert!(answer["error"]["message"].as_str().unwrap().contains(cause), "{cause}: {answer}");
    }
    let [with_id, good] = &answers[cases.len()..] else { panic!("{answers:?}") };
    assert!(with_id["id"] == 7 && with_id["error"].is_object() && good["answer"] == "NO");
}

#[test]
fn running_and_queued_requests_are_cancelled_while_the_input_stays_open() {
    let mut command = Command::new(BINARY);
    command.args(["--serve", "--verbose"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut send = |line: Value| writeln!(input, "{line}").unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    let answers = BufReader::new(child.stdout.take().unwrap()).lines();

    send(endless(1));
    send(endless("1"));
    send(json!({ "id": 3, "problem": EXTRA_VARIABLE }));
    progress.find(|line| line.as_ref().unwrap().starts_with("steps")).unwrap().unwrap();
    for id in [json!("unknown"), json!("1"), json!(1)] {
        send(json!({ "cancel": id }));
    }
    let gist = |line: String| {
        let it: Value = serde_json::from_str(&line).unwrap();
        json!([it["id"], it["reason"]["kind"], it["attempts"][0].is_object()])
    };
    let expected = json!([[1, "cancelled", true], ["1", "cancelled", false], [3, null, false]]);
    assert_eq!(answers.take(3).map(Result::unwrap).map(gist).collect::<Value>(), expected);
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn many_requests_keep_their_order() {
    let round = |id: usize| {
        [
            endless(2 * id),
            json!({ "id": 2 * id + 1, "problem": TOYAMA }),
            json!({ "cancel": 2 * id }),
        ]
    };
    let answers = serve("", &(0..100).flat_map(round).collect::<Vec<_>>());
    assert_eq!(answers.len(), 200);
    for (id, answer) in answers.iter().enumerate() {
        assert!(answer["id"] == id && answer["answer"] == ["MAYBE", "NO"][id % 2], "{answer}");
    }
}

#[test]
fn a_client_may_send_more_than_the_queue_holds_before_it_reads() {
    let mut command = Command::new(BINARY);
    command.arg("--serve").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // The requests are 80 MiB, and the answers fill a pipe many times.
    let line = format!("{{\"id\": \"{}\"{}}}\n", "i".repeat(10 << 10), " ".repeat(1 << 20));
    (0..80).for_each(|_| input.write_all(line.as_bytes()).unwrap());
    drop(input);
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    assert_eq!(output.stdout.lines().count(), 80);
}

#[test]
fn a_full_queue_holds_the_client_back_and_still_lets_it_cancel() {
    let mut command = Command::new(BINARY);
    command.args(["--serve", "--jobs", "1"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let filler = format!("{{{}}}\n", " ".repeat(1 << 20));
    let fill = |input: &mut dyn Write, mebibytes| {
        (0..mebibytes).for_each(|_| input.write_all(filler.as_bytes()).unwrap());
    };
    writeln!(input, "{}", endless(1)).unwrap();
    fill(&mut input, 64);
    writeln!(input, "{}", json!({ "cancel": 1 })).unwrap();

    // This cancellation is behind more than the queue holds, so it is read too late.
    let mut limited = endless(2);
    limited["timeout"] = json!(1);
    writeln!(input, "{limited}").unwrap();
    fill(&mut input, 66);
    writeln!(input, "{}", json!({ "cancel": 2 })).unwrap();
    drop(input);
    let answers = json_lines(&String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap());
    assert_eq!(answers.len(), 132);
    assert_eq!(answers[0]["reason"]["kind"], "cancelled");
    assert_eq!(answers[65]["reason"]["kind"], "timeout");
}

#[test]
fn other_forms_of_answer_are_refused() {
    assert!(refusal("--serve --format text", "").contains("JSON only"));
    assert!(refusal("--serve -", "").contains("cannot be used with"));
    assert_eq!(answer("--serve --format json", ""), "");
}

#[test]
#[cfg(unix)]
fn a_signal_cancels_the_running_request() {
    let (input, signal) = (format!("{}\n", endless(1)), rustix::process::Signal::TERM);
    let output = crate::interrupted(Command::new(BINARY).arg("--serve"), &input, signal);
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success() && answer["reason"]["kind"] == "cancelled", "{answer}");
}
