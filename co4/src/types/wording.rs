//! Phrases that the errors of several stages share.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, closest};
use crate::source::Span;
use crate::syntax::ast::Name;

/// The errors after which no more are looked for.
pub(crate) const MOST_ERRORS: usize = 50;

/// `1 argument`, `2 arguments`
pub(super) fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

/// Adds the candidate that `name` is probably a misspelling of.
pub(super) fn suggest<'a>(
    error: Diagnostic,
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    match closest(name, candidates) {
        Some(similar) => error.help(format!("did you mean `{similar}`?")),
        None => error,
    }
}

/// The error for a name that is declared a second time, at `name`.
pub(super) fn duplicate(what: &str, name: Name<'_>, first: Span) -> Diagnostic {
    Diagnostic::error(name.span, format!("{what} `{}` is given more than once", name.text))
        .label("again here")
        .also(first, "first here")
}

/// Reports each name that repeats an earlier one.
pub(super) fn require_distinct<'s>(
    what: &str,
    names: impl Iterator<Item = Name<'s>>,
    errors: &mut Vec<Diagnostic>,
) {
    let mut seen = FxHashMap::default();
    for name in names {
        if let Some(first) = seen.insert(name.text, name.span) {
            errors.push(duplicate(what, name, first));
        }
    }
}
