//! From text to syntax trees: tokens, the layout rule and the grammar.

pub(crate) mod ast;
