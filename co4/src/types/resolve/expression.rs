//! Resolution of expressions.

use super::Resolver;
use crate::ir::ConstructorId;
use crate::source::Span;
use crate::syntax::ast::{self, Associativity, Name};
use crate::types::environment::Value;
use crate::types::tree::{Clause, Expr, ExprKind, Match, Pattern, PatternKind};
use crate::types::{Environment, Overloaded};

/// The prelude's index among the sources.
const PRELUDE_FILE: u32 = 0;

impl<'a> Resolver<'a> {
    pub fn expression(&mut self, expression: &'a ast::Expr<'a>) -> Expr<'a> {
        let levels = match &expression.kind {
            ast::ExprKind::Infix(_, rest) => rest.len(),
            _ => 1,
        };
        let kind = self.nested(levels, expression.span, |this| this.expression_kind(expression));
        Expr { kind: kind.unwrap_or(ExprKind::Undefined), span: expression.span }
    }

    fn boxed(&mut self, expression: &'a ast::Expr<'a>) -> Box<Expr<'a>> {
        Box::new(self.expression(expression))
    }

    fn expressions(&mut self, expressions: &'a [ast::Expr<'a>]) -> Vec<Expr<'a>> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression_kind(&mut self, expression: &'a ast::Expr<'a>) -> ExprKind<'a> {
        let span = expression.span;
        match &expression.kind {
            ast::ExprKind::Variable(name) => self.variable(*name),
            ast::ExprKind::Constructor(name) => self.constructor_expression(*name),
            ast::ExprKind::Number(number) => ExprKind::Number(number),
            ast::ExprKind::Error => ExprKind::Undefined,
            ast::ExprKind::Apply(function, arguments) => {
                let (function, arguments) =
                    (self.expression(function), self.expressions(arguments));
                self.apply(function, arguments)
            }
            ast::ExprKind::Infix(first, rest) => self.chain(first, rest),
            ast::ExprKind::LeftSection(operand, name) => {
                let operand = self.section_operand(*name, operand, Associativity::Left);
                let operator = self.operator(*name);
                self.apply(operator, vec![operand])
            }
            ast::ExprKind::RightSection(name, operand) => self.right_section(*name, operand, span),
            ast::ExprKind::Lambda(patterns, body) => self.scoped(|this| {
                let clauses =
                    vec![Clause::unguarded(this.patterns(patterns), this.expression(body))];
                ExprKind::Lambda(Box::new(Match { clauses, span, written: true }))
            }),
            ast::ExprKind::Let(declarations, body) => {
                self.scoped(|this| ExprKind::Let(this.declarations(declarations), this.boxed(body)))
            }
            ast::ExprKind::If(parts) => {
                ExprKind::If(Box::new(parts.each_ref().map(|part| self.expression(part))))
            }
            ast::ExprKind::Case(value, clauses) => ExprKind::Case(
                self.boxed(value),
                Box::new(self.clauses(clauses, span.to(value.span))),
            ),
            ast::ExprKind::Tuple(parts) if parts.len() == 1 => self.expression(&parts[0]).kind,
            ast::ExprKind::Tuple(parts) => {
                let parts = self.expressions(parts);
                let tuple = self.tuple(parts.len(), span);
                tuple.map_or(ExprKind::Undefined, |id| construct(id, parts, span))
            }
            ast::ExprKind::List(elements) => ExprKind::List(self.expressions(elements)),
            ast::ExprKind::Range { from, then, to } => {
                self.range([Some(from), then.as_deref(), to.as_deref()], span)
            }
            ast::ExprKind::Comprehension(element, qualifiers) => self.scoped(|this| {
                let qualifiers = this.qualifiers(qualifiers);
                ExprKind::Comprehension(this.boxed(element), qualifiers)
            }),
            ast::ExprKind::Record(name, fields) => self.record(*name, fields, span),
            ast::ExprKind::Update(record, fields) => self.update(record, fields, span),
            ast::ExprKind::Typed(inner, ty) => match (self.boxed(inner), self.signature(ty)) {
                (inner, Some(signature)) => ExprKind::Typed(inner, Box::new(signature)),
                (inner, None) => inner.kind,
            },
        }
    }

    fn variable(&mut self, name: Name<'a>) -> ExprKind<'a> {
        if !self.is_imported(name)
            && let Some(variable) = self.mention(name.text)
        {
            return ExprKind::Variable(variable);
        }
        if self.environment.is_standard(name.text)
            && let Some(used) = Overloaded::new(self.environment, name.text, name.span)
        {
            return ExprKind::Overloaded(used);
        }
        match self.environment.value(name.text) {
            Some(Value::Global(global)) => ExprKind::Global(name.text, global),
            Some(Value::Known(id)) => ExprKind::Known(id),
            None => {
                self.report(|this| {
                    let globals = this.environment.value_names();
                    let locals = this.shadowed.iter().rev().map(|(name, _)| *name);
                    let names = locals.chain(globals.iter().map(String::as_str));
                    Environment::unknown("the variable", name, names)
                });
                ExprKind::Undefined
            }
        }
    }

    /// Whether a qualifier points past this source, as in `map = Prelude.map`.
    pub(super) fn is_imported(&self, name: Name<'a>) -> bool {
        name.imported && self.environment.global(name.text).is_some()
    }

    fn constructor_expression(&mut self, name: Name<'a>) -> ExprKind<'a> {
        self.constructor(name).map_or(ExprKind::Undefined, ExprKind::Constructor)
    }

    fn operator(&mut self, name: Name<'a>) -> Expr<'a> {
        let kind = if name.text.starts_with(|first: char| first == ':' || first.is_uppercase()) {
            self.constructor_expression(name)
        } else {
            self.variable(name)
        };
        Expr { kind, span: name.span }
    }

    fn chain(
        &mut self,
        first: &'a ast::Expr<'a>,
        rest: &'a [(Name<'a>, ast::Expr<'a>)],
    ) -> ExprKind<'a> {
        let first = self.expression(first);
        let rest = rest.iter().map(|(name, next)| (*name, self.expression(next))).collect();
        let grouped = self.group(first, rest, |this, left, name, right| {
            let (span, operator) = (left.span.to(right.span), this.operator(name));
            Expr { kind: this.apply(operator, vec![left, right]), span }
        });
        grouped.kind
    }

    /// An application, joined with any in its function, and with the prelude's `$` taken away.
    fn apply(&self, function: Expr<'a>, mut arguments: Vec<Expr<'a>>) -> ExprKind<'a> {
        let is_dollar = match function.kind {
            ExprKind::Apply(inner, mut earlier) => {
                earlier.append(&mut arguments);
                return self.apply(*inner, earlier);
            }
            ExprKind::Global("$", _) => self.environment.is_standard("$"),
            // Older programs give a width first, `nat 8 0`, which an exact number does not need.
            ExprKind::Global("nat", _)
                if self.environment.is_standard("nat")
                    && matches!(arguments[..], [Expr { kind: ExprKind::Number(_), .. }, _]) =>
            {
                arguments.remove(0);
                false
            }
            ExprKind::Variable(variable) => {
                let name = self.variables[variable].name;
                name.text == "$" && name.span.file == PRELUDE_FILE
            }
            _ => false,
        };
        if is_dollar && arguments.len() >= 2 {
            let function = arguments.remove(0);
            return crate::types::deeper(|| self.apply(function, arguments));
        }
        ExprKind::Apply(Box::new(function), arguments)
    }

    fn section_operand(
        &mut self,
        operator: Name<'a>,
        operand: &'a ast::Expr<'a>,
        side: Associativity,
    ) -> Expr<'a> {
        if let ast::ExprKind::Infix(_, rest) = &operand.kind {
            self.check_section(operator, rest.iter().map(|(name, _)| *name), side);
        }
        self.expression(operand)
    }

    /// `(+ e)` is `\x -> x + e`, with `e` bound outside if it takes any work.
    fn right_section(
        &mut self,
        name: Name<'a>,
        operand: &'a ast::Expr<'a>,
        span: Span,
    ) -> ExprKind<'a> {
        let operand = self.section_operand(name, operand, Associativity::Right);
        let operator = self.operator(name);
        let mut bindings = Vec::new();
        let right = self.named(operand, &mut bindings);
        let (parameter, left) = self.temporary(span);
        let body = Expr { kind: self.apply(operator, vec![left, right]), span };
        let clauses = vec![Clause::unguarded(vec![parameter], body)];
        let kind = ExprKind::Lambda(Box::new(Match { clauses, span, written: false }));
        ExprKind::Let(bindings, Box::new(Expr { kind, span }))
    }

    /// A new variable, as a pattern and as an expression.
    pub(super) fn temporary(&mut self, span: Span) -> (Pattern<'a>, Expr<'a>) {
        let variable = self.hidden(Name::new("_", span));
        let pattern = Pattern { kind: PatternKind::Variable(variable), span };
        (pattern, Expr { kind: ExprKind::Variable(variable), span })
    }

    /// A range means the standard function, even where that is shadowed.
    fn range(&mut self, bounds: [Option<&'a ast::Expr<'a>>; 3], span: Span) -> ExprKind<'a> {
        let name = match bounds {
            [_, None, None] => "enumFrom",
            [_, None, Some(_)] => "enumFromTo",
            [_, Some(_), None] => "enumFromThen",
            [_, Some(_), Some(_)] => "enumFromThenTo",
        };
        let kind = match Overloaded::new(self.environment, name, span) {
            Some(used) => ExprKind::Overloaded(used),
            None => self.variable(Name::new(name, span)),
        };
        let bounds = bounds.into_iter().flatten().map(|bound| self.expression(bound)).collect();
        ExprKind::Apply(Box::new(Expr { kind, span }), bounds)
    }
}

pub(super) fn construct(id: ConstructorId, fields: Vec<Expr<'_>>, span: Span) -> ExprKind<'_> {
    let kind = ExprKind::Constructor(id);
    if fields.is_empty() { kind } else { ExprKind::Apply(Box::new(Expr { kind, span }), fields) }
}
