//! The elements that become rows.

use dtd_core::internal::wording::{alternatives, did_you_mean};
use dtd_core::model::{Content, Element};
use dtd_core::{Dtd, Error};

const MOST_ROOTS: usize = 3;

/// The elements with these `names`, each once.
pub(super) fn named<'a>(dtd: &'a Dtd, names: &[String]) -> Result<Vec<&'a Element>, Error> {
    if names.is_empty() {
        return Err(
            Error::usage("no record is named with `--record NAME`").with_optional_help(likely(dtd))
        );
    }
    let mut records: Vec<&Element> = Vec::new();
    for name in names {
        let record = dtd.element(name).ok_or_else(|| {
            let near = did_you_mean(name, dtd.elements().map(|element| &*element.name));
            Error::usage(format!("the DTD declares no element `{name}`"))
                .with_optional_help(near.or_else(|| likely(dtd)))
        })?;
        if records.iter().all(|earlier| earlier.id != record.id) {
            records.push(record);
        }
    }
    Ok(records)
}

/// Help that names what repeats nearest to each likely root, and the root itself.
fn likely(dtd: &Dtd) -> Option<String> {
    let roots =
        Vec::from_iter(dtd.likely_roots().into_iter().take(MOST_ROOTS).map(|(root, _)| root));
    let mut repeated: Vec<&Element> = Vec::new();
    for record in roots.iter().flat_map(|root| repeated_in(dtd, root)) {
        if repeated.iter().all(|earlier| earlier.id != record.id) {
            repeated.push(record);
        }
    }
    let listed = |all: &[&Element]| alternatives(all.iter().map(|it| format!("`{}`", it.name)));
    let whole = format!(
        "{} for a row from each document",
        listed(roots.first().map(std::slice::from_ref)?)
    );
    Some(match repeated.is_empty() {
        true => format!("try {whole}"),
        false => format!("try {}; or {whole}", listed(&repeated)),
    })
}

/// The children of `root` that repeat or, if none does, those of its children.
fn repeated_in<'a>(dtd: &'a Dtd, root: &'a Element) -> Vec<&'a Element> {
    let repeated = |parent: &'a Element| {
        let (occurrences, is_list) =
            (parent.occurrences(), matches!(parent.content, Content::Children(_)));
        let children = parent.children().into_iter();
        children
            .filter(move |child| is_list && occurrences[child].repeats())
            .map(|child| &dtd[child])
    };
    let mut found = Vec::from_iter(repeated(root));
    if found.is_empty() {
        found.extend(root.children().into_iter().flat_map(|child| repeated(&dtd[child])));
    }
    found.retain(|element| element.is_declared() && element.id != root.id);
    found
}
