//! Guesses which elements are roots: a DTD does not say.

use std::cmp::Reverse;

use super::{Dtd, Element};
use crate::graph::Components;

impl Dtd {
    /// The element that reaches the most, then the others that nothing holds and that hold
    /// something. Each comes with how many elements it reaches.
    #[doc(hidden)]
    pub fn likely_roots(&self) -> Vec<(&Element, usize)> {
        let children =
            |parent: &Element| Vec::from_iter(parent.children().iter().map(|id| id.index()));
        let edges = Vec::from_iter(self.named_elements().iter().map(children));
        let components = Components::of(&edges);
        let (mut has_parent, mut is_beneath) = (vec![false; edges.len()], vec![false; edges.len()]);
        for (parent, children) in edges.iter().enumerate() {
            for &child in children {
                has_parent[child] |= child != parent;
                let leader = components.leader[child];
                is_beneath[leader] |= leader != components.leader[parent];
            }
        }
        // The members of a cycle reach the same, so the first stands for them all.
        let tops = Vec::from_iter(self.elements().filter(|element| {
            !std::mem::replace(&mut is_beneath[components.leader[element.id.index()]], true)
        }));
        let starts = Vec::from_iter(tops.iter().map(|top| top.id.index()));
        let mut ranked = Vec::from_iter(tops.into_iter().zip(components.reaches(&edges, &starts)));
        ranked.sort_by_key(|&(top, reach)| (Reverse(reach), has_parent[top.id.index()]));
        // In a DTD where everything nests, as in SVG, the root has parents too.
        let best = ranked.first().map(|(top, _)| top.id);
        ranked.retain(|&(top, reach)| {
            Some(top.id) == best || (!has_parent[top.id.index()] && reach > 1)
        });
        ranked
    }
}
