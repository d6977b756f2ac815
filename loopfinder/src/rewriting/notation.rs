//! Terms and rules as tests write them: `f(x, a) -> g(x)`. The variables are `x`, `y` and `z`.

use fastrand::Rng;
use tpdb_input::{Problem, ProblemBuilder, Rule, Symbol, Term, Variable};

pub(crate) const TOYAMA: &[&str] = &["f(0, 1, x) -> f(x, x, x)", "g(x, y) -> x", "g(x, y) -> y"];

/// A rewrite system, over whose signature further terms can be written.
pub(crate) struct System(pub ProblemBuilder);

impl System {
    /// A weak rule has the arrow `->=`.
    pub fn new(rules: &[&str]) -> Self {
        let mut system = Self(Problem::builder());
        for rule in rules {
            let (lhs, rhs) = rule.split_once("->").unwrap();
            let rule = match rhs.strip_prefix('=') {
                Some(rhs) => Rule::weak(system.term(lhs), system.term(rhs)),
                None => Rule::new(system.term(lhs), system.term(rhs)),
            };
            system.0.rule(rule).unwrap();
        }
        system
    }

    pub fn problem(&self) -> Problem {
        self.0.clone().build()
    }

    pub fn term(&mut self, text: &str) -> Term {
        self.next_term(&mut text.replace(' ', "").as_str())
    }

    fn next_term(&mut self, text: &mut &str) -> Term {
        let (name, rest) = text.split_at(text.find(['(', ',', ')']).unwrap_or(text.len()));
        *text = rest;
        if ["x", "y", "z"].contains(&name) {
            return self.0.variable(name).unwrap();
        }
        let mut arguments = Vec::new();
        while let Some(rest) = text.strip_prefix(if arguments.is_empty() { '(' } else { ',' }) {
            *text = rest;
            arguments.push(self.next_term(text));
        }
        *text = &text[usize::from(!arguments.is_empty())..];
        self.0.apply(name, arguments).unwrap()
    }

    /// The unary symbol `letter`, applied `count` times to `end`.
    pub fn power(&mut self, letter: &str, count: usize, end: Term) -> Term {
        let symbol = self.0.symbol(letter, 1).unwrap();
        (0..count).fold(end, |term, _| Term::apply(symbol, [term]))
    }
}

/// Symbol `n` has arity `n`, but for a second constant.
pub(crate) fn random_term(rng: &mut Rng, depth: u32) -> Term {
    match if depth == 0 { 0 } else { rng.usize(..3) } {
        0 if rng.u8(..4) > 0 => Variable::new(rng.usize(..2)).into(),
        0 => Term::apply(Symbol::new(3 * rng.usize(..2)), []),
        arity => {
            let arguments: Vec<_> = (0..arity).map(|_| random_term(rng, depth - 1)).collect();
            Term::apply(Symbol::new(arity), arguments)
        }
    }
}
