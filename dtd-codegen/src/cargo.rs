//! What a build script does: writes the code, and tells Cargo when to run it again.
//!
//! Cargo compares only the time at which a file was changed, and follows links to find it. So it
//! misses a link that is pointed at an older file, but it does see the change to the link's folder.

use std::collections::BTreeSet;
use std::path::{self, Path, PathBuf};

use dtd_core::internal::files::links_on_the_way_to;
use dtd_core::internal::wording::printable;

use crate::{Config, Error, Generated};

pub(crate) fn write_to_out_dir(config: &Config, file_name: &Path) -> Result<(), Error> {
    let out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from).ok_or_else(|| {
        Error::usage("`OUT_DIR` is not set").with_help("outside a build script, use `generate`")
    })?;
    // Cargo would show only the one-line form.
    let generated = config.generate().inspect_err(|error| eprintln!("error: {error:#}"))?;
    for line in instructions(&generated, &out_dir) {
        println!("{line}");
    }
    generated.write(out_dir.join(file_name))
}

/// The lines for a build script to print, if its output goes to `out_dir`.
fn instructions(generated: &Generated, out_dir: &Path) -> Vec<String> {
    let mut watched: BTreeSet<PathBuf> = generated.files().iter().cloned().collect();
    let mut warnings = Vec::from_iter(generated.warnings().iter().map(ToString::to_string));
    let out_dir = out_dir.canonicalize().unwrap_or_else(|_| out_dir.to_owned());
    for entry in unsettled_entries(generated.dtd().named_paths()) {
        // Cargo looks at all that is in a folder, and the build itself changes the one around it.
        let is_watchable =
            |folder: &Path| folder.canonicalize().is_ok_and(|real| !out_dir.starts_with(real));
        if let Some(folder) = entry.parent().filter(|folder| is_watchable(folder)) {
            watched.insert(folder.to_owned());
            continue;
        }
        let (what, cure) = match entry.is_symlink() {
            true => ("is a symbolic link", "move it to a folder of its own"),
            false => ("is named in a catalog but does not exist", "create it, or remove the entry"),
        };
        warnings.push(format!(
            "{} {what}, and Cargo cannot watch it there, so every build runs this script (help: {cure})",
            entry.display()
        ));
        // A file that is missing always counts as changed.
        watched.insert(out_dir.join("always-missing"));
    }
    let reruns = watched.iter().map(|path| format!("rerun-if-changed={}", path.display()));
    let lines = reruns.chain(warnings.iter().map(|warning| format!("warning={warning}")));
    lines.map(|line| format!("cargo::{}", printable(&line))).collect()
}

/// The links and missing files among and on the way to `paths`.
fn unsettled_entries(paths: &[PathBuf]) -> BTreeSet<PathBuf> {
    let missing = paths.iter().filter(|path| !path.exists());
    let links = paths.iter().flat_map(|path| links_on_the_way_to(path));
    // A link such as `/home` or `/tmp` is the machine's, and its folder would be the whole disk.
    let is_machines = |entry: &PathBuf| entry.parent().and_then(Path::parent).is_none();
    let package = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let to_package = links_on_the_way_to(&package);
    let links = links.filter(|link| !is_machines(link) && !to_package.contains(link));
    missing.filter_map(|path| path::absolute(path).ok()).chain(links).collect()
}
