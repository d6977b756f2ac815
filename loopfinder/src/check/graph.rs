//! Terms as shared graphs, on which a substitution can be applied again and again.
//!
//! As a tree, `tσⁿ` may be exponential in `n`. Here equal terms are one node.

use std::collections::HashMap;

use indexmap::IndexSet;
use tpdb_input::{Problem, Symbol, Term, Variable};

use super::Substitution;
use crate::stack::deeper;

pub(super) type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Variable(Variable),
    Apply(Symbol, Vec<Id>),
}

pub(super) struct Graph<'a> {
    problem: &'a Problem,
    substitution: &'a Substitution,
    nodes: IndexSet<Node>,
    instances: HashMap<Id, Id>,
    redexes: HashMap<Id, bool>,
    reducible: HashMap<Id, bool>,
}

impl<'a> Graph<'a> {
    pub fn new(problem: &'a Problem, substitution: &'a Substitution) -> Self {
        let (nodes, instances, redexes, reducible) = Default::default();
        Self { problem, substitution, nodes, instances, redexes, reducible }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    fn make(&mut self, node: Node) -> Id {
        self.nodes.insert_full(node).0
    }

    pub fn arguments(&self, term: Id) -> &[Id] {
        match &self.nodes[term] {
            Node::Variable(_) => &[],
            Node::Apply(_, arguments) => arguments,
        }
    }

    pub fn import(&mut self, term: &Term) -> Id {
        let node = deeper(|| match term {
            Term::Variable(x) => Node::Variable(*x),
            Term::Apply(f, terms) => {
                Node::Apply(*f, terms.iter().map(|it| self.import(it)).collect())
            }
        });
        self.make(node)
    }

    /// `term` under the substitution.
    pub fn instance(&mut self, term: Id) -> Id {
        if let Some(&known) = self.instances.get(&term) {
            return known;
        }
        let instance = deeper(|| match self.nodes[term].clone() {
            Node::Variable(x) => self.substitution.get(&x).map_or(term, |it| self.import(it)),
            Node::Apply(f, terms) => {
                let instances = terms.into_iter().map(|it| self.instance(it)).collect();
                self.make(Node::Apply(f, instances))
            }
        });
        self.instances.insert(term, instance);
        instance
    }

    /// `term` with `new` at a position that it has.
    pub fn replace(&mut self, term: Id, position: &[usize], new: Id) -> Id {
        let (Node::Apply(f, mut terms), [index, rest @ ..]) = (self.nodes[term].clone(), position)
        else {
            return new;
        };
        terms[*index] = deeper(|| self.replace(terms[*index], rest, new));
        self.make(Node::Apply(f, terms))
    }

    /// Of any rule, strict or weak.
    pub fn is_redex(&mut self, term: Id) -> bool {
        if let Some(&known) = self.redexes.get(&term) {
            return known;
        }
        let is_redex = self.problem.rules().iter().any(|rule| self.matches(rule.lhs(), term));
        self.redexes.insert(term, is_redex);
        is_redex
    }

    pub fn holds_redex(&mut self, term: Id) -> bool {
        if let Some(&known) = self.reducible.get(&term) {
            return known;
        }
        let holds = self.is_redex(term) || deeper(|| self.holds_redex_below(term));
        self.reducible.insert(term, holds);
        holds
    }

    pub fn holds_redex_below(&mut self, term: Id) -> bool {
        (0..self.arguments(term).len()).any(|index| self.holds_redex(self.arguments(term)[index]))
    }

    fn matches(&self, pattern: &Term, term: Id) -> bool {
        let (mut bound, mut pending, mut next) =
            (HashMap::new(), Vec::new(), Some((pattern, term)));
        while let Some((pattern, term)) = next {
            match (pattern, &self.nodes[term]) {
                (Term::Variable(x), _) if *bound.entry(*x).or_insert(term) == term => {}
                (Term::Apply(f, patterns), Node::Apply(g, terms)) if f == g => {
                    pending.extend(patterns.iter().zip(terms.iter().copied()));
                }
                _ => return false,
            }
            next = pending.pop();
        }
        true
    }
}
