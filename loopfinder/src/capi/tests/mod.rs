//! The exported functions, called as C would call them.

mod caller;
mod refusals;
mod searches;

const TOYAMA: &str = "(VAR x y) (RULES f(0, 1, x) -> f(x, x, x) g(x, y) -> x g(x, y) -> y)";
/// It terminates, but no engine can tell.
const ENDLESS: &str = "(RULES a a -> b c, b b -> a c, c c -> a b)";
/// It has no loop, as each round is longer than the one before.
const GROWING: &str =
    "(VAR x) (RULES go(yes, x) -> go(num(x), s(x))  num(s(x)) -> num(x)  num(0) -> yes)";

#[test]
fn the_version_is_the_crates() {
    assert_eq!(caller::text(super::loopfinder_version()).unwrap(), env!("CARGO_PKG_VERSION"));
}
