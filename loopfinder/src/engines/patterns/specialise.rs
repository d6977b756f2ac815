//! Parts of a family that have only one counter, as CPF demands.
//!
//! If a round takes `f(s^n(0), s^m(0))` to `f(s^(n+1)(0), s^(m+2)(0))`, the members with `m = 2n` are
//! a family of their own. CPF also wants a variable that grows in each round to grow with the counter.
//! Small factors are tried for all of these.

use super::matching::matcher;
use super::names::Names;
use crate::proof::pattern::{Images, Letter, Linear, Pattern};
use crate::rewriting::patterns::word_above;

/// Factors and constants are below this.
const NUMBERS: u16 = 4;
/// This many substitutions are kept, those with the smallest numbers.
const MOST_PARTS: usize = 600;

/// Substitutions that leave the counter 0 alone in `start`, which leads to `end`. Simple ones go first.
pub(super) fn specialisations(start: &Pattern, end: &Pattern) -> Vec<Images> {
    let names = Names::of(start);
    let heights = || (0..NUMBERS * NUMBERS).map(|it| Linear::of(it / NUMBERS, 0, it % NUMBERS));
    let size = |height: &Linear| height.factors[0] + height.constant;
    // For each name, its possible images with their sizes.
    let mut choices: Vec<Vec<(u16, Images)>> = Vec::new();
    for &counter in &names.counters {
        choices.push(heights().map(|it| (size(&it), Images::of_counter(counter, it))).collect());
    }
    let round = matcher(start, end).unwrap_or_default();
    for &x in &names.variables {
        let next = round.variable(x);
        let mut word: Option<Vec<Letter>> = next.and_then(|it| word_above(it, x));
        start.visit(&mut |part| {
            if let Some(tower) = part.as_tower().filter(|it| it.base.as_variable() == Some(x)) {
                word = Some(tower.word.clone());
            }
        });
        let wrapped = |word: &[Letter], height| {
            Some((
                size(&height),
                Images::of_variable(x, Pattern::tower(word, height, Pattern::variable(x))?),
            ))
        };
        match (word.filter(|it| !it.is_empty()), next) {
            (Some(word), _) => {
                choices.push(heights().filter_map(|it| wrapped(&word, it)).collect())
            }
            // A variable that is overwritten may as well start with what it gets.
            (None, Some(next)) if !next.has_variable(x) && !next.has_tower() => {
                choices.push(vec![(0, Images::of_variable(x, next.clone()))]);
            }
            (None, _) => {}
        }
    }
    let mut parts = vec![(0, Images::default())];
    for choice in &choices {
        let both = |(size, first): &(u16, Images), (more, second): &(u16, Images)| {
            let variables = [&first.variables[..], &second.variables].concat();
            (
                size + more,
                Images { variables, counters: [&first.counters[..], &second.counters].concat() },
            )
        };
        parts = parts
            .iter()
            .flat_map(|first| choice.iter().map(move |second| both(first, second)))
            .collect();
        parts.sort_by_key(|it| it.0);
        parts.truncate(MOST_PARTS);
    }
    parts.into_iter().map(|it| it.1).collect()
}
