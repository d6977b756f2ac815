//! The global scope: what the sources compiled so far define.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Builtin;
use super::builtin::{known_alias, unsupported};
use super::scheme::{Head, Printer, Scheme, Synonym, Type};
use crate::diagnostic::{Diagnostic, closest};
use crate::ir::{self, ConstructorId, Core, FunctionId, TypeId};
use crate::source::Span;
use crate::syntax::ast::{Associativity, Fixity, Name};

/// The fixity of an operator that declares none.
pub(super) const DEFAULT_FIXITY: Fixity =
    Fixity { associativity: Associativity::Left, precedence: 9 };

/// The built-in layer, and those of the prelude and the allocators.
const STANDARD_LAYERS: usize = 5;

/// A program so far. Cloning it copies pointers only.
#[derive(Clone, Debug, Default)]
pub(crate) struct Environment {
    pub core: Core,
    /// Later layers shadow earlier ones. The first is built in, and each source adds two.
    pub(super) layers: Vec<Arc<Layer>>,
    pub(super) synonyms: Vec<Arc<Synonym>>,
    /// Indexed like [`Core::constructors`].
    pub(super) constructors: Vec<Arc<ConstructorInfo>>,
}

/// Names that come into scope together.
#[derive(Debug, Default)]
pub(crate) struct Layer {
    pub values: FxHashMap<Arc<str>, Global>,
    pub(super) types: FxHashMap<Arc<str>, Head>,
    pub(super) constructors: FxHashMap<Arc<str>, ConstructorId>,
    pub(super) labels: FxHashMap<Arc<str>, TypeId>,
}

#[derive(Debug)]
pub(crate) struct Global {
    pub meaning: Meaning,
    pub scheme: Scheme,
    pub fixity: Fixity,
    /// Whether it is one of the standard comparisons, whose operands must be free of functions.
    pub compares: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Function(FunctionId),
    Builtin(Builtin),
}

/// What the front end knows of a constructor, beyond [`ir::Constructor`].
#[derive(Debug)]
pub(crate) struct ConstructorInfo {
    pub parameters: u32,
    pub fields: Vec<Type>,
    /// The positions of the strict fields. That of a `newtype` is one.
    pub strict: Vec<usize>,
    pub newtype: bool,
    pub fixity: Fixity,
}

/// What the name of a variable stands for in the global scope.
pub(super) enum Value<'e> {
    Global(&'e Global),
    /// `knownC`
    Known(ConstructorId),
}

impl Environment {
    pub fn push(&mut self, layer: Layer) {
        self.layers.push(Arc::new(layer));
    }

    pub fn info(&self, id: ConstructorId) -> &ConstructorInfo {
        &self.constructors[id.0 as usize]
    }

    /// All constructors of the type that `id` belongs to.
    pub fn siblings(&self, id: ConstructorId) -> &[ConstructorId] {
        &self.core.data_type(self.core.constructor(id).of).constructors
    }

    pub fn show(&self, scheme: &Scheme) -> String {
        Printer { core: &self.core, synonyms: &self.synonyms, names: &scheme.names }
            .show(&scheme.ty)
    }

    pub fn global(&self, name: &str) -> Option<&Global> {
        self.find(|layer| layer.values.get(name))
    }

    /// All globals, shadowed ones too.
    pub fn globals(&self) -> impl Iterator<Item = (&str, &Global)> {
        let values = self.layers.iter().rev().flat_map(|layer| &layer.values);
        values.map(|(name, global)| (&**name, global))
    }

    /// The standard definition of `name`, even if it is shadowed.
    pub(super) fn standard(&self, name: &str) -> Option<&Global> {
        self.layers.iter().take(STANDARD_LAYERS).find_map(|layer| layer.values.get(name))
    }

    /// Whether no source of the program defines `name`.
    pub(super) fn is_standard(&self, name: &str) -> bool {
        self.layers.iter().skip(STANDARD_LAYERS).all(|layer| !layer.values.contains_key(name))
    }

    pub(super) fn find<'e, T>(&'e self, look: impl Fn(&'e Layer) -> Option<T>) -> Option<T> {
        self.layers.iter().rev().find_map(|layer| look(layer))
    }

    pub(super) fn value(&self, name: &str) -> Option<Value<'_>> {
        let known = name.strip_prefix("known");
        let declared = self.find(|layer| match layer.values.get(name) {
            Some(global) => Some(Value::Global(global)),
            None => layer.constructors.get(known?).copied().map(Value::Known),
        });
        declared.or_else(|| known_alias(known?).map(Value::Known))
    }

    pub(super) fn arity(&self, head: Head) -> usize {
        match head {
            Head::Function => 2,
            Head::Data(id) => self.core.data_type(id).parameters as usize,
            Head::Synonym(id) => self.synonyms[id as usize].parameters as usize,
        }
    }

    /// The names of all global variables, for suggestions.
    pub(super) fn value_names(&self) -> Vec<String> {
        let constructors = self.layers.iter().flat_map(|layer| layer.constructors.keys());
        let known = constructors
            .map(|name| &**name)
            .chain(["Nil", "Cons", "Unit", "Tuple2", "Tuple3"])
            .filter(|name| name.starts_with(char::is_alphabetic))
            .map(|name| format!("known{name}"));
        let names = self.globals().map(|(name, _)| name).chain(["maxBound", "True", "False"]);
        names.map(str::to_owned).chain(known).collect()
    }

    /// The error for a `kind` of name that is not in scope.
    pub(super) fn unknown<'a>(
        kind: &str,
        name: Name<'_>,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        let Name { text, span, .. } = name;
        if let Some(instead) = unsupported(text) {
            return Diagnostic::error(span, format!("`{text}` is not supported")).help(instead);
        }
        let error = Diagnostic::error(span, format!("cannot find {kind} `{text}`"));
        Self::suggest(error.label("not in scope"), text, candidates)
    }

    /// Adds the candidate that `name` is probably a misspelling of.
    pub fn suggest<'a>(
        error: Diagnostic,
        name: &str,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        match closest(name, candidates) {
            Some(similar) => error.help(format!("did you mean `{similar}`?")),
            None => error,
        }
    }

    /// What a value of this type may hold that is not plain data: "a function" or "an allocator".
    pub(super) fn opaque_part(&self, ty: &ir::Type) -> Option<&'static str> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match ty {
                ir::Type::Parameter(_) => {}
                ir::Type::Function(..) => return Some("a function"),
                ir::Type::Data(TypeId::ALLOCATOR, _) => return Some("an allocator"),
                ir::Type::Data(id, arguments) => {
                    pending.extend(arguments.iter());
                    if seen.insert(*id) {
                        let constructors = self.core.data_type(*id).constructors.iter();
                        pending
                            .extend(constructors.flat_map(|&c| &self.core.constructor(c).fields));
                    }
                }
            }
        }
        None
    }
}

/// The error for a name that is declared a second time, at `name`.
pub(super) fn duplicate(what: &str, name: Name<'_>, first: Span) -> Diagnostic {
    Diagnostic::error(name.span, format!("{what} `{}` is given more than once", name.text))
        .label("again here")
        .also(first, "first here")
}

/// Reports each name that repeats an earlier one.
pub(super) fn require_distinct<'s>(
    what: &str,
    names: impl Iterator<Item = Name<'s>>,
    errors: &mut Vec<Diagnostic>,
) {
    let mut seen = FxHashMap::default();
    for name in names {
        if let Some(first) = seen.insert(name.text, name.span) {
            errors.push(duplicate(what, name, first));
        }
    }
}
