//! The parser as a whole: layout against explicit braces, errors and limits.

use super::layout::MAX_NESTING;
use super::*;
use crate::source::Source;

/// The tree of a module, without its spans.
fn shape(text: &str) -> String {
    let tree = parse_module(text, 0);
    let tree = tree.unwrap_or_else(|error| panic!("{}", error.locate(&[Source::new("a", text)])));
    let tree = format!("{tree:?}");
    tree.split("Span {").map(|part| part.split_once('}').map_or(part, |(_, rest)| rest)).collect()
}

/// The error that stops the parser, or else the first thing that it lacks and has skipped.
fn error(text: &str) -> Diagnostic {
    let error = parse_module(text, 0).map(|module| {
        let skipped = module.declarations.bindings.iter().find_map(|binding| match binding {
            ast::Binding::Function(_, clauses) => match &clauses[0].body.choices[0].1.kind {
                ast::ExprKind::Lacking(errors) => errors.first(),
                _ => None,
            },
            ast::Binding::Pattern(..) => None,
        });
        module.refused.first().or(skipped).expect(text).clone()
    });
    error.unwrap_or_else(|error| error).locate(&[Source::new("a.hs", text)])
}

#[test]
fn two_spellings_give_one_tree() {
    for (left, right) in [
        ("f = let a = 1\n        b = 2\n    in a\ng = 3", "{f = let {a = 1; b = 2} in a; g = 3}"),
        ("f = let a = 1; b = 2 in a", "f = let {\na = 1\n;;b = 2;} in a"),
        ("f = (case x of A -> 1, 2)", "f = (case x of {A -> 1}, 2)"),
        ("f = case x of\n  A -> y\n  where y = 1", "f = case x of {A -> y} where {y = 1}"),
        ("f = case x of\n  A -> y\n   where y = 1", "f = case x of {A -> y where {y = 1}}"),
        ("f = a where\n\ta = 1\n        b = 2", "f = a where {a = 1; b = 2}"),
        (
            "f = let é = 1; b = let c = 1\n                       d = 2 in c in b",
            "f = let {é = 1; b = let {c = 1; d = 2} in c} in b",
        ),
        ("f = 1 where\ng = let in 2", "f = 1; g = let {} in 2"),
        ("f = if a\nthen b; else c", "f = if a then b else c"),
        ("f = [x | let y = 1, x <- z]", "f = [x | let {y = 1}, x <- z]"),
        ("f = R {\na = 1\n}", "f = R { a = 1 }"),
        ("x <+> y = 1\nx `f` y = 2\n(f . g) x = 3", "(<+>) x y = 1; f x y = 2; (.) f g x = 3"),
        ("f = 0x1F + 0o17", "f = 31 + 15"),
        (
            "f = do\n  x <- a\n  let y = x\n  y\n where a = 1",
            "f = do {x <- a; let {y = x}; y} where {a = 1}",
        ),
        (
            "f = if | a -> if | b -> 1\n                 | c -> 2\n       | d -> 3",
            "f = if | a -> if | b -> 1 | c -> 2\n       | d -> 3",
        ),
        ("f R { x } = R { x }", "f R { x = x } = R { x = x }"),
        ("f = [0b101, 1_000, 0x_f_f]", "f = [5, 1000, 255]"),
        ("f ∷ Eq a ⇒ a → a", "f :: Eq a => a -> a"),
        (r#"f = "\65\x42\o103\&1\SOH\^A\  \\t\"--""#, r#"f = "ABC1\1\1\9\34--""#),
        ("data T = T deriving stock Eq\nderiving instance Ord T", "data T = T deriving (Eq)"),
        ("a --> b = 1 -- c\n{- ∀ {- d -} -}", "(-->) a b = 1"),
        (
            "f, g :: (Eq a, Ord a) => [a] -> (a, a)",
            "f :: Eq a => Ord a => [] a -> (,) a a; g :: (Eq a, Ord a) => [a] -> (a, a)",
        ),
        ("data Eq a => T a = T { x, y :: !a }", "data T a = T { x :: !a, y :: !a }"),
        (
            "{-# LANGUAGE X #-}\nimport qualified \"p\" C.D as E (f, (.),)",
            "import C.D qualified as E (f, (.))",
        ),
        (
            "module A.B (T(..), module C)\nwhere\nforall as = as",
            "module A.B (T (..), module C) where {forall as = as}",
        ),
    ] {
        assert_eq!(shape(left), shape(right), "{left}");
    }
}

#[test]
fn each_form_gets_its_node() {
    for (text, node) in [
        ("f = (a + b `g`)", "LeftSection"),
        ("f = (`g` a + b)", "RightSection"),
        ("f = [1, 3..9]", "then: Some"),
        ("f = r { a = 1 } { b = 2 }", "Update"),
        ("f = (1 :: Nat)", "Typed"),
        ("f x | Just y <- x, y = 1", "Bind"),
        ("f x | let y = x in y = 1", "Test"),
        ("f a@ ~(C {}) = 1", "Lazy"),
        ("f = (-a * b)", "prefix -"),
        ("f = (-) (, 1)", "Absent"),
        ("f = \\case { -1 -> 'a' }", "Number(-1)"),
        ("f !x R {..} = 1", "Strict"),
        ("f = A.B.g", "qualifier: \"A.B\""),
        ("instance Eq a => Eq (T a) where a == b = c", "instances: [Instance"),
        ("f (x :: Nat) = x", "Typed"),
        ("f :: forall a. a", "bound: [Name"),
        ("x : xs = l", "[Pattern("),
        ("data T = Maybe a :+ !b | a `P` b", "infix: true"),
        ("infixr 5 +++, `f`", "Right, precedence: 5"),
    ] {
        let tree = format!("{:?}", parse_module(text, 0));
        assert!(tree.starts_with("Ok") && tree.contains(node), "{text}: {tree}");
    }
}

#[test]
fn errors_give_cause_and_place() {
    for (text, message, line, column) in [
        ("f = 1\nclass C a b", "several parameters", 2, 7),
        ("f = do { x <- a }", "must end with an expression", 1, 5),
        ("f = g 'ab'", "unclosed character", 1, 7),
        ("f = (g \"\\q\")", "invalid escape", 1, 8),
        ("f = 1.5", "floating-point", 1, 5),
        ("f = g @Nat", "type applications", 1, 7),
        ("f (n + 1) = n", "`n + k` patterns", 1, 6),
        ("#if 0", "preprocessor", 1, 1),
        ("f = error \"a", "unclosed string", 1, 11),
        ("$( [d| f = 1 |] )", "Template Haskell", 1, 1),
        ("f = let !x = 1 in x", "strict bindings", 1, 9),
        ("data T where", "GADTs", 1, 8),
        ("data T = forall a. T a", "existential", 1, 10),
        ("f = (a, b\ng = 1", "unclosed `(`", 1, 5),
        ("f = [a)", "expected `]`, found `)`", 1, 7),
        ("f = 1 {- {- -}", "unclosed comment", 1, 7),
        ("f =\ng = 1", "expected an expression", 1, 3),
        ("f = 1\n g = 2", "found `=`", 2, 4),
        ("  f = 1\ng = 2", "found `g`", 2, 1),
        ("f a = 1\nf = 2", "different numbers of arguments", 2, 1),
        ("f = (,,,,,,,,,,,,,,,)", "at most 15", 1, 5),
        ("infix 10 +", "from 0 to 9", 1, 7),
    ] {
        let error = error(text);
        assert!(error.message().contains(message), "{error}");
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
    }
}

#[test]
fn nesting_is_limited_and_chains_are_not() {
    for (before, open, middle, close) in [
        ("f = ", "(", "x", ")"),
        ("f = ", "[x | ", "x", "]"),
        ("f = ", "\\x -> ", "x", ""),
        ("f = g", "", "", " x"),
        ("f = r", "", "", " {a = 1}"),
        ("", "(", "x", ")"),
        ("f :: ", "a -> ", "a", ""),
        ("f = x", " where f = x", "", ""),
    ] {
        let end = if before.is_empty() { " = 1" } else { "" };
        let text = |n| format!("{before}{}{middle}{}{end}", open.repeat(n), close.repeat(n));
        assert!(parse_module(&text(MAX_NESTING as usize - 2), 0).is_ok(), "{open}");
        assert!(error(&text(50_000)).message().contains("nested more than"), "{open}");
    }
    assert!(parse_expression(&format!("[{}1]", "1 + 1, ".repeat(50_000)), 0).is_ok());
    assert!(parse_expression(&format!("{}[]", "1 : ".repeat(50_000)), 0).is_ok());
}

#[test]
fn damaged_programs_parse_or_get_a_place() {
    assert!(parse_module(prelude_hs::ALLOCATORS, 0).is_ok());
    assert!(parse_module(prelude_hs::PRELUDE, 0).is_ok());
    let paragraphs: Vec<_> = prelude_hs::PRELUDE.split("\n\n").collect();
    let noise: Vec<_> = "()[]{},;`|=\\\n\t@~-'.é\0".chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5_000 {
        let mut text: Vec<_> = random.choice(&paragraphs).unwrap().chars().collect();
        for _ in 0..2 {
            let at = random.usize(..text.len());
            text[at] = *random.choice(&noise).unwrap();
        }
        let text = String::from_iter(text);
        if let Err(error) = parse_module(&text, 0) {
            let shown = error.locate(&[Source::new("a.hs", &text)]).to_string();
            assert!(shown.contains("a.hs:"), "{shown}");
        }
    }
}
