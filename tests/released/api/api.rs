//! Prints a line for each public item of the crate whose rustdoc JSON is the one argument.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let json = std::env::args().nth(1).ok_or("usage: api CRATE.json")?;
    // Blanket implementations follow from the others. Those of `Send` and `Sync` are listed.
    print!("{}", public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?);
    Ok(())
}
