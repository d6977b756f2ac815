//! The estimated dependency graph, and its cycles.

use co4::Cancel;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};
use rustc_hash::FxHashMap;
use tpdb_input::Term;

use super::index::{Bucket, Cap, MAX_DEPTH, PathIndex};
use super::pairs::{Pair, RuleIndex};

/// The successors of all pairs together are tested one by one up to about this number.
const EXACT_TESTS: usize = 2_000_000;

/// A strongly connected set of pairs.
pub(super) struct Cycle {
    pub pairs: Vec<Pair>,
    /// Indices of pairs, of which every closed path has one.
    pub feedback: Vec<usize>,
}

/// The top of a term that no rewriting below the root can change (Giesl, Thiemann and
/// Schneider-Kamp's `tcap`).
fn cap_below_root(index: &RuleIndex, term: &Term, depth: usize) -> Cap {
    let Some(root) = term.root().filter(|_| depth < MAX_DEPTH) else { return Cap::Hole };
    let argument = |term| {
        let cap = cap_below_root(index, term, depth + 1);
        let is_redex = index.candidates(&cap).any(|rule| cap.may_match(rule.lhs()));
        if is_redex { Cap::Hole } else { cap }
    };
    Cap::Apply(root, term.arguments().iter().map(argument).collect())
}

/// The graph whose first nodes are the pairs.
///
/// A pair with very many possible successors gets one edge to a further node, which stands for a
/// bucket of the index and leads to all pairs in it. That keeps the graph from growing quadratically.
fn graph(index: &RuleIndex, pairs: &[Pair], cancel: &Cancel) -> DiGraph<(), ()> {
    let until_cancelled = || pairs.iter().take_while(|_| !cancel.is_cancelled());
    let left_sides = PathIndex::new(until_cancelled().map(|pair| &pair.lhs));
    let mut graph = DiGraph::new();
    pairs.iter().for_each(|_| _ = graph.add_node(()));
    let mut hubs: FxHashMap<Bucket, NodeIndex> = FxHashMap::default();
    for (from, pair) in until_cancelled().enumerate() {
        let cap = cap_below_root(index, &pair.rhs, 0);
        for bucket in left_sides.select(&cap) {
            let members = &left_sides.buckets[bucket];
            if members.len() <= EXACT_TESTS / pairs.len() {
                for &to in members.iter().filter(|&&to| cap.may_match(&pairs[to].lhs)) {
                    graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
                }
                continue;
            }
            let hub = *hubs.entry(bucket).or_insert_with(|| {
                let hub = graph.add_node(());
                members.iter().for_each(|&to| _ = graph.add_edge(hub, NodeIndex::new(to), ()));
                hub
            });
            graph.add_edge(NodeIndex::new(from), hub, ());
        }
    }
    graph
}

/// The strongly connected components that have an edge, each in the order of `pairs`.
pub(super) fn cycles(index: &RuleIndex, pairs: &[Pair], cancel: &Cancel) -> Vec<Cycle> {
    let graph = graph(index, pairs, cancel);
    if cancel.is_cancelled() {
        return Vec::new();
    }
    let mut components = kosaraju_scc(&graph);
    components.retain(|nodes| nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]));
    let is_feedback = feedback(&graph, pairs.len());
    let cycle = |nodes: Vec<NodeIndex>| {
        let mut members = Vec::from_iter(nodes.iter().map(|it| it.index()));
        members.retain(|&it| it < pairs.len());
        members.sort_unstable();
        Cycle {
            pairs: members.iter().map(|&it| pairs[it].clone()).collect(),
            feedback: (0..members.len()).filter(|&it| is_feedback[members[it]]).collect(),
        }
    };
    components.into_iter().map(cycle).collect()
}

/// For each pair, whether it is in a set that meets every closed path.
///
/// In the order in which a depth-first search leaves the nodes, a closed path cannot only descend.
/// So it has an edge that does not, and the set holds the pairs at the ends of those.
fn feedback(graph: &DiGraph<(), ()>, pairs: usize) -> Vec<bool> {
    let (mut rank, mut next) = (vec![0; graph.node_count()], 0..);
    let mut search = DfsPostOrder::empty(graph);
    for start in graph.node_indices() {
        search.move_to(start);
        (&mut search).iter(graph).zip(&mut next).for_each(|(node, it)| rank[node.index()] = it);
    }
    let mut is_feedback = vec![false; pairs];
    for edge in graph.raw_edges() {
        let (from, to) = (edge.source().index(), edge.target().index());
        if rank[from] <= rank[to] {
            is_feedback[if to < pairs { to } else { from }] = true;
        }
    }
    is_feedback
}
