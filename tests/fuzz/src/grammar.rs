//! Programs that parse, derived from bytes: each byte picks a production of `haskell.grammar`.

use std::collections::HashMap;
use std::sync::LazyLock;

/// The productions of each symbol. Always taking the first one ends a derivation.
static GRAMMAR: LazyLock<HashMap<&str, Vec<&str>>> = LazyLock::new(|| {
    let mut grammar = HashMap::<_, Vec<_>>::new();
    let lines = include_str!("haskell.grammar").lines().filter(|line| !line.starts_with('#'));
    for (symbol, production) in lines.filter_map(|line| line.split_once(" =")) {
        grammar.entry(symbol).or_default().push(production.trim());
    }
    grammar
});

/// Most symbols stand for one type, so that many of the programs reach the lowering.
pub fn derive(choices: &[u8]) -> String {
    let mut text = String::new();
    expand("program", &mut choices.iter().map(|&byte| byte.into()), &mut text);
    text
}

fn expand(symbol: &str, choices: &mut impl Iterator<Item = usize>, text: &mut String) {
    let productions = &GRAMMAR[symbol];
    let mut rest = productions[choices.next().unwrap_or(0) % productions.len()];
    // The `<` of an operator is not followed by a letter.
    let opens = |text: &str, at: usize| text[at + 1..].starts_with(char::is_alphabetic);
    while let Some((at, _)) = rest.match_indices('<').find(|&(at, _)| opens(rest, at)) {
        let (symbol, after) = rest[at + 1..].split_once('>').expect("a symbol is closed");
        text.push_str(&rest[..at]);
        expand(symbol, choices, text);
        rest = after;
    }
    text.push_str(rest);
}
