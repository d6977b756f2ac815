//! Compiled programs: the first of the two stages.

use std::fmt;

use crate::concrete::{Concrete, Evaluator, Heap};
use crate::frontend::{Compiled, check_room};
use crate::ir::{Core, FunctionId, Type, TypeId};
use crate::limits::Limits;
use crate::{Allocator, Diagnostic, Error, Query, Source, Value};

/// A program that has been checked and compiled. Any number of threads may query it at once.
pub struct Program {
    pub(crate) compiled: Compiled,
}

impl Program {
    /// Compiles the sources after the prelude. Each sees, and may shadow, what earlier ones define.
    pub fn compile(sources: &[Source]) -> Result<Program, Error> {
        check_room()?;
        Ok(Program { compiled: Compiled::new(sources)? })
    }

    /// What is suspicious in the program, such as incomplete matches.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.compiled.warnings
    }

    /// The same for an expression. Its errors are left to [`Program::eval`] or the query.
    pub fn warnings_in(&self, expression: &Source) -> Vec<Diagnostic> {
        check_room().map_or(Vec::new(), |()| self.compiled.expression_warnings(expression))
    }

    /// The name and the type of each top-level definition, in source order.
    pub fn signatures(&self) -> Vec<(String, String)> {
        self.compiled.signatures()
    }

    /// Starts a search for solutions of the program's constraint.
    pub fn query(&self) -> Query<'_> {
        Query::new(self)
    }

    /// Evaluates an expression, whose value must be total and free of functions.
    /// [`Query::eval`] does so within limits of your choice.
    pub fn eval(&self, expression: &Source) -> Result<Value, Error> {
        self.query().eval(expression)
    }

    /// Applies a top-level function of the program that makes an allocator from values.
    pub fn allocator(&self, function: &str, arguments: &[Value]) -> Result<Allocator, Error> {
        check_room()?;
        let (ref core, id, mut ty) = self.compiled.global(function)?;
        let misfit = || {
            let count = arguments.len();
            Error::input(format!("`{function}` does not make an allocator from {count} values"))
        };
        let (mut heap, limits) = (Heap::default(), Limits::default());
        let mut imported = Vec::new();
        for argument in arguments {
            let Type::Function(from, to) = ty else { return Err(misfit()) };
            imported.push(heap.import(core, &limits, argument, &from)?);
            ty = Type::clone(&to);
        }
        if !matches!(ty, Type::Data(TypeId::ALLOCATOR, _)) {
            return Err(misfit());
        }
        let result = Evaluator::run(core, &limits, &mut heap, id, &imported)?;
        heap.export_allocator(core, &limits, result)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Program").finish_non_exhaustive()
    }
}

/// Evaluates a function without arguments.
pub(crate) fn run(core: &Core, limits: &Limits, id: FunctionId) -> Result<(Heap, Concrete), Error> {
    let mut heap = Heap::default();
    let result = Evaluator::run(core, limits, &mut heap, id, &[])?;
    Ok((heap, result))
}
