//! Derivations and loops in JSON.

use serde::{Deserialize, Serialize};
use tpdb_input::Problem;

use super::CheckError;
use super::terms::{HOLE, Ordinal, Reader, StoredTerm, indices, ordinals};
use crate::proof::loops::{Candidate, Context, Derivation, Step, Substitution};
use crate::rewriting::matcher;

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a step")]
struct StoredStep {
    rule: Ordinal,
    position: Vec<Ordinal>,
    result: StoredTerm,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a derivation")]
pub(super) struct StoredDerivation {
    start: StoredTerm,
    steps: Vec<StoredStep>,
}

impl StoredDerivation {
    pub fn of(problem: &Problem, derivation: &Derivation) -> Self {
        let step = |step: &Step| StoredStep {
            rule: Ordinal::of(step.rule),
            position: ordinals(&step.position),
            result: StoredTerm::of(problem, &step.result),
        };
        Self {
            start: StoredTerm::of(problem, &derivation.start),
            steps: derivation.steps.iter().map(step).collect(),
        }
    }

    pub fn read(&self, reader: &mut Reader) -> Result<Derivation, CheckError> {
        let mut derivation = Derivation::new(reader.term(&self.start)?);
        for StoredStep { rule, position, result } in &self.steps {
            derivation.steps.push(Step {
                rule: rule.index(),
                position: indices(position),
                result: reader.term(result)?,
            });
        }
        Ok(derivation)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a binding")]
pub(super) struct Binding {
    pub variable: String,
    pub term: StoredTerm,
}

/// The context and the substitution follow from the rest, so a proposer may leave them out.
#[derive(Deserialize)]
#[serde(expecting = "a loop")]
pub(super) struct StoredLoop {
    start: StoredTerm,
    steps: Vec<StoredStep>,
    hole: Vec<Ordinal>,
    context: Option<StoredTerm>,
    substitution: Option<Vec<Binding>>,
}

impl StoredLoop {
    pub fn read(self, reader: &mut Reader) -> Result<Candidate, CheckError> {
        let derivation = StoredDerivation { start: self.start, steps: self.steps }.read(reader)?;
        let (hole, last) = (indices(&self.hole), derivation.last());
        if let Some(context) = &self.context
            && last.replace(&hole, HOLE.into()) != Some(reader.context(context)?)
        {
            return Err(crate::proof::Rejection::Context.into());
        }
        let mut substitution = Substitution::new();
        for Binding { variable, term } in self.substitution.iter().flatten() {
            substitution.insert(reader.variable(variable), reader.term(term)?);
        }
        if self.substitution.is_none() {
            substitution =
                last.at(&hole).and_then(|it| matcher(&derivation.start, it)).unwrap_or_default();
            substitution.retain(|&variable, image| image.as_variable() != Some(variable));
        }
        let context = Context { term: last.clone(), hole };
        Ok(Candidate { start: derivation.start, steps: derivation.steps, context, substitution })
    }
}
