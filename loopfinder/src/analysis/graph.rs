//! The estimated dependency graph, and its cycles.

use co4::Cancel;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use tpdb_input::{Symbol, Term};

use super::pairs::{Pair, RuleIndex};

/// More pairs than this stay one component, as their graph would take quadratic time.
const MAX_PAIRS: usize = 1500;
/// Symbols below this depth are not looked at.
const MAX_DEPTH: usize = 12;

/// The top of a term that no rewriting can change (Giesl, Thiemann and Schneider-Kamp's `tcap`).
enum Cap {
    Hole,
    Apply(Symbol, Vec<Cap>),
}

impl Cap {
    /// With the root kept, whether or not a rule applies there.
    fn below_root(index: &RuleIndex, term: &Term, depth: usize) -> Cap {
        let Some(root) = term.root().filter(|_| depth < MAX_DEPTH) else { return Cap::Hole };
        let argument = |term| {
            let cap = Cap::below_root(index, term, depth + 1);
            let Cap::Apply(root, _) = cap else { return cap };
            let is_redex = index.rules_for(root).any(|(_, rule)| cap.may_match(rule.lhs()));
            if is_redex || index.applies_anywhere { Cap::Hole } else { cap }
        };
        Cap::Apply(root, term.arguments().iter().map(argument).collect())
    }

    fn may_match(&self, lhs: &Term) -> bool {
        match (self, lhs) {
            (Cap::Apply(f, caps), Term::Apply(g, patterns)) => {
                f == g && caps.iter().zip(patterns.iter()).all(|(cap, it)| cap.may_match(it))
            }
            _ => true,
        }
    }
}

/// The strongly connected components that have an edge, each in the order of `pairs`.
pub(super) fn cycles(index: &RuleIndex, pairs: Vec<Pair>, cancel: &Cancel) -> Vec<Vec<Pair>> {
    if pairs.len() > MAX_PAIRS {
        return vec![pairs];
    }
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = pairs.iter().map(|_| graph.add_node(())).collect();
    for (pair, &from) in pairs.iter().zip(&nodes).take_while(|_| !cancel.is_cancelled()) {
        let cap = Cap::below_root(index, &pair.rhs, 0);
        for (_, &to) in pairs.iter().zip(&nodes).filter(|(next, _)| cap.may_match(&next.lhs)) {
            graph.add_edge(from, to, ());
        }
    }
    let mut components = kosaraju_scc(&graph);
    components.retain(|nodes| nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]));
    components.iter_mut().for_each(|nodes| nodes.sort_unstable());
    components
        .iter()
        .map(|it| it.iter().map(|node| pairs[node.index()].clone()).collect())
        .collect()
}
