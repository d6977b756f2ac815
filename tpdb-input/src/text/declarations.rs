//! The sections of a text file that say something about single symbols.

use super::token::{Kind, Token, Tokens};
use super::{Dialect, types};
use crate::draft::{At, Declared, Draft, Fault, THEORIES, positions};
use crate::{Malformed, Theory, Unsupported};

/// `(f 2) (a 0))`, or with sorts `(f A B -> A) (a -> A))`, or as TcT writes it.
pub(super) fn signature(
    mut tokens: Tokens,
    dialect: Dialect,
    draft: &mut Draft,
) -> Result<(), Fault> {
    if dialect == Dialect::Terms && tokens.peek().kind == Kind::Name {
        return types::signatures(tokens, draft);
    }
    while tokens.accept(Kind::Open).is_some() {
        let Token { at, spelling: name, .. } = tokens.expect(Kind::Name, "a symbol")?;
        let mut after_arity = tokens;
        after_arity.advance();
        if dialect == Dialect::Terms && !matches!(after_arity.peek().kind, Kind::Close | Kind::End)
        {
            draft.declare_typed(at, name, types::sorts(&mut tokens)?)?;
            continue;
        }
        let arity = tokens.number()?;
        tokens.close("")?;
        if dialect == Dialect::Words && arity != 1 {
            return Err(Fault::syntax(at, format!("`{name}` is a letter, so its arity is 1")));
        }
        draft.declare(Declared { at, name, arity, replacement_map: None, theory: None })?;
    }
    tokens.close("a declaration such as `(f 2)`")
}

/// `(AC plus times) (C eq))`. The axioms of a symbol add up.
pub(super) fn theory(mut tokens: Tokens, draft: &mut Draft) -> Result<(), Fault> {
    while tokens.accept(Kind::Open).is_some() {
        if tokens.peek().spelling == "EQUATIONS" {
            return Err(Fault::new(tokens.peek().at, Unsupported::Equations));
        }
        let axioms = tokens.keyword(&THEORIES)?;
        while let Some(Token { at, spelling: name, .. }) = tokens.accept(Kind::Name) {
            let symbol = match draft.builder.problem.signature.find(name) {
                Some(symbol) => symbol,
                None => {
                    doubt_unused(at, name, draft)?;
                    draft.builder.symbol(name, 2).at(at)?
                }
            };
            let all = match draft.builder.problem.signature.theory(symbol) {
                Some(earlier) if earlier != axioms => Theory::AssociativeCommutative,
                _ => axioms,
            };
            draft.builder.theory(symbol, all).at(at)?;
        }
        tokens.close("a symbol")?;
    }
    tokens.close("a theory such as `(AC plus)`")
}

/// `(f 1) (g))`
pub(super) fn replacement_map(mut tokens: Tokens, draft: &mut Draft) -> Result<(), Fault> {
    while tokens.accept(Kind::Open).is_some() {
        let Token { at, spelling: name, .. } = tokens.expect(Kind::Name, "a symbol")?;
        let mut entries = Vec::new();
        while tokens.peek().kind == Kind::Name {
            entries.push(tokens.number()?);
            tokens.accept(Kind::Comma);
        }
        tokens.close("the number of an argument")?;
        let signature = &draft.builder.problem.signature;
        let Some(symbol) = signature.find(name) else {
            doubt_unused(at, name, draft)?;
            continue;
        };
        let earlier = signature.replacement_map(symbol).map(<[usize]>::to_vec);
        draft.builder.replacement_map(symbol, positions(at, &entries)?).at(at)?;
        let signature = &draft.builder.problem.signature;
        if earlier.is_some() && earlier.as_deref() != signature.replacement_map(symbol) {
            return Err(Malformed::Redeclared { name: name.into() }).at(at);
        }
    }
    tokens.close("an entry such as `(f 1)`")
}

/// Speaks up about a name that is given a property, but is no symbol of any rule.
fn doubt_unused(at: usize, name: &str, draft: &mut Draft) -> Result<(), Fault> {
    if draft.builder.problem.variables.contains(name) {
        return Err(Fault::syntax(at, format!("expected a symbol, but `{name}` is a variable")));
    }
    draft.warn(at, format!("the symbol `{name}` occurs in no rule"));
    Ok(())
}
