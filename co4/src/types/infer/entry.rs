//! The type of a constraint, with its parameter and its allocator.

use std::sync::Arc;

use super::{Checked, Inference};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, ConstructorId, TypeId};
use crate::source::Span;
use crate::types::builtin::UNIT;
use crate::types::scheme::{Head, Ty};
use crate::types::tree::Expr;

/// The types of an entry `K -> U -> Bool` or `U -> Bool`.
pub(crate) struct EntryType {
    pub parameter: Option<ir::Type>,
    pub unknown: ir::Type,
    /// The `True` of the result, which may be a `Bool` of the program's own.
    pub truth: ConstructorId,
}

impl Inference<'_> {
    /// Checks that `entry` is a constraint, and that the parameter and the allocator suit it.
    pub fn entry(
        &mut self,
        entry: &Expr,
        parameter: Option<&Expr>,
        allocator: Option<&Expr>,
    ) -> Checked<EntryType> {
        let checked = self.check_entry(entry, parameter, allocator);
        self.conclude(checked, entry.span)
    }

    fn check_entry(
        &mut self,
        entry: &Expr,
        parameter: Option<&Expr>,
        allocator: Option<&Expr>,
    ) -> Checked<EntryType> {
        let ty = self.infer(entry)?;
        let Some((known, unknown, truth)) = self.constraint(ty, parameter.is_some()) else {
            return Err(self.not_a_constraint(entry));
        };
        // A number has any type with an instance, so it fails to be a constraint only here.
        self.wanted = self.reduce(0).map_err(|_| self.not_a_constraint(entry))?;
        match (parameter, known) {
            (Some(parameter), Some(known)) => self.check(parameter, known)?,
            (Some(parameter), None) => return Err(self.unwanted_parameter(entry, parameter)),
            (None, _) => {}
        }
        if let Some(allocator) = allocator {
            let expected = self.unifier.data(TypeId::ALLOCATOR, &[unknown]);
            self.check(allocator, expected)?;
        }
        self.default_rest()?;
        let parameter = known.map(|ty| self.plain_data("parameter", ty, entry.span)).transpose()?;
        Ok(EntryType {
            parameter,
            unknown: self.plain_data("unknown", unknown, entry.span)?,
            truth,
        })
    }

    /// `K`, `U` and the result's `True`. `binary` decides if the type leaves the arity open.
    fn constraint(&mut self, ty: Ty, binary: bool) -> Option<(Option<Ty>, Ty, ConstructorId)> {
        let (first, rest) = self.split(ty)?;
        let (known, unknown, result) = match self.unifier.shape(rest) {
            Some((Head::Data(_), _)) => (None, first, rest),
            None if !binary => (None, first, rest),
            _ => self.split(rest).map(|(second, result)| (Some(first), second, result))?,
        };
        let Some((Head::Data(id), _)) = self.unifier.shape(result) else {
            let bool = self.unifier.data(TypeId::BOOL, &[]);
            return self
                .unifier
                .unify(result, bool)
                .ok()
                .map(|()| (known, unknown, ConstructorId::TRUE));
        };
        let core = &self.environment.core;
        let ir::DataType { name, constructors, .. } = core.data_type(id);
        let truth = constructors.iter().find(|&&id| &*core.constructor(id).name == "True")?;
        (&**name == "Bool").then_some((known, unknown, *truth))
    }

    fn plain_data(&mut self, role: &str, ty: Ty, span: Span) -> Checked<ir::Type> {
        let (expanded, _) = self.unifier.expand(ty, Some(&ir::Type::Data(UNIT, Arc::default())));
        let Some(part) = self.environment.opaque_part(&expanded, |_| false) else {
            return Ok(expanded);
        };
        let [ty] = self.unifier.describe([ty]);
        Err(Diagnostic::error(span, format!("the {role} of a constraint cannot hold {part}"))
            .label(format!("its {role} has the type `{ty}`")))
    }
}
