//! Syntax trees. Names borrow from the source text, and have lost any module qualifier.

use num_bigint::BigUint;

use crate::source::Span;

/// An identifier or an operator. The built-in constructors are `[]`, `:`, `()`, `(,)`, `(,,)` …
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
    /// Whether it was qualified by another module than its own.
    pub imported: bool,
}

impl<'s> Name<'s> {
    pub fn new(text: &'s str, span: Span) -> Self {
        Name { text, span, imported: false }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Module<'s> {
    pub data_types: Vec<Data<'s>>,
    pub synonyms: Vec<Synonym<'s>>,
    pub declarations: Declarations<'s>,
}

#[derive(Debug)]
pub(crate) struct Data<'s> {
    pub name: Name<'s>,
    pub parameters: Vec<Name<'s>>,
    pub constructors: Vec<Constructor<'s>>,
    pub newtype: bool,
}

#[derive(Debug)]
pub(crate) struct Constructor<'s> {
    pub name: Name<'s>,
    pub fields: Vec<Field<'s>>,
    /// Whether it was declared between its two fields.
    pub infix: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Field<'s> {
    pub label: Option<Name<'s>>,
    pub strict: bool,
    pub ty: Type<'s>,
}

#[derive(Debug)]
pub(crate) struct Synonym<'s> {
    pub name: Name<'s>,
    pub parameters: Vec<Name<'s>>,
    pub ty: Type<'s>,
}

/// A type, without its context. Lists and tuples apply `[]`, `()`, `(,)` …
#[derive(Clone, Debug)]
pub(crate) enum Type<'s> {
    Variable(Name<'s>),
    Apply(Name<'s>, Vec<Type<'s>>),
    Function(Box<Type<'s>>, Box<Type<'s>>),
}

/// What a module, a `let` or a `where` declares about values.
#[derive(Debug, Default)]
pub(crate) struct Declarations<'s> {
    pub signatures: Vec<(Name<'s>, Type<'s>)>,
    pub fixities: Vec<(Name<'s>, Fixity)>,
    pub bindings: Vec<Binding<'s>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Debug)]
pub(crate) enum Binding<'s> {
    /// Adjacent equations of one name, all with the same number of patterns; `x = e` has none.
    Function(Name<'s>, Vec<Clause<'s>>),
    Pattern(Pattern<'s>, Body<'s>),
}

/// An equation of a function, or an alternative of a `case`.
#[derive(Debug)]
pub(crate) struct Clause<'s> {
    pub patterns: Vec<Pattern<'s>>,
    pub body: Body<'s>,
}

/// A right-hand side. One without guards is a single choice with no qualifier.
#[derive(Debug)]
pub(crate) struct Body<'s> {
    pub choices: Vec<(Vec<Qualifier<'s>>, Expr<'s>)>,
    pub locals: Declarations<'s>,
}

/// A part of a guard or of a list comprehension.
#[derive(Debug)]
pub(crate) enum Qualifier<'s> {
    Test(Expr<'s>),
    Bind(Pattern<'s>, Expr<'s>),
    Let(Declarations<'s>),
}

#[derive(Debug)]
pub(crate) struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum ExprKind<'s> {
    Variable(Name<'s>),
    Constructor(Name<'s>),
    Number(BigUint),
    /// `error "…"`
    Error,
    Apply(Box<Expr<'s>>, Vec<Expr<'s>>),
    /// `a + b * c` as written: fixities depend on scope, so the parser cannot group it.
    Infix(Box<Expr<'s>>, Vec<(Name<'s>, Expr<'s>)>),
    /// `(e +)`
    LeftSection(Box<Expr<'s>>, Name<'s>),
    /// `(+ e)`
    RightSection(Name<'s>, Box<Expr<'s>>),
    Lambda(Vec<Pattern<'s>>, Box<Expr<'s>>),
    Let(Declarations<'s>, Box<Expr<'s>>),
    If(Box<[Expr<'s>; 3]>),
    Case(Box<Expr<'s>>, Vec<Clause<'s>>),
    /// No element is `()`, and one is a parenthesised expression.
    Tuple(Vec<Expr<'s>>),
    List(Vec<Expr<'s>>),
    /// `[from, then .. to]`
    Range {
        from: Box<Expr<'s>>,
        then: Option<Box<Expr<'s>>>,
        to: Option<Box<Expr<'s>>>,
    },
    Comprehension(Box<Expr<'s>>, Vec<Qualifier<'s>>),
    Record(Name<'s>, Vec<(Name<'s>, Expr<'s>)>),
    Update(Box<Expr<'s>>, Vec<(Name<'s>, Expr<'s>)>),
    Typed(Box<Expr<'s>>, Type<'s>),
}

#[derive(Debug)]
pub(crate) struct Pattern<'s> {
    pub kind: PatternKind<'s>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternKind<'s> {
    Wildcard,
    Variable(Name<'s>),
    Number(BigUint),
    Constructor(Name<'s>, Vec<Pattern<'s>>),
    /// `x : y : zs` as written, like [`ExprKind::Infix`].
    Infix(Box<Pattern<'s>>, Vec<(Name<'s>, Pattern<'s>)>),
    /// No element is `()`, and one is a parenthesised pattern.
    Tuple(Vec<Pattern<'s>>),
    List(Vec<Pattern<'s>>),
    Record(Name<'s>, Vec<(Name<'s>, Pattern<'s>)>),
    As(Name<'s>, Box<Pattern<'s>>),
    /// `~p`
    Lazy(Box<Pattern<'s>>),
}
