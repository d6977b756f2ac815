//! The checker accepts loops, and rejects each way of spoiling one.

use tpdb_input::{Goal, Rule, StartTerms, Strategy, Symbol, Theory};

use super::*;
use crate::rewriting::notation::{System, TOYAMA};

/// A system and a candidate for it.
struct Claim {
    system: System,
    candidate: Candidate,
}

impl Claim {
    /// The context is the last term with a hole, and the substitution is empty.
    fn new(rules: &[&str], start: &str, steps: &[(usize, &[usize], &str)], hole: &[usize]) -> Self {
        let mut system = System::new(rules);
        let start = system.term(start);
        let step = |&(rule, position, result): &(usize, &[usize], &str)| Step {
            rule,
            position: position.to_vec(),
            result: system.term(result),
        };
        let steps: Vec<_> = steps.iter().map(step).collect();
        let term = steps.last().map_or(&start, |step| &step.result).clone();
        let context = Context { term, hole: hole.to_vec() };
        let candidate = Candidate { start, steps, context, substitution: Substitution::new() };
        Self { system, candidate }
    }

    fn binding(mut self, variable: &str, image: &str) -> Self {
        let variable = self.system.term(variable).as_variable().unwrap();
        self.candidate.substitution.insert(variable, self.system.term(image));
        self
    }

    fn with(mut self, change: impl FnOnce(&mut Candidate, &mut System)) -> Self {
        change(&mut self.candidate, &mut self.system);
        self
    }

    fn rejection(self) -> Option<Rejection> {
        check(&self.system.problem(), self.candidate).err()
    }
}

fn toyama() -> Claim {
    let steps: [(_, &[_], _); 3] = [
        (0, &[], "f(g(0,1), g(0,1), g(0,1))"),
        (1, &[0], "f(0, g(0,1), g(0,1))"),
        (2, &[1], "f(0, 1, g(0,1))"),
    ];
    Claim::new(TOYAMA, "f(0, 1, g(0,1))", &steps, &[])
}

fn growing() -> Claim {
    let steps: [(_, &[_], _); 1] = [(0, &[], "c(x, f(s(x)))")];
    Claim::new(&["f(x) -> c(x, f(s(x)))"], "f(x)", &steps, &[1]).binding("x", "s(x)")
}

fn extra_variable() -> Claim {
    Claim::new(&["a -> g(y, z)"], "a", &[(0, &[], "g(a, x)")], &[0])
}

#[test]
fn accepts_loops() {
    for claim in [toyama(), growing(), extra_variable()] {
        assert_eq!(claim.rejection(), None);
    }
}

#[test]
fn rejects_no_step() {
    assert_eq!(Claim::new(TOYAMA, "g(x, y)", &[], &[]).rejection(), Some(Rejection::NoStep));
}

#[test]
fn rejects_no_strict_step() {
    let claim = Claim::new(&["b -> c", "a ->= a"], "a", &[(1, &[], "a")], &[]);
    assert_eq!(claim.rejection(), Some(Rejection::NoStrictStep));
}

#[test]
fn rejects_a_wrong_rule() {
    for rule in [0, 2, 3, usize::MAX] {
        let claim = toyama().with(|it, _| it.steps[1].rule = rule);
        assert_eq!(claim.rejection(), Some(Rejection::Rule { step: 1 }));
    }
}

#[test]
fn rejects_two_values_for_one_variable_of_a_rule() {
    for rule in ["f(x, x) -> f(a, b)", "f(a, b) -> f(y, y)", "f(x, y) -> f(y, x)"] {
        let claim = Claim::new(&[rule], "f(a, b)", &[(0, &[], "f(a, b)")], &[]);
        assert_eq!(claim.rejection(), Some(Rejection::Rule { step: 0 }), "{rule}");
    }
}

#[test]
fn rejects_a_step_that_instantiates_the_term() {
    let claim = Claim::new(&["f(a) -> f(b)"], "f(x)", &[(0, &[], "f(b)")], &[]).binding("x", "b");
    assert_eq!(claim.rejection(), Some(Rejection::Rule { step: 0 }));
}

#[test]
fn rejects_a_wrong_position() {
    for position in [&[1][..], &[3], &[0, 0], &[0, 0, 0]] {
        let claim = toyama().with(|it, _| it.steps[1].position = position.to_vec());
        assert_eq!(claim.rejection(), Some(Rejection::Position { step: 1 }));
    }
}

#[test]
fn rejects_two_steps_in_one() {
    let claim = toyama().with(|it, system| it.steps[1].result = system.term("f(0, 1, g(0,1))"));
    assert_eq!(claim.rejection(), Some(Rejection::Position { step: 1 }));
}

#[test]
fn rejects_a_wrong_substitution() {
    let missing = growing().with(|it, _| it.substitution.clear());
    let needless = Claim::new(&["f(x) -> f(x)"], "f(x)", &[(0, &[], "f(x)")], &[]);
    let misplaced = growing().with(|it, _| it.context.hole = vec![0]);
    for claim in [growing().binding("x", "s(s(x))"), missing, needless.binding("x", "y"), misplaced]
    {
        assert_eq!(claim.rejection(), Some(Rejection::Substitution));
    }
}

#[test]
fn rejects_a_wrong_context() {
    let other_sibling = growing().with(|it, system| it.context.term = system.term("c(y, x)"));
    let other_root = growing().with(|it, system| it.context.term = system.term("d(x, x)"));
    let no_hole = growing().with(|it, _| it.context.hole = vec![2]);
    for claim in [other_sibling, other_root, no_hole] {
        assert_eq!(claim.rejection(), Some(Rejection::Context));
    }
}

#[test]
fn rejects_ill_formed_terms() {
    let unknown = Term::apply(Symbol::new(99), []);
    let a_with_argument = Term::apply(Symbol::new(0), [Variable::new(0).into()]);
    for bad in [unknown, a_with_argument] {
        let in_start = extra_variable().with(|it, _| it.start = bad.clone());
        let in_step = extra_variable().with(|it, _| {
            it.steps[0].result = it.steps[0].result.replace(&[1], bad.clone()).unwrap();
        });
        let in_image = extra_variable().with(|it, _| {
            it.substitution.insert(Variable::new(0), bad.clone());
        });
        for claim in [in_start, in_step, in_image] {
            assert_eq!(claim.rejection(), Some(Rejection::Arity));
        }
    }
}

#[test]
fn refuses_what_it_cannot_decide() {
    let refusal = |change: &dyn Fn(&mut System, Symbol, Term)| {
        let claim = toyama().with(|it, system| {
            let g = system.0.symbol("g", 2).unwrap();
            change(system, g, it.start.clone());
        });
        let Some(Rejection::Unsupported(kind)) = claim.rejection() else { panic!("not refused") };
        kind
    };
    let strategy = Strategy::Leftmost;
    let conditional = |t: Term| Rule::new(t.clone(), t.clone()).with_condition(t.clone(), t);
    assert_eq!(refusal(&|it, _, _| _ = it.0.strategy(strategy)), Unsupported::Strategy(strategy));
    assert_eq!(refusal(&|it, _, _| _ = it.0.goal(Goal::Complexity)), Unsupported::Complexity);
    let both = refusal(&|it, g, _| _ = it.0.strategy(Strategy::Innermost).replacement_map(g, []));
    assert_eq!(both, Unsupported::ReplacementMap(Strategy::Innermost));
    assert_eq!(refusal(&|it, g, _| _ = it.0.theory(g, Theory::Commutative)), Unsupported::Theory);
    assert_eq!(refusal(&|it, _, t| _ = it.0.rule(conditional(t))), Unsupported::Conditions);
    let basic = refusal(&|it, _, _| _ = it.0.start_terms(StartTerms::ConstructorBased));
    assert_eq!(basic, Unsupported::StartTerms);
}

#[test]
fn accepts_a_step_deep_in_a_deep_term() {
    const DEPTH: usize = 100_000;
    let claim = Claim::new(&["a(x) -> a(x)"], "x", &[], &[]).with(|it, system| {
        let end = it.start.clone();
        let mut word = || system.power("a", 2 * DEPTH, end.clone());
        it.start = word();
        it.steps.push(Step { rule: 0, position: vec![0; DEPTH], result: word() });
        it.context.term = word();
    });
    assert_eq!(claim.rejection(), None);
}

#[test]
fn accepts_a_long_loop_on_long_words() {
    const LENGTH: usize = 2000;
    let rules = ["a(b(x)) -> b(a(x))"];
    let claim = Claim::new(&rules, "c(x)", &[], &[]).with(|it, system| {
        let end = it.start.clone();
        let mut word = |passed| {
            let rest = system.power("b", LENGTH - passed, end.clone());
            let rest = system.power("a", 1, rest);
            system.power("b", passed, rest)
        };
        it.start = word(0);
        let step = |at| Step { rule: 0, position: vec![0; at], result: word(at + 1) };
        it.steps = (0..LENGTH).map(step).collect();
        system.0.rule(Rule::new(it.steps[LENGTH - 1].result.clone(), it.start.clone())).unwrap();
        it.steps.push(Step { rule: 1, position: Vec::new(), result: it.start.clone() });
    });
    assert_eq!(claim.rejection(), None);
}
