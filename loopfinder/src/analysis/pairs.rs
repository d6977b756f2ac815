//! Dependency pairs (Arts and Giesl).

use co4::Cancel;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;
use tpdb_input::{Problem, Rule, Strategy, Symbol, Term};

use crate::rewriting::matcher;

/// A left side, and a subterm of the rule's right side whose root is defined.
#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub rule: usize,
    pub lhs: Term,
    pub rhs: Term,
    /// Of `rhs` in the rule's right side.
    pub position: Vec<usize>,
}

/// The rules of a problem by the root of their left side.
pub(crate) struct RuleIndex<'p> {
    pub problem: &'p Problem,
    by_root: Vec<Vec<usize>>,
    /// Whether a left side is a variable.
    pub applies_anywhere: bool,
}

impl<'p> RuleIndex<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        let mut by_root = vec![Vec::new(); problem.signature().len()];
        for (number, rule) in problem.rules().iter().enumerate() {
            if let Some(root) = rule.lhs().root() {
                by_root[root.index()].push(number);
            }
        }
        let applies_anywhere = problem.rules().iter().any(|rule| rule.lhs().root().is_none());
        Self { problem, by_root, applies_anywhere }
    }

    pub fn rules_for(&self, root: Symbol) -> impl ExactSizeIterator<Item = (usize, &'p Rule)> {
        self.by_root[root.index()].iter().map(|&number| (number, &self.problem.rules()[number]))
    }

    /// False if the strategy allows no step where the pair's right side stands in its rule.
    pub fn may_enter(&self, pair: &Pair) -> bool {
        let mut term = self.problem.rules()[pair.rule].rhs();
        pair.position.iter().all(|&index| {
            let above = term;
            term = &above.arguments()[index];
            let is_redex =
                |root| self.rules_for(root).any(|it| matcher(it.1.lhs(), above).is_some());
            above.root().is_some_and(|root| {
                self.problem.signature().is_active(root, index)
                    && !(self.problem.strategy() == Strategy::Outermost && is_redex(root))
            })
        })
    }
}

/// One rule gives at most this many pairs, the outermost ones. A right side with more is too large
/// for any engine, and all its pairs would take quadratic space.
const MAX_PAIRS_OF_A_RULE: usize = 64;

/// The pairs that the problem itself states.
pub(super) fn given_pairs(problem: &Problem) -> Option<Vec<Pair>> {
    let pair = |(rule, sides): (usize, &Rule)| Pair {
        rule,
        lhs: sides.lhs().clone(),
        rhs: sides.rhs().clone(),
        position: Vec::new(),
    };
    Some((problem.rules().len()..).zip(problem.pairs()?).map(pair).collect())
}

/// The pairs whose two roots call each other, grouped by those roots.
pub(super) fn recursive_pairs(index: &RuleIndex, cancel: &Cancel) -> Vec<Vec<Pair>> {
    let group_of = call_graph_components(index);
    let mut groups = vec![Vec::new(); group_of.len()];
    for (number, rule) in index.problem.rules().iter().enumerate() {
        let Some(root) = rule.lhs().root().filter(|_| !cancel.is_cancelled()) else { continue };
        let group = group_of[root.index()];
        let recurs = |term: &Term| term.root().is_some_and(|it| group_of[it.index()] == group);
        groups[group].extend(pairs_of(index.problem, number, recurs));
    }
    groups.retain(|pairs| !pairs.is_empty());
    groups
}

fn pairs_of(problem: &Problem, number: usize, recurs: impl Fn(&Term) -> bool) -> Vec<Pair> {
    let rule = &problem.rules()[number];
    let mut pairs: Vec<Pair> = Vec::new();
    // A breadth-first walk, in which each entry knows its parent's entry and its index there.
    let mut walk = vec![(rule.rhs(), 0, 0)];
    let mut next = 0;
    while next < walk.len() && pairs.len() < MAX_PAIRS_OF_A_RULE {
        let term = walk[next].0;
        // Dershowitz's refinement: in a minimal loop, the arguments of a redex terminate.
        let is_old = || rule.lhs().subterms().skip(1).any(|old| old == term);
        if recurs(term) && !is_old() && pairs.iter().all(|pair| pair.rhs != *term) {
            let ancestors = std::iter::successors(Some(next), |&entry| Some(walk[entry].1));
            let mut position: Vec<usize> =
                ancestors.take_while(|&entry| entry > 0).map(|entry| walk[entry].2).collect();
            position.reverse();
            pairs.push(Pair { rule: number, lhs: rule.lhs().clone(), rhs: term.clone(), position });
        }
        walk.extend(term.arguments().iter().enumerate().map(|(index, it)| (it, next, index)));
        next += 1;
    }
    pairs
}

/// For each symbol, the number of its component in the graph of which symbol's rules use which.
fn call_graph_components(index: &RuleIndex) -> Vec<usize> {
    let symbols = index.problem.signature().symbols();
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = symbols.clone().map(|_| graph.add_node(())).collect();
    for caller in symbols {
        let calls = index.rules_for(caller).flat_map(|(_, rule)| rule.rhs().subterms());
        for callee in calls.filter_map(Term::root).collect::<FxHashSet<_>>() {
            graph.add_edge(nodes[caller.index()], nodes[callee.index()], ());
        }
    }
    let mut group_of = vec![0; nodes.len()];
    for (group, members) in kosaraju_scc(&graph).iter().enumerate() {
        members.iter().for_each(|member| group_of[member.index()] = group);
    }
    group_of
}
