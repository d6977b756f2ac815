//! Rewrite rules and their conditions.

use crate::Term;

/// A rewrite rule. Its left side may be a variable, and its right side may have extra variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    lhs: Term,
    rhs: Term,
    weak: bool,
    conditions: Vec<Condition>,
}

impl Rule {
    /// The strict rule `lhs -> rhs`.
    pub fn new(lhs: Term, rhs: Term) -> Self {
        Self { lhs, rhs, weak: false, conditions: Vec::new() }
    }

    /// The weak rule `lhs ->= rhs`.
    pub fn weak(lhs: Term, rhs: Term) -> Self {
        Self { weak: true, ..Self::new(lhs, rhs) }
    }

    /// The rule with one more condition.
    #[must_use]
    pub fn with_condition(mut self, lhs: Term, rhs: Term) -> Self {
        self.conditions.push(Condition { lhs, rhs });
        self
    }

    /// The left side.
    pub fn lhs(&self) -> &Term {
        &self.lhs
    }

    /// The right side.
    pub fn rhs(&self) -> &Term {
        &self.rhs
    }

    /// Whether the rule may be used infinitely often without refuting termination.
    pub fn is_weak(&self) -> bool {
        self.weak
    }

    /// What must hold for the rule to apply, in the sense of the problem's [`ConditionType`].
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Both sides of the rule, then both sides of each condition.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let conditions = self.conditions.iter().flat_map(|it| [&it.lhs, &it.rhs]);
        [&self.lhs, &self.rhs].into_iter().chain(conditions)
    }
}

/// A condition of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    lhs: Term,
    rhs: Term,
}

impl Condition {
    /// The left side.
    pub fn lhs(&self) -> &Term {
        &self.lhs
    }

    /// The right side.
    pub fn rhs(&self) -> &Term {
        &self.rhs
    }
}

/// When a condition holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConditionType {
    /// The left side rewrites to the right side.
    Oriented,
    /// Both sides rewrite to a common term.
    Join,
    /// The sides are convertible.
    SemiEquational,
    /// XTC's `OTHER`: the file does not say.
    Other,
}
