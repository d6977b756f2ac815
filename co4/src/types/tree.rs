//! Trees whose names are resolved and whose operators are grouped. Tuples, sections, ranges and
//! records have been reduced to the other forms.

use std::rc::Rc;

use num_bigint::BigUint;

use super::{Builtin, Global, Overloaded, Scheme, deeper};
use crate::ir::ConstructorId;
use crate::source::Span;
use crate::syntax::ast::{Fixity, Name};

/// A variable that the source at hand binds, at its top level or below: an index into its variables.
pub(crate) type Var = usize;

pub(crate) struct Variable<'a> {
    pub name: Name<'a>,
    pub fixity: Fixity,
    pub signature: Option<Scheme>,
}

pub(crate) struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

pub(crate) enum ExprKind<'a> {
    Variable(Var),
    Global(&'a str, &'a Global),
    Overloaded(Rc<Overloaded<'a>>),
    Constructor(ConstructorId),
    /// `knownC`
    Known(ConstructorId),
    Number(&'a BigUint),
    /// A missing field, or what stands for an expression that has had its error reported.
    Undefined,
    /// The function is not itself an application.
    Apply(Box<Expr<'a>>, Vec<Expr<'a>>),
    Lambda(Box<Match<'a>>),
    Let(Vec<Group<'a>>, Box<Expr<'a>>),
    If(Box<[Expr<'a>; 3]>),
    Case(Box<Expr<'a>>, Box<Match<'a>>),
    List(Vec<Expr<'a>>),
    Comprehension(Box<Expr<'a>>, Vec<Qualifier<'a>>),
    Typed(Box<Expr<'a>>, Box<Scheme>),
}

/// The equations of a function, or the alternatives of a `case`.
pub(crate) struct Match<'a> {
    /// All have the same number of patterns.
    pub clauses: Vec<Clause<'a>>,
    pub span: Span,
    /// Whether the user wrote it, and so should hear if it is incomplete.
    pub written: bool,
}

pub(crate) struct Clause<'a> {
    pub patterns: Vec<Pattern<'a>>,
    pub locals: Vec<Group<'a>>,
    pub choices: Vec<(Vec<Qualifier<'a>>, Expr<'a>)>,
}

pub(crate) enum Qualifier<'a> {
    Test(Expr<'a>),
    Bind(Pattern<'a>, Expr<'a>),
    Let(Vec<Group<'a>>),
}

/// Bindings whose types depend on each other. A group comes after those whose types it needs.
pub(crate) type Group<'a> = Vec<Binding<'a>>;

pub(crate) struct Binding<'a> {
    pub target: Target<'a>,
    /// Without patterns, unless the target is a function.
    pub definition: Match<'a>,
}

pub(crate) enum Target<'a> {
    Variable(Var),
    Pattern(Pattern<'a>),
}

pub(crate) struct Pattern<'a> {
    pub kind: PatternKind<'a>,
    pub span: Span,
}

pub(crate) enum PatternKind<'a> {
    Wildcard,
    Variable(Var),
    Number(&'a BigUint),
    /// With patterns for the fields at some positions, in the order in which they are matched.
    Constructor(ConstructorId, Vec<(usize, Pattern<'a>)>),
    As(Var, Box<Pattern<'a>>),
    Lazy(Box<Pattern<'a>>),
}

impl<'a> PatternKind<'a> {
    pub fn positional(id: ConstructorId, fields: impl IntoIterator<Item = Pattern<'a>>) -> Self {
        PatternKind::Constructor(id, fields.into_iter().enumerate().collect())
    }
}

impl ExprKind<'_> {
    /// A copy of a name or a number.
    pub fn atom(&self) -> Option<Self> {
        Some(match *self {
            ExprKind::Variable(variable) => ExprKind::Variable(variable),
            ExprKind::Global(name, global) => ExprKind::Global(name, global),
            ExprKind::Constructor(id) => ExprKind::Constructor(id),
            ExprKind::Number(number) => ExprKind::Number(number),
            _ => return None,
        })
    }

    /// What the expression stands for, unless a binding defines that.
    pub fn builtin(&self) -> Option<Builtin> {
        match *self {
            ExprKind::Global(_, Global { meaning: super::Meaning::Builtin(builtin), .. }) => {
                Some(*builtin)
            }
            ExprKind::Constructor(id) => Some(Builtin::Construct(id)),
            ExprKind::Known(id) => {
                Some(Builtin::Allocator(crate::ir::AllocatorForm::Constructor(id)))
            }
            ExprKind::Undefined => Some(Builtin::Undefined),
            _ => None,
        }
    }
}

impl<'a> Match<'a> {
    pub fn arity(&self) -> usize {
        self.clauses.first().map_or(0, |clause| clause.patterns.len())
    }

    /// The right side, if that is all there is.
    pub fn plain(&self) -> Option<&Expr<'a>> {
        let [Clause { patterns, locals, choices }] = &self.clauses[..] else { return None };
        let [(guards, body)] = &choices[..] else { return None };
        (patterns.is_empty() && locals.is_empty() && guards.is_empty()).then_some(body)
    }
}

impl<'a> Clause<'a> {
    pub fn unguarded(patterns: Vec<Pattern<'a>>, body: Expr<'a>) -> Self {
        Clause { patterns, locals: Vec::new(), choices: vec![(Vec::new(), body)] }
    }
}

impl Target<'_> {
    pub fn variables(&self) -> Vec<Var> {
        match self {
            Target::Variable(variable) => vec![*variable],
            Target::Pattern(pattern) => pattern.variables(),
        }
    }
}

impl Pattern<'_> {
    pub fn variables(&self) -> Vec<Var> {
        let mut variables = Vec::new();
        self.collect(&mut variables);
        variables
    }

    fn collect(&self, variables: &mut Vec<Var>) {
        deeper(|| match &self.kind {
            PatternKind::Wildcard | PatternKind::Number(_) => {}
            PatternKind::Variable(variable) => variables.push(*variable),
            PatternKind::Constructor(_, fields) => {
                fields.iter().for_each(|(_, p)| p.collect(variables))
            }
            PatternKind::As(variable, inner) => {
                variables.push(*variable);
                inner.collect(variables);
            }
            PatternKind::Lazy(inner) => inner.collect(variables),
        });
    }
}
