//! The DIMACS format of SAT solvers.

use std::io::{self, Write};

use super::cnf::Cnf;
use crate::circuit::Bit;

/// A comment `c VARIABLE NAME` stands for each named input that the formula holds.
pub(crate) fn write(cnf: &Cnf, inputs: &[(Bit, String)], out: &mut impl Write) -> io::Result<()> {
    for (input, name) in inputs {
        match cnf.variable_of[input.gate()] {
            0 => {}
            variable => writeln!(out, "c {variable} {name}")?,
        }
    }
    writeln!(out, "p cnf {} {}", cnf.variables, cnf.clauses())?;
    for literal in &cnf.literals {
        write!(out, "{literal}{}", if *literal == 0 { '\n' } else { ' ' })?;
    }
    Ok(())
}
