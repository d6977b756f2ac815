//! One of many problems in a process. It is read and searched on a thread of its own, so that it
//! can be answered on time whatever that thread does.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use loopfinder::{Cancel, Event, Outcome, Reason, Search, Unsupported};
use tpdb_input::{Format, Problem};

use crate::answer::SEARCH_GRACE;
use crate::collection::category_of;
use crate::monitor::{Monitor, lock};
use crate::record::{Record, Refusal};
use crate::settings::Settings;

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;
/// How long the next problem waits for the cores and the memory of the last.
const WINDING_DOWN: Duration = Duration::from_secs(1);

pub enum Input {
    File(PathBuf),
    Text(String),
}

/// A problem, and how to search it.
pub struct Query {
    pub input: Input,
    pub format: Option<Format>,
    pub settings: Settings,
}

pub struct Run {
    pub monitor: Monitor,
    cancel: Cancel,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The first that the thread came to.
    result: Option<Result<Outcome, Refusal>>,
    is_working: bool,
    is_abandoned: bool,
}

impl Run {
    pub fn new(monitor: Monitor) -> Arc<Self> {
        let (cancel, state, changed) = Default::default();
        Arc::new(Self { monitor, cancel, state, changed })
    }

    /// Makes [`answer`](Self::answer) return at once, whether or not it has been called yet.
    pub fn cancel(&self) {
        let _state = lock(&self.state);
        self.cancel.cancel();
        self.changed.notify_all();
    }

    /// Cancels, and cuts [`wind_down`](Self::wind_down) short too, as the process is to end.
    pub fn abandon(&self) {
        lock(&self.state).is_abandoned = true;
        self.cancel();
    }

    /// Returns at the first of a loop, the end of the search, the time limit and cancellation.
    pub fn answer(self: &Arc<Self>, mut query: Query) -> Record {
        let started = Instant::now();
        if let (Input::File(path), None) = (&query.input, &query.settings.category) {
            query.settings.category = category_of(path);
        }
        let category = query.settings.category.clone();
        let patience = query.settings.timeout.saturating_add(SEARCH_GRACE);
        if !self.cancel.is_cancelled() {
            self.start(query, started);
        }
        self.wait(patience, |state| state.result.is_some() || self.cancel.is_cancelled());
        let reason = if self.cancel.is_cancelled() { Reason::Cancelled } else { Reason::Timeout };
        let result = lock(&self.state).result.take();
        let mut result = result.unwrap_or_else(|| Ok(self.monitor.cut_short(reason)));
        self.cancel.cancel();
        self.monitor.hide_progress();
        if let Ok(outcome) = &mut result {
            outcome.seconds = started.elapsed().as_secs_f64();
        }
        Record { category, warnings: self.monitor.warnings(), result }
    }

    /// Waits for the thread to end. One that is stuck, as in reading a pipe, is left behind.
    pub fn wind_down(&self) {
        self.wait(WINDING_DOWN, |state| !state.is_working || state.is_abandoned);
    }

    fn start(self: &Arc<Self>, query: Query, started: Instant) {
        let run = Arc::clone(self);
        let work = move || {
            let result = catch_unwind(AssertUnwindSafe(|| run.search(query, started)));
            run.end(result.unwrap_or_else(|_| Ok(run.monitor.cut_short(Reason::WorkerFailed))));
        };
        lock(&self.state).is_working = true;
        if let Err(error) = thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
            self.end(Err(Refusal::Other(format!("cannot start the search: {error}"))));
        }
    }

    fn search(&self, query: Query, started: Instant) -> Result<Outcome, Refusal> {
        let decline = |kind| Outcome::maybe(Reason::Unsupported(kind));
        let Query { input, format, settings } = query;
        let read = match input {
            Input::File(path) => Problem::read(path, format),
            Input::Text(text) => Problem::parse(text, "problem", format),
        };
        let problem = match read {
            Ok(problem) => problem,
            Err(error) => {
                let kind = error.unsupported().cloned().map(Unsupported::Input);
                return kind.map(decline).ok_or(Refusal::Input(error));
            }
        };
        self.monitor.has_read(&problem);
        let problem = match settings.impose(problem) {
            Ok(problem) => problem,
            Err(conflict) => {
                let kind = conflict.unsupported().cloned();
                return kind.map(decline).ok_or_else(|| Refusal::Other(conflict.to_string()));
            }
        };
        let search = settings
            .configure(Search::new(&problem))
            .timeout(settings.timeout.saturating_sub(started.elapsed()))
            .cancel(&self.cancel)
            .observe(|event| match event {
                Event::Found(outcome) => self.settle(Ok(outcome.clone())),
                _ => self.monitor.observe(event),
            });
        Ok(search.run())
    }

    fn settle(&self, result: Result<Outcome, Refusal>) {
        lock(&self.state).result.get_or_insert(result);
        self.changed.notify_all();
    }

    fn end(&self, result: Result<Outcome, Refusal>) {
        lock(&self.state).is_working = false;
        self.settle(result);
    }

    fn wait(&self, patience: Duration, is_done: impl Fn(&State) -> bool) {
        drop(self.changed.wait_timeout_while(lock(&self.state), patience, |it| !is_done(it)));
    }
}
