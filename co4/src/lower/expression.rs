//! Expressions, guards and list comprehensions.

use super::{Lowering, conditional, constant, site};
use crate::ir::{Branch, Case, ConstructorId, Expr};
use crate::types::tree::{self, Clause, ExprKind, Qualifier};

impl<'a> Lowering<'a> {
    pub(super) fn expression(&mut self, expression: &'a tree::Expr<'a>) -> Expr {
        let span = expression.span;
        self.nested(|this| match &expression.kind {
            ExprKind::Number(number) => Expr::Number((*number).clone().into()),
            ExprKind::Apply(function, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| this.expression(argument)).collect();
                this.application(function, arguments)
            }
            ExprKind::Lambda(definition) => {
                let id = this.reserve_anonymous(span, definition.arity());
                this.define_function(id, false, definition);
                Expr::Closure(id, Box::default())
            }
            ExprKind::Let(groups, body) => {
                this.declare(groups);
                this.expression(body)
            }
            ExprKind::If(parts) => {
                let [test, yes, no] = parts.each_ref().map(|part| this.expression(part));
                conditional(test, yes, no)
            }
            ExprKind::Case(value, alternatives) => this.case(value, alternatives),
            ExprKind::List(elements) if elements.is_empty() => constant(ConstructorId::NIL),
            ExprKind::List(elements) => {
                Expr::List(elements.iter().map(|element| this.expression(element)).collect())
            }
            ExprKind::Comprehension(element, qualifiers) => {
                this.comprehension(element, qualifiers, &constant(ConstructorId::NIL))
            }
            ExprKind::Overloaded(used) => this.overloaded(used),
            ExprKind::Typed(inner, _) => this.expression(inner),
            name => match name.builtin() {
                Some(builtin) => this.builtin(builtin, span, Vec::new()),
                None => {
                    this.defined(name).expect("a variable is bound before its scope is lowered")
                }
            },
        })
    }

    /// An atom for a part of a clause, which is lowered once however often the clause is reached.
    pub(super) fn shared(&mut self, expression: &'a tree::Expr<'a>) -> Expr {
        if let Some(atom) = self.shared.get(&site(expression)) {
            return atom.clone();
        }
        let body = self.expression(expression);
        let atom = self.outline(body);
        self.shared.insert(site(expression), atom.clone());
        atom
    }

    /// Whether all of these guards are sure to hold.
    pub(super) fn always_hold(&self, guards: &[Qualifier<'a>]) -> bool {
        guards.iter().all(|guard| match guard {
            Qualifier::Test(test) => {
                matches!(test.kind, ExprKind::Constructor(ConstructorId::TRUE))
                    || matches!(
                        self.defined(&test.kind),
                        Some(Expr::Construct(ConstructorId::TRUE, _))
                    )
            }
            Qualifier::Bind(pattern, _) => !self.can_fail(pattern),
            Qualifier::Let(_) => true,
        })
    }

    /// The right side of a clause whose patterns have matched.
    pub(super) fn right_side(&mut self, clause: &'a Clause<'a>, failure: Expr) -> Expr {
        self.declare(&clause.locals);
        clause.choices.iter().rfold(failure, |next, (guards, body)| {
            let next = self.outline(next);
            self.guards(guards, body, &next)
        })
    }

    fn guards(
        &mut self,
        guards: &'a [Qualifier<'a>],
        body: &'a tree::Expr<'a>,
        failure: &Expr,
    ) -> Expr {
        let Some((first, rest)) = guards.split_first() else { return self.shared(body) };
        self.nested(|this| match first {
            Qualifier::Test(test) => {
                conditional(this.shared(test), this.guards(rest, body, failure), failure.clone())
            }
            Qualifier::Bind(pattern, value) => {
                let value = this.shared(value);
                this.try_pattern(value, pattern, failure, |this| this.guards(rest, body, failure))
            }
            Qualifier::Let(groups) => {
                this.declare(groups);
                this.guards(rest, body, failure)
            }
        })
    }

    /// `[element | qualifiers] ++ tail`, with a recursive function for each generator.
    fn comprehension(
        &mut self,
        element: &'a tree::Expr<'a>,
        qualifiers: &'a [Qualifier<'a>],
        tail: &Expr,
    ) -> Expr {
        self.nested(|this| match qualifiers {
            [] => Expr::Construct(
                ConstructorId::CONS,
                [this.expression(element), tail.clone()].into(),
            ),
            [Qualifier::Test(test), rest @ ..] => conditional(
                this.expression(test),
                this.comprehension(element, rest, tail),
                tail.clone(),
            ),
            [Qualifier::Let(groups), rest @ ..] => {
                this.declare(groups);
                this.comprehension(element, rest, tail)
            }
            [Qualifier::Bind(pattern, list), rest @ ..] => {
                let walk = this.reserve_anonymous(pattern.span.to(list.span), 1);
                this.define(walk, false, |this, arguments| {
                    let fields = this.fresh(2);
                    let others = Expr::Call(walk, [Expr::Local(fields + 1)].into());
                    let body = this.try_pattern(Expr::Local(fields), pattern, &others, |this| {
                        this.comprehension(element, rest, &others)
                    });
                    let branches = Box::new([
                        Branch { constructor: ConstructorId::NIL, fields, body: tail.clone() },
                        Branch { constructor: ConstructorId::CONS, fields, body },
                    ]);
                    let discriminant = Expr::Local(arguments.start);
                    Expr::Case(Box::new(Case { discriminant, branches, default: None }))
                });
                Expr::Call(walk, [this.expression(list)].into())
            }
        })
    }
}
