//! Syntax trees. Names borrow from the source text.

use std::fmt;

use num_bigint::BigInt;

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The operator that stands for a minus sign in a chain. Its left operand is [`ExprKind::Absent`].
pub(crate) const NEGATION: &str = "prefix -";

/// An identifier or an operator. The built-in constructors are `[]`, `:`, `()`, `(,)`, `(,,)` …
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'s> {
    pub text: &'s str,
    /// The `M` of `M.x`; empty if there is none.
    pub qualifier: &'s str,
    pub span: Span,
}

impl<'s> Name<'s> {
    pub fn new(text: &'s str, span: Span) -> Self {
        Name { text, qualifier: "", span }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let dot = if self.qualifier.is_empty() { "" } else { "." };
        write!(f, "{}{dot}{}", self.qualifier, self.text)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Module<'s> {
    pub name: Option<&'s str>,
    pub exports: Option<Vec<Listed<'s>>>,
    pub imports: Vec<Import<'s>>,
    pub data_types: Vec<Data<'s>>,
    pub synonyms: Vec<Synonym<'s>>,
    pub classes: Vec<Class<'s>>,
    pub instances: Vec<Instance<'s>>,
    pub declarations: Declarations<'s>,
    /// The errors of declarations that were skipped, and are not definitions of values.
    pub refused: Vec<Diagnostic>,
}

#[derive(Debug)]
pub(crate) struct Import<'s> {
    /// With all of its dots.
    pub module: Name<'s>,
    pub qualified: bool,
    pub alias: Option<&'s str>,
    pub hiding: bool,
    pub list: Option<Vec<Listed<'s>>>,
}

/// An entry of an import or export list.
#[derive(Debug)]
pub(crate) enum Listed<'s> {
    Value(Name<'s>),
    /// A type or class with some of its constructors, fields or methods; `None` is `(..)`.
    Type(Name<'s>, Option<Vec<Name<'s>>>),
    Module(&'s str),
}

#[derive(Debug)]
pub(crate) struct Class<'s> {
    pub superclasses: Vec<Assertion<'s>>,
    pub name: Name<'s>,
    pub variable: Name<'s>,
    pub declarations: Declarations<'s>,
}

#[derive(Debug)]
pub(crate) struct Instance<'s> {
    pub class: Name<'s>,
    /// The type, with the instance's context.
    pub head: Signature<'s>,
    pub declarations: Declarations<'s>,
}

/// `Ord a`
pub(crate) type Assertion<'s> = (Name<'s>, Type<'s>);

#[derive(Clone, Debug)]
pub(crate) struct Signature<'s> {
    /// The variables of a leading `forall`, which the signatures inside the definition can mention.
    pub bound: Vec<Name<'s>>,
    pub context: Vec<Assertion<'s>>,
    pub ty: Type<'s>,
}

#[derive(Debug)]
pub(crate) struct Data<'s> {
    pub name: Name<'s>,
    pub parameters: Vec<Name<'s>>,
    pub constructors: Vec<Constructor<'s>>,
    pub newtype: bool,
    pub deriving: Vec<Name<'s>>,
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
    Variable(Name<'s>, Vec<Type<'s>>),
    Apply(Name<'s>, Vec<Type<'s>>),
    Function(Box<Type<'s>>, Box<Type<'s>>),
}

/// What a module, a `let` or a `where` declares about values.
#[derive(Debug, Default)]
pub(crate) struct Declarations<'s> {
    pub signatures: Vec<(Name<'s>, Signature<'s>)>,
    pub fixities: Vec<(Name<'s>, Fixity)>,
    pub bindings: Vec<Binding<'s>>,
}

impl Declarations<'_> {
    pub fn fixity(&self, name: &str) -> Option<Fixity> {
        self.fixities.iter().find(|(declared, _)| declared.text == name).map(|(_, fixity)| *fixity)
    }
}

impl Default for Fixity {
    /// That of an operator that declares none.
    fn default() -> Self {
        Fixity { associativity: Associativity::Left, precedence: 9 }
    }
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

/// A part of a guard, a list comprehension or a `do` block.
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
    Number(BigInt),
    Character(u32),
    String(Vec<u32>),
    /// A gap in a tuple section, or the left operand of [`NEGATION`].
    Absent,
    /// Haskell that co4 lacks.
    Lacking(Vec<Diagnostic>),
    Apply(Box<Expr<'s>>, Vec<Expr<'s>>),
    /// `a + b * c` as written: fixities depend on scope, so the parser cannot group it.
    Infix(Box<Expr<'s>>, Vec<(Name<'s>, Expr<'s>)>),
    /// `(e +)`
    LeftSection(Box<Expr<'s>>, Name<'s>),
    /// `(+ e)`
    RightSection(Name<'s>, Box<Expr<'s>>),
    Lambda(Vec<Pattern<'s>>, Box<Expr<'s>>),
    LambdaCase(Vec<Clause<'s>>),
    Let(Declarations<'s>, Box<Expr<'s>>),
    MultiWayIf(Body<'s>),
    Do(Vec<Qualifier<'s>>, Box<Expr<'s>>),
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
    Record(Name<'s>, Fields<'s, Expr<'s>>),
    Update(Box<Expr<'s>>, Vec<(Name<'s>, Expr<'s>)>),
    Typed(Box<Expr<'s>>, Box<Signature<'s>>),
}

/// What stands in the braces of a record.
#[derive(Debug)]
pub(crate) struct Fields<'s, T> {
    pub given: Vec<(Name<'s>, T)>,
    /// The place of a `..`.
    pub wildcard: Option<Span>,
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
    Number(BigInt),
    Character(u32),
    String(Vec<u32>),
    Constructor(Name<'s>, Vec<Pattern<'s>>),
    /// `x : y : zs` as written, like [`ExprKind::Infix`].
    Infix(Box<Pattern<'s>>, Vec<(Name<'s>, Pattern<'s>)>),
    /// No element is `()`, and one is a parenthesised pattern.
    Tuple(Vec<Pattern<'s>>),
    List(Vec<Pattern<'s>>),
    Record(Name<'s>, Fields<'s, Pattern<'s>>),
    As(Name<'s>, Box<Pattern<'s>>),
    /// `~p`
    Lazy(Box<Pattern<'s>>),
    /// `(p :: T)`
    Typed(Box<Pattern<'s>>, Box<Signature<'s>>),
    /// `!p`
    Strict(Box<Pattern<'s>>),
}
