//! Loops under strategies and relative loops, with each engine.

use crate::{answer, refusal, xtc};

const SIGNATURE: &str = "(fun a 0) (fun b 0) (fun f 1) (fun s 1) (fun g 2) (fun c 2)";

fn system(rules: &str) -> String {
    format!("(format TRS) {SIGNATURE} {rules}")
}

/// The certificates of both engines.
fn loops(options: &str, problem: &str) -> [String; 2] {
    ["sat", "unfold"].map(|engine| {
        let certificate = answer(&format!("--cert --engine {engine} {options} -"), problem);
        assert!(certificate.starts_with("NO\n"), "{engine}: {problem}");
        certificate
    })
}

fn assert_no_loop(options: &str, problem: &str) {
    let text = answer(&format!("--quiet --timeout 0.3 {options} -"), problem);
    assert_eq!(text, "MAYBE\n", "{problem}");
}

#[test]
fn an_inner_redex_blocks_only_innermost_rewriting() {
    let problem = system("(rule (f a) (f a)) (rule a b)");
    assert_no_loop("--strategy innermost", &problem);
    for certificate in loops("--strategy outermost", &problem) {
        assert!(certificate.contains("<strategy><outermost/></strategy>"), "{certificate}");
    }
}

#[test]
fn an_innermost_loop_first_normalises_the_arguments() {
    for certificate in loops("--strategy innermost", &system("(rule (f x) (f a)) (rule a b)")) {
        assert!(certificate.contains("<strategy><innermost/></strategy>"), "{certificate}");
        assert_eq!(certificate.matches("<rewriteStep>").count(), 2);
    }
}

#[test]
fn a_redex_of_a_late_round_counts() {
    let late = "(rule (s (s (s (s (s x))))) a)";
    assert_no_loop("--strategy outermost", &system(&format!("(rule (f x) (s (f x))) {late}")));
    let stops = "(fun h 1) (rule (f (h x)) (f (h (s x)))) (rule (h (s (s (s (s x))))) a)";
    assert_no_loop("--strategy innermost", &system(stops));
}

#[test]
fn the_search_goes_on_after_a_rejected_loop() {
    let rules =
        "(rule (f x) (s (f x))) (rule (s (s x)) a) (rule (f x) (g x x)) (rule (g x y) (f y))";
    loops("--strategy outermost", &system(rules));
}

#[test]
fn a_frozen_argument_holds_no_loop() {
    let with_map =
        |map| format!("(format CSTRS) (fun a 0) (fun g 2 :replacement-map {map}) (rule a (g a a))");
    assert_no_loop("", &with_map("()"));
    loops("--category TRS_Contextsensitive", &with_map("(2)"));
}

#[test]
fn an_extra_variable_must_respect_the_strategy() {
    assert_no_loop("--strategy outermost", &system("(rule a (f x)) (rule (f x) b)"));
    loops("--strategy outermost", &system("(rule a (f x)) (rule (f x) b) (rule (f (s b)) a)"));
}

#[test]
fn a_relative_loop_needs_a_strict_step() {
    assert_no_loop("", &system("(rule (f x) (f x) :cost 0) (rule a b)"));
    for certificate in loops("", &system("(rule a b) (rule b a :cost 0)")) {
        assert!(certificate.contains("<relativeNonterminationProof>"), "{certificate}");
    }
}

#[test]
fn a_weak_loop_may_copy_a_strict_redex() {
    loops("", &system("(rule (g x y) (c x (g y y)) :cost 0) (rule a b)"));
}

#[test]
fn a_weak_rule_may_start_from_nothing() {
    loops("", &system("(rule x (s (f x)) :cost 0) (rule (s x) x :cost 0) (rule (f (f x)) x)"));
    loops("", &system("(rule x (g x a) :cost 0) (rule a b)"));
    loops("", &system("(rule b (g b x) :cost 0) (rule (f a) a)"));
}

#[test]
fn a_strategy_must_agree_with_the_category_and_the_file() {
    let message = refusal("--strategy full --category TRS_Innermost -", &system(""));
    assert!(message.contains("TRS_Innermost means innermost"), "{message}");
    let message = refusal("--strategy outermost -", &xtc("INNERMOST"));
    assert!(message.contains("states innermost") && message.contains("outermost"), "{message}");
    loops("--strategy innermost --category TRS_Innermost", &xtc("INNERMOST"));
}
