//! Bounding recursion that only the values of unknowns would end.
//!
//! Both sides of an unknown test are evaluated, so counting down an unknown number never meets a
//! base case. A recursive call is *blind* if an unknown test lies between it and the running call of
//! the same function, and no argument has become smaller. Too many nested blind calls yield bottom.
//! Evaluation is monotone, so a result that is defined all the same is right.

use super::store::{Abstract, Store};
use crate::ir::FunctionId;

/// The innermost running call of a function.
#[derive(Clone, Copy)]
pub(super) struct Activation {
    frame: usize,
    open_tests: u32,
    blind_calls: u32,
}

pub(super) struct Unroller {
    limit: u32,
    running: Vec<Option<Activation>>,
    /// How many matches on an unknown enclose the expression being evaluated.
    pub open_tests: u32,
}

/// The call is one blind call too many.
pub(super) struct Cut;

impl Unroller {
    pub fn new(functions: usize, limit: u32) -> Self {
        Unroller { limit, running: vec![None; functions], open_tests: 0 }
    }

    /// Admits the call whose arguments are `locals[frame..]`. The result goes to [`Self::leave`].
    pub fn enter(
        &mut self,
        store: &Store,
        function: FunctionId,
        locals: &[Abstract],
        frame: usize,
    ) -> Result<Option<Activation>, Cut> {
        let running = &mut self.running[function.0 as usize];
        let blind_calls = running.map_or(0, |outer| {
            let mut arguments = locals[frame..].iter().zip(&locals[outer.frame..]);
            let is_blind = outer.open_tests < self.open_tests
                && !arguments.any(|(&new, &old)| store.rank(new) < store.rank(old));
            outer.blind_calls + u32::from(is_blind)
        });
        if blind_calls > self.limit {
            return Err(Cut);
        }
        Ok(running.replace(Activation { frame, open_tests: self.open_tests, blind_calls }))
    }

    pub fn leave(&mut self, function: FunctionId, outer: Option<Activation>) {
        self.running[function.0 as usize] = outer;
    }
}
