//! Ends the process with exactly one answer or error, on time, whichever thread gets there first.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use loopfinder::{Event, Format, Outcome, Reason, Verdict};
use tpdb_input::printable;

use crate::arguments::Arguments;
use crate::system::on_signal;

const FAILURE: i32 = 2;
const BUFFER_BYTES: usize = 64 << 10;

/// After the deadline, the search has this long to end by itself.
const SEARCH_GRACE: Duration = Duration::from_millis(20);
/// Then the answer has this long to be written.
const WRITING_GRACE: Duration = Duration::from_millis(120);
/// Then the complaint has this long, as standard error may be blocked too.
const COMPLAINT_GRACE: Duration = Duration::from_millis(10);

/// The owner of standard output and of the exit code.
pub struct Answer {
    started: Instant,
    format: Format,
    /// Whether a problem is to be printed. A `MAYBE` in its place would pass for one.
    pub is_conversion: bool,
    is_quiet: bool,
    is_verbose: bool,
    is_given: AtomicBool,
    /// The attempts and failures, for an answer that cannot wait for the search.
    so_far: Mutex<Outcome>,
}

impl Answer {
    pub fn new(arguments: &Arguments, started: Instant) -> Arc<Self> {
        Arc::new(Self {
            started,
            format: arguments.format(),
            is_conversion: arguments.convert.is_some(),
            is_quiet: arguments.quiet,
            is_verbose: arguments.verbose,
            is_given: AtomicBool::new(false),
            so_far: Mutex::new(Outcome::maybe(Reason::Timeout)),
        })
    }

    /// Sees to it that the process ends just after `deadline`, whatever its other threads do.
    pub fn enforce(self: &Arc<Self>, deadline: Instant) -> io::Result<()> {
        let answer = Arc::clone(self);
        let watchdog = move || {
            thread::sleep(deadline.saturating_duration_since(Instant::now()) + SEARCH_GRACE);
            answer.end_now(Reason::Timeout)
        };
        thread::Builder::new().spawn(watchdog).map(drop)
    }

    /// Sees to it that SIGINT and SIGTERM end the process with an answer.
    pub fn heed_signals(self: &Arc<Self>) -> io::Result<()> {
        let answer = Arc::clone(self);
        on_signal(move || answer.end_now(Reason::Cancelled))
    }

    fn end_now(self: Arc<Self>, reason: Reason) -> ! {
        let complaint = match reason {
            Reason::Timeout => "error: time ran out before the answer was written",
            _ => "error: a signal came before the answer was written",
        };
        // Writing can block, so this thread leaves it to others.
        let _ = thread::Builder::new().spawn(move || {
            let mut outcome = self.so_far().clone();
            outcome.verdict = Verdict::Maybe(reason);
            self.give(outcome)
        });
        thread::sleep(WRITING_GRACE);
        let _ = thread::Builder::new().spawn(move || complain(complaint));
        thread::sleep(COMPLAINT_GRACE);
        process::exit(FAILURE)
    }

    /// Follows the search, and answers as soon as it has a loop.
    pub fn observe(&self, event: Event) {
        match event {
            Event::Found(outcome) => self.give(outcome.clone()),
            Event::Attempted(attempt) => {
                self.so_far().attempts.push(attempt.clone());
                if self.is_verbose {
                    note(attempt);
                }
            }
            Event::WorkerFailed(message) => {
                self.so_far().failures.push(message.to_owned());
                self.warn(format_args!("warning: a worker failed: {}", printable(message)));
            }
            Event::Analysed { components, pairs, .. } if self.is_verbose => {
                note(format_args!("analysis: {pairs} dependency pairs in {components} components"));
            }
            _ => {}
        }
    }

    pub fn warn(&self, warning: impl Display) {
        if !self.is_quiet {
            note(warning);
        }
    }

    /// Prints `outcome` and exits.
    pub fn give(&self, mut outcome: Outcome) -> ! {
        self.claim();
        if let (true, Verdict::Maybe(reason)) = (self.is_conversion, &outcome.verdict) {
            refuse_conversion(reason)
        }
        outcome.seconds = self.started.elapsed().as_secs_f64();
        if self.is_quiet && self.format == Format::Text {
            print_and_exit(|out| writeln!(out, "{}", outcome.verdict.answer()))
        }
        print_and_exit(|out| outcome.write(self.format, out))
    }

    /// Prints `text` in place of an answer, and exits.
    pub fn print(&self, text: impl Display) -> ! {
        self.claim();
        print_and_exit(|out| write!(out, "{text}"))
    }

    /// Prints `error` and exits.
    pub fn fail(&self, error: impl Display) -> ! {
        self.claim();
        complain(error)
    }

    /// Returns only on the first thread to call it. That thread ends the process.
    fn claim(&self) {
        while self.is_given.swap(true, Ordering::SeqCst) {
            thread::park();
        }
    }

    fn so_far(&self) -> MutexGuard<'_, Outcome> {
        self.so_far.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Writes to standard output and exits. A reader that has lost interest is no error.
pub fn print_and_exit(print: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> ! {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    match print(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            complain(format_args!("error: cannot write the answer: {error}"))
        }
        _ => process::exit(0),
    }
}

fn refuse_conversion(reason: &Reason) -> ! {
    match reason {
        Reason::Timeout => complain("error: time ran out before the problem was converted"),
        Reason::Cancelled => complain("error: a signal came before the problem was converted"),
        _ => complain(format_args!("error: the problem cannot be converted: {reason}")),
    }
}

fn complain(error: impl Display) -> ! {
    note(error);
    process::exit(FAILURE)
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
fn note(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
