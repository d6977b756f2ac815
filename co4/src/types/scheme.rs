//! Types as the user wrote them, synonyms included, and how they are shown.

use std::sync::Arc;

use super::deeper;
use super::unify::Ty;
use crate::ir::{self, Core, TypeId};

/// What a type is an application of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Function,
    Data(TypeId),
    /// An index into the environment's synonyms.
    Synonym(u32),
}

#[derive(Clone, Debug)]
pub(crate) enum Type {
    /// The `n`th parameter of the enclosing scheme or synonym.
    Parameter(u32),
    /// A type that inference is still working on. Never part of a global's type.
    Open(Ty),
    Apply(Head, Arc<[Type]>),
}

/// A type for all values of its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Scheme {
    pub parameters: u32,
    /// The parameters' names in a signature; empty for an inferred type.
    pub names: Vec<Arc<str>>,
    pub ty: Type,
}

#[derive(Debug)]
pub(crate) struct Synonym {
    pub name: Arc<str>,
    pub parameters: u32,
    pub ty: Type,
    /// Whether a parameter is missing from the expansion, so that equal types may differ in it.
    pub phantom: bool,
}

impl Scheme {
    pub fn new(parameters: u32, ty: Type) -> Self {
        Scheme { parameters, names: Vec::new(), ty }
    }

    /// Fits everywhere: the type of `undefined`, and of whatever has had its error reported.
    pub fn anything() -> Self {
        Scheme::new(1, Type::Parameter(0))
    }
}

impl Type {
    pub fn data(id: TypeId, arguments: impl IntoIterator<Item = Type>) -> Type {
        Type::Apply(Head::Data(id), arguments.into_iter().collect())
    }

    pub fn function(from: impl DoubleEndedIterator<Item = Type>, to: Type) -> Type {
        from.rev().fold(to, |to, from| Type::Apply(Head::Function, Arc::new([from, to])))
    }
}

impl From<&ir::Type> for Type {
    fn from(ty: &ir::Type) -> Type {
        deeper(|| match ty {
            ir::Type::Parameter(n) => Type::Parameter(*n),
            ir::Type::Data(id, arguments) => Type::data(*id, arguments.iter().map(Type::from)),
            ir::Type::Function(from, to) => {
                Type::Apply(Head::Function, Arc::new([Type::from(&**from), Type::from(&**to)]))
            }
        })
    }
}

impl ir::Type {
    /// The type in Haskell's notation.
    pub(crate) fn show(&self, core: &Core) -> String {
        Printer { core, synonyms: &[], names: &[] }.show(&self.into())
    }
}

/// The name of the `n`th type variable: `a` … `z`, `a1` …
pub(super) fn variable_name(n: u32) -> String {
    let letter = char::from(b'a' + (n % 26) as u8);
    if n < 26 { letter.to_string() } else { format!("{letter}{}", n / 26) }
}

/// Where a type stands, from the place that needs the fewest parentheses to the most.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    BeforeArrow,
    Argument,
}

pub(super) struct Printer<'a> {
    pub core: &'a Core,
    pub synonyms: &'a [Arc<Synonym>],
    pub names: &'a [Arc<str>],
}

impl Printer<'_> {
    pub fn show(&self, ty: &Type) -> String {
        self.show_at(ty, Place::Alone)
    }

    fn show_at(&self, ty: &Type, place: Place) -> String {
        match ty {
            Type::Parameter(n) => {
                self.names.get(*n as usize).map_or_else(|| variable_name(*n), Arc::to_string)
            }
            Type::Open(_) => "_".into(),
            Type::Apply(head, arguments) => {
                let (text, loosest) = deeper(|| self.application(*head, arguments));
                if place > loosest { format!("({text})") } else { text }
            }
        }
    }

    /// The text, and the last place where it needs no parentheses.
    fn application(&self, head: Head, arguments: &[Type]) -> (String, Place) {
        let each = |place| arguments.iter().map(|ty| self.show_at(ty, place)).collect::<Vec<_>>();
        let name = match head {
            Head::Function => {
                let from = self.show_at(&arguments[0], Place::BeforeArrow);
                return (format!("{from} -> {}", self.show(&arguments[1])), Place::Alone);
            }
            Head::Data(id) => &*self.core.data_type(id).name,
            Head::Synonym(id) => &*self.synonyms[id as usize].name,
        };
        if name == "[]" {
            (format!("[{}]", self.show(&arguments[0])), Place::Argument)
        } else if name.starts_with('(') {
            (format!("({})", each(Place::Alone).join(", ")), Place::Argument)
        } else if arguments.is_empty() {
            (name.into(), Place::Argument)
        } else {
            (format!("{name} {}", each(Place::Argument).join(" ")), Place::BeforeArrow)
        }
    }
}
