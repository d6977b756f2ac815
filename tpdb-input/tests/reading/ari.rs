//! The ARI format.

use tpdb_input::limits::MAX_DEPTH;
use tpdb_input::{Cause, ConditionType, Symbol, Theory, Unsupported};

use crate::{assert_refused, read, refusal, rules};

pub const SAMPLE: &str = "; a comment (
(format CSCTRS oriented)
(fun f 2 :replacement-map (2))
(fun |é| 0 :replacement-map ())
(rule (f é x) x (= x (f x y)) :cost 0)
(rule (f x x) |é|)";

#[test]
fn keeps_conditions_costs_and_replacement_maps() {
    let problem = read(SAMPLE);
    assert_eq!(rules(&problem), ["f(é, x) ->= x ->= x ->= f(x, y)", "f(x, x) -> é"]);
    assert_eq!(problem.condition_type(), Some(ConditionType::Oriented));
    assert_eq!(problem.signature().replacement_map(Symbol::new(0)), Some(&[1][..]));
    assert_eq!((problem.stated_strategy(), problem.variable_count()), (None, 2));
    assert!(problem.is_conditional() && problem.is_relative() && !problem.is_string_system());
}

#[test]
fn keeps_theories() {
    let problem = read("(format ETRS) (fun + 2 :theory AC)");
    assert_eq!(problem.signature().theory(Symbol::new(0)), Some(Theory::AssociativeCommutative));
}

#[test]
fn commands_come_in_any_order() {
    let problem =
        read("(rule (= x) (|fun| x)) (fun = 1) (meta-info (c \"(\")) (format TRS) (fun fun 1)");
    assert_eq!(rules(&problem), ["=(x) -> fun(x)"]);
    assert!(problem.is_string_system());
}

#[test]
fn errors_have_a_place_and_a_cause() {
    for (marked, cause) in [
        ("(fun f 1) (rule (^f x x) x)", "`f` has two arities: 1, and here 2"),
        ("(fun f 1) (rule ^f x)", "two arities"),
        ("(fun f 1) (fun ^f 2)", "two arities"),
        ("(rule (^g x) x)", "a variable cannot have arguments"),
        ("^(rule x", "never closed"),
        ("(rule x x)^)", "closes nothing"),
        ("^(rule x)", "lacks a right side"),
        ("^(rule x (x)", "never closed"),
        ("(rule x x ^y)", "found `y`"),
        ("(rule x ^:cost 0)", "expected a name"),
        ("(rule x x :cost 0 ^:cost 1)", "twice"),
        ("(rule x x ^(= x x))", "CTRS"),
        ("(rule ^|a|b)", "quoted name"),
        ("(rule ^|| x)", "empty"),
        ("(fun f ^-1)", "natural number"),
        ("(fun ^f 10001)", "above the limit"),
        ("(fun f 2 ^:theory AC)", "ETRS"),
        ("(^strategy innermost)", "found `strategy`"),
        ("(^format TRS)", "twice"),
    ] {
        assert_refused(&format!("(format TRS) {marked}"), cause);
    }
    assert_refused("^(fun f 1)", "must state its format");
    assert_refused("(format ^TSR)", "found `TSR`");
    assert_refused("(format CSTRS) (fun ^f 1 :replacement-map (0))", "from 1");
    assert_refused("(format CSTRS) (fun ^f 1 :replacement-map (2))", "no argument 2");
    assert_refused("(format CSTRS) (fun f 1 :replacement-map ()) (fun ^f 1)", "declared again");
}

#[test]
fn other_kinds_of_problem_are_told_from_bad_input() {
    for (text, kind) in [
        ("(format LCTRS :smtlib 2.6) (theory Ints)", Unsupported::AriFormat("LCTRS".into())),
        ("(format higher-order) (sort a)", Unsupported::HigherOrder),
        ("(format TRS :number 2)", Unsupported::SeveralSystems),
        ("(format TRS) (rule x x :cost 2)", Unsupported::Cost("2".into())),
    ] {
        assert_eq!(refusal(text).unsupported(), Some(&kind));
    }
}

#[test]
fn an_undeclared_numeral_gets_one_warning() {
    let problem = read("(format TRS)\n(rule 0 0)");
    let [warning] = problem.warnings() else { panic!("{:?}", problem.warnings()) };
    assert!(warning.to_string().starts_with("warning: input:2:7: `0` is a variable"));
}

#[test]
fn the_limit_on_depth_is_exact() {
    let tower =
        |n| format!("(format TRS) (fun s 1) (rule {}x{} x)", "(s ".repeat(n), ")".repeat(n));
    assert_eq!(read(tower(MAX_DEPTH)).rules()[0].lhs().depth(), MAX_DEPTH);
    for depth in [MAX_DEPTH + 1, 1_000_000] {
        assert!(matches!(refusal(tower(depth)).cause(), Cause::TooDeep));
    }
}
