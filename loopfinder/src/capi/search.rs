//! Running a search.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::sync::{Mutex, Once, PoisonError};

use super::boundary::{create, guard, required};
use super::cancel::Cancel;
use super::error::{Error, LOOPFINDER_ERROR_CONFLICT, Status};
use super::event::Event;
use super::options::Options;
use super::problem::Problem;
use super::result::SearchResult;
use crate::{Answer, Conclusion, Proofs, Reason, Unsupported};

/// Is told each event of a search, on the worker where it happens. The calls for one search never
/// overlap, and none comes after it has returned. The worker waits meanwhile.
///
/// It may call any function of this library. It must return: no exception, and no `longjmp`.
// With "C", an exception that came all the same would be undefined behaviour.
pub type Progress = Option<unsafe extern "C-unwind" fn(event: &Event, user_data: *mut c_void)>;

struct Listener {
    progress: Progress,
    user_data: *mut c_void,
}

// SAFETY: the caller of the search lets any thread call `progress` with `user_data`.
unsafe impl Send for Listener {}

impl Listener {
    fn tell(&self, event: crate::Event) {
        if let Some(progress) = self.progress {
            // SAFETY: the caller of the search owes a function of this type that takes `user_data`.
            unsafe { progress(&event.into(), self.user_data) }
        }
    }
}

/// Otherwise each `dlclose` would lose the compiled constraints, and leak checkers would report them.
fn release_cache_at_exit() {
    unsafe extern "C" {
        safe fn atexit(handler: extern "C" fn()) -> c_int;
    }
    extern "C" fn release() {
        crate::engines::sweep::release_cache();
    }
    static REGISTERED: Once = Once::new();
    REGISTERED.call_once(|| _ = atexit(release));
}

fn search(
    problem: &Problem,
    options: &Options,
    cancel: Option<&Cancel>,
    listener: Listener,
) -> Result<Conclusion, Error> {
    let decline = |kind: &Unsupported| Conclusion {
        is_about_loops: options.proofs() == Proofs::Loops,
        ..Conclusion::new(Answer::Maybe(Reason::Unsupported(kind.clone())))
    };
    options.check()?;
    let problem = match problem.read.as_ref().map(|it| options.impose(it)) {
        Ok(Ok(problem)) => problem,
        Ok(Err(conflict)) => {
            let refusal = || Error::new(LOOPFINDER_ERROR_CONFLICT, &conflict);
            return conflict.unsupported().map(decline).ok_or_else(refusal);
        }
        Err(kind) => return Ok(decline(kind)),
    };
    release_cache_at_exit();
    let listener = Mutex::new(listener);
    let search = options
        .search(&problem)
        .cancel(&cancel.map(|it| it.0.clone()).unwrap_or_default())
        .observe(|event| listener.lock().unwrap_or_else(PoisonError::into_inner).tell(event));
    Ok(search.prove())
}

/// Searches `problem` until there is a proof or a reason to stop, and makes a new `*result`. No
/// thread outlives the call.
///
/// `options`, `cancel` and `progress` may each be NULL. With neither a time limit nor `cancel`, the
/// search may never end. `user_data` is only passed on to `progress`.
///
/// A search that is cancelled, runs out of time or meets an unsupported problem has not failed: it
/// gives LOOPFINDER_OK, and the result has the reason.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn loopfinder_search(
    problem: Option<&Problem>,
    options: Option<&Options>,
    cancel: Option<&Cancel>,
    progress: Progress,
    user_data: *mut c_void,
    result: Option<&mut MaybeUninit<*mut SearchResult>>,
    error: Option<&mut MaybeUninit<*mut Error>>,
) -> Status {
    let run = || {
        let (problem, listener) = (required(problem, "problem")?, Listener { progress, user_data });
        search(problem, options.unwrap_or(&Options::default()), cancel, listener).map(SearchResult)
    };
    guard(error, || create(result, "result", run))
}
