//! One problem, which has the process to itself.

use std::path::Path;
use std::time::Instant;

use loopfinder::{Outcome, Reason, Search, Unsupported, impose};
use tpdb_input::{Format, Problem, Strategy, printable};

use crate::answer::Answer;
use crate::arguments::Arguments;
use crate::collection::category_of;
use crate::convert::convert;

pub fn solve(path: &Path, format: Option<Format>, arguments: &Arguments, started: Instant) -> ! {
    let settings = &arguments.settings;
    let answer = Answer::new(arguments, started);
    if let Some(deadline) = started.checked_add(settings.timeout)
        && let Err(error) = answer.enforce(deadline)
    {
        answer.fail(format_args!("error: cannot keep the time limit: {error}"));
    }
    if let Err(error) = answer.heed_signals() {
        let warning = format!("warning: a signal will end the search without an answer: {error}");
        answer.monitor.warn(warning);
    }

    let problem = settings.impose(read(path, format, &answer)).unwrap_or_else(|conflict| {
        if let Some(kind) = conflict.unsupported() {
            decline(kind.clone(), &answer)
        }
        answer.fail(format_args!("error: {}: {conflict}", printable(&path.to_string_lossy())))
    });
    if problem.stated_strategy().is_none() && path != Path::new("-") {
        warn_of_lost_strategy(path, &answer);
    }
    if let Some(target) = arguments.convert {
        convert(problem, path, target, settings.category.is_some(), &answer)
    }
    answer.monitor.show_progress(String::new(), started, settings.timeout);
    let search = settings
        .configure(Search::new(&problem))
        .timeout(settings.timeout.saturating_sub(started.elapsed()))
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
    answer.monitor.has_read(&problem);
    problem
}

/// For a problem that was given no strategy.
fn warn_of_lost_strategy(path: &Path, answer: &Answer) {
    if let Some(category) = category_of(path)
        && let Ok(example) = impose(Problem::builder().build(), Some(&category), None)
        && example.strategy() != Strategy::Full
    {
        answer.monitor.warn(format_args!(
            "warning: {} is taken as full rewriting; for {} rewriting, add --category {category}",
            printable(&path.to_string_lossy()),
            example.strategy(),
        ));
    }
}

fn decline(kind: Unsupported, answer: &Answer) -> ! {
    answer.give(Outcome::maybe(Reason::Unsupported(kind)))
}
