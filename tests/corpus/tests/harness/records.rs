//! Outcomes that are on record in a file beside the manifest, a paragraph each.

use std::fs;
use std::path::Path;
use std::sync::Mutex;

/// With `UPDATE_GOLDEN` set, `entry` takes the place of the one that has its first line.
pub fn assert_recorded(file: &str, entry: &str) {
    static FILES: Mutex<()> = Mutex::new(());
    let _alone = FILES.lock();
    let (path, entry) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(file), entry.trim());
    let text = fs::read_to_string(&path).unwrap();
    let mut entries = Vec::from_iter(text.trim().split_terminator("\n\n"));
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        entries.retain(|old| old.lines().next() != entry.lines().next());
        entries.push(entry);
        entries.sort_unstable();
        fs::write(path, entries.join("\n\n") + "\n").unwrap();
    }
    assert!(entries.contains(&entry), "{file} lacks:\n{entry}");
}
