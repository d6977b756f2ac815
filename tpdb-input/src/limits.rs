//! The largest input that is read.

/// The most bytes in a file.
pub const MAX_FILE_SIZE: usize = 384 << 20;

/// The greatest [depth](crate::Term::depth) of a term in a file.
pub const MAX_DEPTH: usize = 10_000;

/// The most arguments of a symbol.
pub const MAX_ARITY: usize = 10_000;

/// The most bytes that the entities of an XML file may expand to, all together.
pub const MAX_ENTITY_EXPANSION: usize = 16 << 20;
