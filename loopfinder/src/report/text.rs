//! The report for people.

use std::io::{Result, Write};

use tpdb_input::{Rule, Term, printable};

use super::remarks::remarks;
use super::traversal::{Names, Token, of_context, of_term};
use super::{is_on_words, rule_kind, used_rules};
use crate::check::Loop;
use crate::outcome::{Outcome, Verdict};

/// Writes the answer on a line of its own, then the reason or what `proof` makes of the loop.
pub(super) fn write<W: Write>(
    outcome: &Outcome,
    out: &mut W,
    proof: fn(&Loop, &mut W) -> Result<()>,
) -> Result<()> {
    writeln!(out, "{}", outcome.verdict.answer())?;
    match &outcome.verdict {
        Verdict::No(witness) => proof(witness, out),
        Verdict::Maybe(reason) => writeln!(out, "Reason: {}.", printable(&outcome.explain(reason))),
    }
}

pub(super) fn write_loop(witness: &Loop, out: &mut impl Write) -> Result<()> {
    let problem = witness.problem();
    let is_on_words = is_on_words(witness);
    let mut page = Page { witness, names: Names::new(problem, printable), is_on_words, out };
    page.claim()?;
    page.derivation()?;
    if is_on_words { page.prefix_and_suffix() } else { page.context_and_substitution() }?;
    page.rules()
}

struct Page<'a, W> {
    witness: &'a Loop,
    names: Names<'a>,
    is_on_words: bool,
    out: W,
}

impl<W: Write> Page<'_, W> {
    fn claim(&mut self) -> Result<()> {
        let count = self.witness.steps().len();
        let unit = if count == 1 { "step" } else { "steps" };
        let (start, end) =
            if self.is_on_words { ("word w", "u w v") } else { ("term t", "C[tσ]") };
        writeln!(self.out, "The {start} rewrites in {count} {unit} to {end}, and so on for ever.")?;
        remarks(self.witness).iter().try_for_each(|it| writeln!(self.out, "{}", printable(it)))?;
        writeln!(self.out)
    }

    fn derivation(&mut self) -> Result<()> {
        self.line(if self.is_on_words { "w = " } else { "t = " }, of_term(self.witness.start()))?;
        for step in self.witness.steps() {
            let kind = rule_kind(self.witness, step.rule + 1).to_lowercase();
            write!(self.out, "      {kind} {} at ", step.rule + 1)?;
            self.position(&step.position)?;
            self.line("\n -> ", of_term(&step.result))?;
        }
        writeln!(self.out)
    }

    fn position(&mut self, position: &[usize]) -> Result<()> {
        match position {
            _ if self.is_on_words => write!(self.out, "letter {}", position.len() + 1),
            [] => write!(self.out, "the root"),
            [first, rest @ ..] => {
                write!(self.out, "position {}", first + 1)?;
                rest.iter().try_for_each(|index| write!(self.out, ".{}", index + 1))
            }
        }
    }

    fn context_and_substitution(&mut self) -> Result<()> {
        self.line("Context       C = ", of_context(self.witness.context()))?;
        write!(self.out, "Substitution  σ = {{")?;
        for (index, (&variable, image)) in self.witness.substitution().iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            write!(self.out, "{separator}{} ↦ ", self.names.variable(variable))?;
            self.term(of_term(image))?;
        }
        writeln!(self.out, "}}")
    }

    fn prefix_and_suffix(&mut self) -> Result<()> {
        let end = self.witness.start().subterms().find_map(Term::as_variable);
        let suffix = end.and_then(|end| self.witness.substitution().get(&end));
        self.line("Prefix  u = ", of_context(self.witness.context()))?;
        self.line("Suffix  v = ", suffix.into_iter().flat_map(of_term))
    }

    fn rules(&mut self) -> Result<()> {
        writeln!(self.out)?;
        used_rules(self.witness).into_iter().try_for_each(|(number, rule)| self.rule(number, rule))
    }

    fn rule(&mut self, number: usize, rule: &Rule) -> Result<()> {
        let kind = rule_kind(self.witness, number);
        write!(self.out, "{kind} {number}: ")?;
        self.spell(of_term(rule.lhs()))?;
        self.line(if rule.is_weak() { " ->= " } else { " -> " }, of_term(rule.rhs()))
    }

    fn line(&mut self, opening: &str, tokens: impl Iterator<Item = Token>) -> Result<()> {
        self.out.write_all(opening.as_bytes())?;
        self.spell(tokens)?;
        writeln!(self.out)
    }

    fn spell(&mut self, tokens: impl Iterator<Item = Token>) -> Result<()> {
        if self.is_on_words { self.word(tokens) } else { self.term(tokens) }
    }

    fn word(&mut self, tokens: impl Iterator<Item = Token>) -> Result<()> {
        let mut letters = tokens.map_while(|token| match token {
            Token::Open(symbol, _) => Some(self.names.symbol(symbol)),
            _ => None,
        });
        self.out.write_all(letters.next().unwrap_or("ε").as_bytes())?;
        letters.try_for_each(|letter| write!(self.out, " {letter}"))
    }

    fn term(&mut self, tokens: impl Iterator<Item = Token>) -> Result<()> {
        let mut separator = "";
        for token in tokens {
            match token {
                Token::Variable(x) => write!(self.out, "{separator}{}", self.names.variable(x))?,
                Token::Hole => write!(self.out, "{separator}□")?,
                Token::Open(f, _) => write!(self.out, "{separator}{}", self.names.symbol(f))?,
                Token::Close(0) => {}
                Token::Close(_) => write!(self.out, ")")?,
            }
            separator = if let Token::Open(..) = token { "(" } else { ", " };
        }
        Ok(())
    }
}
