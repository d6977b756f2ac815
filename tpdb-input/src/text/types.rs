//! The declarations of sorts and types, in the notations of COPS and of TcT.

use super::token::{Kind, Token, Tokens};
use crate::draft::{Draft, Fault};
use crate::sorting::Type;
use crate::term::descend;
use crate::{Cause, Malformed, Unsupported};

/// `A B -> C)`, the rest of an entry in the `SIG` of COPS.
pub(super) fn sorts<'a>(tokens: &mut Tokens<'a>) -> Result<Type<'a>, Fault> {
    let mut arguments = Vec::new();
    while tokens.accept(Kind::Strict).is_none() {
        arguments.push(Type::sort(tokens.expect(Kind::Name, "a sort or `->`")?.spelling));
    }
    let result = sort(tokens)?;
    tokens.close("")?;
    Ok(Type::function(arguments.into_iter(), result))
}

/// `f : (a -> b) -> a  c : a)`, the `FUN` or `VAR` of a higher-order problem of COPS.
pub(super) fn typed_names<'a>(
    mut tokens: Tokens<'a>,
    mut declare: impl FnMut(Token<'a>, Type<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    while !matches!(tokens.peek().kind, Kind::Close | Kind::End) {
        let name = declared_name(&mut tokens, &[":", "->"])?;
        declare(name, simple_type(&mut tokens)?)?;
        tokens.accept(Kind::Comma);
    }
    tokens.close("")
}

/// Reads a name and the colon after it, which is the first of the signs that types are then split
/// at. A name that stands apart from the colon may hold such signs itself.
fn declared_name<'a>(
    tokens: &mut Tokens<'a>,
    signs: &'static [&'static str],
) -> Result<Token<'a>, Fault> {
    let colon = signs[0];
    let mut apart = tokens.splitting(&[]);
    let mut name = apart.expect(Kind::Name, "a name")?;
    if apart.peek().spelling.starts_with(colon) {
        *tokens = apart.splitting(signs);
    } else {
        *tokens = tokens.splitting(signs);
        name = tokens.expect(Kind::Name, "a name")?;
    }
    tokens.expect_word(colon).map(|()| name)
}

/// `(a -> b) -> a`
fn simple_type<'a>(tokens: &mut Tokens<'a>) -> Result<Type<'a>, Fault> {
    let mut arguments = Vec::new();
    loop {
        let part = if tokens.accept(Kind::Open).is_some() {
            let inner = descend(|| simple_type(tokens))?;
            tokens.close("`->`").map(|()| inner)?
        } else {
            sort(tokens)?
        };
        if !tokens.accept_word("->") {
            return Ok(Type::function(arguments.into_iter(), part));
        }
        arguments.push(part);
    }
}

fn sort<'a>(tokens: &mut Tokens<'a>) -> Result<Type<'a>, Fault> {
    tokens.expect(Kind::Name, "a sort").map(|name| Type::sort(name.spelling))
}

/// `f :: [A x B] -> A  c :: A)`, the `SIGNATURES` of TcT. The brackets are optional.
pub(super) fn signatures(mut tokens: Tokens, draft: &mut Draft) -> Result<(), Fault> {
    while !matches!(tokens.peek().kind, Kind::Close | Kind::End) {
        let name = declared_name(&mut tokens, &["::", "->", "[", "]"])?;
        let has_brackets = tokens.accept_word("[");
        let mut sorts = Vec::new();
        if tokens.peek().kind == Kind::Name {
            sorts.push(sort(&mut tokens)?);
            while tokens.accept_word("x") {
                sorts.push(sort(&mut tokens)?);
            }
        }
        if has_brackets {
            tokens.expect_word("]")?;
        }
        let declared = if sorts.len() == 1 && tokens.peek().spelling != "->" {
            sorts.remove(0)
        } else {
            tokens.expect_word("->")?;
            Type::function(sorts.into_iter(), sort(&mut tokens)?)
        };
        declare_once(name, declared, draft)?;
    }
    tokens.close("")
}

/// `L = µX.< nil, cons(N, X) >  B = < true, false >)`, the `DATATYPES` of TcT.
pub(super) fn datatypes(mut tokens: Tokens, draft: &mut Draft) -> Result<(), Fault> {
    loop {
        tokens = tokens.splitting(&["="]);
        let Some(datatype) = tokens.accept(Kind::Name) else { return tokens.close("a data type") };
        tokens.expect_word("=")?;
        tokens = tokens.splitting(&["<", ">", ":"]);
        let binder = tokens.peek().spelling.strip_prefix(['µ', 'μ', 'u']);
        let itself = binder.and_then(|rest| rest.strip_suffix('.'));
        if itself.is_some() {
            tokens.advance();
        }
        tokens.expect_word("<")?;
        while !tokens.accept_word(">") {
            let name = tokens.expect(Kind::Name, "a constructor or `>`")?;
            let arguments = constructor_arguments(&mut tokens)?.into_iter();
            let sort = |it| Type::sort(if Some(it) == itself { datatype.spelling } else { it });
            let declared = Type::function(arguments.map(sort), Type::sort(datatype.spelling));
            declare_once(name, declared, draft)?;
            tokens.accept(Kind::Comma);
        }
    }
}

/// `(N(1, 0), X):2`, where any part may be missing. The numbers are potentials for an amortised
/// analysis, and do not restrict rewriting.
fn constructor_arguments<'a>(tokens: &mut Tokens<'a>) -> Result<Vec<&'a str>, Fault> {
    let sorts = list(tokens, |tokens| {
        let sort = tokens.expect(Kind::Name, "a sort")?;
        list(tokens, Tokens::number).map(|_| sort.spelling)
    })?;
    if tokens.accept_word(":") {
        tokens.number()?;
    }
    Ok(sorts)
}

/// `(item, item)`, or nothing.
fn list<'a, T>(
    tokens: &mut Tokens<'a>,
    item: impl Fn(&mut Tokens<'a>) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    let mut items = Vec::new();
    if tokens.accept(Kind::Open).is_some() {
        while tokens.accept(Kind::Close).is_none() {
            items.push(item(tokens)?);
            tokens.accept(Kind::Comma);
        }
    }
    Ok(items)
}

/// TcT's grammar lets data types share a constructor, so a second declaration is not the file's
/// fault.
fn declare_once(name: Token, declared: Type, draft: &mut Draft) -> Result<(), Fault> {
    draft.declare_typed(name.at, name.spelling, declared).map_err(|fault| match *fault.cause {
        Cause::Malformed(Malformed::TwoSorts { name }) => {
            Fault::new(fault.at, Unsupported::Overloading(name))
        }
        _ => fault,
    })
}
