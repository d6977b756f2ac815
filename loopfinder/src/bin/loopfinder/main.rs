//! The `loopfinder` command: reads problems, searches, and prints the answers.

mod answer;
mod arguments;
mod atomic;
mod batch;
mod check;
mod collection;
mod convert;
mod digest;
mod memory;
mod monitor;
mod output;
mod progress;
mod query;
mod queue;
mod record;
mod request;
mod row;
mod run;
mod serve;
mod settings;
mod signal;
mod single;
mod store;
mod terminal;

use std::time::Instant;

use crate::arguments::Arguments;
use crate::output::print_and_exit;

fn main() {
    let started = Instant::now();
    let arguments = Arguments::read();
    if let Some(shell) = arguments.completions {
        print_and_exit(|out| out.write_all(&Arguments::completions(shell)))
    }
    match arguments.input() {
        Some(_) if arguments.is_batch() => batch::solve(&arguments),
        Some((path, format)) => single::solve(path, format, &arguments, started),
        None if arguments.serve => serve::serve(&arguments),
        None => print_and_exit(|out| writeln!(out, "loopfinder")),
    }
}
