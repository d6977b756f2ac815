//! The variables and rules of a `.trs` file.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::token::{Kind, Token, Tokens};
use super::{doubt_name, make_rule, missing_arrow};
use crate::draft::{At, Draft, Fault};
use crate::limits::{MAX_ARITY, MAX_DEPTH};
use crate::term::descend;
use crate::{Cause, ConditionType, Malformed, Term};

/// Whether a name is one that people give to variables: `x`, `Y`, `z1`, `x'`, `xs`.
pub(crate) fn looks_like_variable(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || matches!(c, '\'' | '_'));
    matches!(stem.as_bytes(), [b'u'..=b'z' | b'X'..=b'Z'] | [b'x'..=b'z', b's'])
}

pub(super) struct Reader<'a, 'b, 'c> {
    draft: &'b mut Draft<'c>,
    /// The declared variables, each with its place.
    variables: IndexMap<&'a str, usize, FxBuildHasher>,
    /// What `==` means.
    stated_type: Option<ConditionType>,
    /// The finished arguments of the terms that are being read.
    stack: Vec<Term>,
}

impl<'a, 'b, 'c> Reader<'a, 'b, 'c> {
    pub fn new(draft: &'b mut Draft<'c>) -> Self {
        let stated_type = draft.builder.problem.condition_type;
        Self { draft, variables: IndexMap::default(), stated_type, stack: Vec::new() }
    }

    /// `x y)`
    pub fn variables(&mut self, mut tokens: Tokens<'a>) -> Result<(), Fault> {
        while let Some(Token { at, spelling: name, .. }) = tokens.accept(Kind::Name) {
            if self.draft.builder.problem.signature.find(name).is_some() {
                let message = format!("`{name}` is declared as a variable, and as a symbol");
                return Err(Fault::syntax(at, message));
            }
            self.variables.entry(name).or_insert(at);
            tokens.accept(Kind::Comma);
        }
        tokens.close("a variable")
    }

    /// `l -> r  l ->= r | s -> t, s -> t)`
    pub fn rules(&mut self, mut tokens: Tokens) -> Result<(), Fault> {
        while tokens.peek().kind == Kind::Name {
            let start = tokens;
            let lhs = self.term(&mut tokens, 0)?;
            if !tokens.peek().is_rule_arrow() {
                return Err(missing_arrow(start, tokens));
            }
            let arrow = tokens.advance();
            let mut rule = make_rule(lhs, arrow, self.term(&mut tokens, 0)?);
            let mut separator = Kind::Bar;
            while tokens.accept(separator).is_some() {
                let lhs = self.term(&mut tokens, 0)?;
                self.relation(&mut tokens)?;
                rule = rule.with_condition(lhs, self.term(&mut tokens, 0)?);
                separator = Kind::Comma;
            }
            self.draft.builder.rule(rule).at(arrow.at)?;
        }
        if let Some(comma) = tokens.accept(Kind::Comma) {
            return Err(Fault::syntax(comma.at, "rules on terms are not separated by commas"));
        }
        tokens.close("a rule")
    }

    /// `l -> r  l -> r)`
    pub fn pairs(&mut self, mut tokens: Tokens) -> Result<(), Fault> {
        let (at, mut pairs) = (tokens.peek().at, Vec::new());
        while tokens.peek().kind == Kind::Name {
            let start = tokens;
            let lhs = self.term(&mut tokens, 0)?;
            if !tokens.peek().is_rule_arrow() {
                return Err(missing_arrow(start, tokens));
            }
            if let Some(arrow) = tokens.accept(Kind::Weak) {
                return Err(Fault::syntax(arrow.at, "a dependency pair cannot be weak"));
            }
            tokens.advance();
            pairs.push((lhs, self.term(&mut tokens, 0)?));
        }
        self.draft.builder.pairs(pairs).at(at)?;
        tokens.close("a pair")
    }

    /// Warns of the variables that no rule has used.
    pub fn finish(self) {
        for (name, at) in self.variables {
            if !self.draft.builder.problem.variables.contains(name) {
                self.draft.warn(at, format!("the variable `{name}` occurs in no rule"));
            }
        }
    }

    /// The sign between the sides of a condition.
    fn relation(&mut self, tokens: &mut Tokens) -> Result<(), Fault> {
        let meant = match tokens.peek().spelling {
            "->" => ConditionType::Oriented,
            "-><-" => ConditionType::Join,
            "==" => self.stated_type.unwrap_or(ConditionType::Other),
            _ => return Err(tokens.unexpected("`->`, `-><-` or `==` in a condition")),
        };
        let at = tokens.advance().at;
        let known = self.draft.builder.problem.condition_type.get_or_insert(meant);
        if *known != meant {
            *known = ConditionType::Other;
            self.draft.warn(at, "the conditions are of several types, so their type is left open");
        }
        Ok(())
    }

    fn term(&mut self, tokens: &mut Tokens, depth: usize) -> Result<Term, Fault> {
        let head = tokens.expect(Kind::Name, "a term")?;
        let Token { at, spelling: name, .. } = head;
        if depth > MAX_DEPTH {
            return Err(Fault::new(at, Cause::TooDeep));
        }
        let is_applied = tokens.accept(Kind::Open).is_some();
        if self.variables.contains_key(name) {
            if is_applied {
                return Err(Malformed::AppliedVariable { name: name.into() }).at(at);
            }
            return self.draft.variable(at, name);
        }
        let count = if is_applied { self.arguments(head, tokens, depth + 1)? } else { 0 };
        if let Some(term) = self.draft.apply(at, name, &mut self.stack, count)? {
            return Ok(term);
        }
        doubt_name(head, self.draft);
        if !is_applied && looks_like_variable(name) {
            let advice = format!("declare it in `(VAR {name})`, or write `{name}()`");
            self.draft.warn(at, format!("`{name}` is a constant, not a variable: {advice}"));
        }
        self.draft.builder.apply(name, self.stack.drain(self.stack.len() - count..)).at(at)
    }

    /// Reads `s, t)` onto the stack, and counts the terms.
    fn arguments(
        &mut self,
        head: Token,
        tokens: &mut Tokens,
        depth: usize,
    ) -> Result<usize, Fault> {
        if tokens.accept(Kind::Close).is_some() {
            return Ok(0);
        }
        for count in 1..=MAX_ARITY {
            let argument = descend(|| self.term(tokens, depth))?;
            self.stack.push(argument);
            if tokens.accept(Kind::Comma).is_none() {
                return tokens.close("`,`").map(|()| count);
            }
        }
        let name = head.spelling;
        Err(Fault::syntax(
            head.at,
            format!("the arity of `{name}` is above the limit of {MAX_ARITY}"),
        ))
    }
}
