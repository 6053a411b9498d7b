//! Where in a content model each child can still come.

use std::collections::VecDeque;

use dtd_core::internal::graph::Components;
use foldhash::HashMap;

use super::{Holds, Rules, State};

/// It is worked out only for an element whose content has gone wrong, or is read leniently.
pub(crate) struct Order {
    /// For each state, a number that no step makes smaller.
    ranks: Vec<u32>,
    /// For each child, the highest rank of a state in which it may come.
    last_ranks: HashMap<u32, u32>,
    /// Whether a child that cannot come in one place could come before or after one of another name.
    pub matters: bool,
}

impl Order {
    pub(super) fn of(rules: &Rules) -> Self {
        let targets = |state: &State| Vec::from_iter(state.edges().map(|(_, target)| target));
        let Components { leader, order } =
            Components::of(&Vec::from_iter(rules.states.iter().map(targets)));
        let mut ranks = vec![0; rules.states.len()];
        let mut last_ranks = HashMap::default();
        for (component, rank) in order.chunk_by(|&a, &b| leader[a] == leader[b]).rev().zip(0..) {
            for &state in component {
                ranks[state] = rank;
                last_ranks.extend(rules.states[state].edges().map(|(child, _)| (child, rank)));
            }
        }
        let matters = rules.holds == Holds::Children
            && last_ranks.len() > 1
            && rules.states.iter().any(|state| state.edges().len() < last_ranks.len());
        Self { ranks, last_ranks, matters }
    }

    pub fn rank(&self, state: usize) -> u32 {
        self.ranks[state]
    }

    /// `None` if the model does not mention `child`.
    pub fn last_rank(&self, child: u32) -> Option<u32> {
        self.last_ranks.get(&child).copied()
    }
}

impl Rules {
    /// The fewest children that lead from `start` past each of `stops` that is on the way, and then to
    /// an end. Those that are at hand do not count.
    pub fn children_to_end(
        &self,
        start: &State,
        stops: &[u32],
        is_at_hand: impl Fn(u32) -> bool,
    ) -> Vec<u32> {
        let (mut state, mut needed) = (start, Vec::new());
        for &stop in stops {
            if let Some((way, before)) =
                self.way(state, |it| it.target(stop).is_some(), &is_at_hand)
            {
                needed.extend(way);
                state = self.after(before, stop).unwrap_or(before);
            }
        }
        needed.extend(
            self.way(state, |it| it.accepting, &is_at_hand).into_iter().flat_map(|it| it.0),
        );
        needed.dedup();
        needed
    }

    /// The fewest children that lead from `start` to where `child` can come.
    pub fn children_before(&self, start: &State, child: u32) -> Vec<u32> {
        let way = self.way(start, |it| it.target(child).is_some(), |_| false);
        way.map(|(children, _)| children).unwrap_or_default()
    }

    fn way(
        &self,
        start: &State,
        is_goal: impl Fn(&State) -> bool,
        is_at_hand: impl Fn(u32) -> bool,
    ) -> Option<(Vec<u32>, &State)> {
        let mut reached_by = HashMap::<usize, Option<(usize, u32)>>::default();
        let mut pending = VecDeque::from([(start.index, None)]);
        while let Some((state, step)) = pending.pop_front() {
            if reached_by.contains_key(&state) {
                continue;
            }
            reached_by.insert(state, step);
            if is_goal(&self.states[state]) {
                let steps = std::iter::successors(step, |(from, _)| reached_by[from]);
                let mut needed = Vec::from_iter(steps.map(|(_, child)| child));
                needed.retain(|&child| !is_at_hand(child));
                needed.reverse();
                needed.dedup();
                return Some((needed, &self.states[state]));
            }
            for child in self.states[state].expected() {
                let Some(target) = self.states[state].target(child) else { continue };
                let next = (target, Some((state, child)));
                if is_at_hand(child) { pending.push_front(next) } else { pending.push_back(next) }
            }
        }
        None
    }
}
