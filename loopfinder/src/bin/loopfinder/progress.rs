//! The line that shows on a terminal that a long search is alive.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{env, thread};

use crate::terminal::{erase_status, show_status};

const DELAY: Duration = Duration::from_secs(1);
const PERIOD: Duration = Duration::from_millis(200);
/// How long an answer that goes elsewhere waits for a terminal, which the user may have stopped.
const ERASING_GRACE: Duration = Duration::from_millis(30);

/// Only its own thread writes the line, so no worker waits for the terminal. Dropping erases it.
pub struct Progress {
    /// Set by the first drawing or by the drop. If the drop is first, it need not wait.
    is_claimed: Arc<AtomicBool>,
    stop: Sender<()>,
    /// Disconnects when the line is gone.
    erased: Receiver<()>,
}

impl Progress {
    /// `None` unless standard error is a terminal that can erase a line.
    pub fn start(line: impl Fn() -> String + Send + 'static) -> Option<Self> {
        if !io::stderr().is_terminal() || env::var_os("TERM").is_some_and(|it| it == "dumb") {
            return None;
        }
        let ((stop, stopped), (drawing, erased)) = (mpsc::channel(), mpsc::channel());
        let progress = Self { is_claimed: Arc::default(), stop, erased };
        let is_claimed = Arc::clone(&progress.is_claimed);
        let draw = move || {
            let lasts = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if lasts(DELAY) && !is_claimed.swap(true, Ordering::SeqCst) {
                show_status(&line());
                while lasts(PERIOD) {
                    show_status(&line());
                }
                erase_status();
            }
            drop(drawing);
        };
        thread::Builder::new().spawn(draw).ok().map(|_| progress)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        let _ = self.stop.send(());
        if self.is_claimed.swap(true, Ordering::SeqCst) {
            let patience = if io::stdout().is_terminal() { Duration::MAX } else { ERASING_GRACE };
            let _ = self.erased.recv_timeout(patience);
        }
    }
}
