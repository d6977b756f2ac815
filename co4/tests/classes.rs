//! Classes, signed numbers, text and syntax extensions, against the values that GHC gives them.

use co4::{Program, Source};

const PROGRAM: &str = include_str!("programs/Classes.hs");

fn program() -> Program {
    Program::compile(&[Source::new("Classes.hs", PROGRAM)])
        .unwrap_or_else(|error| panic!("{error}"))
}

/// `runghc programs/Classes.hs` prints the same list, which is empty.
#[test]
fn expressions_have_their_values() {
    let program = program();
    assert!(program.warnings().is_empty(), "{}", program.warnings()[0]);
    let failures = program.eval(&Source::new("--expr", "unlines failures")).unwrap();
    assert!(matches!(&*failures.to_string(), "[]" | "\"\""), "{failures}");
}

#[test]
fn unknowns_have_their_solutions() {
    let program = program();
    for (entry, allocator, expected) in [
        ("congruent", "kList 2 (knownMod (between 0 5))", 4),
        ("distinct", "kList 3 (knownMod (between 0 3))", 12),
        ("balanced", "uList 4 (oneOf \"()\")", 4),
        ("constraint", "between (-9) 9", 2),
        ("weekend", "between Fri Sun", 2),
    ] {
        let query = program.query().entry(entry).unknown_expr(Source::new("--unknown", allocator));
        let solutions: Result<Vec<_>, _> = query.solutions().unwrap().collect();
        assert_eq!(solutions.unwrap().len(), expected, "{entry}");
    }
}

/// Programs from before there were classes need no context, no import and no `deriving`.
#[test]
fn programs_without_classes_keep_working() {
    let text = "data Int = Zero | Next Int\n\
        data Nested a = Flat a | Deep (Nested [a])\n\
        same :: Eq a => Nested a -> Bool\n\
        same (Flat x) = x == x\n\
        same (Deep inner) = same inner\n\
        smaller :: a -> a -> a\n\
        smaller x y = if x < y then x else y\n\
        (width, height) = (2, 3)\n\
        between = nat 1\n\
        area :: Nat\n\
        area = width * height + length (take between [Zero]) + toInteger between + fromEnum True\n\
        both = let equal = (==) in equal Zero Zero && equal area 9";
    let program = Program::compile(&[Source::new("Old.hs", text)]).unwrap();
    let value = program.eval(&Source::new(
        "--expr",
        "(both, smaller (Next Zero) Zero, same (Deep (Flat [Zero])))",
    ));
    assert_eq!(value.unwrap().to_string(), "(True,Zero,True)");
}
