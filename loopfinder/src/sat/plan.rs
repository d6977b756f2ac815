//! Which families of formulas a problem gets.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use co4::Cancel;
use tpdb_input::{Problem, Term};

use super::family::{Family, Ladder};
use super::grammar::{Grammar, Variables};
use super::terms::{Growth, MAX_DEPTH, Terms};
use crate::analysis::{self, Component, Sorts};
use crate::engine::Options;

/// The variables that a substitution may change, where that is not meant to be exact.
const FEW_VARIABLES: u8 = 2;
/// Full trees with more leaves than this are worth a look at lighter trees first.
const MANY_LEAVES: usize = 32;

const STEPS: Ladder = Ladder { first: 1, last: None, part: 2 };
const WEIGHTS: Ladder = Ladder { first: 2, last: Some(MAX_DEPTH), part: 4 };

pub(super) fn families<'p>(
    problem: &'p Problem,
    options: &Options,
    cancel: &Cancel,
) -> Vec<Box<dyn Family + 'p>> {
    let families = if options.steps.is_some() || options.depth.is_some() {
        bounded(problem, options)
    } else {
        let components = analysis::components(problem, cancel).into_iter();
        let components = components.take_while(|_| !cancel.is_cancelled());
        components.flat_map(|component| chains(problem, component)).collect()
    };
    families.into_iter().map(|family| Box::new(family) as _).collect()
}

/// Plain loops of all the rules: the user's bounds speak of the loop itself, not of a chain.
fn bounded<'p>(problem: &'p Problem, options: &Options) -> Vec<Terms<'p>> {
    let ladder = |range: &Option<RangeInclusive<usize>>, part| match range {
        Some(range) => Ladder { first: *range.start(), last: Some(*range.end()), part },
        None => Ladder { part, ..STEPS },
    };
    let (steps, depths) =
        (ladder(&options.steps, STEPS.part), ladder(&options.depth, WEIGHTS.part));
    let signature = problem.signature();
    let unsorted =
        || signature.symbols().map(|symbol| (symbol, 0, vec![0; signature.arity(symbol)]));
    let family = |variables, growth, is_exact| Terms {
        problem,
        pairs: Vec::new(),
        rules: (0..problem.rules().len()).collect(),
        grammar: Grammar::new(unsorted(), variables),
        steps,
        growth,
        is_exact,
        handicap: 1.0,
        system: OnceLock::new(),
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

/// Chains with the usable rules, and with all rules: a variable may stand for a redex, as in
/// Toyama's system.
fn chains(problem: &Problem, component: Component) -> Vec<Terms<'_>> {
    let family = |rules: Vec<usize>, handicap| {
        let sides = rules.iter().map(|&number| &problem.rules()[number]);
        let mut sorts = Sorts::new();
        component.pairs.iter().for_each(|pair| sorts.add_pair(&pair.lhs, &pair.rhs));
        sides.clone().for_each(|rule| sorts.add_rule(rule.lhs(), rule.rhs()));
        let left = sides.map(|rule| rule.lhs()).chain(component.pairs.iter().map(|pair| &pair.lhs));
        Terms {
            problem,
            pairs: component.pairs.clone(),
            grammar: Grammar::new(sorts.declarations(), variables(left)),
            rules,
            steps: STEPS,
            growth: Growth::Weight(WEIGHTS, MAX_DEPTH),
            is_exact: false,
            handicap,
            system: OnceLock::new(),
        }
    };
    let mut families = vec![family(component.usable.clone(), 1.0)];
    if component.usable.len() < problem.rules().len() {
        families.push(family((0..problem.rules().len()).collect(), 3.0));
    }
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
