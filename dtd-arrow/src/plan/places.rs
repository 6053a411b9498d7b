//! Where in a record the DTD lets an element stand.

use dtd_core::Dtd;
use dtd_core::model::{Content, Element};
use foldhash::{HashMap, HashSet};

use super::{Path, Progress};

/// The declared elements that `parent` can hold, in the order of its model.
pub(super) fn children<'a>(dtd: &'a Dtd, parent: &Element) -> Vec<&'a Element> {
    if let Content::Any = parent.content {
        return dtd.elements().collect();
    }
    parent.children().into_iter().map(|id| &dtd[id]).filter(|child| child.is_declared()).collect()
}

/// As [`children`], each with whether it can occur more than once, as all do in `ANY`.
pub(super) fn repeating_children<'a>(dtd: &'a Dtd, parent: &Element) -> Vec<(&'a Element, bool)> {
    let occurrences = parent.occurrences();
    let repeats = |child: &Element| occurrences.get(&child.id).is_none_or(|it| it.repeats());
    children(dtd, parent).into_iter().map(|child| (child, repeats(child))).collect()
}

/// The elements that can stand at any depth beneath `parents`, nearest first.
pub(super) fn descendants<'a>(dtd: &'a Dtd, parents: &[&'a Element]) -> Vec<&'a Element> {
    let (mut found, mut seen, mut next) = (parents.to_vec(), HashSet::default(), 0);
    while let Some(parent) = found.get(next).filter(|_| seen.len() < dtd.elements().len()) {
        found.extend(children(dtd, parent).into_iter().filter(|child| seen.insert(child.id)));
        next += 1;
    }
    found.split_off(parents.len())
}

/// The places in a record that a path leads to.
pub(super) struct Places {
    /// Whether one record can have more than one.
    pub are_several: bool,
    /// How far another path has come at all of them.
    pub other: Progress,
}

/// An element is not looked for inside one that `path` has led to, but an attribute is.
pub(super) fn places(dtd: &Dtd, records: &[&Element], path: &Path, other: &Path) -> Places {
    const SEVERAL: u8 = 2;
    let (mut are_several, mut common) = (false, None);
    let mut known_children = HashMap::default();
    for record in records {
        // The ways to each state are counted as far as `SEVERAL`, so none is left more than twice.
        let (mut ways, mut total) = (HashMap::<_, u8>::default(), 0);
        let mut pending = vec![(*record, path.at_record(record.id), other.at_record(record.id), 1)];
        while let Some((element, own, others, more)) = pending.pop() {
            let count = ways.entry((element.id, own, others)).or_default();
            let more = u8::min(more, SEVERAL - *count);
            *count += more;
            if more == 0 || own == Progress::LOST {
                continue;
            }
            if path.has_arrived(own)
                && path.attribute().is_none_or(|it| element.attribute(it).is_some())
            {
                total = SEVERAL.min(total + more);
                common = Some(common.map_or(others, |common| common & others));
                if path.attribute().is_none() {
                    continue;
                }
            }
            let children = known_children
                .entry(element.id)
                .or_insert_with(|| repeating_children(dtd, element));
            pending.extend(children.iter().map(|&(child, repeats)| {
                let ways = if repeats { SEVERAL } else { more };
                (child, path.at_child(own, child.id), other.at_child(others, child.id), ways)
            }));
        }
        are_several |= total == SEVERAL;
    }
    Places { are_several, other: common.unwrap_or(Progress::LOST) }
}
