//! The wording of type errors.

use super::infer::Checked;
use super::scheme::Head;
use super::tree::{Expr, ExprKind, Match};
use super::unify::{Clash, Ty};
use super::{Inference, arguments};
use crate::diagnostic::Diagnostic;
use crate::ir::TypeId;
use crate::source::Span;

impl<'a> Inference<'a> {
    /// Makes the type `found` at `span` equal to `expected`.
    pub(super) fn expect(&mut self, span: Span, expected: Ty, found: Ty) -> Checked {
        let Err(clash) = self.unifier.unify(expected, found) else { return Ok(()) };
        let (message, help) = match clash {
            Clash::Different(wanted, given) => ("mismatched types", self.hint(wanted, given)),
            Clash::Infinite => {
                ("infinite type", Some("these are equal only if a type contains itself".into()))
            }
            Clash::Escape(rigid) => {
                let [name] = self.unifier.describe([rigid]);
                let help = format!(
                    "the signature promises any type `{name}`, but the surrounding definition \
                     fixes it; a signature's variables are its own, so leave this one out"
                );
                ("the signature is too general", Some(help))
            }
        };
        let [expected, found] = self.unifier.describe([expected, found]);
        let error = Diagnostic::error(span, message)
            .label(format!("expected `{expected}`, found `{found}`"));
        Err(help.into_iter().fold(error, Diagnostic::help))
    }

    /// The likely cause for which these parts of two types differ.
    fn hint(&mut self, wanted: Ty, given: Ty) -> Option<String> {
        match [wanted, given].map(|ty| self.unifier.rigid_name(ty)) {
            [Some(a), Some(b)] if a == b => {
                return Some(format!("each signature has a type variable `{a}` of its own"));
            }
            [Some(name), _] | [_, Some(name)] => {
                let promise = format!("the signature promises that `{name}` can be any type");
                let capital =
                    if name.len() > 2 { "; a type's name starts with a capital" } else { "" };
                return Some(promise + capital);
            }
            [None, None] => {}
        }
        let name = |id| &self.environment.core.data_type(id).name;
        match (self.unifier.shape(wanted)?.0, self.unifier.shape(given)?.0) {
            (Head::Data(a), Head::Data(b)) if name(a) == name(b) => Some(format!(
                "there are two types `{}`: the program declares its own, which hides the earlier \
                 one but does not replace it",
                name(a)
            )),
            (_, Head::Function) => Some(
                "this is a function; is an argument, or a pair of parentheses, missing?".into(),
            ),
            (Head::Data(TypeId::ALLOCATOR), Head::Data(_)) => {
                Some("`fromKnown x` is the allocator of the one value `x`".into())
            }
            _ => None,
        }
    }

    /// How a message refers to an expression.
    fn subject(&self, expression: &Expr<'a>) -> String {
        match expression.kind {
            ExprKind::Variable(variable) => format!("`{}`", self.variables[variable].name.text),
            ExprKind::Global(name, _) => format!("`{name}`"),
            ExprKind::Overloaded(ref used) => format!("`{}`", used.name),
            ExprKind::Constructor(id) => {
                format!("`{}`", self.environment.core.constructor(id).name)
            }
            _ => "this expression".into(),
        }
    }

    /// Adds to an error about a whole argument the function that expects it.
    pub(super) fn in_call(
        &self,
        error: Diagnostic,
        function: &Expr<'a>,
        argument: &Expr<'a>,
    ) -> Diagnostic {
        let scheme = match function.kind {
            ExprKind::Global(_, global) => Some(&global.scheme),
            ExprKind::Variable(variable) => self.variables[variable].signature.as_ref(),
            _ => None,
        };
        match scheme.filter(|_| error.is_only_at(argument.span)) {
            Some(scheme) => {
                let ty = self.environment.show(scheme);
                error.also(function.span, format!("has the type `{ty}`"))
            }
            None => error,
        }
    }

    pub(super) fn too_many_arguments(
        &mut self,
        function: &Expr<'a>,
        ty: Ty,
        given: &[Expr<'a>],
        taken: usize,
    ) -> Diagnostic {
        let (subject, [ty]) = (self.subject(function), self.unifier.describe([ty]));
        let message = match taken {
            0 => format!("{subject} is not a function, but is given {}", arguments(given.len())),
            _ => format!("{subject} takes {}, but is given {}", arguments(taken), given.len()),
        };
        Diagnostic::error(given[taken].span, message)
            .label("unexpected argument")
            .also(function.span, format!("has the type `{ty}`"))
    }

    pub(super) fn too_many_patterns(
        &mut self,
        function: &Match<'a>,
        ty: Ty,
        taken: usize,
    ) -> Diagnostic {
        let ([ty], has) = (self.unifier.describe([ty]), arguments(function.arity()));
        Diagnostic::error(function.span, "mismatched types")
            .label(format!("expected `{ty}`, found a function of {has}"))
            .help(format!("a value of type `{ty}` takes {}", arguments(taken)))
    }

    fn declared_type(&self, entry: &Expr<'a>) -> String {
        match entry.kind {
            ExprKind::Global(name, global) => {
                format!("`{name}` has the type `{}`", self.environment.show(&global.scheme))
            }
            _ => self.subject(entry),
        }
    }

    pub(super) fn not_a_constraint(&self, entry: &Expr<'a>) -> Diagnostic {
        Diagnostic::error(entry.span, format!("{} is not a constraint", self.subject(entry)))
            .label(self.declared_type(entry))
            .help("a constraint has the type `K -> U -> Bool` or `U -> Bool`")
    }

    pub(super) fn unwanted_parameter(&self, entry: &Expr<'a>, parameter: &Expr<'a>) -> Diagnostic {
        Diagnostic::error(parameter.span, format!("{} takes no parameter", self.subject(entry)))
            .help(format!("{}, and its one argument is the unknown", self.declared_type(entry)))
    }
}
