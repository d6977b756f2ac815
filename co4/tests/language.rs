//! Haskell as people write it, against the values that the report gives it.

use co4::{Program, Source};

const PROGRAM: &str = r#"
module Week (Day (..)) where
import qualified Data.List as L
import Prelude hiding (lookup)

data Day = Mon | Tue | Wed | Thu | Fri deriving (Eq, Ord, Enum, Bounded, Show)

days :: [Day]
days = [minBound .. maxBound]

lookup key = maybe (error "no such key") id . L.lookup key

apart (a, b) = length [a .. b :: Day] == 3
next (a, b) = succ a == (b :: Day)
numbered (a, n) = fromEnum (a :: Day) == n && toEnum n == a
sorted xs = sort xs == [False, True, True]
"#;

fn program() -> Program {
    Program::compile(&[Source::new("Week.hs", PROGRAM)]).unwrap()
}

#[test]
fn expressions_have_their_values() {
    let program = program();
    let value = |text| match program.eval(&Source::new("--expr", text)) {
        Ok(value) => value.to_string(),
        Err(error) => panic!("{text}: {error}"),
    };
    for (expression, expected) in [
        ("days", "[Mon, Tue, Wed, Thu, Fri]"),
        ("([Thu ..], [Thu .. Tue], [False ..])", "([Thu, Fri], [], [False, True])"),
        ("([Mon, Wed ..], [Thu, Tue ..])", "([Mon, Wed, Fri], [Thu, Tue])"),
        ("[Fri, Thu .. pred Thu]", "[Fri, Thu, Wed]"),
        ("(succ Mon, succ 1, map fromEnum [LT, GT], toEnum 3 :: Day)", "(Tue, 2, [0, 2], Thu)"),
        ("let from x = [x .. maxBound] in from EQ", "[EQ, GT]"),
        ("let succ = not in succ True", "False"),
        ("lookup 2 [(1, Mon), (2, Tue)]", "Tue"),
        ("[1, 1, 2] `union` [3, 2, 3]", "[1, 1, 2, 3]"),
        ("(nat 5, nat 8 5, fromIntegral 0b101)", "(5, 5, 5)"),
        ("(unsnoc [1, 2], [1] !? 1)", "(Just ([1], 2), Nothing)"),
        ("zip4 [1] [2] [3, 3] [4]", "[(1, 2, 3, 4)]"),
        ("sort [n * 37 `mod` 1000 | n <- [1 .. 1000]] == [0 .. 999]", "True"),
        ("sortOn odd [0 .. 99] == [0, 2 .. 98] ++ [1, 3 .. 99]", "True"),
    ] {
        assert_eq!(value(expression), value(expected), "{expression}");
    }
    for undefined in ["succ Fri", "pred Mon", "toEnum 5 :: Day", "lookup 1 [] + 1"] {
        assert!(program.eval(&Source::new("--expr", undefined)).is_err(), "{undefined}");
    }
}

#[test]
fn unknowns_have_their_solutions() {
    let program = program();
    for (entry, allocator, expected) in [
        ("apart", "complete", 3),
        ("next", "complete", 4),
        ("numbered", "knownTuple2 complete (uNat 3)", 5),
        ("sorted", "uList 4 complete", 3),
    ] {
        let query = program.query().entry(entry).unknown_expr(Source::new("--unknown", allocator));
        let solutions: Result<Vec<_>, _> = query.solutions().unwrap().collect();
        assert_eq!(solutions.unwrap().len(), expected, "{entry}");
    }
}
