//! What code generated with `sgml = true` uses.

use std::ops::Range;

use super::{Compiled, Item, Part, Visit};
pub use crate::read::typed::arranged::{begin_host, included, item_of, member, members};
use crate::{Included, Order};

/// Implemented by the `AnyElement` of an SGML DTD.
#[doc(hidden)]
pub trait CompiledSgml: Compiled {}

pub fn visit<T: Item>(included: &mut Included<T>, visit: &mut Visit<'_>) {
    for item in included.iter_mut() {
        item.visit(visit);
    }
}

/// Puts an element's parts in the order of the document, as its fields are shown.
#[derive(Default)]
pub(crate) struct Arranging<'a> {
    /// Where the children begin of the element that can have inclusions.
    host: usize,
    /// The `&` groups whose members are being shown, with the parts of each so far.
    groups: Vec<(&'a Order, usize, Vec<Range<usize>>)>,
}

impl<'a> Arranging<'a> {
    pub fn begin_host(&mut self, content: &[Part<'a>]) {
        self.host = content.len();
    }

    /// The last of `content` are inclusions, one for each of the `places`. Moves them there.
    pub fn place(&self, content: &mut Vec<Part<'a>>, places: Vec<usize>) {
        if places.is_empty() {
            return;
        }
        let mut included =
            places.iter().zip(content.split_off(content.len() - places.len())).peekable();
        for (before, child) in content.split_off(self.host).into_iter().enumerate() {
            content.extend(std::iter::from_fn(|| {
                Some(included.next_if(|(place, _)| **place <= before)?.1)
            }));
            content.push(child);
        }
        content.extend(included.map(|(_, part)| part));
    }

    pub fn begin_group(&mut self, order: &'a Order, count: usize) {
        self.groups.push((order, count, Vec::new()));
    }

    /// A member's parts are those of `content` from `start` on. After the last, they are put in order.
    pub fn end_member(&mut self, content: &mut Vec<Part<'a>>, start: usize) {
        self.groups
            .last_mut()
            .into_iter()
            .for_each(|(.., members)| members.push(start..content.len()));
        let whole = self.groups.pop_if(|(_, count, members)| members.len() == *count);
        if let Some((order, count, members)) =
            whole.filter(|(order, ..)| !order.places().is_empty())
        {
            let arranged = order.arranged(count).flat_map(|place| &content[members[place].clone()]);
            let arranged = Vec::from_iter(arranged.copied());
            content.splice(members[0].start.., arranged);
        }
    }
}
