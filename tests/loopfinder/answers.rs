//! What is answered, and in which form.

use serde_json::Value;

use crate::{EXTRA_VARIABLE, answer, loopfinder, xtc};

#[test]
fn text_starts_with_the_answer_and_shows_the_loop() {
    let text = answer("-", EXTRA_VARIABLE);
    assert!(text.starts_with("NO\n"), "{text}");
    assert!(text.contains(" -> g(x, f(x))\n") && text.contains("C = g(x, □)\n"), "{text}");
}

#[test]
fn a_file_is_read_in_the_format_given_or_found() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (option, content) in [("--ari", EXTRA_VARIABLE), ("--xtc", &xtc("FULL"))] {
        std::fs::write(&file, content).unwrap();
        for options in ["--quiet".to_owned(), format!("--quiet {option}")] {
            loopfinder(&options, "").arg(file.path()).assert().success().stdout("NO\n");
        }
    }
}

#[test]
fn json_is_one_object_with_the_promised_fields() {
    let object: Value = serde_json::from_str(&answer("--format json -", EXTRA_VARIABLE)).unwrap();
    assert_eq!(object["format_version"], 1);
    assert_eq!(object["answer"], "NO");
    assert_eq!(object["engine"], "variable");
    assert_eq!(object["loop"]["steps"][0]["rule"], 1);
    assert!(object["seconds"].is_f64() && object["attempts"].is_array());
}

#[test]
fn a_certificate_follows_the_answer() {
    let certificate = answer("--timeout=10 --category=TRS_Standard --cert -", EXTRA_VARIABLE);
    assert!(certificate.starts_with("NO\n<?xml"), "{certificate}");
    assert!(certificate.ends_with("</certificationProblem>\n"), "{certificate}");
    assert_eq!(certificate, answer("--format cpf -", EXTRA_VARIABLE));
}

#[test]
fn a_category_gives_the_strategy() {
    let never_innermost = "(format TRS) (fun f 1) (fun a 0) (fun b 0) (rule (f a) y) (rule a b)";
    for (category, expected) in [("TRS_Standard", "NO\n"), ("TRS_Innermost", "MAYBE\n")] {
        let options = format!("--quiet --timeout 0.3 --category {category} -");
        assert_eq!(answer(&options, never_innermost), expected);
    }
}

#[test]
fn other_categories_are_not_standard_rewriting() {
    for category in ["PTRS_Standard", "TRS_Innermots", "Runtime_Complexity_Full_Rewriting"] {
        let expected = format!("MAYBE\nReason: the category `{category}` is not supported.\n");
        assert_eq!(answer(&format!("--category {category} -"), EXTRA_VARIABLE), expected);
    }
}

#[test]
fn other_kinds_of_problem_are_maybe_with_the_reason() {
    let conditional = "(format CTRS oriented) (fun a 0) (fun b 0) (rule a a (= a b))";
    for (problem, kind) in [(conditional, "conditional"), ("(format LCTRS)", "LCTRS")] {
        let text = answer("--proofs loops -", problem);
        assert!(text.starts_with("MAYBE\n") && text.contains(kind), "{text}");
    }
}
