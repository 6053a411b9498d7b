//! Which element of the tree as it was read each element of today's tree is.

use foldhash::HashMap;

use super::align::align;
use super::prints::Prints;
use crate::ElementRef;

pub(super) struct Matching {
    /// By today's element. It may have changed or moved since.
    origins: Vec<Option<u32>>,
}

impl Matching {
    pub fn of(old: &Prints, new: &Prints) -> Self {
        let mut matching = Self { origins: vec![None; new.len()] };
        let (mut changed, mut removed, mut added) = (Vec::new(), Vec::new(), Vec::new());
        let mut pending = vec![(vec![0], vec![0])];
        while let Some((before, after)) = pending.pop() {
            let mut is_left = vec![true; before.len()];
            for (&node, place) in after.iter().zip(align(old, &before, new, &after)) {
                let Some(place) = place else {
                    added.push(node);
                    continue;
                };
                let origin = before[place];
                is_left[place] = false;
                if !matching.pair_if_equal(old, origin, new, node) {
                    matching.origins[node] = Some(origin as u32);
                    changed.push((origin, node));
                    pending.push((old.children(origin).collect(), new.children(node).collect()));
                }
            }
            removed.extend(
                before.iter().zip(is_left).filter_map(|(&node, is_left)| is_left.then_some(node)),
            );
        }
        matching.find_moves(old, &removed, new, &added);
        matching.find_exchanges(old, new, &changed);
        matching
    }

    pub fn origin(&self, node: usize) -> Option<usize> {
        self.origins[node].map(|origin| origin as usize)
    }

    /// Pairs two elements and all beneath them.
    fn pair_if_equal(&mut self, old: &Prints, origin: usize, new: &Prints, node: usize) -> bool {
        let is_equal = old.hash(origin) == new.hash(node)
            && old.subtree(origin).len() == new.subtree(node).len();
        for (slot, origin) in
            self.origins[new.subtree(node)].iter_mut().zip(origin..).take_while(|_| is_equal)
        {
            *slot = Some(origin as u32);
        }
        is_equal
    }

    /// Finds what has been `added` to one parent among what has been `removed` from any other.
    fn find_moves(&mut self, old: &Prints, removed: &[usize], new: &Prints, added: &[usize]) {
        let mut pool = HashMap::<u64, Vec<usize>>::default();
        let wanted = removed.iter().rev().take_while(|_| !added.is_empty());
        for origin in wanted.flat_map(|&node| old.subtree(node).rev()) {
            pool.entry(old.hash(origin)).or_default().push(origin);
        }
        for subtree in added.iter().map(|&node| new.subtree(node)) {
            let mut node = subtree.start;
            while node < subtree.end {
                let origin = pool.get_mut(&new.hash(node)).and_then(Vec::pop);
                let is_moved =
                    origin.is_some_and(|origin| self.pair_if_equal(old, origin, new, node));
                node = if is_moved { new.subtree(node).end } else { node + 1 };
            }
        }
    }

    /// Two namesakes that have changed places look as if each had been `changed` into the other.
    fn find_exchanges(&mut self, old: &Prints, new: &Prints, changed: &[(usize, usize)]) {
        let change = |&(origin, node): &(usize, usize)| (old.hash(origin), new.hash(node));
        let origins = HashMap::from_iter(changed.iter().map(|pair| (change(pair), pair.0)));
        // Outer ones last, as they decide for all beneath them.
        for pair in changed.iter().rev() {
            let (was, is) = change(pair);
            if let Some(&origin) = origins.get(&(is, was)) {
                self.pair_if_equal(old, origin, new, pair.1);
            }
        }
    }
}

/// Each element of today's tree, with its hash and its origin among the `old`.
pub(super) fn traced<'a>(
    old: &Prints,
    root: ElementRef<'a>,
) -> impl Iterator<Item = (ElementRef<'a>, u64, Option<usize>)> + use<'a> {
    let traces = Prints::of(root, Some(old)).map(|(new, _)| {
        let matching = Matching::of(old, &new);
        root.walk().enumerate().map(move |(node, it)| (it, new.hash(node), matching.origin(node)))
    });
    traces.into_iter().flatten()
}
