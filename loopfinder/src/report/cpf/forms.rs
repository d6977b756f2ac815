//! Which form of a certificate CeTA takes, if any.

use tpdb_input::{Problem, Rule, Strategy};

use super::non_loop::NonLoop;
use super::word_patterns::WordProof;
use crate::proof::loops::Loop;
use crate::proof::pattern::Family;
use crate::proof::{Proof, Unsupported, Witness};
use crate::rewriting::forbidden_below;

impl Proof {
    /// Whether CPF has a form of this proof that the certifier CeTA takes.
    pub fn is_certifiable(&self) -> bool {
        match self.witness() {
            _ if Unsupported::of(self.problem()).is_some() => false,
            Witness::Conditional(_) | Witness::Cycles(_) => false,
            Witness::Loop(witness) if self.chain().is_empty() => warning(witness).is_none(),
            // The certificate of a transformed problem ignores the weak rules.
            Witness::Loop(witness) => !witness.problem().is_relative(),
            Witness::Automaton(invariant) => invariant.is_closed(),
            Witness::Pattern(recurrence) => {
                recurrence.family().is_certifiable(recurrence.problem())
            }
        }
    }
}

impl Family {
    /// Whether it can be put as a pattern rule or as a word pattern.
    pub fn is_certifiable(&self, problem: &Problem) -> bool {
        NonLoop::of(problem, self).is_some() || WordProof::of(problem, self).is_some()
    }
}

/// How a loop is put to the certifier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Form {
    /// The proof is about the strict rules alone.
    pub ignores_weak_rules: bool,
    /// The proof only points out that a left side is a variable.
    pub is_variable_condition: bool,
}

/// The form that CeTA takes, or else the kind of loop of which it takes none.
///
/// Under a strategy, CeTA takes no loop if there are weak rules or if a left side is a variable.
/// Under innermost rewriting, a loop of strict rules can do without the weak ones, and a variable as
/// a left side is a proof of its own.
pub(super) fn form(witness: &Loop) -> Result<Form, String> {
    let problem = witness.problem();
    let Some(restriction) = restriction(problem) else { return Ok(Form::default()) };
    let is_variable = |rule: &Rule| rule.lhs().root().is_none();
    if problem.pairs().is_some() {
        return Ok(Form::default());
    }
    let is_innermost = forbidden_below(problem).next().is_some();
    let is_strict = |rule: &&Rule| !rule.is_weak();
    let uses_weak = witness.steps().iter().any(|step| problem.rules()[step.rule].is_weak());
    let form = Form {
        ignores_weak_rules: problem.is_relative(),
        is_variable_condition: problem.rules().iter().filter(is_strict).any(is_variable),
    };
    if form.ignores_weak_rules && !is_innermost {
        Err(format!("of {restriction} rewriting with weak rules"))
    } else if form.is_variable_condition && !is_innermost {
        Err(format!("of {restriction} rewriting if a left side is a variable"))
    } else if uses_weak && !form.is_variable_condition {
        Err(format!("of {restriction} rewriting that uses a weak rule"))
    } else {
        Ok(form)
    }
}

/// The name of the strategy, unless any redex may be rewritten.
fn restriction(problem: &Problem) -> Option<String> {
    match problem.strategy() {
        Strategy::Full if problem.signature().has_replacement_map() => {
            Some("context-sensitive".into())
        }
        Strategy::Full => forbidden_below(problem).next().map(|_| "Q-restricted".into()),
        strategy => Some(strategy.to_string()),
    }
}

/// Why the certificate of a loop will be refused, or says less than the problem asks.
pub(in crate::report) fn warning(witness: &Loop) -> Option<String> {
    let problem = witness.problem();
    let lacking =
        |what| format!("CPF has no {what}, so the certificate is for the problem without them");
    match form(witness) {
        Err(kind) => Some(format!("CeTA will refuse the certificate, as it takes no loop {kind}")),
        Ok(_) if problem.signature().is_sorted() => Some(lacking("sorts")),
        Ok(_) if problem.edges().is_some() => Some(lacking("stated edges between pairs")),
        Ok(_) => None,
    }
}
