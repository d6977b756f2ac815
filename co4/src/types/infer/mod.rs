//! Hindley-Milner inference. Expected types are pushed inwards, so that an error has a small span.

mod constraints;
mod mismatch;

use std::sync::Arc;

use self::constraints::{Cause, Wanted};
use super::builtin::UNIT;
use super::environment::{Environment, Meaning};
use super::scheme::{ClassId, Head, Scheme, Ty, Type};
use super::tree::{
    Binding, Expr, ExprKind, Group, Match, Parameter, Pattern, PatternKind, Qualifier, Target, Use,
    Var, Variable,
};
use super::unify::{FUEL, Tys, Unifier, too_large};
use super::wording::MOST_ERRORS;
use crate::diagnostic::Diagnostic;
use crate::ir::{self, ConstructorId, TypeId};
use crate::limits::deeper;
use crate::source::Span;

/// The level outside of all binding groups. It leaves one below, from which all unknowns are inner.
const TOP_LEVEL: u32 = 1;

type Checked<T = ()> = Result<T, Diagnostic>;

pub(crate) struct Inference<'a> {
    environment: &'a Environment,
    variables: &'a [Variable],
    unifier: Unifier<'a>,
    /// The type of each variable.
    schemes: Vec<Scheme>,
    /// The instances that are needed and not yet found.
    wanted: Vec<Wanted>,
    /// The contexts of the signatures around the expression at hand.
    givens: Vec<(ClassId, Ty)>,
    /// The type variables that the `forall`s around the expression at hand bind.
    scoped: Vec<(Arc<str>, Ty)>,
    /// The types at the overloaded uses in the top-level group at hand.
    uses: Vec<(Use, Tys)>,
    /// For each variable of a group that is being inferred, its uses within that group.
    recursive_uses: rustc_hash::FxHashMap<Var, Vec<Use>>,
    typing: Typing,
    pub warnings: Vec<Diagnostic>,
}

/// What inference tells lowering.
#[derive(Default)]
pub(crate) struct Typing {
    uses: Vec<Box<[Type]>>,
    parameters: Vec<(Var, Vec<Parameter>)>,
}

impl Typing {
    /// Gives the overloaded variables their parameters, and returns the types of the uses.
    pub fn apply(self, variables: &mut [Variable]) -> Vec<Box<[Type]>> {
        for (variable, parameters) in self.parameters {
            variables[variable].parameters = parameters;
        }
        self.uses
    }
}

/// The types of an entry `K -> U -> Bool` or `U -> Bool`.
pub(crate) struct EntryType {
    pub parameter: Option<ir::Type>,
    pub unknown: ir::Type,
    /// The `True` of the result, which may be a `Bool` of the program's own.
    pub truth: ConstructorId,
}

impl<'a> Inference<'a> {
    pub(super) fn new(environment: &'a Environment, variables: &'a [Variable], fuel: u32) -> Self {
        let declared = variables.iter().map(|variable| variable.signature.clone());
        let schemes = declared.map(|scheme| scheme.unwrap_or_else(Scheme::anything)).collect();
        let (wanted, givens, scoped, uses, recursive_uses, typing, warnings) = Default::default();
        let mut unifier = Unifier::new(environment);
        (unifier.fuel, unifier.level) = (fuel, TOP_LEVEL);
        Inference {
            environment,
            variables,
            unifier,
            schemes,
            wanted,
            givens,
            scoped,
            uses,
            recursive_uses,
            typing,
            warnings,
        }
    }

    /// For expressions that stand alone.
    pub fn alone(environment: &'a Environment, variables: &'a [Variable]) -> Self {
        Inference::new(environment, variables, FUEL)
    }

    pub(super) fn fuel(&self) -> u32 {
        self.unifier.fuel
    }

    /// The type of each variable, and what lowering needs.
    pub fn finish(self) -> (Vec<Scheme>, Typing) {
        (self.schemes, self.typing)
    }

    /// Infers top-level groups, and returns the first error of each that has one. `dispatched` is
    /// for a method of an instance, and replaces [`Scheme::dispatched`].
    pub(super) fn module(
        &mut self,
        groups: &[Group],
        dispatched: Option<Vec<u32>>,
    ) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for group in groups {
            let checked =
                self.group(group, dispatched.as_deref()).and_then(|()| self.default_rest());
            let Err(error) = self.conclude(checked, group[0].definition.span) else { continue };
            errors.push(error);
            if self.unifier.exhausted() || errors.len() == MOST_ERRORS {
                break;
            }
            self.unifier.level = TOP_LEVEL;
            for variable in group.iter().flat_map(|binding| binding.target.variables()) {
                let signature = self.variables[variable].signature.clone();
                self.schemes[variable] = signature.unwrap_or_else(Scheme::anything);
            }
        }
        errors
    }

    /// The type of an expression that stands alone, after defaulting.
    pub fn expression(&mut self, expression: &Expr) -> Checked<ir::Type> {
        let inferred = self
            .infer(expression)
            .and_then(|ty| self.default_rest().map(|()| self.unifier.expand(ty, None).0));
        self.conclude(inferred, expression.span)
    }

    /// Settles all constraints that are left at the top level, where nothing can fix their types.
    fn default_rest(&mut self) -> Checked {
        self.unifier.level = TOP_LEVEL - 1;
        let settled = self.settle(0, &[]);
        self.unifier.level = TOP_LEVEL;
        settled.map(drop)
    }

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

    /// Ends a top-level definition, all of whose types are now known.
    fn conclude<T>(&mut self, checked: Checked<T>, span: Span) -> Checked<T> {
        self.wanted.clear();
        self.givens.clear();
        self.scoped.clear();
        self.recursive_uses.clear();
        for (at, types) in std::mem::take(&mut self.uses) {
            let uses = &mut self.typing.uses;
            uses.resize_with(uses.len().max(at as usize + 1), Box::default);
            uses[at as usize] = types.into_iter().map(|ty| self.unifier.freeze(ty)).collect();
        }
        if self.unifier.exhausted() { Err(too_large(span)) } else { checked }
    }

    /// A signature in which each variable of a surrounding `forall` has been replaced by that.
    fn in_scope(&self, signature: &Scheme) -> Scheme {
        if self.scoped.is_empty() {
            return signature.clone();
        }
        let argument = |n: u32| {
            let name = signature.names.get(n as usize).filter(|_| n >= signature.bound);
            let outer = self.scoped.iter().rfind(|(outer, _)| Some(outer) == name);
            outer.map_or(Type::Parameter(n), |&(_, ty)| Type::Open(ty))
        };
        let arguments: Vec<_> = (0..signature.parameters).map(argument).collect();
        let mut scheme = Scheme { ty: signature.ty.substitute(&arguments), ..signature.clone() };
        scheme.context.iter_mut().for_each(|it| it.ty = it.ty.substitute(&arguments));
        scheme
    }

    fn groups(&mut self, groups: &[Group]) -> Checked {
        for binding in groups.iter().flatten() {
            if let Target::Variable(variable) = binding.target
                && !self.scoped.is_empty()
                && let Some(signature) = &self.variables[variable].signature
            {
                self.schemes[variable] = self.in_scope(signature);
            }
        }
        groups.iter().try_for_each(|group| deeper(|| self.group(group, None)))
    }

    fn group(&mut self, group: &Group, dispatched: Option<&[u32]>) -> Checked {
        if let [Binding { target: Target::Variable(variable), definition }] = &group[..]
            && self.variables[*variable].signature.is_some()
        {
            let signature = &self.schemes[*variable].clone();
            let rigid = self.against(signature, |this, ty| this.function(definition, ty))?;
            self.set_parameters(
                *variable,
                signature,
                &rigid,
                dispatched.unwrap_or(&signature.dispatched()),
            );
            return Ok(());
        }
        let first = self.wanted.len();
        let variables: Vec<_> =
            group.iter().flat_map(|binding| binding.target.variables()).collect();
        self.recursive_uses.extend(variables.iter().map(|&variable| (variable, Vec::new())));
        self.unifier.level += 1;
        let types = self.unifier.fresh_many(group.len() as u32);
        for (binding, &ty) in group.iter().zip(&types) {
            match &binding.target {
                Target::Variable(variable) => self.schemes[*variable] = monomorphic(ty),
                Target::Pattern(pattern) => self.pattern(pattern, ty)?,
            }
        }
        // Only a variable of a pattern binding gets here with a signature.
        let mut is_polymorphic_pattern = false;
        for &variable in &variables {
            let Variable { span, signature: Some(signature), .. } = &self.variables[variable]
            else {
                continue;
            };
            is_polymorphic_pattern |= signature.parameters > 0;
            let [expected, found] =
                [signature, &self.schemes[variable]].map(|it| self.unifier.instantiate(it));
            self.expect(*span, expected, found)?;
        }
        for (binding, &ty) in group.iter().zip(&types) {
            self.function(&binding.definition, ty)?;
        }
        self.unifier.level -= 1;

        // A top-level value stays overloaded, so that later sources can use it at any type.
        let is_local = self.unifier.level > TOP_LEVEL;
        let has_pattern = group.iter().any(|binding| matches!(binding.target, Target::Pattern(_)));
        if is_polymorphic_pattern || is_local && group.iter().any(|it| it.definition.arity() == 0) {
            self.restrict(first, !has_pattern)?;
        }
        let context: Vec<_> =
            self.settle(first, &types)?.iter().map(|it| (it.class, it.ty)).collect();
        variables.into_iter().try_for_each(|variable| self.generalise(variable, &context))
    }

    /// Gives a variable of the group that just ended its final type. All of them share the context.
    fn generalise(&mut self, variable: Var, context: &[(ClassId, Ty)]) -> Checked {
        let ty = self.unifier.instantiate(&self.schemes[variable]);
        let (mut scheme, unknowns) = self.unifier.generalise(ty, context);
        let dispatched = scheme.dispatched();
        self.set_parameters(variable, &scheme, &unknowns, &dispatched);
        for at in self.recursive_uses.remove(&variable).into_iter().flatten() {
            self.record(at, dispatched.iter().map(|&n| unknowns[n as usize]).collect());
        }
        if let Variable { span, signature: Some(signature), .. } = &self.variables[variable]
            && signature.parameters > 0
        {
            self.against(signature, |this, expected| {
                let found = this.unifier.instantiate(&scheme);
                this.expect(*span, expected, found)
            })?;
            scheme = signature.clone();
        }
        self.schemes[variable] = scheme;
        Ok(())
    }

    fn set_parameters(&mut self, variable: Var, scheme: &Scheme, types: &[Ty], dispatched: &[u32]) {
        let parameter = |&n| Parameter {
            variable: types[n as usize],
            // The variable of an instance may be unconstrained, and yet tell the type to derive for.
            only_compared: scheme.only_compares(n) && scheme.dispatched().contains(&n),
        };
        if !dispatched.is_empty() {
            self.typing.parameters.push((variable, dispatched.iter().map(parameter).collect()));
        }
    }

    fn record(&mut self, at: Use, types: Tys) {
        if !types.is_empty() {
            self.uses.push((at, types));
        }
    }

    /// The type of one use of a name, which needs the instances of its context.
    fn instantiate(&mut self, scheme: &Scheme, at: Use, span: Span, cause: Cause) -> Ty {
        let parameters = self.unifier.fresh_many(scheme.parameters);
        for predicate in &scheme.context {
            let ty = self.unifier.substitute(&predicate.ty, &parameters);
            self.want(predicate.class, ty, span, cause);
        }
        let is_generic = |id| matches!(self.environment.global(id).meaning, Meaning::Generic(_));
        match cause {
            Cause::Global(id) if is_generic(id) => {
                self.record(at, parameters.iter().copied().take(2).collect())
            }
            _ => self
                .record(at, scheme.dispatched().iter().map(|&n| parameters[n as usize]).collect()),
        }
        self.unifier.substitute(&scheme.ty, &parameters)
    }

    /// Checks a number. If its type is known, an error is found here and now.
    fn literal(&mut self, at: Use, span: Span, expected: Ty) -> Checked {
        self.record(at, Tys::from_slice(&[expected]));
        let shape = self.unifier.shape(expected);
        if let Some((Head::Data(TypeId::NAT | TypeId::INT | TypeId::INTEGER), _)) = shape {
            return Ok(());
        }
        self.want(ClassId::NUM, expected, span, Cause::Literal);
        if shape.is_some() {
            let waiting = self.reduce(self.wanted.len() - 1)?;
            self.wanted.extend(waiting);
        }
        Ok(())
    }

    /// Runs `check` on the type of a signature, whose context is given. Returns its rigid variables.
    fn against(
        &mut self,
        signature: &Scheme,
        check: impl FnOnce(&mut Self, Ty) -> Checked,
    ) -> Checked<Tys> {
        let (first, outer) = (self.wanted.len(), self.givens.len());
        self.unifier.level += 1;
        let rigid = self.unifier.rigid(signature);
        for predicate in &signature.context {
            self.givens.push((predicate.class, self.unifier.substitute(&predicate.ty, &rigid)));
        }
        let ty = self.unifier.substitute(&signature.ty, &rigid);
        let visible = self.scoped.len();
        let bound = signature.names.iter().cloned().zip(rigid.iter().copied());
        self.scoped.extend(bound.take(signature.bound as usize));
        check(self, ty)?;
        self.scoped.truncate(visible);
        self.unifier.level -= 1;
        self.settle(first, &[])?;
        self.givens.truncate(outer);
        Ok(rigid)
    }

    /// The argument and the result of a type that is, or can become, a function.
    pub(super) fn split(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        if let Some((head, parts)) =
            self.unifier.shape(ty).filter(|(head, _)| *head != Head::Applied)
        {
            return (head == Head::Function && parts.len() == 2).then(|| (parts[0], parts[1]));
        }
        let parts = self.unifier.fresh_many(2);
        let function = self.unifier.apply(Head::Function, &parts);
        self.unifier.unify(ty, function).ok().map(|()| (parts[0], parts[1]))
    }

    fn function(&mut self, definition: &Match, expected: Ty) -> Checked {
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

    fn clauses(&mut self, clauses: &Match, parameters: &[Ty], result: Ty) -> Checked {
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
    fn qualifiers(&mut self, qualifiers: &[Qualifier], source: fn(&mut Self, Ty) -> Ty) -> Checked {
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

    fn condition(&mut self, test: &Expr) -> Checked {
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
            && arguments.len() == self.environment.arity(head)
        {
            return Ok(arguments);
        }
        let arguments = self.unifier.fresh_many(self.environment.core.data_type(id).parameters);
        let found = self.unifier.data(id, &arguments);
        self.expect(span, expected, found).map(|()| arguments)
    }

    fn pattern(&mut self, pattern: &Pattern, expected: Ty) -> Checked {
        deeper(|| match &pattern.kind {
            PatternKind::Wildcard => Ok(()),
            PatternKind::Variable(variable) => {
                self.schemes[*variable] = monomorphic(expected);
                Ok(())
            }
            PatternKind::Number(_, at) => {
                self.want(ClassId::EQ, expected, pattern.span, Cause::Literal);
                self.literal(*at, pattern.span, expected)
            }
            PatternKind::Character(_) => {
                self.expect_data(pattern.span, expected, TypeId::CHAR).map(drop)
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
            PatternKind::Typed(inner, signature) => {
                let declared = self.unifier.instantiate(&self.in_scope(signature));
                self.expect(pattern.span, expected, declared)?;
                self.pattern(inner, expected)
            }
            PatternKind::Lazy(inner) | PatternKind::Strict(inner) => self.pattern(inner, expected),
        })
    }

    fn check(&mut self, expression: &Expr, expected: Ty) -> Checked {
        let span = expression.span;
        deeper(|| match &expression.kind {
            ExprKind::Number(_, at) => self.literal(*at, span, expected),
            ExprKind::Lambda(definition) | ExprKind::Guarded(definition) => {
                self.function(definition, expected)
            }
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

    fn infer(&mut self, expression: &Expr) -> Checked<Ty> {
        if self.unifier.exhausted() {
            return Err(too_large(expression.span));
        }
        Ok(match &expression.kind {
            ExprKind::Variable(variable, at) => {
                if let Some(uses) = self.recursive_uses.get_mut(variable) {
                    uses.push(*at);
                }
                let scheme = self.schemes[*variable].clone();
                self.instantiate(&scheme, *at, expression.span, Cause::Variable(*variable))
            }
            ExprKind::Global(id, at) => self.instantiate(
                &self.environment.global(*id).scheme,
                *at,
                expression.span,
                Cause::Global(*id),
            ),
            ExprKind::Character(_) => self.unifier.data(TypeId::CHAR, &[]),
            ExprKind::String(_) => {
                let character = self.unifier.data(TypeId::CHAR, &[]);
                self.list(character)
            }
            ExprKind::Constructor(id) => self.constructor(*id, |_, ty| ty),
            ExprKind::Known(id) => {
                self.constructor(*id, |unifier, ty| unifier.data(TypeId::ALLOCATOR, &[ty]))
            }
            ExprKind::Undefined | ExprKind::Lacking(_) => self.unifier.fresh(),
            ExprKind::Apply(function, arguments) => {
                deeper(|| self.application(function, arguments))?
            }
            ExprKind::Typed(inner, signature) => {
                let signature = &self.in_scope(signature);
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

    fn application(&mut self, function: &Expr, arguments: &[Expr]) -> Checked<Ty> {
        let whole = self.infer(function)?;
        if let ExprKind::Number(..) = function.kind {
            return Err(self.too_many_arguments(function, whole, arguments, 0));
        }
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
