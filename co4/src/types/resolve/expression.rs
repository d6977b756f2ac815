//! Resolution of expressions.

use super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::ir::ConstructorId;
use crate::source::Span;
use crate::syntax::ast::{self, Associativity, Name};
use crate::types::Environment;
use crate::types::environment::Value;
use crate::types::tree::{Clause, Expr, ExprKind, Match, Pattern, PatternKind};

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
                let bounds = [Some(from), then.as_ref(), Some(to)].into_iter().flatten();
                let bounds = bounds.map(|bound| self.expression(bound)).collect();
                self.range(bounds, span)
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
        if let Some(variable) = self.mention(name.text) {
            return ExprKind::Variable(variable);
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
            ExprKind::Global("$", global) => {
                self.environment.standard("$").is_some_and(|dollar| std::ptr::eq(dollar, global))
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
        let variable = self.hidden(Name { text: "_", span });
        let pattern = Pattern { kind: PatternKind::Variable(variable), span };
        (pattern, Expr { kind: ExprKind::Variable(variable), span })
    }

    fn range(&mut self, bounds: Vec<Expr<'a>>, span: Span) -> ExprKind<'a> {
        if bounds.iter().any(|bound| matches!(bound.kind, ExprKind::Constructor(_))) {
            return self.enumeration(&bounds, span).unwrap_or_else(|| {
                let error = Diagnostic::error(span, "this range is not supported").help(
                    "the bounds of a range are numbers, or constructors of one type \
                     without fields, written out as in `[Mon .. Fri]`",
                );
                self.errors.push(error);
                ExprKind::Undefined
            });
        }
        let text = if bounds.len() == 2 { "enumFromTo" } else { "enumFromThenTo" };
        let kind = match self.environment.standard(text) {
            Some(global) => ExprKind::Global(text, global),
            None => self.variable(Name { text, span }),
        };
        ExprKind::Apply(Box::new(Expr { kind, span }), bounds)
    }

    /// The list that a range between constructors stands for.
    fn enumeration(&self, bounds: &[Expr<'a>], span: Span) -> Option<ExprKind<'a>> {
        let ExprKind::Constructor(first) = bounds[0].kind else { return None };
        let all = self.environment.siblings(first);
        let position = |bound: &Expr<'a>| match bound.kind {
            ExprKind::Constructor(id) => all.iter().position(|&other| other == id),
            _ => None,
        };
        let (from, then, to) = match bounds.iter().map(position).collect::<Option<Vec<_>>>()?[..] {
            [from, to] => (from, from + 1, to),
            [from, then, to] if from != then => (from, then, to),
            _ => return None,
        };
        if all.iter().any(|&id| !self.environment.info(id).fields.is_empty()) {
            return None;
        }
        let between: Vec<_> =
            if from < then { (from..=to).collect() } else { (to..=from).rev().collect() };
        let element = |n: usize| Expr { kind: ExprKind::Constructor(all[n]), span };
        let elements = between.into_iter().step_by(from.abs_diff(then)).map(element).collect();
        let list = Expr { kind: ExprKind::List(elements), span };
        Some(ExprKind::Typed(Box::new(list), Box::new(self.environment.list_of(first))))
    }
}

pub(super) fn construct(id: ConstructorId, fields: Vec<Expr<'_>>, span: Span) -> ExprKind<'_> {
    let kind = ExprKind::Constructor(id);
    if fields.is_empty() { kind } else { ExprKind::Apply(Box::new(Expr { kind, span }), fields) }
}
