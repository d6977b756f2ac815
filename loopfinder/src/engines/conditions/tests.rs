//! The engine and the checker against a naive interpreter of conditional rewriting on ground terms.

use std::collections::HashSet;

use fastrand::Rng;
use tpdb_input::{ConditionType, Semantics, Variable};

use super::*;
use crate::proof::conditional::{ConditionalLoop, Evidence};
use crate::proof::{self, Proof, Witness};
use crate::rewriting::matcher;
use crate::{Cancel, Format, ProofKind, Search};

fn problem(kind: &str, rules: &str, semantics: Semantics) -> Problem {
    let text = format!("(CONDITIONTYPE {kind}) (VAR x y) (RULES {rules})");
    Problem::parse(text, "test", None).unwrap().with_semantics(semantics)
}

/// Rewrites by the definition, within bounds. Every variable of a rule must be on its left side.
struct Interpreter<'p> {
    problem: &'p Problem,
    /// The length of the derivation of a condition.
    steps: usize,
}

impl Interpreter<'_> {
    /// With `may_enter`, also the conditions that the interpreter may start to test.
    fn successors(&self, term: &Term, nesting: usize, may_enter: bool) -> Vec<Term> {
        let mut successors = Vec::new();
        for (position, subterm) in term.subterms_with_positions() {
            for rule in self.problem.rules() {
                let Some(images) = matcher(rule.lhs(), subterm) else { continue };
                let instance = |term: &Term| term.substitute(|x| images.get(&x).cloned());
                let all_hold = rule.conditions().iter().all(|it| {
                    successors.extend(may_enter.then(|| instance(it.lhs())));
                    nesting > 0 && self.holds(instance(it.lhs()), instance(it.rhs()), nesting - 1)
                });
                successors
                    .extend(term.replace(&position, instance(rule.rhs())).filter(|_| all_hold));
            }
        }
        successors
    }

    fn holds(&self, left: Term, right: Term, nesting: usize) -> bool {
        let reducts = |term: Term, steps| {
            (0..steps).fold(HashSet::from([term]), |known: HashSet<Term>, _| {
                known
                    .iter()
                    .flat_map(|it| self.successors(it, nesting, false))
                    .chain(known.iter().cloned())
                    .collect()
            })
        };
        let may_join = self.problem.condition_type() == Some(ConditionType::Join);
        left == right
            || !reducts(left, self.steps)
                .is_disjoint(&reducts(right, if may_join { self.steps } else { 0 }))
    }

    fn moves(&self, term: &Term, nesting: usize) -> Vec<Term> {
        self.successors(term, nesting, self.problem.semantics() == Semantics::Operational)
    }
}

/// How deep the derivations of conditions nest, and the length of the longest.
fn extent(evidence: &[Evidence]) -> (usize, usize) {
    let sides = evidence.iter().flat_map(|it| [&it.left, &it.right]);
    sides.fold((0, 0), |(nesting, steps), moves| {
        let inner = moves.iter().map(|it| extent(&it.evidence));
        inner.fold((nesting.max(1), steps.max(moves.len())), |own, inner| {
            (own.0.max(inner.0 + 1), own.1.max(inner.1))
        })
    })
}

/// Asserts that the interpreter can make each move of a proof.
fn confirm(problem: &Problem, ConditionalLoop { start, moves, hole }: &ConditionalLoop) {
    let last = moves.iter().fold(start.clone(), |term, next| {
        let ((nesting, steps), result) =
            (extent(&next.evidence), next.result(problem, &term).unwrap());
        assert!(
            Interpreter { problem, steps }.moves(&term, nesting).contains(&result),
            "{problem:?} {next:?}"
        );
        result
    });
    assert!(matcher(start, last.at(hole).unwrap()).is_some());
}

fn random_term(rng: &mut Rng, depth: usize, has_variable: bool) -> String {
    match rng.u8(..if depth == 0 { 4 } else { 7 }) {
        0 | 1 if has_variable => "x".into(),
        4 | 5 => format!("f({})", random_term(rng, depth - 1, has_variable)),
        6 => format!("g({})", random_term(rng, depth - 1, has_variable)),
        _ => ["a", "b", "c"][rng.usize(..3)].into(),
    }
}

fn random_problem(rng: &mut Rng) -> Problem {
    let rules = (0..3).map(|number| {
        let lhs =
            std::iter::repeat_with(|| random_term(rng, 1, true)).find(|it| it != "x").unwrap();
        let count = if number == 0 { rng.usize(1..3) } else { rng.usize(..2) };
        let mut term = || random_term(rng, 1, lhs.contains('x'));
        let conditions = Vec::from_iter((0..count).map(|_| format!("{} == {}", term(), term())));
        format!(
            "{lhs} -> {} {} {}",
            term(),
            if count > 0 { "|" } else { "" },
            conditions.join(", ")
        )
    });
    let rules = Vec::from_iter(rules).join("\n");
    problem(
        ["ORIENTED", "JOIN"][rng.usize(..2)],
        &rules,
        [Semantics::Steps, Semantics::Operational][rng.usize(..2)],
    )
}

/// Whether a ground term of depth at most 1 comes back within three moves.
fn has_short_loop(problem: &Problem) -> bool {
    let (signature, interpreter) = (problem.signature(), Interpreter { problem, steps: 2 });
    let of_arity = |arity| signature.symbols().filter(move |&it| signature.arity(it) == arity);
    let constants = Vec::from_iter(of_arity(0).map(|it| Term::apply(it, [])));
    let applied = of_arity(1)
        .flat_map(|symbol| constants.iter().map(move |it| Term::apply(symbol, [it.clone()])));
    applied.chain(constants.clone()).any(|start| {
        let mut reached = HashSet::from([start.clone()]);
        (0..3).any(|_| {
            reached = reached.iter().flat_map(|it| interpreter.moves(it, 2)).collect();
            reached.iter().flat_map(Term::subterms).any(|it| *it == start)
        })
    })
}

#[test]
fn random_systems_get_true_proofs_and_no_short_loop_is_missed() {
    let (mut rng, mut conditional) = (Rng::with_seed(1), 0);
    for _ in 0..300 {
        let problem = random_problem(&mut rng);
        let (has_short_loop, search) = (has_short_loop(&problem), Search::new(&problem).jobs(1));
        // Only the search for what may not exist has a time limit.
        let conclusion =
            if has_short_loop { search } else { search.timeout(Duration::from_millis(3)) }.prove();
        assert!(conclusion.proof().is_some() || !has_short_loop, "{problem:?}");
        if let Some(Witness::Conditional(witness)) = conclusion.proof().map(Proof::witness) {
            confirm(&problem, witness.claim());
            conditional += 1;
        }
    }
    assert!((50..280).contains(&conditional), "{conditional}");
}

/// A proof for one problem is put to the checker for others, and with small changes.
#[test]
fn each_accepted_mutant_can_be_interpreted() {
    let (mut rng, mut accepted) = (Rng::with_seed(2), 0);
    for _ in 0..200 {
        let problem = Some(random_problem(&mut rng)).filter(has_short_loop);
        let proof =
            problem.as_ref().and_then(|it| Search::new(it).jobs(1).prove().proof().cloned());
        let Some(Witness::Conditional(valid)) = proof.as_ref().map(Proof::witness) else {
            continue;
        };
        for _ in 0..30 {
            let (mut mutant, mut problem) = (valid.claim().clone(), valid.problem().clone());
            let next = rng.choice(&mut mutant.moves).unwrap();
            match rng.u8(..7) {
                0 => next.rule = rng.usize(..4),
                1 => next.position = vec![0; rng.usize(..2)],
                2 => drop(next.evidence.pop()),
                3 => next.evidence.push(Evidence::default()),
                4 => next
                    .evidence
                    .iter_mut()
                    .for_each(|it| std::mem::swap(&mut it.left, &mut it.right)),
                5 => drop(next.substitution.insert(Variable::new(0), mutant.start.clone())),
                _ => problem = problem.with_semantics(Semantics::Steps),
            }
            if proof::check(&problem, &[], Claim::Conditional(mutant.clone()), &Cancel::new())
                .is_ok()
            {
                confirm(&problem, &mutant);
                accepted += 1;
            }
        }
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn a_proof_holds_only_under_its_own_meaning() {
    let (steps, operational) = (Semantics::Steps, Semantics::Operational);
    let cases = [
        ("h(x) -> h(x) | p == q  p -> r  q -> r", ("JOIN", steps), ("ORIENTED", steps)),
        (
            "h(x) -> p | k(x) == y, h(y) == q  k(x) -> x",
            ("ORIENTED", operational),
            ("ORIENTED", steps),
        ),
    ];
    for (rules, holds, fails) in cases {
        let ([one, other], mut json) =
            ([holds, fails].map(|it| problem(it.0, rules, it.1)), Vec::new());
        Search::new(&one).jobs(1).prove().write(Format::Json, &mut json).unwrap();
        assert_eq!(
            Proof::check(&one, &json, &Cancel::new()).map(|it| it.kind()),
            Ok(ProofKind::ConditionalLoop)
        );
        assert!(Proof::check(&other, &json, &Cancel::new()).is_err(), "{rules}");
    }
}

#[test]
fn a_variable_is_instantiated_so_that_it_meets_two_conditions() {
    let problem =
        problem("ORIENTED", "h(x) -> h(x) | x == p, x == q  r -> p  r -> q", Semantics::Steps);
    let (conclusion, mut text) = (Search::new(&problem).jobs(1).prove(), Vec::new());
    conclusion.write(Format::Text, &mut text).unwrap();
    assert!(String::from_utf8(text).unwrap().contains("-> h(r)"));
}
