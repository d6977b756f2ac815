//! Several files or a folder.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{BINARY, EXTRA_VARIABLE, json_lines, loopfinder};

/// It loops, but not innermost.
pub const OUTER_LOOP: &str =
    "(format TRS) (fun f 1) (fun a 0) (fun b 0) (rule (f a) (f a)) (rule a b)";

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The standard output and error of a run in `folder` that must exit with `code`.
pub fn run_in(folder: &TempDir, options: &str, code: i32) -> (String, String) {
    let run = loopfinder(options, "").current_dir(folder).assert().code(code);
    let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
    (text(&run.get_output().stdout), text(&run.get_output().stderr))
}

fn mixed() -> TempDir {
    folder(&[
        ("p/c.ari", EXTRA_VARIABLE),
        ("p/b/bad.ari", "(format TRS)\n(rule (f x) x)"),
        ("p/a.srs", "(RULES a -> b)"),
        ("p/notes.txt", "no problem"),
        ("p/.hidden/d.ari", "no problem"),
    ])
}

#[test]
fn rows_are_sorted_and_go_on_past_a_bad_file() {
    let (out, _) = run_in(&mixed(), "--engine unfold p/c.ari p", 2);
    let [maybe, error, no, summary] = out.lines().collect::<Vec<_>>()[..] else { panic!("{out}") };
    assert!(maybe.starts_with("MAYBE") && maybe.contains("a.srs"), "{maybe}");
    assert!(error.starts_with("ERROR") && error.contains("bad.ari  line 2, column"), "{error}");
    assert!(no.starts_with("NO") && no.ends_with("c.ari  a loop of 1 step"), "{no}");
    assert!(summary.starts_with("3 problems") && summary.ends_with("1 NO, 1 MAYBE, 1 ERROR"));
}

#[test]
fn json_lines_leave_the_summary_to_standard_error() {
    let (out, err) = run_in(&mixed(), "--format json p/b p/c.ari absent.ari", 2);
    let [absent, bad, no] = &json_lines(&out)[..] else { panic!("{out}") };
    assert_eq!((&absent["file"], &absent["error"]["line"]), (&json!("absent.ari"), &Value::Null));
    assert_eq!((&bad["error"]["line"], &bad["answer"]), (&json!(2), &Value::Null));
    assert_eq!((&no["file"], &no["answer"]), (&json!("p/c.ari"), &json!("NO")));
    assert!(err.ends_with("1 NO, 0 MAYBE, 2 ERROR\n"), "{err}");
}

#[test]
fn the_innermost_folder_gives_the_category() {
    let names = ["SRS_Cycle/a.ari", "TRS_Standard/TRS_Innermost/x/a.ari", "TRS_Standard/a.ari"];
    let folder = folder(&names.map(|name| (name, OUTER_LOOP)));
    let answers = |options: &str| -> Value {
        let (out, _) = run_in(&folder, &format!("--format json --steps 2 --depth 2 {options}"), 0);
        json_lines(&out).iter().map(|line| json!([line["category"], line["answer"]])).collect()
    };
    let all = json!([["SRS_Cycle", "MAYBE"], ["TRS_Innermost", "MAYBE"], ["TRS_Standard", "NO"]]);
    assert_eq!(answers("."), all);
    assert_eq!(answers("--category TRS_Standard SRS_Cycle"), json!([["TRS_Standard", "NO"]]));
    assert_eq!(answers("SRS_Cycle/../TRS_Standard/TRS_Innermost/x/..")[0], all[1]);

    let mut inside = loopfinder("--steps 2 --depth 2 .", "");
    let run = inside.current_dir(folder.path().join("TRS_Standard/TRS_Innermost/x")).assert();
    let out = String::from_utf8_lossy(&run.get_output().stdout);
    assert!(out.starts_with("MAYBE") && out.contains("[TRS_Innermost]"), "{out}");
}

#[test]
fn a_single_file_is_only_warned_of_its_folder() {
    let folder = folder(&[("TRS_Innermost/a.ari", OUTER_LOOP), ("TRS_Standard/a.ari", OUTER_LOOP)]);
    let (out, err) = run_in(&folder, "TRS_Innermost/a.ari", 0);
    assert!(out.starts_with("NO\n") && err.contains("add --category TRS_Innermost"), "{err}");
    for options in ["TRS_Standard/a.ari", "--strategy full TRS_Innermost/a.ari"] {
        assert_eq!(run_in(&folder, options, 0).1, "");
    }
}

#[test]
fn the_folders_of_other_questions_count_too() {
    let innermost_loop = "(format TRS) (fun a 0) (fun b 0) (rule a a) (rule b b :cost 0)";
    let cases = [
        ("Derivational_Complexity_Full_Rewriting", OUTER_LOOP, Value::Null, false),
        ("Derivational_Complexity_Innermost_Rewriting", OUTER_LOOP, json!("ruled_out"), true),
        ("Derivational_Complexity_Innermost_Rewriting", innermost_loop, Value::Null, true),
        ("Runtime_Complexity_Full_Rewriting", OUTER_LOOP, json!("unsupported"), true),
        ("Runtime_Complexity_Innermost_Rewriting", OUTER_LOOP, json!("unsupported"), true),
        ("PTRS_Innermost", OUTER_LOOP, json!("unsupported"), true),
        ("Integer_TRS_Innermost", OUTER_LOOP, json!("unsupported"), true),
        ("SRS_Cycle", OUTER_LOOP, json!("unsupported"), true),
    ];
    for (category, problem, reason, is_warned) in cases {
        let file = format!("{category}/family/a.ari");
        let folder = folder(&[(&file, problem)]);
        let row = &json_lines(&run_in(&folder, "--format json --steps 2 --depth 2 .", 0).0)[0];
        assert_eq!((&row["category"], &row["reason"]["kind"]), (&json!(category), &reason));
        let (out, err) = run_in(&folder, &file, 0);
        assert!(out.starts_with("NO\n"), "{out}");
        assert_eq!(err.contains(&format!("add --category {category}")), is_warned, "{err}");
    }
}

#[test]
fn a_certificate_that_will_be_refused_comes_with_a_warning() {
    let folder = folder(&[("a.ari", "(format TRS) (fun f 1) (rule x (f x))")]);
    let warnings = |options| run_in(&folder, &format!("{options} a.ari"), 0).1;
    for options in ["--cert --strategy outermost", "--cert --strategy outermost --output-dir out"] {
        assert!(warnings(options).contains("CeTA will refuse"), "{options}");
    }
    for options in ["--cert", "--strategy outermost"] {
        assert!(!warnings(options).contains("CeTA"), "{options}");
    }
    let request = json!({ "file": folder.path().join("a.ari"), "strategy": "outermost" });
    let answer = &json_lines(&crate::answer("--serve --cert", &request.to_string()))[0];
    assert!(answer["warnings"].to_string().contains("CeTA will refuse"), "{answer}");
}

#[test]
fn a_web_page_names_its_problem() {
    let (page, _) = run_in(&folder(&[("a&b.ari", EXTRA_VARIABLE)]), "--format html a&b.ari", 0);
    assert!(page.contains("<title>a&amp;b.ari") && page.contains("<code>a&amp;b.ari</code>"));
}

#[test]
fn an_output_folder_gets_the_whole_answers() {
    let folder = folder(&[("p/a.ari", EXTRA_VARIABLE), ("p/q/a.ari", EXTRA_VARIABLE)]);
    assert!(run_in(&folder, "--cert --output-dir out p", 0).0.starts_with("NO "));
    let (certificate, _) = run_in(&folder, "--cert p/a.ari", 0);
    for name in ["out/p/a.ari.cpf", "out/p/q/a.ari.cpf"] {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), certificate);
    }
    assert!(run_in(&folder, "--output-dir p/a.ari p/q", 2).0.contains("cannot write"));
}

#[test]
fn what_makes_no_sense_for_many_is_refused() {
    let folder = folder(&[("p/a.ari", EXTRA_VARIABLE), ("empty/notes.txt", "")]);
    let cases = [
        ("--cert p", "--output-dir"),
        ("--convert xtc p", "takes one file"),
        ("p -", "standard input"),
        ("empty", "no problem file"),
        ("--output-dir out p ./p", "share a file"),
    ];
    for (options, cause) in cases {
        let (out, err) = run_in(&folder, options, 2);
        assert!(out.is_empty() && err.contains(cause), "{options}: {err}");
    }
}

#[test]
#[cfg(unix)]
fn each_problem_has_its_own_time_limit_which_covers_reading() {
    let folder = folder(&[("b.srs", crate::NO_LOOP)]);
    assert!(Command::new("mkfifo").arg(folder.path().join("a.ari")).status().unwrap().success());
    std::os::unix::fs::symlink(".", folder.path().join("cycle")).unwrap();
    let (out, _) = run_in(&folder, "--format json --timeout 0.05 --steps 1..1000 .", 0);
    let kinds: Vec<_> = json_lines(&out).iter().map(|it| it["reason"]["kind"].clone()).collect();
    assert_eq!(kinds, ["timeout", "timeout"]);
}

#[test]
#[cfg(unix)]
fn a_signal_gives_the_current_row_and_the_summary() {
    let folder = folder(&[("a.srs", crate::NO_LOOP), ("b.ari", EXTRA_VARIABLE)]);
    let mut command = Command::new(BINARY);
    let output = crate::interrupted(command.arg(folder.path()), "", rustix::process::Signal::INT);
    let out = String::from_utf8_lossy(&output.stdout);
    assert!(out.starts_with("MAYBE") && out.contains("cancelled"), "{out}");
    assert!(out.ends_with("0 NO, 1 MAYBE, 0 ERROR, 1 not tried\n"), "{out}");
    assert_eq!(output.status.code(), Some(3));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_told_from_a_bad_file() {
    let (folder, full) = (mixed(), fs::File::options().write(true).open("/dev/full").unwrap());
    let output = Command::new(BINARY).arg(folder.path()).stdout(full).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the answer"));
    assert_eq!(output.status.code(), Some(3));
}
