//! Finds an order that a content model allows for children that came in another.
//!
//! In general that takes time that is exponential in the model, so a search gives up after a number
//! of wrong turns that is linear in the children. Real models need few.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::FixedState;

use crate::schema::Rules;

/// How many children of one name there are to be.
#[derive(Clone, Copy)]
pub(super) struct Count {
    pub child: u32,
    pub least: u64,
    pub most: u64,
}

/// How many of each name have room, which is as many as were found to. `is_complete` tells that the
/// `least` of each make a valid sequence. `None` if no counts do.
pub(super) fn fit(rules: &Rules, counts: &[Count], is_complete: bool) -> Option<Vec<u64>> {
    /// Each takes a search, and the first that succeeds finds room for most of the others too.
    const MOST_NAMES_TRIED: usize = 32;

    let at_least = |least: &[u64]| {
        let raised = counts.iter().zip(least).map(|(&count, &least)| Count { least, ..count });
        Search::new(rules, &Vec::from_iter(raised), None).run().map(|search| search.taken)
    };
    let [least, most] = [|it: &Count| it.least, |it: &Count| it.most]
        .map(|bound| Vec::from_iter(counts.iter().map(bound)));
    if let Some(all) = at_least(&most) {
        return Some(all);
    }
    let mut kept = if is_complete { least } else { at_least(&least)? };
    let short = Vec::from_iter((0..counts.len()).filter(|&name| kept[name] < most[name]));
    for name in short.into_iter().take(MOST_NAMES_TRIED) {
        let mut more = kept.clone();
        more[name] += 1;
        kept = (more[name] <= most[name]).then(|| at_least(&more)).flatten().unwrap_or(kept);
    }
    Some(kept)
}

/// The places of those `children` that have room, in an order that the model allows and as near to
/// their own as it can be. `None` if that is their own, or if there is none.
pub(super) fn arrange(
    rules: &Rules,
    children: impl Iterator<Item = u32> + Clone,
) -> Option<Vec<usize>> {
    let mut state = &rules.states[0];
    if children.clone().try_fold(state, |state, child| rules.after(state, child)).is_some() {
        return None;
    }

    // For each name, the places of those that came in turn, and of those that did not.
    let mut names = BTreeMap::<u32, (Vec<usize>, Vec<usize>)>::new();
    for (place, child) in children.enumerate() {
        let (in_turn, moved) = names.entry(child).or_default();
        let next = rules.after(state, child);
        if next.is_some() { in_turn } else { moved }.push(place);
        state = next.unwrap_or(state);
    }
    let mut counts = Vec::from_iter(names.iter().map(|(&child, (in_turn, moved))| {
        let least = in_turn.len() as u64;
        Count { child, least, most: least + moved.len() as u64 }
    }));
    let kept = fit(rules, &counts, state.accepting)?;
    let mut places = Vec::new();
    for (((mut own, moved), count), kept) in names.into_values().zip(&mut counts).zip(kept) {
        own.extend(&moved[..kept as usize - own.len()]);
        own.sort_unstable();
        places.push(own);
        (count.least, count.most) = (kept, kept);
    }

    let search = |places| Search::new(rules, &counts, places).run();
    let steps = search(Some(&places)).or_else(|| search(None))?.steps;
    let mut places = Vec::from_iter(places.iter().map(|own| own.iter().copied()));
    let names = steps.iter().flat_map(|step| (0..step.times).map(|_| step.name));
    names.map(|name| places[name].next()).collect()
}

/// A depth-first walk of the automaton. A name is an index into `counts`.
struct Search<'a> {
    rules: &'a Rules,
    counts: &'a [Count],
    /// For each name, where its children stood. With these, it takes the earliest child that it can.
    places: Option<&'a [Vec<usize>]>,
    /// For each name, the last rank at which it can come.
    deadlines: Vec<u32>,
    taken: Vec<u64>,
    steps: Vec<Step>,
}

struct Step {
    from: usize,
    /// Its place among the steps that could be taken from there.
    choice: usize,
    name: usize,
    times: u64,
}

impl<'a> Search<'a> {
    /// Without places, nothing else bounds its memory.
    const MOST_STEPS: usize = 1 << 20;

    fn new(rules: &'a Rules, counts: &'a [Count], places: Option<&'a [Vec<usize>]>) -> Self {
        let deadline = |count: &Count| rules.order().last_rank(count.child).unwrap_or(0);
        let (deadlines, taken) = (counts.iter().map(deadline).collect(), vec![0; counts.len()]);
        Self { rules, counts, places, deadlines, taken, steps: Vec::new() }
    }

    fn run(mut self) -> Option<Self> {
        let total: u64 = self.counts.iter().map(|count| count.most).sum();
        let mut wrong_turns = 1024 + 4 * total.min(Self::MOST_STEPS as u64);
        let (mut state, mut choice, mut options) = (0, 0, Vec::new());
        let mut dead_ends = HashSet::default();
        while self.places.is_some() || self.steps.len() < Self::MOST_STEPS {
            let point = || FixedState::default().hash_one((state, &self.taken));
            let is_dead_end = !dead_ends.is_empty() && dead_ends.contains(&point());
            self.list_options(state, &mut options);
            if let Some(&(name, target)) = options.get(choice).filter(|_| !is_dead_end) {
                let times = self.times(name, state == target);
                self.steps.push(Step { from: state, choice, name, times });
                self.taken[name] += times;
                (state, choice) = (target, 0);
            } else if self.rules.states[state].accepting && self.needed().next().is_none() {
                return Some(self);
            } else {
                dead_ends.insert(point());
                wrong_turns = wrong_turns.checked_sub(1)?;
                let step = self.steps.pop()?;
                self.taken[step.name] -= step.times;
                (state, choice) = (step.from, step.choice + 1);
            }
        }
        None
    }

    /// The names of which too few have been taken.
    fn needed(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.counts.len()).filter(|&name| self.taken[name] < self.counts[name].least)
    }

    /// The names that can come in `state` and leave room for all that are needed, the best first,
    /// each with the state that it leads to.
    fn list_options(&self, state: usize, options: &mut Vec<(usize, usize)>) {
        let order = self.rules.order();
        let urgent = self.needed().min_by_key(|&name| self.deadlines[name]);
        let others = self.needed().filter(|&name| Some(name) != urgent);
        let next_deadline = others.map(|name| self.deadlines[name]).min();
        options.clear();
        options.extend(self.counts.iter().enumerate().filter_map(|(name, count)| {
            let target = self.rules.states[state].target(count.child)?;
            let meets_urgent = Some(name) == urgent && self.taken[name] + 1 == count.least;
            let deadline =
                if meets_urgent { next_deadline } else { urgent.map(|it| self.deadlines[it]) };
            let is_in_time = deadline.is_none_or(|deadline| order.rank(target) <= deadline);
            (self.taken[name] < count.most && is_in_time).then_some((name, target))
        }));
        options.sort_by_key(|&(name, target)| match self.places {
            Some(places) => (places[name][self.taken[name] as usize], false),
            None => (order.rank(target) as usize, self.taken[name] >= self.counts[name].least),
        });
    }

    /// Where only the counts matter, a long run is one step. A few are left for later places.
    fn times(&self, name: usize, is_loop: bool) -> u64 {
        let (left, states) = (self.counts[name].most - self.taken[name], self.rules.states.len());
        if is_loop && self.places.is_none() { left.saturating_sub(states as u64).max(1) } else { 1 }
    }
}
