//! `--output-dir` and `--resume` lose nothing.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::batch::{OUTER_LOOP, folder, run_in};
use crate::{BINARY, EXTRA_VARIABLE, NO_LOOP, TOYAMA, json_lines};

/// Bounds within which Toyama's loop is found, and bounds within which it is not.
const ENOUGH: &str = "--output-dir out --steps 3 --depth 2";
const TOO_FEW: &str = "--output-dir out --steps 1 --depth 2";

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

/// The answer in the only row, and whether it is a stored one.
fn row(folder: &TempDir, options: &str) -> Value {
    let (out, _) = run_in(folder, &format!("--format json {options}"), 0);
    let [row] = &json_lines(&out)[..] else { panic!("{out}") };
    json!([row["answer"], row["stored"] == true])
}

#[test]
fn a_proof_is_not_replaced_by_maybe_in_any_format() {
    let folder = folder(&[("a.xml", TOYAMA)]);
    let formats =
        [("text", "txt"), ("json", "json"), ("cpf", "cpf"), ("html", "html"), ("latex", "tex")];
    for (format, extension) in formats {
        let run = |bounds| run_in(&folder, &format!("--format {format} {bounds} a.xml"), 0);
        let file = format!("out/a.xml.{extension}");
        assert!(run(TOO_FEW).0.contains("MAYBE"));
        run(ENOUGH);
        let proof = read(&folder, &file);
        assert!(run(TOO_FEW).0.contains("stored") && read(&folder, &file) == proof, "{format}");

        // Earlier releases left no receipt.
        fs::remove_dir_all(folder.path().join("out/.loopfinder")).unwrap();
        let (out, err) = run(TOO_FEW);
        assert!(!out.contains("stored") && err.contains("its proof is kept"), "{out}{err}");
        assert_eq!(read(&folder, &file), proof);
    }
    assert!(read(&folder, "out/a.xml.html").contains("<title>a.xml – NO"));
}

#[test]
fn the_problem_is_the_content_under_the_strategy_in_effect() {
    let folder = folder(&[("a.ari", OUTER_LOOP)]);
    let resume = |options| row(&folder, &format!("{ENOUGH} --resume {options} a.ari"));
    assert_eq!(resume(""), json!(["NO", false]));
    assert_eq!(resume("--category TRS_Standard"), json!(["NO", true]));
    let proof = read(&folder, "out/a.ari.json");

    assert_eq!(resume("--strategy innermost"), json!(["MAYBE", false]));
    assert!(read(&folder, "out/a.ari.json").contains("MAYBE"));
    assert_eq!(read(&folder, "out/.loopfinder/a.ari.json.previous"), proof);
    assert_eq!(resume("--category TRS_Innermost"), json!(["MAYBE", true]));

    assert_eq!(resume(""), json!(["NO", false]));
    assert_eq!(resume("--category Runtime_Complexity_Full_Rewriting"), json!(["MAYBE", false]));
    assert_eq!(resume(""), json!(["NO", false]));
    fs::write(folder.path().join("a.ari"), "(RULES a -> b)").unwrap();
    assert_eq!(resume(""), json!(["MAYBE", false]));
}

#[test]
fn resuming_searches_again_if_that_could_tell_more() {
    let folder = folder(&[("a.xml", TOYAMA)]);
    let resume =
        |bounds, seconds| row(&folder, &format!("{bounds} --resume --timeout {seconds} a.xml"));
    assert_eq!(resume(TOO_FEW, "50"), json!(["MAYBE", false]));
    assert_eq!(resume(TOO_FEW, "40"), json!(["MAYBE", true]));
    assert_eq!(resume(TOO_FEW, "inf"), json!(["MAYBE", false]));
    assert_eq!(resume(TOO_FEW, "inf"), json!(["MAYBE", true]));
    assert_eq!(resume(ENOUGH, "50"), json!(["NO", false]));
    assert_eq!(resume(TOO_FEW, "inf"), json!(["NO", true]));
    fs::write(folder.path().join("out/a.xml.json"), r#"{"answer":"NO""#).unwrap();
    assert_eq!(resume(ENOUGH, "50"), json!(["NO", false]));
    assert!(run_in(&folder, "--resume a.xml", 2).1.contains("--output-dir"));
}

#[test]
#[cfg(unix)]
fn a_cancelled_search_is_resumed() {
    let folder = folder(&[("a.srs", NO_LOOP)]);
    let mut command = Command::new(BINARY);
    command.current_dir(&folder).args(["--output-dir", "out", "--format", "json", "a.srs"]);
    crate::interrupted(&mut command, "", rustix::process::Signal::TERM);
    assert!(read(&folder, "out/a.srs.json").contains("cancelled"));
    let options = "--output-dir out --resume --steps 1..1000 --timeout 0.05 a.srs";
    assert_eq!(row(&folder, options), json!(["MAYBE", false]));
}

/// Every file below `root`, hidden or not, by its path from there.
fn files(root: &Path) -> BTreeMap<PathBuf, String> {
    let entries = walkdir::WalkDir::new(root).into_iter().flatten();
    let paths = entries.filter(|it| it.file_type().is_file()).map(|it| it.into_path());
    paths
        .map(|it| (it.strip_prefix(root).unwrap().into(), fs::read_to_string(it).unwrap()))
        .collect()
}

#[test]
fn a_batch_that_is_killed_and_resumed_ends_as_one_that_is_not() {
    const PROBLEMS: usize = 24;
    let mut random = fastrand::Rng::with_seed(11);
    // With long names, much of the time goes into writing, so that many kills come then.
    let problems = Vec::from_iter((0..PROBLEMS).map(|index| {
        let name = "g".repeat(random.usize(1..100_000));
        let text = match index % 4 {
            0 => "(RULES a -> b)".to_owned(),
            _ => EXTRA_VARIABLE.replace('g', &name),
        };
        (format!("p/{index:02}.ari"), text)
    }));
    let folder = folder(&Vec::from_iter(problems.iter().map(|it| (&*it.0, &*it.1))));
    let options = |out| format!("--cert --steps 2 --depth 3 --resume --output-dir {out} p");
    let answers = |out| {
        let (rows, _) = run_in(&folder, &options(out), 0);
        let words = rows.lines().map(|row| row.split(' ').next().unwrap().to_owned());
        let mut reports = files(&folder.path().join(out));
        reports.retain(|path, _| !path.starts_with("p/.loopfinder"));
        (Vec::from_iter(words), reports)
    };
    let expected = answers("whole");
    assert_eq!(expected.1.len(), PROBLEMS);

    for done in 1..PROBLEMS {
        let mut command = Command::new(BINARY);
        command.args(options("killed").split(' ')).current_dir(&folder).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // Rows pace the kills, so that they spread over the batch on a machine of any speed.
        let mut rows = BufReader::new(child.stdout.take().unwrap()).lines();
        rows.nth(done - 1).unwrap().unwrap();
        std::thread::sleep(Duration::from_micros(random.u64(..4000)));
        child.kill().unwrap();
        child.wait().unwrap();

        let left = files(&folder.path().join("killed"));
        assert!(expected.1.keys().take(done).all(|path| left.contains_key(path)));
        for (path, text) in left {
            let is_whole = match expected.1.get(&path) {
                Some(report) => *report == text,
                // Only Linux can keep a draft out of the hidden folder until it is whole.
                None if !cfg!(target_os = "linux") => true,
                None => {
                    expected.1.values().any(|report| *report == text)
                        || serde_json::from_str::<Value>(&text).is_ok()
                }
            };
            assert!(is_whole, "{} is half written", path.display());
        }
    }
    assert!(answers("killed") == expected);
}
