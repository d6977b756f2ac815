//! The generic functions, written out for one data type. `Instances.hs` builds instances from them.

use super::ground::{Ground, Grounds};
use super::{Lowering, conditional, constant, string};
use crate::diagnostic::Diagnostic;
use crate::ir::{Branch, Case, ConstructorId, Expr, Local, Primitive};
use crate::source::Span;
use crate::types::{Builtin, Generic, Head, tuple};

/// The data type that a generic function is written for.
struct Subject<'a> {
    constructors: &'a [ConstructorId],
    /// For a container, the last is [`Ground::ELEMENT`].
    arguments: Grounds,
    /// The place that needs the function.
    span: Span,
}

/// The value of each field, and its type.
type Fields = Vec<(Expr, Ground)>;

impl<'a> Lowering<'a> {
    /// The body of a generic function, whose arguments are the locals from `first` on.
    pub(super) fn generic(
        &mut self,
        generic: Generic,
        types: &[Ground],
        first: Local,
        span: Span,
    ) -> Expr {
        let (Head::Data(id), mut arguments) = self.copies.types.shape(types[0]) else {
            return Expr::Undefined(span);
        };
        if matches!(generic, Generic::Map | Generic::Fold | Generic::Traverse) {
            arguments.push(Ground::ELEMENT);
        }
        let subject = &Subject {
            constructors: &self.environment.core.data_type(id).constructors,
            arguments,
            span,
        };
        let argument = |n| Expr::Local(first + n);
        match generic {
            Generic::Values => list(subject.constructors.iter().copied().map(constant).collect()),
            Generic::Equal => self.equal_fields(subject, argument(0), &argument(1)),
            Generic::Compare => self.compare_fields(subject, argument(0), &argument(1)),
            Generic::Describe => self.each_constructor(subject, argument(0), |this, id, fields| {
                this.description(id, fields, span)
            }),
            Generic::Unwrap => self.each_constructor(subject, argument(0), |_, _, fields| {
                let mut values: Vec<_> = fields.into_iter().map(|(value, _)| value).collect();
                match tuple(values.len()).filter(|_| values.len() != 1) {
                    Some(tuple) => Expr::Construct(tuple, values.into()),
                    None => values.remove(0),
                }
            }),
            Generic::Wrap => self.wrap(subject.constructors[0], argument(0), span),
            Generic::Map => self.each_constructor(subject, argument(1), |this, id, fields| {
                let mapped = |(value, ty)| match this.through("fmap", ty, None, &argument(0), span)
                {
                    Some(function) => this.apply(function, vec![value]),
                    None => value,
                };
                let fields = fields.into_iter().map(mapped).collect();
                this.builtin(Builtin::Construct(id), span, fields)
            }),
            Generic::Fold => self.each_constructor(subject, argument(2), |this, _, fields| {
                fields.into_iter().rfold(argument(1), |rest, (value, ty)| {
                    let Some(step) = this.through("foldInner", ty, None, &argument(0), span) else {
                        return rest;
                    };
                    let folded = this.apply(step, vec![value, rest]);
                    this.outline(folded)
                })
            }),
            Generic::Traverse => self.each_constructor(subject, argument(1), |this, id, fields| {
                let (functor, constructor) =
                    (types[1], this.builtin(Builtin::Construct(id), span, Vec::new()));
                let start = this.standard("pure", &[functor], span, vec![constructor]);
                fields.into_iter().fold(start, |before, (value, ty)| {
                    let action =
                        match this.through("traverse", ty, Some(functor), &argument(0), span) {
                            Some(function) => this.apply(function, vec![value]),
                            None => this.standard("pure", &[functor], span, vec![value]),
                        };
                    let both = this.standard("<*>", &[functor], span, vec![before, action]);
                    this.outline(both)
                })
            }),
        }
    }

    /// Binds the fields of a constructor to new locals.
    fn fields(&mut self, subject: &Subject<'a>, id: ConstructorId) -> (Local, Fields) {
        let types = &self.environment.info(id).fields;
        let first = self.fresh(types.len());
        let ground = |ty| self.copies.types.substitute(self.environment, ty, &subject.arguments);
        (first, (first..).map(Expr::Local).zip(types.iter().map(ground)).collect())
    }

    /// A match on `value`, with a branch for each constructor.
    fn each_constructor(
        &mut self,
        subject: &Subject<'a>,
        discriminant: Expr,
        mut body: impl FnMut(&mut Self, ConstructorId, Fields) -> Expr,
    ) -> Expr {
        if subject.constructors.is_empty() {
            return Expr::Undefined(subject.span);
        }
        let branch = |&constructor: &ConstructorId| {
            let (first, fields) = self.fields(subject, constructor);
            Branch { constructor, fields: first, body: body(self, constructor, fields) }
        };
        let branches = subject.constructors.iter().map(branch).collect();
        Expr::Case(Box::new(Case { discriminant, branches, default: None }))
    }

    /// Compares two values with `method`, field by field, if their constructors are the same.
    /// `join` puts the result for a field before that for the later ones.
    fn pairwise(
        &mut self,
        subject: &Subject<'a>,
        (left, right): (Expr, &Expr),
        (method, neutral): (&str, ConstructorId),
        join: impl Fn(&mut Self, Expr, Expr) -> Expr,
        different: impl Fn(ConstructorId) -> Expr,
    ) -> Expr {
        self.each_constructor(subject, left, |this, constructor, these| {
            let (fields, those) = this.fields(subject, constructor);
            let mut body = None;
            for ((x, ty), (y, _)) in these.into_iter().zip(those).rev() {
                let here = this.standard(method, &[ty], subject.span, vec![x, y]);
                let joined = match body {
                    Some(later) => join(this, here, later),
                    None => here,
                };
                body = Some(this.outline(joined));
            }
            let branches =
                Box::new([Branch { constructor, fields, body: body.unwrap_or(constant(neutral)) }]);
            let default = (subject.constructors.len() > 1).then(|| different(constructor));
            Expr::Case(Box::new(Case { discriminant: right.clone(), branches, default }))
        })
    }

    fn equal_fields(&mut self, subject: &Subject<'a>, left: Expr, right: &Expr) -> Expr {
        let no = || constant(ConstructorId::FALSE);
        let join = |_: &mut Self, here, later| conditional(here, later, no());
        self.pairwise(subject, (left, right), ("==", ConstructorId::TRUE), join, |_| no())
    }

    fn compare_fields(&mut self, subject: &Subject<'a>, left: Expr, right: &Expr) -> Expr {
        let [less, equal, greater] = ["LT", "EQ", "GT"].map(|name| {
            self.environment.standard_constructor(name).expect("the prelude defines it")
        });
        let number = |id: ConstructorId| Expr::Number(id.0.into());
        let position = self.each_constructor(subject, right.clone(), |_, id, _| number(id));
        let position = self.outline(position);
        let different = |id| {
            let test = Expr::Primitive(Primitive::Less, Box::new([number(id), position.clone()]));
            conditional(test, constant(less), constant(greater))
        };
        let join = |_: &mut Self, discriminant, later| {
            let branches = [(less, constant(less)), (equal, later), (greater, constant(greater))];
            let branches =
                branches.map(|(constructor, body)| Branch { constructor, fields: 0, body });
            Expr::Case(Box::new(Case { discriminant, branches: branches.into(), default: None }))
        };
        self.pairwise(subject, (left, right), ("compare", equal), join, different)
    }

    /// The name, the precedence if it is infix, the labels, and how to show each field.
    fn description(&mut self, id: ConstructorId, fields: Fields, span: Span) -> Expr {
        let constructor = self.environment.core.constructor(id);
        let text = |text: &str| string(text.chars().map(u32::from));
        let shown = |(value, ty)| self.standard("showField", &[ty], span, vec![value]);
        let parts = [
            text(&constructor.name),
            list(constructor.infix.iter().map(|&level| Expr::Number(level.into())).collect()),
            list(constructor.labels.iter().map(|label| text(label)).collect()),
            list(fields.into_iter().map(shown).collect()),
        ];
        Expr::Construct(tuple(parts.len()).expect("there are such tuples"), parts.into())
    }

    /// Builds a value from its one field, or from the tuple of its fields.
    fn wrap(&mut self, id: ConstructorId, discriminant: Expr, span: Span) -> Expr {
        let count = self.environment.info(id).fields.len();
        let Some(constructor) = tuple(count).filter(|_| count != 1) else {
            return self.builtin(Builtin::Construct(id), span, vec![discriminant]);
        };
        let fields = self.fresh(count);
        let body = self.builtin(
            Builtin::Construct(id),
            span,
            (fields..).take(count).map(Expr::Local).collect(),
        );
        let branches = Box::new([Branch { constructor, fields, body }]);
        Expr::Case(Box::new(Case { discriminant, branches, default: None }))
    }

    /// Lifts a function on elements to a field of type `ty`, with one use of `lift` for each
    /// container around them. `None` if the field has no elements.
    fn through(
        &mut self,
        lift: &str,
        ty: Ground,
        functor: Option<Ground>,
        function: &Expr,
        span: Span,
    ) -> Option<Expr> {
        let types = &mut self.copies.types;
        if ty == Ground::ELEMENT || !types.facts(ty).has_element {
            return (ty == Ground::ELEMENT).then(|| function.clone());
        }
        let (head, mut arguments) = types.shape(ty);
        let last = arguments.pop()?;
        if arguments.iter().any(|&other| types.facts(other).has_element) {
            let message =
                "co4 derives this instance only if the elements are the last argument of each type";
            let error = Diagnostic::lack(span, message).help("write the instance out");
            return Some(self.lacking(span, vec![error]));
        }
        let container = types.apply(self.environment, head, arguments);
        let inner = self.nested(|this| {
            this.through(lift, last, functor, function, span).unwrap_or(Expr::Undefined(span))
        });
        let types: Grounds = [container].into_iter().chain(functor).collect();
        Some(self.standard(lift, &types, span, vec![inner]))
    }
}

fn list(elements: Vec<Expr>) -> Expr {
    if elements.is_empty() { constant(ConstructorId::NIL) } else { Expr::List(elements.into()) }
}
