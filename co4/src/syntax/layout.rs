//! The parser's input: tokens as the layout rule shows them.
//!
//! No braces or semicolons are inserted. A token that starts a line at or left of the current
//! block's column is hidden, so that the item before it ends there, and only [`block`] looks
//! further. A block also ends at any token that it cannot use: the report's parse-error rule.

use std::iter::{Copied, Enumerate};
use std::slice;

use nom::Needed;

use super::ast::Name;
use super::fault::{Fault, Parsed, refuse};
use super::lexer::{Kind, Token};
use super::terminal::{closing, optional, token};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// How deeply expressions, patterns, types and blocks may nest.
pub(super) const MAX_NESTING: u32 = 5_000;

/// A text and its tokens, of which the last is [`Kind::End`].
pub(super) struct File<'s> {
    pub text: &'s str,
    pub index: u32,
    pub tokens: Vec<Token>,
}

#[derive(Clone, Copy)]
pub(super) struct Input<'t, 's> {
    file: &'t File<'s>,
    pub position: u32,
    /// The column of the current block; 0 inside explicit braces.
    indent: u32,
    /// The position of a token that is visible although it is in the block's column.
    item: u32,
    depth: u32,
}

impl<'t, 's> Input<'t, 's> {
    pub fn new(file: &'t File<'s>) -> Self {
        Input { file, position: 0, indent: 0, item: 0, depth: 0 }
    }

    /// The next token, even if it is hidden.
    pub fn token(self) -> Token {
        self.file.tokens[self.position as usize]
    }

    /// The kind of the next token; [`Kind::End`] if it is hidden.
    pub fn peek(self) -> Kind {
        let token = self.token();
        let hidden = token.starts_line && token.column <= self.indent && self.position != self.item;
        if hidden { Kind::End } else { token.kind }
    }

    /// Whether the next token is visible and reads `text`.
    pub fn sees(self, text: &str) -> bool {
        self.peek() != Kind::End && self.name().text == text
    }

    pub fn advance(self) -> Self {
        self.at((self.position + 1).min(self.file.tokens.len() as u32 - 1))
    }

    pub fn at(self, position: u32) -> Self {
        Input { position, ..self }
    }

    pub fn previous(self) -> Self {
        self.at(self.position.saturating_sub(1))
    }

    pub fn span(self) -> Span {
        let Token { start, end, .. } = self.token();
        Span { file: self.file.index, start, end }
    }

    /// The span of what was read between `self` and `rest`.
    pub fn until(self, rest: Self) -> Span {
        self.span().to(rest.previous().span())
    }

    pub fn name(self) -> Name<'s> {
        let span = self.span();
        let text = &self.file.text[span.start as usize..span.end as usize];
        Name { text, span, imported: self.token().imported }
    }

    /// Whether no space follows the next token.
    pub fn touches_next(self) -> bool {
        self.token().end == self.advance().token().start
    }

    /// Passes a semicolon, written or implied by a new line in the block's column.
    pub fn separator(self) -> Option<Self> {
        let token = self.token();
        if self.peek() == Kind::Semicolon {
            return Some(self.advance());
        }
        let aligned = self.peek() != token.kind && token.column == self.indent;
        aligned.then_some(Input { item: self.position, ..self })
    }

    /// Fails unless `levels` more levels of nesting are allowed here.
    pub fn deeper(self, levels: u32) -> Result<Self, nom::Err<Fault>> {
        if self.depth + levels > MAX_NESTING {
            let message = format!("this is nested more than {MAX_NESTING} levels deep");
            return refuse(Diagnostic::error(self.span(), message).help("name some of its parts"));
        }
        Ok(Input { depth: self.depth + levels, ..self })
    }
}

/// Runs `parser` one level deeper. Every cycle of the grammar passes through here.
pub(super) fn nested<'t, 's, T>(
    input: Input<'t, 's>,
    parser: impl FnOnce(Input<'t, 's>) -> Parsed<'t, 's, T>,
) -> Parsed<'t, 's, T> {
    let inner = input.deeper(1)?;
    let (rest, value) = stacker::maybe_grow(128 << 10, 4 << 20, || parser(inner))?;
    Ok((input.at(rest.position), value))
}

/// Runs `parser` between the `{` at `open` and its `}`, where indentation means nothing.
pub(super) fn braces<'t, 's, T>(
    open: Input<'t, 's>,
    parser: impl FnOnce(Input<'t, 's>) -> Parsed<'t, 's, T>,
) -> Parsed<'t, 's, T> {
    let (inner, _) = token(Kind::OpenBrace, "`{`")(Input { indent: 0, ..open })?;
    let (rest, value) = parser(inner)?;
    let (rest, ()) = closing(open, rest)?;
    Ok((open.at(rest.position), value))
}

/// The items of a block, in braces or laid out.
pub(super) fn block<'t, 's, T>(
    input: Input<'t, 's>,
    item: fn(Input<'t, 's>) -> Parsed<'t, 's, T>,
) -> Parsed<'t, 's, Vec<T>> {
    let first = input.token();
    if first.kind == Kind::OpenBrace {
        return braces(input, |inner| items(inner, item));
    }
    if first.column <= input.indent {
        return Ok((input, Vec::new()));
    }
    let (rest, items) = items(Input { indent: first.column, item: input.position, ..input }, item)?;
    Ok((input.at(rest.position), items))
}

fn items<'t, 's, T>(
    mut input: Input<'t, 's>,
    item: fn(Input<'t, 's>) -> Parsed<'t, 's, T>,
) -> Parsed<'t, 's, Vec<T>> {
    let mut items = Vec::new();
    loop {
        let (rest, found) = optional(input, item)?;
        items.extend(found);
        let Some(next) = rest.separator() else { return Ok((rest, items)) };
        input = next;
    }
}

/// nom's repetitions measure their progress through this. The end of the file is never cut off.
impl<'t> nom::Input for Input<'t, '_> {
    type Item = Token;
    type Iter = Copied<slice::Iter<'t, Token>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.file.tokens.len() - self.position as usize
    }

    fn take(&self, _: usize) -> Self {
        *self
    }

    fn take_from(&self, count: usize) -> Self {
        self.at(self.position + count as u32)
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), *self)
    }

    fn position<P: Fn(Token) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.file.tokens[self.position as usize..].iter().copied()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.input_len() { Ok(count) } else { Err(Needed::Unknown) }
    }
}
