//! The `loopfinder` command: reads a problem, searches, and prints the answer.

mod answer;
mod arguments;
mod convert;
mod system;

use std::path::Path;
use std::time::Instant;

use loopfinder::{Outcome, Reason, Search, Unsupported, impose};
use tpdb_input::{Format, Problem, printable};

use crate::answer::{Answer, print_and_exit};
use crate::arguments::Arguments;
use crate::convert::convert;

fn main() {
    let started = Instant::now();
    let arguments = Arguments::read();
    let Some((path, format)) = arguments.input() else {
        print_and_exit(|out| writeln!(out, "loopfinder"))
    };
    let answer = Answer::new(&arguments, started);
    if let Some(deadline) = started.checked_add(arguments.timeout)
        && let Err(error) = answer.enforce(deadline)
    {
        answer.fail(format_args!("error: cannot keep the time limit: {error}"));
    }
    if let Err(error) = answer.heed_signals() {
        answer
            .warn(format_args!("warning: a signal will end the search without an answer: {error}"));
    }

    let (category, strategy) = (arguments.category.as_deref(), arguments.strategy());
    let problem =
        impose(read(path, format, &answer), category, strategy).unwrap_or_else(|conflict| {
            if let Some(kind) = conflict.unsupported() {
                decline(kind.clone(), &answer)
            }
            answer.fail(format_args!("error: {}: {conflict}", printable(&path.to_string_lossy())))
        });
    if let Some(target) = arguments.convert {
        convert(problem, path, target, arguments.category.is_some(), &answer)
    }
    let search = arguments
        .configure(Search::new(&problem))
        .timeout(arguments.timeout.saturating_sub(started.elapsed()))
        .observe(|event| answer.observe(event));
    answer.give(search.run())
}

fn read(path: &Path, format: Option<Format>, answer: &Answer) -> Problem {
    let read = if path == Path::new("-") {
        Problem::read_stdin(format)
    } else {
        Problem::read(path, format)
    };
    let problem = read.unwrap_or_else(|error| match error.unsupported() {
        Some(kind) if !answer.is_conversion => decline(Unsupported::Input(kind.clone()), answer),
        _ => answer.fail(error),
    });
    problem.warnings().iter().for_each(|warning| answer.warn(warning));
    problem
}

fn decline(kind: Unsupported, answer: &Answer) -> ! {
    answer.give(Outcome::maybe(Reason::Unsupported(kind)))
}
