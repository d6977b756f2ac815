//! SIGINT and SIGTERM, and how the process ends after one.

use std::time::Instant;
use std::{io, process, thread};

/// Whether a person has pressed Ctrl-C, as opposed to a program that sent a signal.
#[cfg(unix)]
static IS_CTRL_C: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

/// Linux lets a socket's time limit run over by up to an eighth, so a long wait is made of short ones.
#[cfg(unix)]
const LONGEST_WAIT: std::time::Duration = std::time::Duration::from_millis(200);

/// What a thread that waits for a signal was woken by.
pub enum Waking {
    Signal,
    Deadline,
}

/// Calls `handler` on a thread of its own at the first SIGINT or SIGTERM.
pub fn on_signal(handler: impl FnOnce() + Send + 'static) -> io::Result<()> {
    on_signal_or(None, |_| handler())
}

/// The same, but at `deadline` if no signal has come by then.
#[cfg(unix)]
pub fn on_signal_or(
    deadline: Option<Instant>,
    handler: impl FnOnce(Waking) + Send + 'static,
) -> io::Result<()> {
    use std::io::{IsTerminal, Read};
    use std::os::unix::net::UnixStream;

    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::backend::SignalDelivery;
    use signal_hook::iterator::exfiltrator::WithOrigin;
    use signal_hook::low_level::siginfo::Cause;

    // Each signal sends a byte through this socket, and reading a socket can have a time limit.
    let (read, write) = UnixStream::pair()?;
    let mut signals =
        SignalDelivery::with_pipe(read, write, WithOrigin::default(), [SIGINT, SIGTERM])?;
    let wait = move || {
        let origin = loop {
            if let Some(origin) = signals.pending().next() {
                break origin;
            }
            let time_left = deadline.map(|it| it.saturating_duration_since(Instant::now()));
            if time_left.is_some_and(|it| it.is_zero()) {
                return handler(Waking::Deadline);
            }
            // Whatever ends the wait, the tests above tell what has happened.
            let socket = signals.get_read_mut();
            let _ = socket.set_read_timeout(time_left.map(|it| it.min(LONGEST_WAIT)));
            let _ = socket.read(&mut [0]);
        };
        // The kernel sends a terminal's signal, but a wrapper such as `sudo` may pass it on.
        let is_from_terminal = origin.cause == Cause::Kernel || io::stdout().is_terminal();
        let is_ctrl_c = origin.signal == SIGINT && is_from_terminal;
        IS_CTRL_C.store(is_ctrl_c, std::sync::atomic::Ordering::SeqCst);
        handler(Waking::Signal);
    };
    thread::Builder::new().spawn(wait).map(drop)
}

#[cfg(not(unix))]
pub fn on_signal_or(
    deadline: Option<Instant>,
    handler: impl FnOnce(Waking) + Send + 'static,
) -> io::Result<()> {
    let Some(deadline) = deadline else { return Ok(()) };
    let wait = move || {
        thread::sleep(deadline.saturating_duration_since(Instant::now()));
        handler(Waking::Deadline);
    };
    thread::Builder::new().spawn(wait).map(drop)
}

/// Ends the process with `code`, or after Ctrl-C by SIGINT: a shell leaves a loop only if its
/// command died of the signal.
pub fn exit(code: i32) -> ! {
    #[cfg(unix)]
    if IS_CTRL_C.load(std::sync::atomic::Ordering::SeqCst) {
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    }
    process::exit(code)
}
