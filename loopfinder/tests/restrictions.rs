//! Searches under a set Q, sorts and a stated dependency graph, against a naive interpreter.

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;
use loopfinder::tpdb_input::{ProblemBuilder, Rule, Term, Variable};
use loopfinder::{EngineChoice, Loop, Problem, Search, Verdict};

const ROUNDS: usize = 10;
const SYMBOLS: [(&str, usize); 5] = [("a", 0), ("b", 0), ("f", 1), ("h", 1), ("g", 2)];

type Bindings = BTreeMap<Variable, Term>;

fn matches(pattern: &Term, term: &Term, bound: &mut Bindings) -> bool {
    match pattern.as_variable() {
        Some(x) => bound.entry(x).or_insert_with(|| term.clone()) == term,
        None => {
            pattern.root() == term.root()
                && pattern
                    .arguments()
                    .iter()
                    .zip(term.arguments())
                    .all(|(p, t)| matches(p, t, bound))
        }
    }
}

fn is_well_sorted(problem: &Problem, terms: &[&Term]) -> bool {
    let (signature, mut variables) = (problem.signature(), BTreeMap::new());
    terms.iter().flat_map(|term| term.subterms()).all(|term| {
        let sorts = term.root().and_then(|it| signature.argument_sorts(it)).unwrap_or(&[]);
        term.arguments().iter().zip(sorts).all(|(argument, &sort)| match argument {
            Term::Variable(x) => *variables.entry(*x).or_insert(sort) == sort,
            Term::Apply(symbol, _) => signature.result_sort(*symbol) == Some(sort),
        })
    })
}

/// The result of a step, if the problem allows it.
fn step(problem: &Problem, term: &Term, number: usize, position: &[usize]) -> Option<Term> {
    let (rule, redex, mut bound) = (problem.rule(number)?, term.at(position)?, Bindings::new());
    let is_pair = number >= problem.rules().len();
    let is_in_q =
        |it| problem.q().unwrap_or(&[]).iter().any(|q| matches(q, it, &mut Bindings::new()));
    let is_allowed = matches(rule.lhs(), redex, &mut bound)
        && (position.is_empty() || !is_pair)
        && !redex.subterms().skip(usize::from(!is_pair)).any(is_in_q)
        && is_well_sorted(problem, &[term]);
    term.replace(position, rule.rhs().substitute(|x| bound.get(&x).cloned())).filter(|_| is_allowed)
}

/// Whether the steps can be made in each of some rounds, each below `hole` of the one before.
fn repeats(problem: &Problem, start: &Term, steps: &[(usize, Vec<usize>)], hole: &[usize]) -> bool {
    let (mut term, mut pairs) = (start.clone(), Vec::new());
    // Terms may double in each round.
    let is_small = |term: &Term| term.subterms().nth(20_000).is_none();
    for _ in 0..ROUNDS {
        for (rule, position) in steps {
            let Some(next) = step(problem, &term, *rule, position) else { return false };
            pairs.extend(rule.checked_sub(problem.rules().len()));
            term = next;
        }
        term = term.at(hole).unwrap().clone();
        if !is_small(&term) {
            break;
        }
    }
    let follows =
        |it: &[usize]| problem.edges().is_none_or(|edges| edges.contains(&(it[0], it[1])));
    problem.pairs().is_none()
        || hole.is_empty() && !pairs.is_empty() && pairs.windows(2).all(follows)
}

fn holds(found: &Loop) -> bool {
    let steps = Vec::from_iter(found.steps().iter().map(|it| (it.rule, it.position.clone())));
    repeats(found.problem(), found.start(), &steps, &found.context().hole)
}

/// Whether some more steps make a loop of a derivation.
fn extends(
    problem: &Problem,
    start: &Term,
    last: &Term,
    steps: &[(usize, Vec<usize>)],
    more: usize,
) -> bool {
    last.subterms_with_positions().any(|(position, subterm)| {
        !steps.is_empty()
            && matches(start, subterm, &mut Bindings::new())
            && repeats(problem, start, steps, &position)
            || more > 0
                && (0..problem.rules_and_pairs().count()).any(|rule| {
                    step(problem, last, rule, &position).is_some_and(|next| {
                        extends(
                            problem,
                            start,
                            &next,
                            &[steps, &[(rule, position.clone())]].concat(),
                            more - 1,
                        )
                    })
                })
    })
}

/// Brute force: three steps from each left side with small terms for its variables.
fn has_short_loop(problem: &Problem, builder: &mut ProblemBuilder) -> bool {
    let mut images = vec![None, builder.constant("a").ok(), builder.constant("b").ok()];
    let a = builder.constant("a").unwrap();
    images.extend(["f", "h"].map(|name| builder.apply(name, [a.clone()]).ok()));
    problem.rules_and_pairs().any(|rule| {
        images.iter().flat_map(|x| images.iter().map(move |y| [x, y])).any(|images| {
            let start = rule.lhs().substitute(|it| images[it.index()].clone());
            extends(problem, &start, &start, &[], 3)
        })
    })
}

fn random_term(builder: &mut ProblemBuilder, rng: &mut Rng, depth: usize) -> Term {
    if rng.u8(..3) == 0 {
        return Variable::new(rng.usize(..2)).into();
    }
    let (name, arity) = SYMBOLS[rng.usize(..if depth == 0 { 2 } else { SYMBOLS.len() })];
    let arguments: Vec<Term> = (0..arity).map(|_| random_term(builder, rng, depth - 1)).collect();
    builder.apply(name, arguments).unwrap()
}

/// Well-sorted sides that meet the variable condition, below `root` if there is one.
fn random_sides(builder: &mut ProblemBuilder, rng: &mut Rng, root: Option<&str>) -> (Term, Term) {
    let problem = builder.clone().build();
    let sort = |term: &Term| problem.signature().result_sort(term.root()?);
    loop {
        let [l, r] = [(); 2].map(|()| {
            let term = random_term(builder, rng, if root.is_some() { 1 } else { 2 });
            root.map_or(term.clone(), |root| builder.apply(root, [term]).unwrap())
        });
        // A collapsing rule must keep the sort too, which the context of the left side's place shows.
        let keeps_sort = match r.as_variable() {
            Some(x) => is_well_sorted(&problem, &[&l.substitute(|y| (x == y).then(|| l.clone()))]),
            None => sort(&l) == sort(&r),
        };
        let is_regular =
            l.root().is_some() && r.variables().iter().all(|x| l.variables().contains(x));
        if is_regular && keeps_sort && is_well_sorted(&problem, &[&l, &r]) {
            return (l, r);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Q,
    Sorts,
    Pairs,
}

fn random_problem(kind: Kind, rng: &mut Rng) -> ProblemBuilder {
    let mut builder = Problem::builder();
    ["x", "y"].iter().for_each(|name| drop(builder.variable(name)));
    for (name, arity) in SYMBOLS {
        let symbol = builder.symbol(name, arity).unwrap();
        if kind == Kind::Sorts {
            let sorts: Vec<&str> = (0..=arity).map(|_| ["S", "S", "T"][rng.usize(..3)]).collect();
            builder.sorts(symbol, sorts[1..].iter().copied(), sorts[0]).unwrap();
        }
    }
    for _ in 0..rng.usize(2..5) {
        let (lhs, rhs) = random_sides(&mut builder, rng, None);
        if kind != Kind::Sorts && rng.bool() {
            let other = random_sides(&mut builder, rng, None).0;
            builder.q([if rng.bool() { lhs.clone() } else { other }]).unwrap();
        }
        builder.rule(Rule::new(lhs, rhs)).unwrap();
    }
    if kind == Kind::Pairs {
        builder.symbol("F", 1).unwrap();
        let pairs = [(); 3].map(|()| random_sides(&mut builder, rng, Some("F")));
        builder.pairs(pairs).unwrap();
        if rng.bool() {
            builder.edges((0..3).map(|_| (rng.usize(..3), rng.usize(..3)))).unwrap();
        }
    }
    builder
}

fn agrees_with_brute_force(kind: Kind) {
    let mut loops = 0;
    for seed in 0..200 {
        let mut builder = random_problem(kind, &mut Rng::with_seed(seed));
        let problem = builder.clone().build();
        let is_expected = has_short_loop(&problem, &mut builder);
        loops += usize::from(is_expected);
        // The time only decides how hard a wrong answer is sought.
        let time = Duration::from_millis(if is_expected { 60_000 } else { 5 });
        for engine in [EngineChoice::Sat, EngineChoice::Unfold] {
            match Search::new(&problem).jobs(1).engine(engine).timeout(time).run().verdict {
                Verdict::No(found) => assert!(holds(&found), "seed {seed}: {found:?}"),
                Verdict::Maybe(why) => assert!(!is_expected, "seed {seed}, {engine:?}: {why}"),
            }
        }
    }
    assert!((25..175).contains(&loops), "{loops} loops make a one-sided test");
}

#[test]
fn loops_under_q_are_those_of_brute_force() {
    agrees_with_brute_force(Kind::Q);
}

#[test]
fn well_sorted_loops_are_those_of_brute_force() {
    agrees_with_brute_force(Kind::Sorts);
}

#[test]
fn chains_under_q_and_edges_are_those_of_brute_force() {
    agrees_with_brute_force(Kind::Pairs);
}
