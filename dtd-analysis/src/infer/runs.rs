//! A sequence of children in brief.

use dtd_core::model::ElementId;
use foldhash::HashMap;

/// Children of one name that follow each other, or one name of a jumble.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Run(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Length {
    One,
    Many,
    /// It and its neighbours of this kind stand for any number of each, in any order.
    Jumbled,
}

impl Run {
    /// A longer sequence is [shortened](shorten).
    pub const MOST: usize = 4096;

    #[inline]
    pub fn new(child: usize, length: Length) -> Self {
        Self((child as u32) << 2 | length as u32)
    }

    #[inline]
    pub fn child(self) -> ElementId {
        ElementId::from_index((self.0 >> 2) as usize)
    }

    #[inline]
    pub fn length(self) -> Length {
        match self.0 & 3 {
            0 => Length::One,
            1 => Length::Many,
            _ => Length::Jumbled,
        }
    }
}

/// Each run by itself, and each jumble whole.
pub(super) fn parts(runs: &[Run]) -> impl Iterator<Item = &[Run]> {
    runs.chunk_by(|a, b| a.length() == Length::Jumbled && b.length() == Length::Jumbled)
}

/// Makes one jumble of all from the first to the last name that comes twice, so that none does.
pub(super) fn shorten(runs: &[Run]) -> Vec<Run> {
    let mut counts = HashMap::<ElementId, usize>::default();
    runs.iter().for_each(|run| *counts.entry(run.child()).or_default() += 1);
    let recurs = |run: &Run| counts[&run.child()] > 1 || run.length() == Length::Jumbled;
    let (Some(first), Some(last)) = (runs.iter().position(recurs), runs.iter().rposition(recurs))
    else {
        return runs.to_vec();
    };
    let names = runs[first..=last].iter().filter(|run| counts.remove(&run.child()).is_some());
    let jumble = names.map(|run| Run::new(run.child().index(), Length::Jumbled));
    runs[..first].iter().copied().chain(jumble).chain(runs[last + 1..].iter().copied()).collect()
}
