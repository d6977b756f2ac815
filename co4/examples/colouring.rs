//! The library at work: finds how few colours the Petersen graph needs, and counts the colourings.
//!
//! Run it with `cargo run --example colouring`.

use std::time::Duration;

use co4::{Allocator, Error, Program, Source};

const COLOURING: &str = "
constraint :: [(Nat, Nat)] -> [Nat] -> Bool
constraint edges colours = and [colours !! a /= colours !! b | (a, b) <- edges]
";

const VERTICES: usize = 10;
const BDD_NODES: usize = 1_000_000;

/// A pentagon, five spokes, and a pentagram.
fn petersen() -> Vec<(u64, u64)> {
    (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)]).collect()
}

fn main() -> Result<(), Error> {
    let program = Program::compile(&[Source::new("colouring.hs", COLOURING)])?;
    let graph = program.query().parameter(petersen()).timeout(Duration::from_secs(60));

    for colours in 1.. {
        let colour = Allocator::unions((0..colours).map(Allocator::known));
        let query = graph.clone().unknown(Allocator::list(vec![colour; VERTICES]));
        match query.solve()? {
            None => println!("{colours}: too few colours"),
            Some(colouring) => {
                let count = query.encode()?.count(BDD_NODES)?;
                println!("{colours}: {colouring} is one of {count} colourings");
                break;
            }
        }
    }
    Ok(())
}
