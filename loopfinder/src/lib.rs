//! Finds loops in term and string rewrite systems.
