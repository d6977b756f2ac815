//! Stopping searches from another thread.

use super::error::{LOOPFINDER_ERROR_NULL, LOOPFINDER_OK, Status};

/// Stops the searches that it is given to.
pub struct Cancel(pub(super) crate::Cancel);

/// A handle that has not been cancelled. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_cancel_new() -> Box<Cancel> {
    Box::new(Cancel(crate::Cancel::new()))
}

/// Asks every search with this handle to stop, be it running or still to come, and returns at once.
/// It cannot be undone. Any thread may call it, and so may a progress callback or a signal handler.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_cancel_request(cancel: Option<&Cancel>) -> Status {
    let Some(cancel) = cancel else { return LOOPFINDER_ERROR_NULL };
    cancel.0.cancel();
    LOOPFINDER_OK
}

/// Frees a cancel handle.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_cancel_free(cancel: Option<Box<Cancel>>) {
    drop(cancel);
}
