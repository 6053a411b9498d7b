//! Finds the parameter entities whose attributes become one shared struct.

use std::ops::Range;
use std::sync::Arc;

use dtd_core::Dtd;
use dtd_core::model::{Attribute, Presence};
use foldhash::HashMap;

const FEWEST_ATTRIBUTES: usize = 4;

/// For each entity that could be a shared struct, how many elements it is one for.
pub(super) struct Census<'a>(HashMap<&'a str, usize>);

/// Attributes that follow each other, from an entity or from none.
pub(super) struct Run {
    pub entity: Option<Arc<str>>,
    pub range: Range<usize>,
}

impl<'a> Census<'a> {
    /// Counts the whole DTD, so that `roots` changes no type's shape.
    pub fn of(dtd: &'a Dtd) -> Self {
        let mut counts = HashMap::default();
        for element in dtd.elements() {
            let mut pending = vec![(&element.attributes[..], 0)];
            while let Some((attributes, level)) = pending.pop() {
                for run in runs_at(attributes, level).filter(|run| run.len() >= FEWEST_ATTRIBUTES) {
                    if let Some(entity) = run[0].entities.get(level) {
                        *counts.entry(&**entity).or_default() += usize::from(could_be_shared(run));
                        pending.push((run, level + 1));
                    }
                }
            }
        }
        Self(counts)
    }

    /// Splits an element's attributes into shared structs, each for the outermost entity that
    /// qualifies, and single attributes. None is shared that `stays_own`.
    pub fn split(
        &self,
        attributes: &[Attribute],
        stays_own: impl Fn(&Attribute) -> bool,
    ) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut pending = vec![(0..attributes.len(), 0)];
        while let Some((range, level)) = pending.pop() {
            let mut start = range.start;
            for run in runs_at(&attributes[range], level) {
                let range = start..start + run.len();
                start = range.end;
                match run[0].entities.get(level) {
                    None => runs
                        .extend(range.map(|index| Run { entity: None, range: index..index + 1 })),
                    Some(entity)
                        if self.0.get(&**entity) > Some(&1)
                            && could_be_shared(run)
                            && !run.iter().any(&stays_own) =>
                    {
                        runs.push(Run { entity: Some(entity.clone()), range });
                    }
                    Some(_) => pending.push((range, level + 1)),
                }
            }
        }
        runs.sort_unstable_by_key(|run| run.range.start);
        runs
    }
}

fn runs_at(attributes: &[Attribute], level: usize) -> impl Iterator<Item = &[Attribute]> {
    attributes.chunk_by(move |a, b| a.entities.get(level) == b.entities.get(level))
}

fn could_be_shared(run: &[Attribute]) -> bool {
    run.len() >= FEWEST_ATTRIBUTES
        && run.iter().all(|attribute| attribute.presence != Presence::Required)
        && run.iter().any(|attribute| !matches!(attribute.presence, Presence::Fixed(_)))
}
