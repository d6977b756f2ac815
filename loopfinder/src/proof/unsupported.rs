//! The one place that says for which kinds of problem a loop can be judged.

use tpdb_input::Strategy::{Full, Innermost, Outermost};
use tpdb_input::{Goal, Problem, StartTerms, Strategy};

/// A kind of problem for which no `NO` is given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// The question is not termination.
    #[error("complexity problems are not supported")]
    Complexity,
    /// Derivations may start from some terms only.
    #[error("restricted start terms are not supported")]
    StartTerms,
    /// A rule has conditions.
    #[error("conditional rewriting is not supported")]
    Conditions,
    /// A symbol is associative or commutative.
    #[error("rewriting modulo a theory is not supported")]
    Theory,
    /// The strategy is not full, innermost or outermost rewriting.
    #[error("{0} rewriting is not supported")]
    Strategy(Strategy),
    /// A replacement map is given together with this strategy.
    #[error("{0} rewriting with a replacement map is not supported")]
    ReplacementMap(Strategy),
    /// Dependency pairs come with weak rules, a replacement map or the outermost strategy.
    #[error("dependency pairs are supported only with full or innermost rewriting by strict rules")]
    Pairs,
    /// A set Q comes with a replacement map or the outermost strategy.
    #[error("a set Q is supported only with full or innermost rewriting")]
    Q,
    /// The competition category of this name is not handled, or not known.
    #[error("the category `{0}` is not supported")]
    Category(String),
    /// The input is valid, but beyond what a [`Problem`] holds.
    #[error(transparent)]
    Input(tpdb_input::Unsupported),
}

impl Unsupported {
    /// What keeps the checker from judging loops of `problem`, if anything does.
    pub(crate) fn of(problem: &Problem) -> Option<Self> {
        let (strategy, has_map) = (problem.strategy(), problem.signature().has_replacement_map());
        let is_beyond_chains = has_map || strategy == Outermost || problem.is_relative();
        let has_q = problem.q().is_some_and(|q| !q.is_empty());
        let obstacles = [
            (problem.goal() != Goal::Termination, Self::Complexity),
            (*problem.start_terms() != StartTerms::All, Self::StartTerms),
            (problem.is_conditional(), Self::Conditions),
            (problem.signature().has_theory(), Self::Theory),
            (!matches!(strategy, Full | Innermost | Outermost), Self::Strategy(strategy)),
            (has_map && strategy != Full, Self::ReplacementMap(strategy)),
            (has_q && (has_map || strategy == Outermost), Self::Q),
            (problem.pairs().is_some() && is_beyond_chains, Self::Pairs),
        ];
        obstacles.into_iter().find_map(|(is_present, kind)| is_present.then_some(kind))
    }
}
