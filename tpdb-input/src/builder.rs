//! The only way to a [`Problem`], for the readers and for callers alike.

use std::sync::Arc;

use crate::limits::MAX_ARITY;
use crate::signature::Declaration;
use crate::{
    ConditionType, Goal, Malformed, Problem, Rule, StartTerms, Strategy, Symbol, Term, Theory,
    Variable,
};

/// Builds a [`Problem`], and refuses whatever would make it ill-formed.
///
/// ```
/// use tpdb_input::{Problem, Rule};
///
/// let mut builder = Problem::builder();
/// let x = builder.variable("x")?;
/// let fx = builder.apply("f", [x])?;
/// let ffx = builder.apply("f", [fx.clone()])?;
/// builder.rule(Rule::new(fx, ffx))?;
/// let problem = builder.build();
/// assert_eq!(problem.show(problem.rules()[0].rhs()).to_string(), "f(f(x))");
/// # Ok::<(), tpdb_input::Malformed>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ProblemBuilder {
    pub(crate) problem: Problem,
}

impl ProblemBuilder {
    /// The variable of this name.
    pub fn variable(&mut self, name: &str) -> Result<Term, Malformed> {
        let variables = &mut self.problem.variables;
        let index = match variables.get_index_of(name) {
            Some(index) => index,
            None if name.is_empty() => return Err(Malformed::EmptyName),
            None => variables.insert_full(name.into()).0,
        };
        Ok(Variable::new(index).into())
    }

    /// The symbol of this name, which is declared if it is new.
    pub fn symbol(&mut self, name: &str, arity: usize) -> Result<Symbol, Malformed> {
        if let Some(symbol) = self.problem.signature.find(name) {
            return self.check_arity(symbol, arity).map(|()| symbol);
        }
        if name.is_empty() {
            return Err(Malformed::EmptyName);
        }
        if arity > MAX_ARITY {
            return Err(Malformed::ArityTooLarge { name: name.into(), arity });
        }
        let declaration = Declaration { arity, replacement_map: None, theory: None };
        Ok(Symbol::new(self.problem.signature.declarations.insert_full(name.into(), declaration).0))
    }

    /// The term `name(arguments)`. The symbol is declared if it is new.
    pub fn apply(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = Term>,
    ) -> Result<Term, Malformed> {
        let arguments: Arc<[Term]> = arguments.into_iter().collect();
        Ok(Term::Apply(self.symbol(name, arguments.len())?, arguments))
    }

    /// The term `name`, without arguments. The symbol is declared if it is new.
    pub fn constant(&mut self, name: &str) -> Result<Term, Malformed> {
        self.apply(name, [])
    }

    /// Allows steps only in these arguments of the symbol, counted from 0.
    pub fn replacement_map(
        &mut self,
        symbol: Symbol,
        active: impl IntoIterator<Item = usize>,
    ) -> Result<&mut Self, Malformed> {
        let (name, declaration) = self.declaration(symbol)?;
        let mut active: Vec<_> = active.into_iter().collect();
        active.sort_unstable();
        active.dedup();
        let arity = declaration.arity;
        if let Some(&argument) = active.last().filter(|&&last| last >= arity) {
            return Err(Malformed::NoSuchArgument { name: name.into(), arity, argument });
        }
        declaration.replacement_map = Some(active);
        Ok(self)
    }

    /// Rewrites modulo these axioms of a binary symbol.
    pub fn theory(&mut self, symbol: Symbol, theory: Theory) -> Result<&mut Self, Malformed> {
        let (name, declaration) = self.declaration(symbol)?;
        if declaration.arity != 2 {
            return Err(Malformed::TheoryNotBinary { name: name.into(), arity: declaration.arity });
        }
        declaration.theory = Some(theory);
        Ok(self)
    }

    /// Adds a rule over the symbols and variables of this builder.
    pub fn rule(&mut self, rule: Rule) -> Result<&mut Self, Malformed> {
        self.check_terms(&rule)?;
        self.problem.rules.push(rule);
        Ok(self)
    }

    /// Adds dependency pairs, each given by its two sides. From now on the problem asks for a chain,
    /// even if there is no pair.
    pub fn pairs(
        &mut self,
        pairs: impl IntoIterator<Item = (Term, Term)>,
    ) -> Result<&mut Self, Malformed> {
        let pairs: Vec<Rule> = pairs.into_iter().map(|(lhs, rhs)| Rule::new(lhs, rhs)).collect();
        pairs.iter().try_for_each(|pair| self.check_terms(pair))?;
        self.problem.pairs.get_or_insert_default().extend(pairs);
        Ok(self)
    }

    fn check_terms(&mut self, rule: &Rule) -> Result<(), Malformed> {
        for term in rule.terms().flat_map(Term::subterms) {
            match term {
                Term::Apply(symbol, arguments) => self.check_arity(*symbol, arguments.len())?,
                Term::Variable(variable) if variable.index() < self.problem.variables.len() => {}
                Term::Variable(variable) => return Err(Malformed::ForeignVariable(*variable)),
            }
        }
        Ok(())
    }

    /// States the strategy.
    pub fn strategy(&mut self, strategy: Strategy) -> &mut Self {
        self.problem.strategy = Some(strategy);
        self
    }

    /// States the terms from which derivations start.
    pub fn start_terms(&mut self, start_terms: StartTerms) -> &mut Self {
        self.problem.start_terms = start_terms;
        self
    }

    /// States when a condition holds.
    pub fn condition_type(&mut self, condition_type: ConditionType) -> &mut Self {
        self.problem.condition_type = Some(condition_type);
        self
    }

    /// States what is asked about the system.
    pub fn goal(&mut self, goal: Goal) -> &mut Self {
        self.problem.goal = goal;
        self
    }

    /// The finished problem.
    pub fn build(self) -> Problem {
        self.problem
    }

    fn declaration(&mut self, symbol: Symbol) -> Result<(&str, &mut Declaration), Malformed> {
        let entry = self.problem.signature.declarations.get_index_mut(symbol.index());
        let (name, declaration) = entry.ok_or(Malformed::ForeignSymbol(symbol))?;
        Ok((name, declaration))
    }

    pub(crate) fn check_arity(&mut self, symbol: Symbol, found: usize) -> Result<(), Malformed> {
        let (name, &mut Declaration { arity, .. }) = self.declaration(symbol)?;
        if arity == found {
            Ok(())
        } else {
            Err(Malformed::TwoArities { name: name.into(), arity, found })
        }
    }
}
