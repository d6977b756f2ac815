//! Decides whether every round of a loop respects the strategy.
//!
//! Round `n + 1` is round `n` under `C[·σ]`. That this is decidable is due to Thiemann, Giesl and
//! Schneider-Kamp (innermost) and Thiemann and Sternagel (outermost). We unroll the rounds on shared
//! graphs, up to a bound beyond which no first violation can be. With `v` variables bound by `σ`, and
//! left sides of at most `h` levels, the bound follows from these facts.
//!
//! 1. If `xσⁿ` is ever no variable, it is none for `n = v`. So if `tσⁿ` ever has the symbols of a left
//!    side, it has them for `n = vh`.
//! 2. If `sσⁿ = tσⁿ` for some `n`, then for `n = v`. For a `σ` that is not injective has some
//!    `xσ = uσ` with `x` not in `u`, and so factors through one of `v - 1` variables: use induction.
//! 3. So if `tσⁿ` is ever a redex, it is one for `n = v(h + 1)`, and for all later `n`.
//! 4. A subterm of `tσⁿ` is `sσᵏ`, for a subterm `s` of `t` or of an image that `v` rounds bring in.
//! 5. A left side that is matched in one copy of `C` sees at most `h` further copies. How many more
//!    lie below matters only if a repeated variable compares them with a subterm of those that it
//!    sees, and they must be few enough to be no deeper than that subterm.

use tpdb_input::{Problem, Signature, Strategy, Term};

use super::graph::{Graph, Id};
use super::{Candidate, Rejection};

/// A loop that needs more nodes than this is rejected undecided.
const MAX_NODES: usize = 500_000;

/// `candidate` is a loop of full rewriting.
pub(super) fn check_strategy(problem: &Problem, candidate: &Candidate) -> Result<(), Rejection> {
    let Candidate { start, steps, context, .. } = candidate;
    let sources = || [start].into_iter().chain(steps.iter().map(|step| &step.result)).zip(steps);
    let signature = problem.signature();
    if signature.has_replacement_map() {
        let mut places = sources().map(|(term, step)| (term, &step.position));
        if !is_active(signature, &context.term, &context.hole)
            || !places.all(|(term, position)| is_active(signature, term, position))
        {
            return Err(Rejection::Frozen);
        }
    }
    if problem.strategy() == Strategy::Full {
        return Ok(());
    }

    let mut graph = Graph::new(problem, &candidate.substitution);
    let mut terms: Vec<Id> = sources().map(|(term, _)| graph.import(term)).collect();
    let frame = graph.import(&context.term);
    // The context makes no difference to what is below a redex.
    let hole: &[usize] =
        if problem.strategy() == Strategy::Outermost { &context.hole } else { &[] };
    for round in 0..=last_round(problem, candidate, hole) {
        for (term, step) in terms.iter_mut().zip(steps) {
            let path = std::iter::repeat_n(hole, round).flatten().chain(&step.position);
            // A pair of an innermost chain needs a normal form.
            let is_blocked = step.rule >= problem.rules().len() && graph.is_redex(*term);
            if is_blocked || !obeys(&mut graph, problem.strategy(), *term, path) {
                return Err(Rejection::Strategy { round });
            }
            let instance = graph.instance(*term);
            *term = graph.replace(frame, hole, instance);
            if graph.len() > MAX_NODES {
                return Err(Rejection::Undecided);
            }
        }
    }
    Ok(())
}

fn is_active(signature: &Signature, mut term: &Term, position: &[usize]) -> bool {
    position.iter().all(|&index| {
        let is_active = term.root().is_some_and(|root| signature.is_active(root, index));
        term = &term.arguments()[index];
        is_active
    })
}

/// Whether the redex at the end of `path` is innermost, or outermost.
fn obeys<'p>(
    graph: &mut Graph,
    strategy: Strategy,
    mut term: Id,
    path: impl Iterator<Item = &'p usize>,
) -> bool {
    for &index in path {
        if strategy == Strategy::Outermost && graph.is_redex(term) {
            return false;
        }
        term = graph.arguments(term)[index];
    }
    strategy == Strategy::Outermost || !graph.holds_redex_below(term)
}

/// If any round breaks the strategy, one up to this does.
fn last_round(problem: &Problem, candidate: &Candidate, hole: &[usize]) -> usize {
    let left_sides = || problem.rules().iter().map(|rule| rule.lhs());
    let levels = 1 + left_sides().map(Term::depth).max().unwrap_or(0);
    let variables = candidate.substitution.len();
    let to_match = variables * (levels + 1);
    if hole.is_empty() {
        return to_match + variables;
    }
    let occurrences = |term: &Term| term.subterms().filter_map(Term::as_variable).count();
    let mut copies = levels;
    if left_sides().any(|lhs| occurrences(lhs) > lhs.variables().len()) {
        let growth = candidate.substitution.values().map(Term::depth).max().unwrap_or(0);
        copies += candidate.context.term.depth() + (to_match + levels) * growth;
    }
    to_match + copies + 1
}

#[cfg(test)]
mod tests;
