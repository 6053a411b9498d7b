//! Writes a file so that it is never seen half written.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

use foldhash::HashSet;

use crate::resolve::real_path;

/// Has `write` fill the file that `path` leads to, which keeps its permissions. After an error the
/// file is as it was.
pub fn replace_file(
    path: &Path,
    write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    // A rename would replace a device or a link, where the user means what it leads to.
    let old = path.metadata().ok();
    let Some(path) = real_path(path).filter(|_| old.as_ref().is_none_or(Metadata::is_file)) else {
        return buffered(&File::create(path)?, write);
    };
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let (process, count) = (std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let stem = temporary_stem(path.file_name().unwrap_or_default());
    let temporary = path.with_file_name(format!("{stem}.{process}-{count}.tmp"));
    let file = File::create_new(&temporary)?;
    fill(file, write, old).and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| {
        let _best_effort = fs::remove_file(&temporary);
    })
}

/// Removes what a killed process has left of the files with these `names` in `folder`.
pub fn remove_unfinished<'a>(folder: &Path, names: impl Iterator<Item = &'a OsStr>) {
    let stems = HashSet::from_iter(names.map(temporary_stem));
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let parts = name.to_str().and_then(|name| name.strip_suffix(".tmp")?.rsplit_once('.'));
        if parts.is_some_and(|(stem, _)| stems.contains(stem)) {
            let _best_effort = fs::remove_file(entry.path());
        }
    }
}

/// The name itself may be too long to add to.
fn temporary_stem(name: &OsStr) -> String {
    let mut hasher = DefaultHasher::new();
    name.hash(&mut hasher);
    format!(".dtd-{:016x}", hasher.finish())
}

fn fill(
    file: File,
    write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    old: Option<Metadata>,
) -> io::Result<()> {
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only the superuser may give a file away, but an owner may keep its group.
            let _best_effort = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
        }
        file.set_permissions(old.permissions())?;
    }
    buffered(&file, write)?;
    // A full disk may show only now, and a crash must not leave the name on an empty file.
    file.sync_all()
}

fn buffered(
    file: &File,
    write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    out.flush()
}
