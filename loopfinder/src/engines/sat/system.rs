//! The known parameter of `TermLoop.hs`: the rules that a formula has room for, and the strategy.

use co4::Value;
use tpdb_input::{Problem, Strategy, Term};

use super::grammar::{self, Grammar};
use super::shape::Room;
use crate::rewriting::forbidden_below;

/// A rule or a dependency pair.
#[derive(Clone, Copy)]
pub(super) struct Sides<'t> {
    pub lhs: &'t Term,
    pub rhs: &'t Term,
    pub is_weak: bool,
}

/// A `System`.
pub(super) fn system(
    problem: &Problem,
    grammar: &Grammar,
    room: Room,
    [rules, pairs]: &[Vec<Sides>; 2],
) -> Value {
    let list = |sides: &[Sides], with_weak: bool| {
        let wanted = sides.iter().filter(|it| with_weak || !it.is_weak);
        Value::list(wanted.map(|it| grammar::rule(it.lhs, it.rhs)))
    };
    let strict = match problem.is_relative() {
        true => {
            Value::constructor("Just", [Value::tuple([list(rules, false), list(pairs, false)])])
        }
        false => Value::constructor("Nothing", []),
    };
    let restriction = restriction(problem, room);
    let fields = [grammar.profiles(), list(rules, true), list(pairs, true), strict, restriction];
    Value::constructor("System", fields)
}

/// A `Restriction`. Every rule makes redexes, whether or not the formula may use it.
fn restriction(problem: &Problem, room: Room) -> Value {
    let signature = problem.signature();
    let patterns = |all: Vec<&Term>| {
        [Value::list(all.into_iter().filter(|it| room.may_hold(it)).map(grammar::pattern))]
    };
    let below: Vec<&Term> = forbidden_below(problem).collect();
    match problem.strategy() {
        _ if !below.is_empty() => Value::constructor("Innermost", patterns(below)),
        Strategy::Outermost => Value::constructor(
            "Outermost",
            patterns(problem.rules().iter().map(|it| it.lhs()).collect()),
        ),
        _ if signature.has_replacement_map() => {
            let freezing = |argument| {
                let symbols = signature.symbols().filter(|&it| argument < signature.arity(it));
                Value::list(
                    symbols.filter(|&it| !signature.is_active(it, argument)).map(grammar::code),
                )
            };
            let arity = signature.symbols().map(|it| signature.arity(it)).max().unwrap_or(0);
            Value::constructor("ContextSensitive", [Value::list((0..arity).map(freezing))])
        }
        _ => Value::constructor("Full", []),
    }
}
