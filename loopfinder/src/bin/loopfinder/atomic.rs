//! Replaces a file in one step, so that neither a reader nor a kill finds it half written.

use std::fs::File;
use std::io::Result;
use std::path::Path;

use tempfile::{Builder, TempPath};

/// Lets `fill` write a new file in the folder `scratch`, which then takes the place of `path`. Both
/// must be on one file system. `fill` may be called again with another file.
pub fn replace<T>(path: &Path, scratch: &Path, fill: impl Fn(&File) -> Result<T>) -> Result<T> {
    let (draft, value) = match fill_unnamed(scratch, &fill)? {
        Some(filled) => filled,
        None => {
            // Unlike a plain temporary file, this one has the permissions of any new file.
            let draft = Builder::new().make_in(scratch, |path| File::create_new(path))?;
            let value = fill(draft.as_file())?;
            (draft.into_temp_path(), value)
        }
    };
    draft.persist(path)?;
    Ok(value)
}

/// Fills a file that gets its name only when it is whole, so that a kill leaves no half of it even
/// in `scratch`. It is `None` where the system cannot do that.
#[cfg(target_os = "linux")]
fn fill_unnamed<T>(
    scratch: &Path,
    fill: impl Fn(&File) -> Result<T>,
) -> Result<Option<(TempPath, T)>> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let Ok(file) = open(scratch, flags, Mode::from(0o666)).map(File::from) else { return Ok(None) };
    let value = fill(&file)?;
    let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
    let link = |path: &Path| Ok(linkat(CWD, &handle, CWD, path, AtFlags::SYMLINK_FOLLOW)?);
    Ok(Builder::new().make_in(scratch, link).ok().map(|draft| (draft.into_temp_path(), value)))
}

#[cfg(not(target_os = "linux"))]
fn fill_unnamed<T>(_: &Path, _: impl Fn(&File) -> Result<T>) -> Result<Option<(TempPath, T)>> {
    Ok(None)
}
