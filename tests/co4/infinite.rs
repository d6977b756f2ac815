//! Infinite lists, and values that are defined by themselves.

use co4::{Error, Program, Query, Source, StopReason};

const LISTS: &str = "
from :: Nat -> [Nat]
from n = n : from (n + 1)
nats, fibs, primes :: [Nat]
nats = 0 : map (+ 1) nats
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
primes = sieve (from 2) where sieve (p : xs) = p : sieve [x | x <- xs, x `mod` p /= 0]
evens, odds, collatz :: Nat -> [Nat]
evens n = n : odds (n + 1)
odds n = evens (n + 1)
collatz n | even n = n : collatz (n `div` 2) | otherwise = n : collatz (3 * n + 1)
sums :: [Nat] -> [Nat]
sums xs = ys where ys = 0 : zipWith (+) xs (map id ys)
ways :: [Bool] -> Nat
ways open = last table
  where table = [if i < 2 then 1 else if open !! (i - 2) then table !! (i - 1) + table !! (i - 2) else 0 | i <- [0 .. length open + 1]]
data Tree = Node Nat Tree Tree
tree n = Node n (tree (2 * n)) (tree (2 * n + 1))
at [] (Node n _ _) = n
at (right : path) (Node _ l r) = at path (if right then r else l)
";

fn compile(definitions: &str) -> Program {
    Program::compile(&[Source::new("lists.hs", &format!("{LISTS}{definitions}"))]).unwrap()
}

fn bounded<'p>(program: &'p Program, allocator: &str) -> Query<'p> {
    program.query().unknown_expr(Source::new("bounds", allocator))
}

#[test]
fn both_evaluators_take_a_finite_part() {
    for (expression, expected) in [
        ("take 3 nats", "[0,1,2]"),
        ("fibs !! 90", "2880067194370816120"),
        ("takeWhile (< 30) primes", "[2,3,5,7,11,13,17,19,23,29]"),
        ("take 3 (drop 1024 (unfoldr (\\n -> Just (n, n + 1)) 0))", "[1024,1025,1026]"),
        ("length (unfoldr (\\n -> if n < 2000 then Just (n, n + 1) else Nothing) 0)", "2000"),
        ("take 3 (evens 0)", "[0,2,4]"),
        ("takeWhile (/= 1) (collatz 6)", "[6,3,10,5,16,8,4,2]"),
        ("sums [1, 2, 3]", "[0,1,3,6]"),
        ("ways (replicate 30 True)", "2178309"),
        ("at [True, False] (tree 1)", "6"),
        ("zip (cycle [LT, GT]) (take 3 (repeat ()))", "[(LT,()),(GT,()),(LT,())]"),
        ("iterate (\\x -> x * x) 2 !! 4", "65536"),
        ("take 3 (filter (< 3) nats)", "[0,1,2]"),
        ("take 4 [(x, y) | x <- nats, y <- [1 .. x]]", "[(1,1),(2,1),(2,2),(3,1)]"),
        ("take 5 (concatMap (replicate 2) (scanl (+) 0 (from 1)))", "[0,0,1,1,3]"),
        ("map (take 2) (take 2 (tails nats))", "[[0,1],[1,2]]"),
        ("(nats < fibs, nats == from 1, any (> 5) nats)", "(False,False,True)"),
    ] {
        let program = compile(&format!("constraint u = u == (({expression}) == {expected})"));
        let value = program.eval(&Source::new("expression", expression)).unwrap();
        assert_eq!(value.to_string(), expected, "{expression}");
        for memoize in [true, false] {
            let solution = program.query().memoize(memoize).solve().unwrap();
            assert_eq!(solution, Some(true.into()), "{expression}");
        }
    }
}

#[test]
fn unknowns_may_decide_which_part_is_used() {
    for (body, allocator, count) in [
        ("even (fibs !! u)", "uNat 4", 6),
        ("sum (take u nats) > 10", "uNat 3", 2),
        ("length (takeWhile (< u) primes) == 9", "uNat 6", 6),
        ("u `elem` nats", "uNat 4", 16),
        ("head (filter (> u) primes) == 11", "between 0 20", 4),
        ("take 3 (if u then nats else fibs) == [0, 1, 1]", "complete", 1),
        ("u == take 3 (cycle (take 2 u))", "kList 3 (uNat 1)", 4),
        ("u `isPrefixOf` primes", "uList 3 (uNat 3)", 4),
        ("iterate (\\x -> x * 3 `mod` 7) u !! 6 == u", "uNat 3", 7),
        ("last (sums u) == 3", "uList 3 (uNat 1)", 1),
        ("ways u == 3", "kList 4 complete", 1),
        ("at u (tree 1) < 6", "uList 3 complete", 5),
        // Ranges allow a call with `a == 0`, which repeats itself, but no value leads there.
        (
            "let go a b | a == b = a | a > b = go (a - b) b | otherwise = go a (b - a) in go u 6 == 3",
            "between 1 9",
            2,
        ),
        // Here the constraint is undefined for some values, which is not the list's doing.
        ("zip nats [True, False] !! u == (0, True)", "uNat 3", 1),
    ] {
        let program = compile(&format!("constraint u = {body}"));
        let query = bounded(&program, allocator);
        let found: Result<Vec<_>, _> = query.solutions().unwrap().collect();
        assert_eq!(found.unwrap_or_else(|error| panic!("{body}: {error}")).len(), count, "{body}");
        assert_eq!(query.encode().unwrap().count(100_000).unwrap(), (count as u64).into());
    }
}

#[test]
fn numbering_a_list_costs_no_clause() {
    let clauses = |numbers: &str| {
        let text = format!("constraint u = sum [i * x | (i, x) <- zip {numbers} u, x /= i] == 20");
        let program = compile(&text);
        bounded(&program, "uList 6 (uNat 3)").encode().unwrap().statistics().clauses
    };
    assert_eq!(clauses("(from 0)"), clauses("[0 .. 6]"));
}

#[test]
fn a_parameter_may_be_infinite() {
    let program = compile("constraint list u = list !! u == 13");
    let query = bounded(&program, "uNat 3").parameter_expr(Source::new("parameter", "primes"));
    assert_eq!(query.solve().unwrap(), Some(5.into()));
}

#[test]
fn using_an_infinite_part_meets_a_limit() {
    let is_limit =
        |error| matches!(error, Error::GaveUp(StopReason::Recursion(_) | StopReason::Unrolling(_)));
    for test in ["length (cycle [()]) > 0", "repeat () == repeat ()", "let x = not x in x"] {
        let program = compile(&format!("constraint u = u && ({test})"));
        assert!(is_limit(program.query().solve().unwrap_err()), "{test}");
        assert!(is_limit(program.eval(&Source::new("expression", test)).unwrap_err()), "{test}");
    }
    let program = compile("constraint u = all (/= u) (cycle [LT, EQ])");
    assert!(is_limit(program.query().solve().unwrap_err()));
    assert!(is_limit(program.eval(&Source::new("expression", "repeat ()")).unwrap_err()));
}
