//! Solving, decoding, and testing what was decoded.

use std::time::Instant;

use crate::backend::cnf::Cnf;
use crate::concrete::{Concrete, Evaluator};
use crate::query::Instance;
use crate::{Error, Formula, Statistics, Value};

/// The distinct solutions of a [`Query`](crate::Query). It ends if there are no more, and after an
/// error.
#[derive(Debug)]
#[must_use = "solutions are searched for only as they are asked for"]
pub struct Solutions {
    formula: Formula,
    found: Vec<Concrete>,
    /// How many of those found the formula rules out already.
    excluded: usize,
    ended: bool,
}

impl Solutions {
    pub(crate) fn new(instance: Instance, started: Instant) -> Result<Self, Error> {
        let formula = Formula::shallow(instance, started)?;
        Ok(Solutions { formula, found: Vec::new(), excluded: 0, ended: false })
    }

    /// The formula's size, and the time spent so far.
    pub fn statistics(&self) -> &Statistics {
        &self.formula.statistics
    }

    fn advance(&mut self) -> Result<Option<Value>, Error> {
        loop {
            self.exclude_found()?;
            let (model, time) = self.formula.satisfy(&self.formula.encoding.cnf);
            let Formula { instance, encoding, statistics } = &mut self.formula;
            statistics.solve_time += time;
            if let Some(model) = model? {
                let solution =
                    encoding.store.decode(encoding.unknown.value, &model, &mut instance.heap)?;
                self.found.push(solution);
                return tested(instance, solution).map(Some);
            }
            if !self.formula.deepen()? {
                return Ok(None);
            }
            self.excluded = 0;
        }
    }

    /// Rules out values, not assignments: many assignments may decode to one value.
    fn exclude_found(&mut self) -> Result<(), Error> {
        let Formula { instance, encoding, statistics } = &mut self.formula;
        if self.excluded == self.found.len() {
            return Ok(());
        }
        let started = Instant::now();
        for &solution in &self.found[self.excluded..] {
            let solution = encoding.store.encode(&instance.heap, solution)?;
            let comparison = encoding.store.compare(encoding.unknown.value, solution, false)?;
            let same = comparison.expect("an unknown holds no function").equal;
            encoding.root = encoding.store.circuit.and(encoding.root, !same);
        }
        self.excluded = self.found.len();
        encoding.cnf = Cnf::new(&encoding.store.circuit, encoding.root, &instance.settings.limits)?;
        statistics.encode_time += started.elapsed();
        Ok(())
    }
}

/// The paper's last step: a solution counts only if concrete evaluation agrees.
fn tested(instance: &mut Instance, solution: Concrete) -> Result<Value, Error> {
    let Instance { entry, heap, settings, parameter, .. } = instance;
    let arguments: Vec<_> = parameter.iter().copied().chain([solution]).collect();
    let verdict = Evaluator::run(&entry.core, &settings.limits, heap, entry.function, &arguments)?;
    let value = heap.export(&entry.core, &settings.limits, solution, &entry.unknown_type)?;
    if verdict == heap.truth(true) {
        Ok(value)
    } else {
        Err(Error::WrongSolution(value.to_string()))
    }
}

impl Iterator for Solutions {
    type Item = Result<Value, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return None;
        }
        let next = self.advance().transpose();
        self.ended = !matches!(next, Some(Ok(_)));
        next
    }
}
