//! One problem, which has the process to itself.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use loopfinder::{Format, Reason};
use tpdb_input::printable;

use crate::answer::Answer;
use crate::arguments::Arguments;
use crate::convert::convert;
use crate::monitor::Monitor;
use crate::output::{FAILURE, complain, fail_unless_ended, print};
use crate::query::{Input, Query};
use crate::record::Refusal;
use crate::run::{Run, SEARCH_GRACE, Stop};
use crate::signal::{exit, on_signal};
use crate::terminal::paint_answer;

pub fn solve(
    path: &Path,
    format: Option<tpdb_input::Format>,
    arguments: &Arguments,
    started: Instant,
) -> ! {
    let settings = &arguments.settings;
    let run = Run::new(Monitor::new(arguments.quiet, arguments.verbose));
    heed_signals(&run);
    let deadline = started.checked_add(settings.timeout);
    let input = if path == Path::new("-") { Input::Stdin } else { Input::File(path.into()) };
    let loaded = run.load(Query::new(input, format, settings.clone()), started);
    if let Some(target) = arguments.convert {
        end_by(deadline);
        let problem = loaded.problem.unwrap_or_else(|stop| refuse_conversion(stop, path));
        convert(problem, path, target, settings.category.is_some())
    }
    run.monitor.show_progress(String::new(), started, settings.timeout);
    let record = loaded.search();
    end_by(deadline);
    run.monitor.hide_progress();
    let answer = record.result.unwrap_or_else(|refusal| refuse(refusal, path));
    print(FAILURE, |out| write(&answer, arguments, out));
    if let Some(warning) = answer.warning(arguments.format()) {
        run.monitor.warn(format_args!("warning: {}", printable(&warning)));
    }
    exit(0)
}

/// Sees to it that the process ends just after `deadline`, even if writing blocks.
///
/// Loading and searching keep the time themselves. The thread starts only after them, as each one
/// takes a good part of a tight `ulimit -v`.
fn end_by(deadline: Option<Instant>) {
    let Some(deadline) = deadline else { return };
    let watchdog = move || {
        thread::sleep(deadline.saturating_duration_since(Instant::now()) + SEARCH_GRACE);
        fail_unless_ended(FAILURE, "error: time ran out before the answer was written")
    };
    // If there is no thread to be had, the answer is still worth writing.
    let _ = thread::Builder::new().spawn(watchdog);
}

/// Sees to it that SIGINT and SIGTERM end the process, with an answer unless writing blocks.
fn heed_signals(run: &Arc<Run>) {
    let current = Arc::clone(run);
    let handler = move || {
        current.abandon();
        fail_unless_ended(FAILURE, "error: a signal came before the answer was written")
    };
    if let Err(error) = on_signal(handler) {
        let warning = format!("warning: a signal will end the search without an answer: {error}");
        run.monitor.warn(warning);
    }
}

fn write(answer: &Answer, arguments: &Arguments, out: &mut dyn Write) -> io::Result<()> {
    if arguments.format() != Format::Text {
        return answer.write(arguments.format(), out);
    }
    writeln!(out, "{}", paint_answer(answer.worth().word(), 0))?;
    if arguments.quiet { Ok(()) } else { answer.write_body(Format::Text, out) }
}

fn refuse(refusal: Refusal, path: &Path) -> ! {
    let file = path.to_string_lossy();
    match refusal {
        Refusal::Input(error) => complain(error),
        _ => complain(format_args!("error: {}: {}", printable(&file), refusal.message())),
    }
}

/// Even what would give `MAYBE` is an error here, as that word would pass for the problem.
fn refuse_conversion(stop: Stop, path: &Path) -> ! {
    let reason = match stop {
        Stop::Refused(Refusal::Conflict(it)) if it.unsupported().is_some() => it.to_string(),
        Stop::Refused(refusal) => refuse(refusal, path),
        Stop::CutShort(Reason::Timeout) => {
            complain("error: time ran out before the problem was converted")
        }
        Stop::CutShort(Reason::Cancelled) => {
            complain("error: a signal came before the problem was converted")
        }
        Stop::CutShort(reason) => reason.to_string(),
    };
    complain(format_args!("error: the problem cannot be converted: {reason}"))
}
