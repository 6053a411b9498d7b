//! Finds content that one DTD allows for an element, and another does not.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use dtd_core::internal::graph::satisfiable;
use dtd_core::model::{Content, Element, ElementId};
use dtd_core::{Dtd, Error, ErrorKind};
use foldhash::HashMap;

/// One of the two DTDs.
pub(super) struct Side<'a> {
    pub dtd: &'a Dtd,
    /// By element, whether some document can hold it.
    satisfiable: Vec<bool>,
    /// By element, its namesake in the other DTD.
    counterparts: Vec<Option<ElementId>>,
}

/// A state of this side's automaton, and one of the other's unless that has failed.
type Pair = (usize, Option<usize>);

impl<'a> Side<'a> {
    const MOST_PAIRS: usize = 4 << 20;

    pub fn new(dtd: &'a Dtd, other: &Dtd) -> Self {
        let counterparts =
            dtd.named_elements().iter().map(|it| Some(other.named_element(&it.name)?.id));
        Self { dtd, satisfiable: satisfiable(dtd), counterparts: counterparts.collect() }
    }

    pub fn can_hold(&self, element: &Element) -> bool {
        self.satisfiable[element.id.index()]
    }

    /// Markup for `own`, as short as can be, that its declaration in the `other` DTD does not allow.
    pub fn only_here(&self, own: &Element, other: &Element) -> Result<Option<String>, Error> {
        let takes_text =
            |it: &Element| matches!(it.content, Content::Text | Content::Mixed(_) | Content::Any);
        let is_empty = |it: &Element| matches!(it.content, Content::Empty);
        let inside = match self.children_only_here(own, other)? {
            Some(children) => {
                String::from_iter(children.iter().map(|&it| format!("<{}/>", self.dtd[it].name)))
            }
            None if takes_text(own) && !takes_text(other) => "text".to_owned(),
            None if self.can_hold(own) && !is_empty(own) && is_empty(other) => " ".to_owned(),
            None => return Ok(None),
        };
        Ok(Some(format!("<{0}>{inside}</{0}>", own.name)))
    }

    /// A breadth-first search of both automata at once.
    fn children_only_here(
        &self,
        own: &Element,
        other: &Element,
    ) -> Result<Option<Vec<ElementId>>, Error> {
        if matches!(other.content, Content::Any) {
            return Ok(None);
        }
        let (states, other_states) = (own.automaton().states(), other.automaton().states());
        let any = self.dtd.elements().filter(|_| matches!(own.content, Content::Any));
        let any = Vec::from_iter(any.map(|element| (element.id, 0)));
        let mut reached_by =
            HashMap::<Pair, Option<(Pair, ElementId)>>::from_iter([((0, Some(0)), None)]);
        let mut pending = VecDeque::from([(0, Some(0))]);
        while let Some(pair @ (state, other_state)) = pending.pop_front() {
            if states[state].accepting && !other_state.is_some_and(|it| other_states[it].accepting)
            {
                let steps = std::iter::successors(reached_by[&pair], |(from, _)| reached_by[from]);
                return Ok(Some(
                    Vec::from_iter(steps.map(|(_, child)| child)).into_iter().rev().collect(),
                ));
            }
            let other_edges = HashMap::from_iter(
                other_state.iter().flat_map(|&it| other_states[it].edges.iter().copied()),
            );
            for &(child, target) in states[state].edges.iter().chain(&any) {
                let next = (
                    target,
                    self.counterparts[child.index()].and_then(|it| other_edges.get(&it).copied()),
                );
                if let (true, Entry::Vacant(entry)) =
                    (self.satisfiable[child.index()], reached_by.entry(next))
                {
                    entry.insert(Some((pair, child)));
                    pending.push_back(next);
                }
            }
            if reached_by.len() > Self::MOST_PAIRS {
                let message = format!("the two models of <{}> are too large to compare", own.name);
                return Err(
                    Error::new(ErrorKind::Limit, message).with_help("make them deterministic")
                );
            }
        }
        Ok(None)
    }
}
