//! Which elements get a type.

use dtd_core::Dtd;
use dtd_core::model::{Content, Element, ElementId};

/// What `roots` can reach or, without any, every declared element: the declared ones in their
/// order, then those that a model only names.
pub(super) fn elements<'a>(dtd: &'a Dtd, roots: &[ElementId]) -> Vec<&'a Element> {
    let every = || dtd.elements().map(|element| element.id);
    let mut reached = vec![false; dtd.named_elements().len()];
    let mut has_all = roots.is_empty();
    let mut pending: Vec<ElementId> = if has_all { every().collect() } else { roots.to_vec() };
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut reached[id.index()], true) {
            continue;
        }
        if matches!(dtd[id].content, Content::Any) && !std::mem::replace(&mut has_all, true) {
            pending.extend(every());
        }
        pending.extend(dtd[id].children().into_iter().filter(|child| !reached[child.index()]));
    }
    in_order(dtd).filter(|element| reached[element.id.index()]).collect()
}

pub(super) fn in_order(dtd: &Dtd) -> impl Iterator<Item = &Element> {
    dtd.elements().chain(dtd.named_elements().iter().filter(|element| !element.is_declared()))
}
