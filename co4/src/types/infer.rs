//! Hindley-Milner inference. Expected types are pushed inwards, so that an error has a small span.

use std::sync::Arc;

use super::builtin::UNIT;
use super::overload::Pending;
use super::resolve::MOST_ERRORS;
use super::scheme::{Head, Scheme, Type};
use super::tree::{
    Binding, Expr, ExprKind, Group, Match, Pattern, PatternKind, Qualifier, Target, Variable,
};
use super::unify::{Ty, Tys, Unifier, too_large};
use super::{Environment, deeper};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, ConstructorId, TypeId};
use crate::source::Span;

pub(super) type Checked<T = ()> = Result<T, Diagnostic>;

pub(crate) struct Inference<'a> {
    pub(super) environment: &'a Environment,
    pub(super) variables: &'a [Variable<'a>],
    pub(super) unifier: Unifier<'a>,
    /// The type of each variable.
    pub schemes: Vec<Scheme>,
    /// The types of the comparisons in the top-level group at hand.
    comparisons: Vec<(&'a str, Span, Ty)>,
    pub(super) pending: Vec<Pending<'a>>,
}

/// The types of an entry `K -> U -> Bool` or `U -> Bool`.
pub(crate) struct EntryType {
    pub parameter: Option<ir::Type>,
    pub unknown: ir::Type,
    /// The `True` of the result, which may be a `Bool` of the program's own.
    pub truth: ConstructorId,
}

impl<'a> Inference<'a> {
    pub fn new(environment: &'a Environment, variables: &'a [Variable<'a>]) -> Self {
        let declared = variables.iter().map(|variable| variable.signature.clone());
        Inference {
            environment,
            variables,
            unifier: Unifier::new(environment),
            schemes: declared.map(|scheme| scheme.unwrap_or_else(Scheme::anything)).collect(),
            comparisons: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// Infers the top level of a module, and returns the first error of each group that has one.
    pub fn module(&mut self, groups: &[Group<'a>]) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for group in groups {
            let checked = self.group(group);
            let Err(error) = self.conclude(checked, group[0].definition.span) else { continue };
            errors.push(error);
            if self.unifier.exhausted() || errors.len() == MOST_ERRORS {
                break;
            }
            self.unifier.level = 0;
            for variable in group.iter().flat_map(|binding| binding.target.variables()) {
                let signature = self.variables[variable].signature.clone();
                self.schemes[variable] = signature.unwrap_or_else(Scheme::anything);
            }
        }
        errors
    }

    /// The type of an expression that stands alone.
    pub fn expression(&mut self, expression: &Expr<'a>) -> Checked<ir::Type> {
        self.unifier.level = 1;
        let inferred = self.infer(expression).and_then(|ty| {
            self.unifier.level = 0;
            self.settle(0).map(|()| self.unifier.expand(ty, None).0)
        });
        self.conclude(inferred, expression.span)
    }

    /// The type of a global, without synonyms.
    pub fn expand(&mut self, scheme: &Scheme, span: Span) -> Checked<ir::Type> {
        let ty = self.unifier.without_synonyms(scheme.parameters, &scheme.ty);
        self.conclude(Ok(ty), span)
    }

    /// Checks that `entry` is a constraint, and that the parameter and the allocator suit it.
    pub fn entry(
        &mut self,
        entry: &Expr<'a>,
        parameter: Option<&Expr<'a>>,
        allocator: Option<&Expr<'a>>,
    ) -> Checked<EntryType> {
        let checked = self.check_entry(entry, parameter, allocator);
        self.conclude(checked, entry.span)
    }

    fn check_entry(
        &mut self,
        entry: &Expr<'a>,
        parameter: Option<&Expr<'a>>,
        allocator: Option<&Expr<'a>>,
    ) -> Checked<EntryType> {
        self.unifier.level = 1;
        let ty = self.infer(entry)?;
        let Some((known, unknown, truth)) = self.constraint(ty, parameter.is_some()) else {
            return Err(self.not_a_constraint(entry));
        };
        match (parameter, known) {
            (Some(parameter), Some(known)) => self.check(parameter, known)?,
            (Some(parameter), None) => return Err(self.unwanted_parameter(entry, parameter)),
            (None, _) => {}
        }
        if let Some(allocator) = allocator {
            let expected = self.unifier.data(TypeId::ALLOCATOR, &[unknown]);
            self.check(allocator, expected)?;
        }
        self.unifier.level = 0;
        self.settle(0)?;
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
        let Some(part) = self.environment.opaque_part(&expanded) else { return Ok(expanded) };
        let [ty] = self.unifier.describe([ty]);
        Err(Diagnostic::error(span, format!("the {role} of a constraint cannot hold {part}"))
            .label(format!("its {role} has the type `{ty}`")))
    }

    /// Makes the checks that wait until all types of a top-level definition are known.
    fn conclude<T>(&mut self, checked: Checked<T>, span: Span) -> Checked<T> {
        self.pending.clear();
        let comparisons = std::mem::take(&mut self.comparisons);
        let checked = checked.and_then(|result| {
            comparisons
                .into_iter()
                .try_for_each(|(name, span, ty)| self.comparable(name, span, ty))?;
            Ok(result)
        });
        if self.unifier.exhausted() { Err(too_large(span)) } else { checked }
    }

    fn comparable(&mut self, name: &str, span: Span, comparison: Ty) -> Checked {
        let Some((operand, _)) = self.split(comparison) else { return Ok(()) };
        let (expanded, _) = self.unifier.expand(operand, None);
        let Some(part) = self.environment.opaque_part(&expanded) else { return Ok(()) };
        let [ty] = self.unifier.describe([operand]);
        Err(Diagnostic::error(span, format!("`{name}` cannot compare values of type `{ty}`"))
            .label(format!("such a value is or holds {part}")))
    }

    fn groups(&mut self, groups: &[Group<'a>]) -> Checked {
        groups.iter().try_for_each(|group| deeper(|| self.group(group)))
    }

    fn group(&mut self, group: &Group<'a>) -> Checked {
        let first_pending = self.pending.len();
        if let [Binding { target: Target::Variable(variable), definition }] = &group[..]
            && let Some(signature) = &self.variables[*variable].signature
        {
            self.against(signature, |this, ty| this.function(definition, ty))?;
            return self.settle(first_pending);
        }
        self.unifier.level += 1;
        let types = self.unifier.fresh_many(group.len() as u32);
        for (binding, &ty) in group.iter().zip(&types) {
            match &binding.target {
                Target::Variable(variable) => self.schemes[*variable] = monomorphic(ty),
                Target::Pattern(pattern) => self.pattern(pattern, ty)?,
            }
        }
        for (binding, &ty) in group.iter().zip(&types) {
            self.function(&binding.definition, ty)?;
        }
        self.unifier.level -= 1;
        self.settle(first_pending)?;
        for variable in group.iter().flat_map(|binding| binding.target.variables()) {
            let ty = self.unifier.instantiate(&self.schemes[variable]);
            let mut scheme = self.unifier.generalise(ty);
            // Only a variable of a pattern binding gets here with a signature.
            if let Variable { name, signature: Some(signature), .. } = &self.variables[variable] {
                self.against(signature, |this, expected| {
                    let found = this.unifier.instantiate(&scheme);
                    this.expect(name.span, expected, found)
                })?;
                scheme = signature.clone();
            }
            self.schemes[variable] = scheme;
        }
        Ok(())
    }

    /// Runs `check` on the type of a signature, whose variables are rigid.
    fn against(
        &mut self,
        signature: &Scheme,
        check: impl FnOnce(&mut Self, Ty) -> Checked,
    ) -> Checked {
        self.unifier.level += 1;
        let ty = self.unifier.rigid(signature);
        check(self, ty)?;
        self.unifier.level -= 1;
        Ok(())
    }

    /// The argument and the result of a type that is, or can become, a function.
    pub(super) fn split(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        if let Some((head, parts)) = self.unifier.shape(ty) {
            return (head == Head::Function).then(|| (parts[0], parts[1]));
        }
        let parts = self.unifier.fresh_many(2);
        let function = self.unifier.apply(Head::Function, &parts);
        self.unifier.unify(ty, function).ok().map(|()| (parts[0], parts[1]))
    }

    fn function(&mut self, definition: &Match<'a>, expected: Ty) -> Checked {
        let mut parameters = Tys::new();
        let mut result = expected;
        while parameters.len() < definition.arity() {
            let Some((parameter, rest)) = self.split(result) else {
                return Err(self.too_many_patterns(definition, expected, parameters.len()));
            };
            parameters.push(parameter);
            result = rest;
        }
        self.clauses(definition, &parameters, result)
    }

    fn clauses(&mut self, clauses: &Match<'a>, parameters: &[Ty], result: Ty) -> Checked {
        for clause in &clauses.clauses {
            for (pattern, &ty) in clause.patterns.iter().zip(parameters) {
                self.pattern(pattern, ty)?;
            }
            self.groups(&clause.locals)?;
            for (guards, body) in &clause.choices {
                self.qualifiers(guards, |_, ty| ty)?;
                self.check(body, result)?;
            }
        }
        Ok(())
    }

    /// In `p <- e`, `source` gives the type of `e` for that of `p`.
    fn qualifiers(
        &mut self,
        qualifiers: &[Qualifier<'a>],
        source: fn(&mut Self, Ty) -> Ty,
    ) -> Checked {
        qualifiers.iter().try_for_each(|qualifier| match qualifier {
            Qualifier::Test(test) => self.condition(test),
            Qualifier::Bind(pattern, value) => {
                let ty = self.unifier.fresh();
                let expected = source(self, ty);
                self.check(value, expected)?;
                self.pattern(pattern, ty)
            }
            Qualifier::Let(groups) => self.groups(groups),
        })
    }

    fn condition(&mut self, test: &Expr<'a>) -> Checked {
        let bool = self.unifier.data(TypeId::BOOL, &[]);
        self.check(test, bool)
    }

    fn list(&mut self, element: Ty) -> Ty {
        self.unifier.data(TypeId::LIST, &[element])
    }

    /// Requires `expected` to be the data type `id`, and returns its arguments.
    pub(super) fn expect_data(&mut self, span: Span, expected: Ty, id: TypeId) -> Checked<Tys> {
        if let Some((head, arguments)) = self.unifier.shape(expected)
            && head == Head::Data(id)
        {
            return Ok(arguments);
        }
        let arguments = self.unifier.fresh_many(self.environment.core.data_type(id).parameters);
        let found = self.unifier.data(id, &arguments);
        self.expect(span, expected, found).map(|()| arguments)
    }

    fn pattern(&mut self, pattern: &Pattern<'a>, expected: Ty) -> Checked {
        deeper(|| match &pattern.kind {
            PatternKind::Wildcard => Ok(()),
            PatternKind::Variable(variable) => {
                self.schemes[*variable] = monomorphic(expected);
                Ok(())
            }
            PatternKind::Number(_) => {
                self.expect_data(pattern.span, expected, TypeId::NAT).map(drop)
            }
            PatternKind::Constructor(id, fields) => {
                let of = self.environment.core.constructor(*id).of;
                let arguments = self.expect_data(pattern.span, expected, of)?;
                let types = &self.environment.info(*id).fields;
                fields.iter().try_for_each(|(position, field)| {
                    let ty = self.unifier.substitute(&types[*position], &arguments);
                    self.pattern(field, ty)
                })
            }
            PatternKind::As(variable, inner) => {
                self.schemes[*variable] = monomorphic(expected);
                self.pattern(inner, expected)
            }
            PatternKind::Lazy(inner) => self.pattern(inner, expected),
        })
    }

    fn check(&mut self, expression: &Expr<'a>, expected: Ty) -> Checked {
        let span = expression.span;
        deeper(|| match &expression.kind {
            ExprKind::Number(_) => self.expect_data(span, expected, TypeId::NAT).map(drop),
            ExprKind::Lambda(definition) => self.function(definition, expected),
            ExprKind::Let(groups, body) => {
                self.groups(groups)?;
                self.check(body, expected)
            }
            ExprKind::If(parts) => {
                self.condition(&parts[0])?;
                parts[1..].iter().try_for_each(|branch| self.check(branch, expected))
            }
            ExprKind::Case(value, clauses) => {
                let ty = self.infer(value)?;
                self.clauses(clauses, &[ty], expected)
            }
            ExprKind::List(elements) => {
                let ty = self.expect_data(span, expected, TypeId::LIST)?[0];
                elements.iter().try_for_each(|element| self.check(element, ty))
            }
            ExprKind::Comprehension(element, qualifiers) => {
                let ty = self.expect_data(span, expected, TypeId::LIST)?[0];
                self.qualifiers(qualifiers, Self::list)?;
                self.check(element, ty)
            }
            _ => {
                let found = self.infer(expression)?;
                self.expect(span, expected, found)
            }
        })
    }

    fn infer(&mut self, expression: &Expr<'a>) -> Checked<Ty> {
        if self.unifier.exhausted() {
            return Err(too_large(expression.span));
        }
        Ok(match &expression.kind {
            ExprKind::Variable(variable) => self.unifier.instantiate(&self.schemes[*variable]),
            ExprKind::Global(name, global) => {
                let ty = self.unifier.instantiate(&global.scheme);
                self.comparisons.extend(global.compares.then_some((*name, expression.span, ty)));
                ty
            }
            ExprKind::Overloaded(used) => self.overloaded(used),
            ExprKind::Constructor(id) => self.constructor(*id, |_, ty| ty),
            ExprKind::Known(id) => {
                self.constructor(*id, |unifier, ty| unifier.data(TypeId::ALLOCATOR, &[ty]))
            }
            ExprKind::Undefined => self.unifier.fresh(),
            ExprKind::Apply(function, arguments) => {
                deeper(|| self.application(function, arguments))?
            }
            ExprKind::Typed(inner, signature) => {
                self.against(signature, |this, ty| this.check(inner, ty))?;
                self.unifier.instantiate(signature)
            }
            _ => {
                let ty = self.unifier.fresh();
                self.check(expression, ty)?;
                ty
            }
        })
    }

    /// The type of a constructor, with `wrap` around each field and the result.
    fn constructor(&mut self, id: ConstructorId, wrap: fn(&mut Unifier<'a>, Ty) -> Ty) -> Ty {
        let (info, unifier) = (self.environment.info(id), &mut self.unifier);
        let arguments = unifier.fresh_many(info.parameters);
        let data = unifier.data(self.environment.core.constructor(id).of, &arguments);
        info.fields.iter().rfold(wrap(unifier, data), |result, field| {
            let field = unifier.substitute(field, &arguments);
            let field = wrap(unifier, field);
            unifier.apply(Head::Function, &[field, result])
        })
    }

    fn application(&mut self, function: &Expr<'a>, arguments: &[Expr<'a>]) -> Checked<Ty> {
        let whole = self.infer(function)?;
        arguments.iter().enumerate().try_fold(whole, |ty, (taken, argument)| {
            let Some((parameter, result)) = self.split(ty) else {
                return Err(self.too_many_arguments(function, whole, arguments, taken));
            };
            let checked = self.check(argument, parameter);
            checked.map(|()| result).map_err(|error| self.in_call(error, function, argument))
        })
    }
}

fn monomorphic(ty: Ty) -> Scheme {
    Scheme::new(0, Type::Open(ty))
}
