//! The SAT engine: a sweep over derivation length and term depth.

use tpdb_input::Problem;

use crate::engine::{Engine, Options, Progress, Task};
use crate::outcome::Reason;

pub(crate) struct Sweep;

impl Sweep {
    pub fn new(_problem: &Problem, _options: &Options) -> Self {
        Self
    }
}

impl Engine for Sweep {
    fn name(&self) -> &'static str {
        "sat"
    }

    fn work(&self, _task: &Task) -> Progress {
        Progress::Exhausted
    }

    fn reason(&self) -> Option<Reason> {
        None
    }
}
