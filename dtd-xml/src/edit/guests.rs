//! Elements that came from other files, which a save does not write.

use std::path::Path;

use dtd_core::internal::wording::quoted;
use foldhash::{HashMap, HashSet};

use super::map::Map;
use super::matching::Matching;
use super::prints::Prints;
use crate::Error;

/// Fails with a new element that has the name of one that is gone from another file. It may be that
/// one, moved and changed, and writing it here would quietly cut the document off from that file.
pub(super) fn check_none_is_rewritten(
    map: &Map,
    old: &Prints,
    new: &Prints,
    matching: &Matching,
) -> Result<(), (Error, usize)> {
    if map.guests().next().is_none() {
        return Ok(());
    }
    let kept = HashSet::from_iter((0..new.len()).filter_map(|node| matching.origin(node)));
    let gone = map.guests().filter(|(origin, _)| !kept.contains(origin));
    let files = HashMap::from_iter(gone.map(|(origin, file)| (old.id(origin), file)));
    let mut added = (0..new.len()).filter(|&node| matching.origin(node).is_none());
    added.try_for_each(|node| {
        let Some(file) = files.get(&new.id(node)) else { return Ok(()) };
        let cure = "if this element is new, save the removal of the old one first";
        Err((changed_inside(file).with_help(cure), node))
    })
}

pub(super) fn changed_inside(file: &Path) -> Error {
    let file = quoted(&file.file_name().unwrap_or(file.as_os_str()).to_string_lossy());
    Error::usage(format!("there is a change to what came from the file {file}"))
        .with_help("edit that file by itself, or write the document anew with `write_xml_with`")
}
