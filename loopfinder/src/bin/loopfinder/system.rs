//! What the operating system has to say: signals, and how much memory there is.

use std::{fs, io};

/// Calls `handler` on a thread of its own at the first SIGINT or SIGTERM.
#[cfg(unix)]
pub fn on_signal(handler: impl FnOnce() + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    let wait = move || signals.forever().next().map(|_| handler());
    std::thread::Builder::new().spawn(wait).map(drop)
}

#[cfg(not(unix))]
pub fn on_signal(_: impl FnOnce() + Send + 'static) -> io::Result<()> {
    Ok(())
}

/// The bytes for this many workers, if the user does not say. The budget is held by estimates, so it
/// stays well below what would get the process killed.
pub fn default_memory(jobs: usize) -> usize {
    let wanted = (jobs.max(2) as u64) << 30;
    // Reserved address space is much more than the memory in use.
    let limits = [address_space().map(|it| it / 3), usable_memory().map(|it| it / 2)];
    limits.into_iter().flatten().fold(wanted, u64::min).try_into().unwrap_or(usize::MAX)
}

#[cfg(unix)]
fn address_space() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::As).current
}

#[cfg(not(unix))]
fn address_space() -> Option<u64> {
    None
}

/// On Linux, the least of the machine's memory and the limits of our control groups.
fn usable_memory() -> Option<u64> {
    let number = |text: &str| text.split_whitespace().find_map(|word| word.parse::<u64>().ok());
    let machine = number(&fs::read_to_string("/proc/meminfo").ok()?)? << 10;
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
    let limits = std::path::Path::new(own).ancestors().filter_map(|group| {
        number(&fs::read_to_string(format!("/sys/fs/cgroup{}/memory.max", group.display())).ok()?)
    });
    Some(limits.fold(machine, u64::min))
}
