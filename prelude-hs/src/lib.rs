//! The Haskell-subset sources that co4 and loopfinder bundle.

/// The types and functions that every program may use.
pub const PRELUDE: &str = include_str!("../hs/Prelude.hs");

/// The allocators that are not built into the compiler. Needs [`PRELUDE`].
pub const ALLOCATORS: &str = include_str!("../hs/Allocators.hs");

/// Terms, rules and root steps.
pub const REWRITING: &str = include_str!("../hs/Rewriting.hs");

/// Rewrite steps under a strategy. Needs [`REWRITING`].
pub const STRATEGIES: &str = include_str!("../hs/Strategies.hs");

/// Loops and chains of a term rewrite system. Needs [`STRATEGIES`].
pub const TERM_LOOP: &str = include_str!("../hs/TermLoop.hs");

/// Looping forward closures of a string rewrite system.
pub const STRING_LOOP: &str = include_str!("../hs/StringLoop.hs");

/// Tree automata whose terms can be rewritten for ever.
pub const AUTOMATA: &str = include_str!("../hs/Automata.hs");
