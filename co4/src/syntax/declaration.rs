//! The grammar of modules, and of the declarations of values.

use nom::Parser;

use super::ast::{
    Associativity, Binding, Body, Clause, Data, Declarations, Fixity, Module, Name, Pattern,
    PatternKind, Synonym, Type,
};
use super::expression::{expression, qualifiers};
use super::fault::{Fault, Parsed, bang_pattern, expected, refuse};
use super::layout::{Input, block, nested};
use super::lexer::Kind;
use super::pattern::{atomic_pattern, pattern};
use super::terminal::{
    arguments, closing, number, operator, optional, repeated, separated, token, variable,
    variable_operator,
};
use super::types::{data, signature, skip_names, synonym};
use crate::diagnostic::Diagnostic;

/// How many parentheses may open a head like `((f . g) x) y`; each costs another attempt.
const MAX_HEAD_NESTING: u32 = 8;

enum Item<'s> {
    /// An import, or a `deriving` that stands alone.
    Ignored,
    Data(Data<'s>),
    Synonym(Synonym<'s>),
    Signature(Vec<Name<'s>>, Type<'s>),
    Fixity(Vec<Name<'s>>, Fixity),
    Equation(Name<'s>, Clause<'s>),
    Pattern(Pattern<'s>, Body<'s>),
}

/// What stands left of a binding's `=` or first guard.
enum Head<'s> {
    Function(Name<'s>, Vec<Pattern<'s>>),
    Pattern(Pattern<'s>),
}

pub(super) fn module<'t, 's>(mut input: Input<'t, 's>) -> Parsed<'t, 's, Module<'s>> {
    if input.peek() == Kind::Module {
        let (rest, _) = module_name(input.advance())?;
        let (rest, ()) = skip_any_names(rest)?;
        input = token(Kind::Where, "`where`")(rest)?.0;
    }
    let (rest, items) = block(input, top_level)?;
    Ok((rest, collect(items)?))
}

/// The block after `let` or `where`.
pub(super) fn declarations<'t, 's>(input: Input<'t, 's>) -> Parsed<'t, 's, Declarations<'s>> {
    let (rest, items) = nested(input, |input| block(input, declaration))?;
    Ok((rest, collect(items)?.declarations))
}

/// Sorts items by kind, and joins the adjacent equations of each function.
fn collect(items: Vec<Item>) -> Result<Module, nom::Err<Fault>> {
    let mut module = Module::default();
    let Declarations { signatures, fixities, bindings } = &mut module.declarations;
    let mut after_equation = false;
    for item in items {
        let adjacent = std::mem::replace(&mut after_equation, matches!(item, Item::Equation(..)));
        match item {
            Item::Ignored => {}
            Item::Data(data) => module.data_types.push(data),
            Item::Synonym(synonym) => module.synonyms.push(synonym),
            Item::Signature(names, ty) => {
                let types = std::iter::repeat_n(ty, names.len());
                signatures.extend(names.into_iter().zip(types));
            }
            Item::Fixity(names, fixity) => {
                fixities.extend(names.iter().map(|&name| (name, fixity)))
            }
            Item::Pattern(pattern, body) => bindings.push(Binding::Pattern(pattern, body)),
            Item::Equation(name, clause) => match bindings.last_mut() {
                Some(Binding::Function(first, clauses)) if adjacent && first.text == name.text => {
                    check_arity((*first, &clauses[0]), (name, &clause)).or_else(refuse)?;
                    clauses.push(clause);
                }
                _ => bindings.push(Binding::Function(name, vec![clause])),
            },
        }
    }
    Ok(module)
}

fn check_arity(first: (Name, &Clause), next: (Name, &Clause)) -> Result<(), Diagnostic> {
    let error = |problem| Diagnostic::error(next.0.span, format!("`{}` {problem}", next.0.text));
    match (first.1.patterns.len(), next.1.patterns.len()) {
        (0, 0) => Err(error("is defined twice").also(first.0.span, "first defined here")),
        (before, now) if before == now => Ok(()),
        (before, now) => Err(error("has equations with different numbers of arguments")
            .label(format!("this one has {now}"))
            .also(first.0.span, format!("this one has {before}"))),
    }
}

fn top_level<'t, 's>(input: Input<'t, 's>) -> Parsed<'t, 's, Item<'s>> {
    match input.peek() {
        Kind::Import => import(input.advance()),
        Kind::Data | Kind::Newtype => data.map(Item::Data).parse(input),
        Kind::Deriving => Ok((skip_item(input), Item::Ignored)),
        Kind::Type => synonym.map(Item::Synonym).parse(input),
        _ => declaration(input),
    }
}

fn skip_item<'t, 's>(mut input: Input<'t, 's>) -> Input<'t, 's> {
    while !matches!(input.peek(), Kind::End | Kind::Semicolon | Kind::CloseBrace | Kind::Refused(_))
    {
        input = input.advance();
    }
    input
}

fn import<'t, 's>(input: Input<'t, 's>) -> Parsed<'t, 's, Item<'s>> {
    let skip = |input: Input<'t, 's>, word| if input.sees(word) { input.advance() } else { input };
    let input = skip(skip(input, "safe"), "qualified");
    let package = input.peek() == Kind::String;
    let (rest, _) = module_name(if package { input.advance() } else { input })?;
    let mut rest = skip(rest, "qualified");
    if rest.sees("as") {
        rest = module_name(rest.advance())?.0;
    }
    Ok((skip_any_names(skip(rest, "hiding"))?.0, Item::Ignored))
}

fn module_name<'t, 's>(input: Input<'t, 's>) -> Parsed<'t, 's, Name<'s>> {
    token(Kind::Constructor, "the name of a module")(input)
}

fn skip_any_names<'t, 's>(input: Input<'t, 's>) -> Parsed<'t, 's, ()> {
    if input.peek() == Kind::OpenParen { skip_names(input) } else { Ok((input, ())) }
}

fn declaration<'t, 's>(input: Input<'t, 's>) -> Parsed<'t, 's, Item<'s>> {
    if input.peek() == Kind::Infix {
        return fixity(input);
    }
    if variable(input).is_ok_and(|(rest, _)| matches!(rest.peek(), Kind::Comma | Kind::HasType)) {
        let (rest, names) = separated(input, Kind::Comma, variable)?;
        let (rest, (_, ty)) = (token(Kind::HasType, "`::`"), signature).parse_complete(rest)?;
        return Ok((rest, Item::Signature(names, ty)));
    }
    let (rest, head) = head(input, MAX_HEAD_NESTING)?;
    let (rest, body) = body(rest, Kind::Equals, "`=`")?;
    let item = match head {
        Head::Pattern(pattern) => Item::Pattern(pattern, body),
        Head::Function(name, patterns) => Item::Equation(name, Clause { patterns, body }),
    };
    Ok((rest, item))
}

fn fixity<'t, 's>(input: Input<'t, 's>) -> Parsed<'t, 's, Item<'s>> {
    let associativity = match input.name().text {
        "infixl" => Associativity::Left,
        "infixr" => Associativity::Right,
        _ => Associativity::None,
    };
    let (rest, level) = optional(input.advance(), number)?;
    let Ok(precedence @ 0..=9) = level.map_or(Ok(9), u8::try_from) else {
        return refuse(Diagnostic::error(input.advance().span(), "a precedence is from 0 to 9"));
    };
    let (rest, names) = separated(rest, Kind::Comma, operator)?;
    Ok((rest, Item::Fixity(names, Fixity { associativity, precedence })))
}

fn head<'t, 's>(input: Input<'t, 's>, parentheses: u32) -> Parsed<'t, 's, Head<'s>> {
    let (rest, left) = match pattern(input) {
        Ok(found) => found,
        Err(error) => return parenthesised_head(input, parentheses).ok_or(error),
    };
    if let Ok((after, name)) = variable_operator(rest) {
        if name.text == "!" && rest.touches_next() && !rest.previous().touches_next() {
            return refuse(bang_pattern(name.span));
        }
        let (rest, right) = pattern(after)?;
        return Ok((rest, Head::Function(name, vec![left, right])));
    }
    let PatternKind::Variable(name) = left.kind else { return Ok((rest, Head::Pattern(left))) };
    let (rest, patterns) = arguments(rest, atomic_pattern)?;
    Ok((rest, Head::Function(name, patterns)))
}

/// `(f . g) x`
fn parenthesised_head<'t, 's>(
    open: Input<'t, 's>,
    parentheses: u32,
) -> Option<(Input<'t, 's>, Head<'s>)> {
    let inner = (open.peek() == Kind::OpenParen).then(|| open.advance())?;
    let (rest, Head::Function(name, mut patterns)) =
        head(inner, parentheses.checked_sub(1)?).ok()?
    else {
        return None;
    };
    let (rest, more) = arguments(closing(open, rest).ok()?.0, atomic_pattern).ok()?;
    let more = Some(more).filter(|more| !more.is_empty())?;
    patterns.extend(more);
    Some((rest, Head::Function(name, patterns)))
}

/// A right-hand side, whose results follow the token `sign`.
pub(super) fn body<'t, 's>(
    input: Input<'t, 's>,
    sign: Kind,
    what: &'static str,
) -> Parsed<'t, 's, Body<'s>> {
    let result = |input| expression(token(sign, what)(input)?.0);
    let guarded = |input: Input<'t, 's>| match input.peek() {
        Kind::Bar => (qualifiers, result).parse_complete(input.advance()),
        _ => expected(input, "a guard"),
    };
    let (rest, choices) = match input.peek() {
        Kind::Bar => repeated(input, guarded)?,
        _ => result.map(|only| vec![(Vec::new(), only)]).parse(input)?,
    };
    let (rest, locals) = match rest.peek() {
        Kind::Where => declarations(rest.advance())?,
        _ => (rest, Declarations::default()),
    };
    Ok((rest, Body { choices, locals }))
}
