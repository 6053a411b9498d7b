//! A non-deterministic model. Its type is a plain list, so only its automaton knows the order.

use std::collections::BTreeSet;

use dtd_core::internal::automaton::State;
use dtd_core::model::ElementId;

use super::search::{Item, Move, Rules};
use crate::xml::check::Subject;
use crate::xml::check::holes::Count;

pub(super) struct Tangled<'a> {
    states: &'a [State],
    /// Each declared child's id in the vocabulary, and in the automaton.
    children: Vec<(usize, ElementId)>,
}

/// All in which the automaton may be, since a splice's length is not known.
type States = BTreeSet<usize>;

impl<'a> Tangled<'a> {
    pub fn new(Subject { declared, vocabulary, .. }: Subject<'a>) -> Self {
        let (element, dtd) = (declared.declared(), declared.dtd());
        let children = element
            .children()
            .into_iter()
            .filter_map(|it| Some((vocabulary.id(&dtd[it].name)?, it)));
        Self { states: element.automaton().states(), children: children.collect() }
    }

    /// `None` unless every such `count` of `child` can come in every one of the states.
    fn after(&self, from: &States, child: ElementId, count: Count) -> Option<States> {
        let once = |from: &States| {
            from.iter().map(|&it| self.states[it].target(child)).collect::<Option<States>>()
        };
        let mut reached = once(from)?;
        if matches!(count, Count::Any | Count::AtLeastOne) {
            let mut latest = reached.clone();
            while !latest.is_empty() {
                latest = &once(&latest)? - &reached;
                reached.extend(&latest);
            }
        }
        if matches!(count, Count::Any | Count::AtMostOne) {
            reached.extend(from);
        }
        Some(reached)
    }
}

impl Rules for Tangled<'_> {
    type State = States;
    /// Which element it is, and how many.
    type Step = (usize, Count);

    fn start(&self) -> States {
        States::from([0])
    }

    fn moves(&self, from: &States, item: Item) -> Vec<Move<States, Self::Step>> {
        let (name, counts) = match item {
            Item::Text => return Vec::new(),
            Item::One(name) => (name, &[Count::One][..]),
            Item::Many(name) => (name, &[Count::Any, Count::AtLeastOne, Count::AtMostOne][..]),
        };
        let children = self.children.iter().filter(|(id, _)| name.is_none_or(|name| name == *id));
        let each = children.flat_map(|&(id, child)| {
            counts.iter().zip(0..).filter_map(move |(&count, cost)| {
                Some(Move { to: self.after(from, child, count)?, step: (id, count), cost })
            })
        });
        each.collect()
    }

    fn can_end(&self, states: &States) -> bool {
        states.iter().all(|&state| self.states[state].accepting)
    }

    fn elements(&self, &(id, _): &Self::Step) -> Vec<usize> {
        vec![id]
    }
}
