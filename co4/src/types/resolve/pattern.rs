//! Resolution of patterns.

use super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::ir::ConstructorId;
use crate::source::Span;
use crate::syntax::ast::{self, Name};
use crate::types::tree::{Pattern, PatternKind};
use crate::types::{arguments, builtin, data};

impl<'a> Resolver<'a> {
    /// Patterns that bind their variables together.
    pub(super) fn patterns(&mut self, patterns: &'a [ast::Pattern<'a>]) -> Vec<Pattern<'a>> {
        self.siblings = self.variables.len();
        self.subpatterns(patterns)
    }

    fn subpatterns(&mut self, patterns: &'a [ast::Pattern<'a>]) -> Vec<Pattern<'a>> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    pub(super) fn pattern(&mut self, pattern: &'a ast::Pattern<'a>) -> Pattern<'a> {
        let levels = match &pattern.kind {
            ast::PatternKind::Infix(_, rest) => rest.len(),
            ast::PatternKind::List(elements) => elements.len(),
            _ => 1,
        };
        let kind = self.nested(levels, pattern.span, |this| this.pattern_kind(pattern));
        Pattern { kind: kind.unwrap_or(PatternKind::Wildcard), span: pattern.span }
    }

    fn pattern_kind(&mut self, pattern: &'a ast::Pattern<'a>) -> PatternKind<'a> {
        let span = pattern.span;
        match &pattern.kind {
            ast::PatternKind::Wildcard => PatternKind::Wildcard,
            ast::PatternKind::Variable(name) => PatternKind::Variable(self.bind(*name)),
            ast::PatternKind::Number(number) => PatternKind::Number(number),
            ast::PatternKind::Constructor(name, fields) => {
                let fields = self.subpatterns(fields);
                self.constructor_pattern(*name, fields, span)
            }
            ast::PatternKind::Infix(first, rest) => {
                let first = self.pattern(first);
                let rest = rest.iter().map(|(name, next)| (*name, self.pattern(next))).collect();
                let grouped = self.group(first, rest, |this, left, name, right| {
                    let span = left.span.to(right.span);
                    Pattern { kind: this.constructor_pattern(name, vec![left, right], span), span }
                });
                grouped.kind
            }
            ast::PatternKind::Tuple(parts) if parts.len() == 1 => self.pattern(&parts[0]).kind,
            ast::PatternKind::Tuple(parts) => {
                let parts = self.subpatterns(parts);
                let tuple = self.tuple(parts.len(), span);
                tuple.map_or(PatternKind::Wildcard, |id| PatternKind::positional(id, parts))
            }
            ast::PatternKind::List(elements) => {
                let nil = PatternKind::Constructor(ConstructorId::NIL, Vec::new());
                self.subpatterns(elements).into_iter().rfold(nil, |kind, head| {
                    PatternKind::positional(ConstructorId::CONS, [head, Pattern { kind, span }])
                })
            }
            ast::PatternKind::Record(name, fields) => self.record_pattern(*name, fields),
            ast::PatternKind::As(name, inner) => {
                PatternKind::As(self.bind(*name), Box::new(self.pattern(inner)))
            }
            ast::PatternKind::Lazy(inner) => PatternKind::Lazy(Box::new(self.pattern(inner))),
        }
    }

    pub(super) fn tuple(&mut self, size: usize, span: Span) -> Option<ConstructorId> {
        let id = builtin::tuple(size);
        self.errors.extend(id.is_none().then(|| data::oversized_tuple(span)));
        id
    }

    fn constructor_pattern(
        &mut self,
        name: Name<'a>,
        fields: Vec<Pattern<'a>>,
        span: Span,
    ) -> PatternKind<'a> {
        let Some(id) = self.constructor(name) else { return PatternKind::Wildcard };
        let arity = self.environment.info(id).fields.len();
        if fields.len() == arity {
            return PatternKind::positional(id, fields);
        }
        let (name, takes, has) = (name.text, arguments(arity), fields.len());
        let message = format!("the constructor `{name}` takes {takes}, but this pattern has {has}");
        let error = Diagnostic::error(span, message);
        self.errors.push(match has {
            0 => error.help(format!("write it in parentheses: `({name}{})`", " _".repeat(arity))),
            _ => error,
        });
        PatternKind::Wildcard
    }
}
