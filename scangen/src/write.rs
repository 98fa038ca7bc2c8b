//! Writes a file so that nobody sees half of it.

use std::path::Path;
use std::{fs, io, process};

/// Replaces the file at `path` by `text`. If that is what it holds, it is not touched.
pub fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let path = fs::canonicalize(path).unwrap_or(path.to_owned());
    let mut temporary = path.clone().into_os_string();
    temporary.push(format!(".{}.tmp", process::id()));
    fs::write(&temporary, text)
        .and_then(|()| {
            old.map_or(Ok(()), |old| {
                fs::set_permissions(&temporary, old.permissions())
            })
        })
        .and_then(|()| fs::rename(&temporary, &path))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
}
