//! Rewrite systems, and the file formats of the Termination Problem Database.
