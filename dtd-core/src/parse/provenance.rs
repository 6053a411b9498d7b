//! Which parameter entity a piece of a declaration came from.
//!
//! An entity that a declaration refers to is an open frame. One that another entity's value refers
//! to was copied into that value when it was declared, so its place there is recorded instead.

use std::ops::Range;
use std::sync::Arc;

use super::DtdParser;
use super::subset::Start;
use crate::limits::Limit;

/// Where one entity's text stands in another's.
pub(super) struct Copied {
    pub name: Arc<str>,
    pub range: Range<usize>,
}

impl DtdParser {
    /// The entities that were copied into the current frame around `range`, outermost first, each
    /// with its own range in that frame.
    fn copies_around(
        &self,
        range: Range<usize>,
    ) -> impl Iterator<Item = (&Arc<str>, Range<usize>)> {
        let inside = move |(outer, whole): &(&Arc<str>, Range<usize>)| {
            let copies = self.copies.get(&***outer)?;
            let copy = copies
                .get(copies.partition_point(|copy| whole.start + copy.range.end <= range.start))?;
            let own = whole.start + copy.range.start..whole.start + copy.range.end;
            (own.start <= range.start && range.end <= own.end && own.end <= whole.end)
                .then_some((&copy.name, own))
        };
        let frame = self.frame();
        let outermost = frame.entity.as_ref().map(|name| (name, 0..frame.text.len()));
        let deepest = Limit::EntityDepth.of(&self.expansion.limits);
        std::iter::successors(outermost, inside).skip(1).take(deepest)
    }

    /// The entities inside the declaration from `start` that bring what comes next, outermost first.
    pub(super) fn entities_since(&self, start: Start) -> Vec<Arc<str>> {
        let open = self.frames.iter().skip(start.depth).filter_map(|frame| frame.entity.as_ref());
        let here = self.frame().pos;
        // An entity that holds the start of the declaration brings more than its attributes.
        let copied = self
            .copies_around(here..here + 1)
            .filter(|(_, own)| !self.is_in_frame(start) || start.pos < own.start);
        open.chain(copied.map(|(name, _)| name)).cloned().collect()
    }

    /// The outermost copied entity that is the group just read from `start`, with or without its
    /// quantifier, or all of that group's inside.
    pub(super) fn copied_group(&self, start: Start) -> Option<Arc<str>> {
        let (text, end) = (&self.frame().text, self.frame().pos);
        let whole = text.get(start.pos..end).filter(|_| self.is_in_frame(start))?;
        let group = whole.trim_end_matches(['?', '*', '+']);
        let inside = group.get(1..group.len().checked_sub(1)?)?.trim_ascii();
        let members = inside.strip_prefix("#PCDATA").map_or(inside, |rest| rest.trim_ascii_start());
        let last = start.pos + group[..group.len() - 1].trim_ascii_end().len() - 1;
        let spellings =
            [whole, group, inside, members, members.trim_start_matches('|').trim_ascii_start()];
        let is_it = |own: &Range<usize>| {
            text.get(own.clone()).is_some_and(|own| spellings.contains(&own.trim_ascii()))
        };
        self.copies_around(last..last + 1).find(|(_, own)| is_it(own)).map(|(name, _)| name.clone())
    }
}
