//! Writes a file so that it is never seen half written.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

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
    let temporary = path.with_file_name(format!(".dtd-{process}-{count}.tmp"));
    let file = File::create_new(&temporary)?;
    fill(file, write, old).and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| {
        let _best_effort = fs::remove_file(&temporary);
    })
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
