//! Several files or a folder: a row for each problem as it ends, and a summary.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Instant;
use std::{fmt, process};

use loopfinder::{Cancel, Format, Outcome, Verdict};
use serde_json::json;
use tpdb_input::printable;

use crate::answer::{FAILURE, complain, fail_unless_ended, print};
use crate::arguments::Arguments;
use crate::collection::{EXTENSIONS, collect};
use crate::monitor::{Monitor, lock};
use crate::record::{Record, Refusal};
use crate::run::{Input, Query, Run};
use crate::settings::Settings;
use crate::system::on_signal;
use crate::terminal::{note, paint_answer};

/// Apart from a bad file's code, so that a script can tell whether the run is complete.
const UNFINISHED: i32 = 3;

pub fn solve(arguments: &Arguments) -> ! {
    let started = Instant::now();
    let files = own_files(arguments);
    let interrupt = Interrupt::on_signal();
    let mut summary = Summary { started, problems: files.len(), no: 0, maybe: 0, errors: 0 };
    let mut last: Option<Arc<Run>> = None;
    for (index, (path, fault)) in files.into_iter().enumerate() {
        last.inspect(|run| run.wind_down());
        let run = Run::new(Monitor::new(arguments.quiet, arguments.verbose));
        if !interrupt.admits(&run) {
            break;
        }
        let mut record = fault.map(Record::refusal).unwrap_or_else(|| {
            let settings = Settings { shard: None, ..arguments.settings.clone() };
            let label = format!("[{}/{}] ", index + 1, summary.problems);
            run.monitor.show_progress(label, Instant::now(), settings.timeout);
            run.answer(Query { input: Input::File(path.clone()), format: None, settings })
        });
        if let (Ok(outcome), Some(target)) = (&record.result, answer_file(&path, arguments))
            && let Err(error) = save(outcome, arguments.format(), &target)
        {
            record = Record::refusal(format!("cannot write {}: {error}", target.display()));
        }
        print(UNFINISHED, |out| match arguments.format() {
            Format::Json => record.write_json(&[("file", json!(path.to_string_lossy()))], out),
            _ => write_row(&path, &record, out),
        });
        summary.count(&record);
        last = Some(run);
    }
    match arguments.format() {
        _ if arguments.quiet => {}
        Format::Json => note(&summary),
        _ => print(UNFINISHED, |out| writeln!(out, "{summary}")),
    }
    process::exit(summary.exit_code())
}

/// The files of this shard. Exits if the whole has none, or if answers would overwrite each other.
fn own_files(arguments: &Arguments) -> Vec<(PathBuf, Option<String>)> {
    let files = collect(&arguments.files);
    if files.is_empty() {
        let extensions = EXTENSIONS.join(", .");
        complain(format_args!("error: found no problem file (.{extensions}) in the folders given"));
    }
    let mut sources = HashMap::new();
    for path in files.keys() {
        if let Some(other) = answer_file(path, arguments).and_then(|it| sources.insert(it, path)) {
            let both = format!("{} and {}", other.display(), path.display());
            complain(format_args!(
                "error: {} would share a file in --output-dir",
                printable(&both)
            ));
        }
    }
    let shard = arguments.settings.shard.unwrap_or_default();
    files.into_iter().enumerate().filter(|it| shard.owns(it.0)).map(|it| it.1).collect()
}

/// The problem's whole path is repeated below `--output-dir`, as base names recur.
fn answer_file(problem: &Path, arguments: &Arguments) -> Option<PathBuf> {
    let mut path = arguments.output_dir.clone()?;
    path.extend(problem.components().filter(|it| matches!(it, Component::Normal(_))));
    path.as_mut_os_string().push(format!(".{}", arguments.extension()));
    Some(path)
}

fn save(outcome: &Outcome, format: Format, path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut out = BufWriter::new(File::create(path)?);
    outcome.write(format, &mut out)?;
    out.flush()
}

fn write_row(path: &Path, record: &Record, out: &mut dyn Write) -> io::Result<()> {
    let (answer, time, detail) = match &record.result {
        Ok(outcome) => {
            (outcome.verdict.answer(), format!("{:.2} s", outcome.seconds), gist(outcome))
        }
        Err(refusal) => ("ERROR", "-".to_owned(), cause(refusal)),
    };
    let category = record.category.as_ref().map_or(String::new(), |name| format!("  [{name}]"));
    let rest = format!("{}{category}  {detail}", path.display());
    writeln!(out, "{} {time:>8}  {}", paint_answer(answer, "MAYBE".len()), printable(&rest))
}

fn gist(outcome: &Outcome) -> String {
    match &outcome.verdict {
        Verdict::No(witness) => {
            let steps = witness.steps().len();
            let unit = if steps == 1 { "step" } else { "steps" };
            format!("a loop of {steps} {unit}")
        }
        Verdict::Maybe(reason) => reason.to_string(),
    }
}

fn cause(refusal: &Refusal) -> String {
    let place = refusal.place().map(|it| format!("line {}, column {}: ", it.line(), it.column()));
    place.unwrap_or_default() + &refusal.message()
}

/// Carries a signal to the current problem, and keeps the later ones from starting.
#[derive(Default)]
struct Interrupt {
    signal: Cancel,
    current: Mutex<Option<Arc<Run>>>,
}

impl Interrupt {
    fn on_signal() -> Arc<Self> {
        let interrupt = Arc::new(Self::default());
        let it = Arc::clone(&interrupt);
        let handler = move || {
            it.signal.cancel();
            lock(&it.current).iter().for_each(|run| run.abandon());
            fail_unless_ended(UNFINISHED, "error: a signal came before the summary was written")
        };
        if let Err(error) = on_signal(handler) {
            note(format_args!("warning: a signal will end the run without a summary: {error}"));
        }
        interrupt
    }

    fn admits(&self, run: &Arc<Run>) -> bool {
        *lock(&self.current) = Some(Arc::clone(run));
        !self.signal.is_cancelled()
    }
}

struct Summary {
    started: Instant,
    problems: usize,
    no: usize,
    maybe: usize,
    errors: usize,
}

impl Summary {
    fn count(&mut self, record: &Record) {
        match record.result.as_ref().map(|outcome| &outcome.verdict) {
            Ok(Verdict::No(_)) => self.no += 1,
            Ok(Verdict::Maybe(_)) => self.maybe += 1,
            Err(_) => self.errors += 1,
        }
    }

    fn untried(&self) -> usize {
        self.problems - self.no - self.maybe - self.errors
    }

    fn exit_code(&self) -> i32 {
        match (self.untried(), self.errors) {
            (0, 0) => 0,
            (0, _) => FAILURE,
            _ => UNFINISHED,
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { started, problems, no, maybe, errors } = self;
        let unit = if *problems == 1 { "problem" } else { "problems" };
        let seconds = started.elapsed().as_secs_f64();
        write!(out, "{problems} {unit} in {seconds:.2} s: {no} NO, {maybe} MAYBE, {errors} ERROR")?;
        match self.untried() {
            0 => Ok(()),
            left => write!(out, ", {left} not tried"),
        }
    }
}
