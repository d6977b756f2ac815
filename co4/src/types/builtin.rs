//! The types and functions that the prelude cannot define.

use std::sync::Arc;

use super::environment::{ConstructorInfo, DEFAULT_FIXITY};
use super::scheme::{Head, Scheme, Type};
use super::{Environment, Global, Layer, Meaning};
use crate::ir::{self, AllocatorForm, Arithmetic, ConstructorId, Primitive, TypeId};
use crate::syntax::ast::{Associativity, Fixity};

/// The most components that a tuple may have.
pub(super) const LARGEST_TUPLE: usize = 15;

/// `()`; the tuples follow it, by size.
pub(super) const UNIT: TypeId = TypeId(8);

/// A function that becomes a form of the core language when it has all of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Undefined,
    AssertKnown,
    And,
    Or,
    Primitive(Primitive),
    Allocator(AllocatorForm),
    Construct(ConstructorId),
}

/// The constructor of the tuples with `size` components, which is not 1.
pub(super) fn tuple(size: usize) -> Option<ConstructorId> {
    (size <= LARGEST_TUPLE).then(|| ConstructorId(4 + size.saturating_sub(1) as u32))
}

/// The built-in constructor that `known…` names with this word.
pub(super) fn known_alias(word: &str) -> Option<ConstructorId> {
    match word {
        "Nil" => Some(ConstructorId::NIL),
        "Cons" => Some(ConstructorId::CONS),
        "Unit" => tuple(0),
        _ => {
            let size = word.strip_prefix("Tuple")?;
            (2..=LARGEST_TUPLE).find(|n| n.to_string() == size).and_then(tuple)
        }
    }
}

/// What to use for a name of Haskell's prelude that this language lacks.
pub(super) fn unsupported(name: &str) -> Option<&'static str> {
    Some(match name {
        "Int" | "Integer" | "Word" | "Natural" => "use `Nat`, the natural numbers of any size",
        "Float" | "Double" | "Rational" | "/" | "**" | "sqrt" | "round" | "floor" | "ceiling" => {
            "the only numbers are `Nat`; divide them with `div` and `mod`"
        }
        "negate" | "abs" | "signum" => {
            "a `Nat` has no sign; the distance of two is `max a b - min a b`"
        }
        "String" | "Char" => "declare a data type for the letters, and use lists of it",
        "error" | "errorWithoutStackTrace" => "use `undefined`, or `error \"…\"` with one literal",
        "!=" => "write `/=`",
        "Map" | "Set" | "Array" | "Vector" | "fromList" | "toList" | "!" => {
            "there are no libraries; use lists, with `lookup`, `elem` and `!!`"
        }
        ".&." | ".|." | "xor" | "shiftL" | "shiftR" => {
            "use `andNat`, `orNat`, `xorNat`, `shiftLNat` and `shiftRNat`, or `xor2` on `Bool`"
        }
        "fix" => "evaluation is eager; write a recursive function",
        "show" | "read" | "print" | "putStr" | "putStrLn" | "IO" | "trace" => {
            "there is no text and no I/O; `co4 eval` shows the value of an expression"
        }
        "fmap" | "<$>" | "<*>" | "pure" | "return" | ">>=" | ">>" | "mapM" | "mapM_" | "guard"
        | "when" | "replicateM" | "foldM" | "forM" | "=<<" | "<|>" | "sequence" | "traverse"
        | "mempty" | "mappend" | "mconcat" | "<>" | "foldMap" => {
            "there are no type classes; use the function for the type, such as `map` or `++`"
        }
        _ => return None,
    })
}

fn fixity(associativity: Associativity, precedence: u8) -> Fixity {
    Fixity { associativity, precedence }
}

impl Environment {
    /// The scope in which the prelude is compiled.
    pub fn builtin() -> Self {
        let mut environment = Environment::default();
        let mut layer = Layer { values: functions(), ..Layer::default() };
        let element = ir::Type::Parameter(0);
        let list = ir::Type::Data(TypeId::LIST, Arc::new([element.clone()]));
        let mut add = |name: &str, parameters, constructors: Vec<(&str, _)>| {
            environment.add_builtin_type(&mut layer, name, parameters, constructors);
        };
        add("Bool", 0, vec![("False", vec![]), ("True", vec![])]);
        add("[]", 1, vec![("[]", vec![]), (":", vec![element, list])]);
        add("Nat", 0, vec![]);
        add("Allocator", 1, vec![]);
        for name in ["Int", "Integer", "Char", "a number"] {
            add(name, 0, vec![]);
        }
        for size in (0..=LARGEST_TUPLE as u32).filter(|&size| size != 1) {
            let name = format!("({})", ",".repeat(size.saturating_sub(1) as usize));
            add(&name, size, vec![(&name, (0..size).map(ir::Type::Parameter).collect())]);
        }
        environment.push(layer);
        environment
    }

    /// Whether this is the constructor of a tuple type.
    pub fn is_tuple(&self, id: ConstructorId) -> bool {
        self.core.constructor(id).name.starts_with('(')
    }

    fn add_builtin_type(
        &mut self,
        layer: &mut Layer,
        name: &str,
        parameters: u32,
        constructors: Vec<(&str, Vec<ir::Type>)>,
    ) {
        let of = TypeId(self.core.types.len() as u32);
        let mut data = ir::DataType { name: name.into(), parameters, constructors: Vec::new() };
        for (name, fields) in constructors {
            let infix = (name == ":").then_some(5);
            let info = ConstructorInfo {
                parameters,
                fields: fields.iter().map(Type::from).collect(),
                strict: Vec::new(),
                newtype: false,
                fixity: infix.map_or(DEFAULT_FIXITY, |level| fixity(Associativity::Right, level)),
            };
            let constructor =
                ir::Constructor { name: name.into(), of, fields, labels: Vec::new(), infix };
            data.constructors.push(self.add_constructor(layer, constructor, info));
        }
        layer.types.insert(data.name.clone(), Head::Data(of));
        self.core.types.push(Arc::new(data));
    }
}

fn functions() -> rustc_hash::FxHashMap<Arc<str>, Global> {
    use Associativity::{Left, None, Right};
    let (a, b) = (&Type::Parameter(0), &Type::Parameter(1));
    let (bool, nat) = (&Type::data(TypeId::BOOL, []), &Type::data(TypeId::NAT, []));
    let allocator = &Type::data(TypeId::ALLOCATOR, [a.clone()]);
    let allocators = &Type::data(TypeId::LIST, [allocator.clone()]);
    let numbers = &Type::data(TypeId::ALLOCATOR, [nat.clone()]);

    let mut values = rustc_hash::FxHashMap::default();
    let mut add = |name: &str, builtin, fixity, parameters, from: &[&Type], to: &Type| {
        let ty = Type::function(from.iter().copied().cloned(), to.clone());
        let compares = matches!(builtin, Builtin::Primitive(Primitive::Equal | Primitive::Less));
        let (meaning, scheme) = (Meaning::Builtin(builtin), Scheme::new(parameters, ty));
        values.insert(name.into(), Global { meaning, scheme, fixity, compares });
    };
    add("undefined", Builtin::Undefined, DEFAULT_FIXITY, 1, &[], a);
    add("assertKnown", Builtin::AssertKnown, DEFAULT_FIXITY, 1, &[a], a);
    add("&&", Builtin::And, fixity(Right, 3), 0, &[bool, bool], bool);
    add("||", Builtin::Or, fixity(Right, 2), 0, &[bool, bool], bool);
    add("seq", Builtin::Primitive(Primitive::Seq), fixity(Right, 0), 2, &[a, b], b);
    add("==", Builtin::Primitive(Primitive::Equal), fixity(None, 4), 1, &[a, a], bool);
    add("<", Builtin::Primitive(Primitive::Less), fixity(None, 4), 1, &[a, a], bool);
    for (name, operation, precedence) in [
        ("+", Arithmetic::Plus, 6),
        ("-", Arithmetic::NatMinus, 6),
        ("primMinus", Arithmetic::Minus, 6),
        ("primDistance", Arithmetic::Distance, 6),
        ("primQuot", Arithmetic::Quot, 7),
        ("primRem", Arithmetic::Rem, 7),
        ("*", Arithmetic::Times, 7),
        ("div", Arithmetic::Div, 7),
        ("mod", Arithmetic::Mod, 7),
        ("andNat", Arithmetic::And, 9),
        ("orNat", Arithmetic::Or, 9),
        ("xorNat", Arithmetic::Xor, 9),
    ] {
        let builtin = Builtin::Primitive(Primitive::Arithmetic(operation));
        add(name, builtin, fixity(Left, precedence), 0, &[nat, nat], nat);
    }
    let form = Builtin::Allocator;
    add("complete", form(AllocatorForm::Complete), DEFAULT_FIXITY, 1, &[], allocator);
    add("fromKnown", form(AllocatorForm::FromKnown), DEFAULT_FIXITY, 1, &[a], allocator);
    add("unions", form(AllocatorForm::Unions), DEFAULT_FIXITY, 1, &[allocators], allocator);
    add("uNat", form(AllocatorForm::Nat), DEFAULT_FIXITY, 0, &[nat], numbers);
    add("between", form(AllocatorForm::Between), DEFAULT_FIXITY, 1, &[a, a], allocator);
    values
}
