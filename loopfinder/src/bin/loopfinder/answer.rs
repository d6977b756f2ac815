//! Ends the process with exactly one answer or error, on time, whichever thread gets there first.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{process, thread};

use loopfinder::{Event, Format, Outcome, Reason, Verdict};

use crate::arguments::Arguments;
use crate::monitor::Monitor;
use crate::system::on_signal;
use crate::terminal::{note, paint_answer};

pub const FAILURE: i32 = 2;
const BUFFER_BYTES: usize = 64 << 10;

/// After the deadline, the search has this long to end by itself.
pub const SEARCH_GRACE: Duration = Duration::from_millis(20);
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
    is_given: AtomicBool,
    pub monitor: Monitor,
}

impl Answer {
    pub fn new(arguments: &Arguments, started: Instant) -> Arc<Self> {
        Arc::new(Self {
            started,
            format: arguments.format(),
            is_conversion: arguments.convert.is_some(),
            is_quiet: arguments.quiet,
            is_given: AtomicBool::new(false),
            monitor: Monitor::new(arguments.quiet, arguments.verbose),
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
        let _ = thread::Builder::new().spawn(move || self.give(self.monitor.cut_short(reason)));
        fail_unless_ended(FAILURE, complaint)
    }

    /// Follows the search, and answers as soon as it has a loop.
    pub fn observe(&self, event: Event) {
        match event {
            Event::Found(outcome) => self.give(outcome.clone()),
            _ => self.monitor.observe(event),
        }
    }

    /// Prints `outcome` and exits.
    pub fn give(&self, mut outcome: Outcome) -> ! {
        self.claim();
        if let (true, Verdict::Maybe(reason)) = (self.is_conversion, &outcome.verdict) {
            refuse_conversion(reason)
        }
        outcome.seconds = self.started.elapsed().as_secs_f64();
        if self.format != Format::Text {
            print_and_exit(|out| outcome.write(self.format, out))
        }
        let answer = outcome.verdict.answer();
        print_and_exit(|out| {
            writeln!(out, "{}", paint_answer(answer, 0))?;
            if self.is_quiet {
                return Ok(());
            }
            outcome.write(Format::Text, Skip { bytes: answer.len() + 1, out })
        })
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
        self.monitor.hide_progress();
    }
}

/// Leaves out the start of a report, in whose place the caller has written something.
pub struct Skip<W> {
    pub bytes: usize,
    pub out: W,
}

impl<W: Write> Write for Skip<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let skipped = self.bytes.min(bytes.len());
        self.bytes -= skipped;
        self.out.write_all(&bytes[skipped..]).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Writes to standard output and flushes it, or exits with `code`. A reader that has lost interest
/// is no error.
pub fn print(code: i32, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => exit_with(code, format_args!("error: cannot write the answer: {error}")),
    }
}

pub fn print_and_exit(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> ! {
    print(FAILURE, write);
    process::exit(0)
}

/// Gives the other threads a moment to end the process, and then ends it with `complaint`.
pub fn fail_unless_ended(code: i32, complaint: &'static str) -> ! {
    thread::sleep(WRITING_GRACE);
    let _ = thread::Builder::new().spawn(move || exit_with(code, complaint));
    thread::sleep(COMPLAINT_GRACE);
    process::exit(code)
}

fn refuse_conversion(reason: &Reason) -> ! {
    match reason {
        Reason::Timeout => complain("error: time ran out before the problem was converted"),
        Reason::Cancelled => complain("error: a signal came before the problem was converted"),
        _ => complain(format_args!("error: the problem cannot be converted: {reason}")),
    }
}

pub fn complain(error: impl Display) -> ! {
    exit_with(FAILURE, error)
}

fn exit_with(code: i32, error: impl Display) -> ! {
    note(error);
    process::exit(code)
}
