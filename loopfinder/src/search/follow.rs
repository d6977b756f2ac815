//! Makes the engines follow a stated dependency graph, without knowing of it.
//!
//! Each edge from pair `i`, which is `s → t`, to pair `j` becomes a pair `at(s, i) → at(t, j)`. The
//! chains of those pairs are the chains of the given ones that follow the graph.

use tpdb_input::{Malformed, Problem, Symbol, Term};

use crate::proof::derived;
use crate::proof::loops::{Candidate, Context, Step};

/// The problem that has a pair for each edge.
pub(crate) struct Followed {
    pub problem: Problem,
    /// For each of its pairs, the index of the given pair.
    origins: Vec<usize>,
}

impl Followed {
    /// `None` if the problem states no graph.
    pub fn of(given: &Problem) -> Option<Self> {
        let (pairs, edges) = given.pairs().zip(given.edges())?;
        let build = || -> Result<Problem, Malformed> {
            let mut builder = derived::with_rules(given, given.rules().iter().cloned());
            let at = builder.symbol(&derived::fresh_name(given, "at"), 2)?;
            let mut tag = |term: &Term, pair: usize| {
                let number = builder.constant(&derived::fresh_name(given, &format!("#{pair}")))?;
                Ok(Term::apply(at, [term.clone(), number]))
            };
            let tagged =
                edges.iter().map(|&(i, j)| Ok((tag(pairs[i].lhs(), i)?, tag(pairs[i].rhs(), j)?)));
            let tagged = tagged.collect::<Result<Vec<_>, Malformed>>()?;
            builder.pairs(tagged)?;
            Ok(builder.build())
        };
        let problem = build().expect("the new symbols have fresh names");
        Some(Self { problem, origins: edges.iter().map(|&(from, _)| from).collect() })
    }

    /// The chain of the given problem that a chain of this one stands for.
    pub fn untag(&self, given: &Problem, candidate: Candidate) -> Option<Candidate> {
        let (at, rules) = (Symbol::new(given.signature().len()), given.rules().len());
        let inner = |term: &Term| (term.root()? == at).then(|| term.arguments()[0].clone());
        let step = |Step { rule, position, result }: &Step| {
            Some(Step {
                rule: rule.checked_sub(rules).map_or(*rule, |pair| rules + self.origins[pair]),
                position: position.iter().skip(1).copied().collect(),
                result: inner(result)?,
            })
        };
        Some(Candidate {
            start: inner(&candidate.start)?,
            steps: candidate.steps.iter().map(step).collect::<Option<_>>()?,
            context: Context {
                term: inner(&candidate.context.term)?,
                hole: candidate.context.hole,
            },
            substitution: candidate.substitution,
        })
    }
}
