//! The unfolding engine: grows derivations from the rules, and tests each for a loop.

mod strings;
mod terms;

use tpdb_input::Problem;

use crate::engines::Task;
use crate::engines::lanes::Lane;
use crate::rewriting::words::Words;

/// The lanes for a problem. `words` are its rules, if it is a string rewrite system.
pub(crate) fn lanes<'p>(
    problem: &'p Problem,
    words: Option<&Words<'p>>,
    task: &Task,
) -> Vec<Box<dyn Lane + 'p>> {
    if task.components().is_empty() {
        return Vec::new();
    }
    let on_words = words.and_then(|words| strings::lanes(words, task));
    let mut lanes = on_words.unwrap_or_else(|| terms::lanes(problem, task));
    lanes.extend(terms::long_cycles(problem, task));
    lanes
}
