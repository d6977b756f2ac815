//! The rules of a `.srs` file. A word `a b` is the term `a(b(x))`.

use super::token::{Kind, Token, Tokens};
use super::{doubt_name, make_rule};
use crate::draft::{At, Draft, Fault};
use crate::limits::MAX_DEPTH;
use crate::{Cause, Symbol, Term};

struct WordRule<'a> {
    lhs: Vec<Symbol>,
    arrow: Token<'a>,
    rhs: Vec<Symbol>,
}

/// Reads the bodies of all `RULES` sections.
pub(super) fn read<'a>(
    bodies: impl Iterator<Item = Tokens<'a>>,
    draft: &mut Draft,
) -> Result<(), Fault> {
    let mut rules = Vec::new();
    for mut body in bodies {
        while body.accept(Kind::Close).is_none() {
            rules.push(rule(&mut body, draft)?);
        }
    }
    if rules.is_empty() {
        return Ok(());
    }
    // Only now are all letters known, from which the variable should differ.
    let mut name = String::from("x");
    while draft.builder.problem.signature.find(&name).is_some() {
        name.push('_');
    }
    let rest = draft.builder.variable(&name).at(0)?;
    let term = |word: Vec<Symbol>| {
        word.into_iter().rfold(rest.clone(), |rest, letter| Term::apply(letter, [rest]))
    };
    rules.into_iter().try_for_each(|WordRule { lhs, arrow, rhs }| {
        draft.builder.rule(make_rule(term(lhs), arrow, term(rhs))).at(arrow.at).map(drop)
    })
}

/// `a b -> c,`
fn rule<'a>(tokens: &mut Tokens<'a>, draft: &mut Draft) -> Result<WordRule<'a>, Fault> {
    let start = *tokens;
    let lhs = word(tokens, draft)?;
    if !tokens.peek().is_rule_arrow() {
        return Err(super::missing_arrow(start, *tokens));
    }
    let arrow = tokens.advance();
    if let Token { at, spelling: "=", .. } = tokens.peek()
        && at == arrow.at + "-> ".len()
        && draft.builder.problem.signature.find("=").is_none()
    {
        draft.warn(at, "this `=` is a letter: the arrow of a weak rule is `->=`, without a space");
    }
    let rhs = word(tokens, draft)?;
    if tokens.peek().is_rule_arrow() {
        let message = "a rule has one arrow: string rules are separated by commas";
        return Err(Fault::syntax(tokens.peek().at, message));
    }
    if tokens.accept(Kind::Comma).is_none() && tokens.peek().kind != Kind::Close {
        return Err(tokens.unexpected("a letter, `,` or `)`"));
    }
    Ok(WordRule { lhs, arrow, rhs })
}

fn word(tokens: &mut Tokens, draft: &mut Draft) -> Result<Vec<Symbol>, Fault> {
    let mut word = Vec::new();
    while let Some(letter) = tokens.accept(Kind::Name) {
        if word.len() == MAX_DEPTH {
            return Err(Fault::new(letter.at, Cause::TooDeep));
        }
        word.push(match draft.builder.problem.signature.find(letter.spelling) {
            Some(symbol) => symbol,
            None => {
                doubt_name(letter, draft);
                draft.builder.symbol(letter.spelling, 1).at(letter.at)?
            }
        });
    }
    Ok(word)
}
