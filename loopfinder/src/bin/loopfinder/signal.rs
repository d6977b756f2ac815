//! SIGINT and SIGTERM, and how the process ends after one.

use std::{io, process};

/// Whether a person has pressed Ctrl-C, as opposed to a program that sent a signal.
#[cfg(unix)]
static IS_CTRL_C: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

/// Calls `handler` on a thread of its own at the first SIGINT or SIGTERM.
#[cfg(unix)]
pub fn on_signal(handler: impl FnOnce() + Send + 'static) -> io::Result<()> {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::SignalsInfo;
    use signal_hook::iterator::exfiltrator::WithOrigin;
    use signal_hook::low_level::siginfo::Cause;

    let mut signals = SignalsInfo::<WithOrigin>::new([SIGINT, SIGTERM])?;
    let wait = move || {
        let Some(origin) = signals.forever().next() else { return };
        // The kernel sends a terminal's signal, but a wrapper such as `sudo` may pass it on.
        let is_from_terminal = origin.cause == Cause::Kernel || io::stdout().is_terminal();
        let is_ctrl_c = origin.signal == SIGINT && is_from_terminal;
        IS_CTRL_C.store(is_ctrl_c, std::sync::atomic::Ordering::SeqCst);
        handler();
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}

#[cfg(not(unix))]
pub fn on_signal(_: impl FnOnce() + Send + 'static) -> io::Result<()> {
    Ok(())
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
