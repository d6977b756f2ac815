//! Each function of the prelude agrees with GHC's own, also on partly undefined arguments.

use fastrand::Rng;

use crate::ghc::{Case, assert_agreement};
use crate::problem::seeds;

/// The outermost layer of a type as the prelude writes it. Type variables stand for `Nat`.
enum Layer<'t> {
    Function(Vec<&'t str>, &'t str),
    Tuple(Vec<&'t str>),
    List(&'t str),
    Maybe(&'t str),
    Either(&'t str, &'t str),
    Bool,
    Ordering,
    Nat,
}

/// Splits at the separators that are outside all brackets.
fn split<'t>(text: &'t str, separator: &str) -> Vec<&'t str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, _) in text.match_indices(separator) {
        if text[..at].matches(['(', '[']).count() == text[..at].matches([')', ']']).count() {
            parts.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    parts.push(&text[start..]);
    parts
}

fn layer(ty: &str) -> Layer<'_> {
    if let [parameters @ .., result] = &split(ty, " -> ")[..]
        && !parameters.is_empty()
    {
        return Layer::Function(parameters.to_vec(), result);
    }
    let inner = || &ty[1..ty.len() - 1];
    match split(ty, " ")[..] {
        ["Maybe", a] => Layer::Maybe(a),
        ["Either", a, b] => Layer::Either(a, b),
        ["Bool"] => Layer::Bool,
        ["Ordering"] => Layer::Ordering,
        [_] if ty.starts_with('[') => Layer::List(inner()),
        [_] if ty.starts_with('(') => match &split(inner(), ", ")[..] {
            [only] => layer(only),
            fields => Layer::Tuple(fields.to_vec()),
        },
        [name] if name == "Nat" || name.len() == 1 => Layer::Nat,
        _ => panic!("no values are known for the type {ty}"),
    }
}

/// The type with `Nat` for each variable.
fn instance(ty: &str) -> String {
    let words = ty.split_inclusive(|c: char| !c.is_alphabetic());
    let instantiate = |word: &str| match word.strip_prefix(char::is_lowercase) {
        Some(rest) => format!("Nat{rest}"),
        None => word.to_owned(),
    };
    words.map(instantiate).collect()
}

struct Arguments {
    rng: Rng,
    may_be_undefined: bool,
}

impl Arguments {
    /// A value that may depend on the numbers in `scope`.
    fn value(&mut self, ty: &str, scope: &[String]) -> String {
        if self.may_be_undefined && self.rng.u8(..8) == 0 {
            return "undefined".into();
        }
        let text = match layer(ty) {
            Layer::Nat if scope.is_empty() || self.rng.u8(..5) == 0 => self.rng.u8(..5).to_string(),
            Layer::Nat if self.rng.bool() => self.rng.choice(scope).unwrap().clone(),
            Layer::Nat => scope.join(" * 2 + "),
            Layer::Bool => format!("{} < nat {}", self.value("a", scope), self.value("a", scope)),
            Layer::Maybe(a) => self.choice("Nothing", "Just #", &[a], scope),
            Layer::Either(a, b) => self.choice("Left #", "Right #", &[a, b], scope),
            Layer::List(_) if self.rng.u8(..4) == 0 => "[]".into(),
            Layer::List(a) => format!("{} : {}", self.value(a, scope), self.shorter(ty, scope)),
            Layer::Tuple(fields) => {
                fields.iter().map(|it| self.value(it, scope)).collect::<Vec<_>>().join(", ")
            }
            // Only a lawful order fixes the result of sorting.
            Layer::Function(_, "Ordering") => format!("comparing (`mod` {})", self.rng.u8(2..5)),
            Layer::Function(parameters, result) => self.lambda(&parameters, result),
            Layer::Ordering => self.rng.choice(["LT", "EQ", "GT"]).unwrap().into(),
        };
        format!("({text})")
    }

    /// Cuts a list off, as `permutations` is among the functions.
    fn shorter(&mut self, ty: &str, scope: &[String]) -> String {
        let rest = self.value(ty, scope);
        if rest.matches(':').count() > 5 { "[]".into() } else { rest }
    }

    fn choice(&mut self, then: &str, otherwise: &str, types: &[&str], scope: &[String]) -> String {
        let template = format!("if {} then {then} else {otherwise}", self.value("Bool", scope));
        types.iter().fold(template, |text, ty| text.replacen('#', &self.value(ty, scope), 1))
    }

    fn lambda(&mut self, parameters: &[&str], result: &str) -> String {
        let mut scope = Vec::new();
        let mut bind = || {
            scope.push(format!("x{}", scope.len()));
            scope[scope.len() - 1].clone()
        };
        let patterns = parameters.iter().map(|ty| match layer(ty) {
            Layer::Tuple(_) => format!("({}, {})", bind(), bind()),
            _ => bind(),
        });
        format!("\\ {} -> {}", patterns.collect::<Vec<_>>().join(" "), self.value(result, &scope))
    }

    fn call(&mut self, name: &str, ty: &str) -> String {
        let Layer::Function(parameters, result) = layer(ty) else { return name.to_owned() };
        let mut arguments: Vec<_> = parameters.iter().map(|it| self.value(it, &[])).collect();
        // Most arguments would keep these three from ending.
        match name {
            "until" => arguments[..2].clone_from_slice(&["(> 5)".into(), "(+ 2)".into()]),
            "unfoldr" => {
                arguments[0] = "(\\n -> if n > 5 then Nothing else Just (2 - n, n + 1))".into()
            }
            "enumFromThenTo" => {
                let pair = self.rng.choose_multiple(0..6, 2);
                let first = self.rng.usize(..2);
                arguments[..2].clone_from_slice(&[first, 1 - first].map(|it| pair[it].to_string()));
            }
            _ => {}
        }
        let call = format!("(({name} :: {}) {})", instance(ty), arguments.join(" "));
        if self.may_be_undefined { self.part(call, result) } else { call }
    }

    /// Looks at only a part of a value, which may be defined though the whole is not.
    fn part(&mut self, value: String, ty: &str) -> String {
        match (layer(ty), self.rng.u8(..5)) {
            (_, 0) => format!("seq {value} True"),
            (Layer::List(_), 1) => format!("length {value}"),
            (Layer::List(a), 2 | 3) => {
                let element = format!("({value} !! {})", self.rng.u8(..3));
                self.part(element, a)
            }
            (Layer::Maybe(a), 1..4) => self.part(format!("(fromJust {value})"), a),
            (Layer::Tuple(fields), 1..) => {
                let index = self.rng.usize(..fields.len());
                let mut pattern = vec!["_"; fields.len()];
                pattern[index] = "it";
                self.part(format!("((\\({}) -> it) {value})", pattern.join(", ")), fields[index])
            }
            _ => value,
        }
    }
}

/// The name and the type, without its context, of each function that the prelude exports or the
/// standard classes declare, with lists for containers. Those on text and on monads are in `library`.
fn signatures() -> Vec<(&'static str, String)> {
    let (exports, _) = prelude_hs::PRELUDE.split_once(") where").unwrap();
    let is_exported = |name: &&str| exports.split([' ', ',', '\n']).any(|it| it == *name);
    let declarations = |text: &'static str| {
        let lines = text.lines().filter_map(|line| line.split_once(" :: "));
        lines.flat_map(|(names, ty)| names.split(", ").map(move |name| (name, ty)))
    };
    let functions = declarations(prelude_hs::PRELUDE).filter(|(name, _)| is_exported(name));
    let methods = declarations(prelude_hs::CLASSES).map(|(name, ty)| (name.trim(), ty));
    let methods = methods.filter(|(name, _)| METHODS.split(' ').any(|it| it == *name));
    let plain = |(name, ty): (&'static str, &str)| {
        let skipped = ["String", "Show", "Read", "Char", "Functor", "Monad", "Alternative"];
        let is_endless = ["iterate", "repeat", "cycle"].contains(&name);
        let bare = ty.split_once(" => ").map_or(ty, |(_, ty)| ty);
        let bare = bare.replace("t [a]", "[[a]]").replace("t a", "[a]").replace("t Bool", "[Bool]");
        (!is_endless && !skipped.iter().any(|it| ty.contains(it))).then_some((name, bare))
    };
    functions.chain(methods).filter_map(plain).collect()
}

const METHODS: &str = "(==) (/=) compare (<) (<=) (>) (>=) max min succ pred enumFromTo \
    enumFromThenTo (+) (-) (*) abs signum quot rem div mod quotRem divMod odd not foldr foldl foldl' \
    foldr1 foldl1 null elem maximum minimum sum product";

#[test]
fn prelude_functions_mean_the_same() {
    let case = |seed| {
        let mut arguments = Arguments { rng: Rng::with_seed(seed), may_be_undefined: seed % 3 > 0 };
        let expressions = signatures().iter().map(|(name, ty)| arguments.call(name, ty)).collect();
        Case { definitions: String::new(), expressions }
    };
    assert!(signatures().len() > 100, "the prelude's signatures were not recognised");
    assert_agreement(&seeds(24).map(case).collect::<Vec<_>>());
}
