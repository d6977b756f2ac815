//! What the files look like, and what each format refuses.

use tpdb_input::Format::{Ari, Srs, Trs, Xtc};
use tpdb_input::limits::MAX_DEPTH;
use tpdb_input::{Format, Problem};

use crate::{FORMATS, round_trip};

fn read(text: &str) -> Problem {
    Problem::parse(text, "input", None).unwrap()
}

fn written(text: &str, format: Format) -> String {
    round_trip(&read(text), format, "output").unwrap()
}

#[test]
fn files_are_written_as_people_write_them() {
    let terms = "(VAR x) (RULES f(x, 0) ->= y()) (REPLACEMENT-MAP (f 2))";
    assert_eq!(
        written(terms, Trs),
        "(VAR x)\n(STRATEGY CONTEXTSENSITIVE (f 2))\n(RULES\n  f(x, 0) ->= y()\n)\n"
    );
    assert_eq!(
        written(terms, Ari),
        "(format CSTRS)\n(fun |0| 0)\n(fun f 2 :replacement-map (2))\n(fun y 0)\n\
         (rule (f x |0|) y :cost 0)\n"
    );
    assert_eq!(written("(RULES a x -> , ->= a)", Srs), "(RULES\n  a x -> ,\n  ->= a\n)\n");
}

#[test]
fn a_variable_gives_way_to_a_symbol_of_its_name() {
    let xtc = written("(VAR y) (RULES x(y) -> x1)", Xtc).replace("<var>y<", "<var>x<");
    assert!(written(&xtc, Xtc).contains("<var>x</var>"));
    assert!(written(&xtc, Ari).contains("(rule (x x2) x1)"));
    assert!(written(&xtc, Trs).contains("x(x2) -> x1()"));
}

#[test]
fn the_deepest_term_survives() {
    let problem = read(&format!("(RULES {} -> )", "a ".repeat(MAX_DEPTH)));
    for format in FORMATS {
        round_trip(&problem, format, "output").unwrap();
    }
}

#[test]
fn a_refusal_names_what_the_format_lacks() {
    let cases = [
        ("(RULES a -> b) (STRATEGY INNERMOST)", Ari, "ARI cannot express the innermost strategy"),
        ("(RULES a -> b) (STRATEGY LEFTMOST)", Xtc, "the leftmost strategy"),
        ("(RULES a -> b) (STRATEGY RIGHTMOST)", Trs, "the rightmost strategy"),
        ("(RULES a -> b) (GOAL COMPLEXITY)", Ari, "complexity"),
        ("(RULES a -> b) (STARTTERM CONSTRUCTOR-BASED)", Ari, "start terms"),
        ("(RULES a -> b | a == b)", Ari, "conditions of this type"),
        ("(RULES a -> b | a == b) (CONDITIONTYPE SEMI-EQUATIONAL)", Xtc, "conditions of this type"),
        ("(RULES f(a, a) -> a | a -> a) (THEORY (C f))", Ari, "a theory together with"),
        ("(RULES ->)", Xtc, "without symbols"),
        ("(RULES a|b -> c)", Ari, "the name `a|b`"),
        ("(format TRS) (fun |a b| 0)", Trs, "the name `a b`"),
        ("(format TRS) (fun |\x1b| 0)", Xtc, "the name `\\u{1b}`"),
        ("(RULES f(a) -> a)", Srs, "`a`, which is not unary"),
        ("(VAR x y) (RULES f(x) -> x  f(x) -> y)", Srs, "rule 2, whose sides"),
        ("(VAR x) (RULES f(x) -> x | x -> x)", Srs, "conditions"),
        ("(VAR x) (RULES f(x) -> x) (REPLACEMENT-MAP (f))", Srs, "a replacement map"),
    ];
    for (text, format, cause) in cases {
        let message = read(text).export(format).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
