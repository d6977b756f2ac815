//! Which families of formulas a problem gets.

use tpdb_input::{Problem, Term};

use super::bundled::Hold;
use super::family::{Family, Ladder};
use super::grammar::{Grammar, Variables};
use super::strings::Strings;
use super::terms::{Growth, MAX_DEPTH, Terms};
use crate::analysis::{Component, Sorts};
use crate::engine::{Options, Task};
use crate::rewriting::is_restricted;
use crate::variable::breaks_variable_condition;
use crate::words::Words;

/// The variables that a substitution may change, where that is not meant to be exact.
const FEW_VARIABLES: u8 = 2;
/// Full trees with more leaves than this are worth a look at lighter trees first.
const MANY_LEAVES: usize = 32;

const STEPS: Ladder = Ladder { first: 1, last: None, part: 2 };
const WEIGHTS: Ladder = Ladder { first: 2, last: Some(MAX_DEPTH), part: 4 };
const CHAIN_STEPS: Ladder = Ladder { first: 3, ..STEPS };
const CLOSURE_STEPS: Ladder = Ladder { first: 4, ..STEPS };

pub(super) fn families<'p>(
    problem: &'p Problem,
    options: &Options,
    task: &Task,
) -> Vec<Box<dyn Family + 'p>> {
    let words = Words::of(problem);
    let mut terms = Vec::new();
    if options.is_bounded() && problem.pairs().is_some() {
        let depth = options.depth.as_ref().map_or(MAX_DEPTH, |it| MAX_DEPTH.min(*it.end()));
        let (steps, growth) = (STEPS.within(&options.steps), Growth::Weight(WEIGHTS, depth));
        let unbounded = task.components().iter().flat_map(|component| chains(problem, component));
        terms.extend(unbounded.map(|family| Terms { steps, growth, ..family }));
    } else if options.is_bounded() {
        terms = bounded(problem, options);
    } else {
        let components = task.components();
        if components.is_empty() {
            return Vec::new();
        }
        // No step of a forward closure has an empty left side.
        let needs_plain = words.as_ref().is_none_or(|it| it.rules.iter().any(|it| it.0.is_empty()));
        for component in components.iter().take_while(|_| !task.cancel.is_cancelled()) {
            if component.is_plain() {
                terms.extend(needs_plain.then(|| plain(problem)));
            } else if words.is_none() {
                terms.extend(chains(problem, component));
            }
        }
    }
    let strings = words.into_iter().flat_map(|words| closures(words, options));
    let terms = terms.into_iter().map(|family| Box::new(family) as _);
    terms.chain(strings.map(|family| Box::new(family) as _)).collect()
}

/// Some loops are far easier to find in the mirror.
fn closures<'p>(words: Words<'p>, options: &Options) -> [Strings<'p>; 2] {
    let steps = CLOSURE_STEPS.within(&options.steps);
    let max_width = options.depth.as_ref().map(|depths| *depths.end());
    [words.clone(), words.mirror()].map(|words| Strings::new(words, steps, max_width))
}

/// The loops that no chain shows.
fn plain(problem: &Problem) -> Terms<'_> {
    let variables = variables(problem.rules().iter().map(|rule| rule.lhs()));
    Terms {
        problem,
        pairs: Vec::new(),
        rules: (0..problem.rules().len()).collect(),
        grammar: Grammar::unsorted(problem.signature(), variables),
        steps: CHAIN_STEPS,
        growth: Growth::Weight(WEIGHTS, MAX_DEPTH),
        is_exact: false,
        handicap: 1.0,
        hold: Hold::default(),
    }
}

/// Plain loops of all the rules: the user's bounds speak of the loop itself, not of a chain.
fn bounded<'p>(problem: &'p Problem, options: &Options) -> Vec<Terms<'p>> {
    let steps = STEPS.within(&options.steps);
    let depths = Ladder { first: 1, last: None, ..WEIGHTS }.within(&options.depth);
    let signature = problem.signature();
    // To avoid a redex, extra variables may need more different images than a formula has.
    let needs_any_number =
        is_restricted(problem) && problem.rules().iter().any(breaks_variable_condition);
    let family = |variables, growth, is_exact| Terms {
        grammar: Grammar::unsorted(signature, variables),
        steps,
        growth,
        is_exact: is_exact && (variables == Variables::Wildcard || !needs_any_number),
        ..plain(problem)
    };

    let arity = signature.symbols().map(|symbol| signature.arity(symbol)).max().unwrap_or(0).max(1);
    let depth = depths.last.unwrap_or(MAX_DEPTH).min(MAX_DEPTH);
    let leaves = arity.saturating_pow(depth as u32);
    let few = variables(problem.rules().iter().map(|rule| rule.lhs()));
    let mut families = Vec::new();
    if leaves > MANY_LEAVES || depth == MAX_DEPTH {
        let weights =
            Ladder { last: Some((arity * depth).clamp(WEIGHTS.first, MAX_DEPTH)), ..WEIGHTS };
        families.push(family(few, Growth::Weight(weights, depth), false));
    }
    if depth < MAX_DEPTH {
        // The start term has no more variables than leaves.
        let is_enough = few == Variables::Wildcard || leaves <= FEW_VARIABLES.into();
        families.push(family(few, Growth::Depth(depths), is_enough));
        if let (false, Ok(leaves)) = (is_enough, leaves.try_into()) {
            families.push(family(Variables::Named(leaves), Growth::Depth(depths), true));
        }
    }
    families
}

/// Well-sorted chains of the usable rules, and chains of any terms and all rules. The first kind is
/// far cheaper, but lacks loops in which a variable stands for a redex, as in Toyama's system.
fn chains<'p>(problem: &'p Problem, component: &Component) -> Vec<Terms<'p>> {
    let Component { pairs, usable } = component;
    let all: Vec<usize> = (0..problem.rules().len()).collect();
    let family = |rules: Vec<usize>, sorts: Option<&Sorts>, handicap| {
        // A strategy also looks at the left sides of the rules that are not used.
        let relevant = if is_restricted(problem) { &all } else { &rules };
        let left = relevant.iter().map(|&number| problem.rules()[number].lhs());
        let variables = variables(left.chain(pairs.iter().map(|pair| &pair.lhs)));
        let grammar = match sorts {
            Some(sorts) => Grammar::new(sorts.declarations(), variables),
            None => Grammar::unsorted(problem.signature(), variables),
        };
        Terms {
            problem,
            pairs: pairs.clone(),
            rules,
            grammar,
            steps: CHAIN_STEPS,
            growth: Growth::Weight(WEIGHTS, MAX_DEPTH),
            is_exact: false,
            handicap,
            hold: Hold::default(),
        }
    };
    let mut sorts = Sorts::new();
    pairs.iter().for_each(|pair| sorts.add_pair(&pair.lhs, &pair.rhs));
    for rule in usable.iter().map(|&number| &problem.rules()[number]) {
        sorts.add_rule(rule.lhs(), rule.rhs());
    }
    let is_pruned = *usable != all || sorts.count() > 1;
    let mut families = vec![family(usable.clone(), Some(&sorts), 1.0)];
    families.extend(is_pruned.then(|| family(all.clone(), None, 3.0)));
    families
}

fn variables<'t>(mut left_sides: impl Iterator<Item = &'t Term>) -> Variables {
    let occurrences = |term: &Term| term.subterms().filter_map(Term::as_variable).count();
    if left_sides.all(|lhs| occurrences(lhs) == lhs.variables().len()) {
        Variables::Wildcard
    } else {
        Variables::Named(FEW_VARIABLES)
    }
}
