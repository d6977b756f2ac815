//! Examples of values that a match does not cover.

use num_bigint::BigUint;

use crate::ir::{ConstructorId, Local};
use crate::types::Environment;

/// How deep an example is written out.
const DEEPEST: u32 = 12;

/// The outcome of a test in a decision tree.
#[derive(Clone, Copy)]
pub(super) enum Fact<'a> {
    /// With the local of its first field.
    Constructor(ConstructorId, Local),
    /// A constructor that no pattern names, such as this one.
    Untested(ConstructorId),
    Number(&'a BigUint),
    NotNumber(&'a BigUint),
}

/// Patterns for the values of `locals` that take `path`, side by side or as a `tuple`.
pub(super) fn example(
    environment: &Environment,
    path: &[(Local, Fact<'_>)],
    locals: impl IntoIterator<Item = Local>,
    tuple: bool,
) -> String {
    let locals: Vec<_> = locals.into_iter().collect();
    let example = Example { environment, path };
    let argument = !tuple && locals.len() > 1;
    let patterns: Vec<_> =
        locals.iter().map(|&local| example.pattern(local, argument, 0)).collect();
    if tuple { format!("({})", patterns.join(", ")) } else { patterns.join(" ") }
}

struct Example<'a> {
    environment: &'a Environment,
    path: &'a [(Local, Fact<'a>)],
}

impl Example<'_> {
    fn pattern(&self, local: Local, argument: bool, depth: u32) -> String {
        let facts = self.path.iter().filter(|(other, _)| *other == local).map(|(_, fact)| *fact);
        match facts.clone().next_back() {
            None => "_".into(),
            Some(_) if depth == DEEPEST => "…".into(),
            Some(Fact::Constructor(id, first)) => self.constructor(id, argument, |n, argument| {
                self.pattern(first + n, argument, depth + 1)
            }),
            Some(Fact::Untested(id)) => self.constructor(id, argument, |_, _| "_".into()),
            Some(Fact::Number(number)) => number.to_string(),
            Some(Fact::NotNumber(_)) => {
                let excluded = |n: &BigUint| {
                    facts.clone().any(|fact| matches!(fact, Fact::NotNumber(other) if other == n))
                };
                let mut number = BigUint::ZERO;
                while excluded(&number) {
                    number += 1u32;
                }
                number.to_string()
            }
        }
    }

    fn constructor(
        &self,
        id: ConstructorId,
        argument: bool,
        field: impl Fn(u32, bool) -> String,
    ) -> String {
        let constructor = self.environment.core.constructor(id);
        let (name, arity) = (&*constructor.name, constructor.fields.len() as u32);
        let fields = |argument| (0..arity).map(|n| field(n, argument)).collect::<Vec<_>>();
        let text = match arity {
            _ if self.environment.is_tuple(id) => return format!("({})", fields(false).join(", ")),
            0 => return name.into(),
            2 if name.starts_with(':') => {
                // A prefix application binds tighter than any operator.
                let chained = field(0, false).contains(" :");
                format!("{} {name} {}", field(0, chained), field(1, id != ConstructorId::CONS))
            }
            _ => format!("{name} {}", fields(true).join(" ")),
        };
        if argument { format!("({text})") } else { text }
    }
}
