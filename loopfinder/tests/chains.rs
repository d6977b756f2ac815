//! Problems with dependency pairs, through the public interface.

use loopfinder::tpdb_input::{Format, Obstacle};
use loopfinder::{EngineChoice, Problem, Reason, Search, Unsupported, Verdict};

fn parse(text: &str) -> Problem {
    Problem::parse(format!("(VAR x y) {text}"), "test", None).unwrap()
}

fn assert_chain(text: &str, steps: usize) {
    let problem = parse(text);
    for engine in [EngineChoice::Sat, EngineChoice::Unfold] {
        let verdict = Search::new(&problem).jobs(1).engine(engine).run().verdict;
        let Verdict::No(chain) = verdict else { panic!("{engine:?}: {text}") };
        assert_eq!((chain.steps().len(), chain.context().hole.len()), (steps, 0), "{text}");
    }
}

fn assert_no_chain(text: &str) {
    let problem = parse(text);
    let searches = [
        Search::new(&problem).steps(1..=3).depth(0..=2),
        Search::new(&problem).engine(EngineChoice::Unfold).memory(1 << 18),
    ];
    for search in searches {
        assert_eq!(search.jobs(1).run().verdict.answer(), "MAYBE", "{text}");
    }
}

#[test]
fn toyamas_pair_has_a_chain() {
    assert_chain("(PAIRS F(0, 1, x) -> F(x, x, x)) (RULES g(x, y) -> x  g(x, y) -> y)", 3);
}

#[test]
fn a_chain_need_not_be_minimal() {
    assert_chain("(PAIRS F(s(x)) -> F(x)) (RULES a -> s(a))", 2);
}

#[test]
fn pairs_and_rules_may_break_the_variable_condition() {
    assert_chain("(PAIRS F(s(a)) -> F(y))", 1);
    assert_chain("(PAIRS x -> F(x))", 1);
    assert_chain("(PAIRS F(x) -> x  G(x) -> F(G(x)))", 2);
    assert_chain("(PAIRS F(s(a)) -> F(a)) (RULES x -> s(x))", 2);
}

#[test]
fn a_loop_of_the_rules_is_no_chain() {
    assert_no_chain("(PAIRS) (RULES a -> a)");
    assert_no_chain("(PAIRS F(b) -> F(a)) (RULES a -> a  c -> y)");
}

#[test]
fn a_pair_applies_at_the_root_only() {
    assert_no_chain("(PAIRS F(x) -> G(F(x)))");
}

#[test]
fn an_innermost_chain_has_normal_forms_at_its_pairs() {
    assert_chain("(STRATEGY INNERMOST) (PAIRS F(x) -> F(a)) (RULES a -> b)", 2);
    assert_no_chain("(STRATEGY INNERMOST) (PAIRS F(a) -> F(a)) (RULES a -> b)");
    assert_no_chain("(STRATEGY INNERMOST) (PAIRS f(a) -> f(a)) (RULES f(x) -> b)");
}

#[test]
fn pairs_do_not_go_with_weak_rules() {
    let verdict = Search::new(&parse("(PAIRS A -> A) (RULES a ->= b)")).run().verdict;
    assert!(matches!(verdict, Verdict::Maybe(Reason::Unsupported(Unsupported::Pairs))));
}

#[test]
fn pairs_are_never_lost_in_conversion() {
    let problem = parse("(PAIRS F(x) -> G(y)) (RULES a -> b)");
    let text = problem.export(Format::Trs).unwrap().to_string();
    assert_eq!(Problem::parse(text, "again", None).unwrap(), problem);
    for format in [Format::Xtc, Format::Ari, Format::Srs] {
        assert_eq!(*problem.export(format).unwrap_err().obstacle(), Obstacle::Pairs);
    }
}
