//! Follows a path one name at a time, so that the caller decides which names are looked at.

use std::ffi::OsString;
use std::path::{self, Component, Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The absolute path, without links or `..`, that `path` leads to if `target_of` tells which names
/// are links. `None` for a loop. The only call to the system is for the working folder.
pub(super) fn follow(
    path: &Path,
    mut target_of: impl FnMut(&Path) -> Option<PathBuf>,
) -> Option<PathBuf> {
    let reversed = |path: &Path| Vec::from_iter(path.iter().rev().map(OsString::from));
    let mut pending = reversed(&path::absolute(Path::new(".").join(path)).ok()?);
    let (mut reached, mut links) = (PathBuf::new(), 0);
    while let Some(name) = pending.pop() {
        match Path::new(&name).components().next()? {
            Component::CurDir => {}
            Component::ParentDir => _ = reached.pop(),
            Component::Prefix(_) | Component::RootDir => reached.push(name),
            Component::Normal(_) => {
                reached.push(name);
                if let Some(target) = target_of(&reached) {
                    links = Some(links + 1).filter(|&links| links <= MOST_LINKS)?;
                    reached.pop();
                    pending.extend(reversed(&target));
                }
            }
        }
    }
    Some(reached)
}

/// The symbolic links that decide where `path` leads.
pub fn links_on_the_way_to(path: &Path) -> Vec<PathBuf> {
    let mut links = Vec::new();
    follow(path, |name| name.read_link().ok().inspect(|_| links.push(name.to_owned())));
    links
}

/// Where `path` leads, whether or not there is a file at the end.
pub fn real_path(path: &Path) -> Option<PathBuf> {
    follow(path, |name| name.read_link().ok())
}
