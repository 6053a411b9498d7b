//! The cheapest edits with which a model allows a sequence: a shortest path through both at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dtd_core::model::{ElementId, Occurrence, Particle, Term};
use foldhash::HashSet;

use super::edits::{Edit, Newcomer};
use super::models::members;
use super::runs::{Length, Run, parts};

/// Where a name that the model has already may be put once more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Copies {
    Anywhere,
    /// Only [attached](Edit::Attach) to another name.
    Attached,
    Nowhere,
}

/// What each edit costs. The more that it lets in beside what is needed, the dearer it is.
mod cost {
    pub const OPTIONAL: u32 = 10;
    pub const REPEAT_NAME: u32 = 10;
    pub const BRANCH: u32 = 20;
    pub const INSERT: u32 = 25;
    /// Beside a name, or in a choice that the sequence makes no other use of.
    pub const LONE_BRANCH: u32 = 30;
    pub const ATTACH: u32 = 32;
    /// On top of those four.
    pub const COPY: u32 = 15;

    /// For a group or a part of a sequence that has this many names, each time round.
    pub fn round(names: usize) -> u32 {
        20 + 15 * names.min(1000) as u32
    }
}

/// An edge of the model's graph. Those of all kinds but the first take a child.
enum Move {
    /// With its cost, and the edit that it needs.
    Pass(u32, Option<Edit>),
    /// With whether the name can come again at once.
    Name(ElementId, bool),
    Branch(u32),
    Insert(usize),
    Attach,
}

/// Each node's moves, with their targets and the numbers of their particles.
#[derive(Default)]
struct Graph {
    nodes: Vec<Vec<(usize, usize, Move)>>,
    particles: usize,
    /// The names in the sequence.
    present: HashSet<ElementId>,
}

/// `None` if there is no way, or if it takes too long to find.
pub(super) fn align(model: &Particle, runs: &[Run], copies: Copies) -> Option<Vec<(usize, Edit)>> {
    const MOST_POINTS: usize = 1 << 20;

    let (present, children) = (runs.iter().map(|run| run.child()).collect(), examples(runs));
    let mut graph = Graph { present, ..Graph::default() };
    let (start, end) = graph.add(model, false);
    let known = HashSet::from_iter(model.elements());

    // A point is how many children have been taken, and a node. Ties go to the point made first.
    let mut trail = vec![(0, None)];
    let mut pending = BinaryHeap::from([Reverse((0, 0, (0, start)))]);
    let mut reached = HashSet::default();
    while let Some(Reverse((cost, step, point @ (taken, node)))) = pending.pop() {
        if !reached.insert(point) {
            continue;
        }
        if point == (children.len(), end) {
            let steps =
                std::iter::successors(Some(step), |&step| (step > 0).then(|| trail[step].0));
            let mut edits = Vec::from_iter(steps.filter_map(|step| trail[step].1.clone()));
            edits.reverse();
            return Some(edits);
        }
        (trail.len() < MOST_POINTS).then_some(())?;
        let child = children.get(taken).copied();
        let is_copy = child.is_some_and(|(child, _)| known.contains(&child));
        for (target, particle, way) in &graph.nodes[node] {
            let Some((more, edit)) = way.take(child, is_copy.then_some(copies)) else { continue };
            let next = (taken + usize::from(!matches!(way, Move::Pass(..))), *target);
            if !reached.contains(&next) {
                // Of equal places for a child, the first is nearest to the child before it.
                let gap = if let Move::Insert(gap) = way { (*gap).min(255) as u64 } else { 0 };
                pending.push(Reverse((cost + (u64::from(more) << 16) + gap, trail.len(), next)));
                trail.push((step, edit.map(|edit| (*particle, edit))));
            }
        }
    }
    None
}

/// Children that stand for `runs`. A jumble's come there and back again.
fn examples(runs: &[Run]) -> Vec<Newcomer> {
    let mut children = Vec::new();
    for part in parts(runs) {
        let names = part.iter().map(|run| run.child());
        match part[0].length() {
            Length::One => children.push((part[0].child(), false)),
            Length::Many => children.extend([false, true].map(|again| (part[0].child(), again))),
            Length::Jumbled => {
                children.extend(
                    names.clone().chain(names.clone().rev()).chain(names).map(|name| (name, true)),
                );
            }
        }
    }
    children
}

impl Move {
    /// Its cost and its edit, if it can be made where `child` is next. `copies` is given if the model
    /// has that name already.
    fn take(&self, child: Option<Newcomer>, copies: Option<Copies>) -> Option<(u32, Option<Edit>)> {
        let extra = if copies.is_some() { cost::COPY } else { 0 };
        let (cost, edit) = match (self, child, copies) {
            (Self::Pass(cost, edit), ..) => return Some((*cost, edit.clone())),
            (&Self::Name(name, loops), Some((child, repeats)), _) if name == child => {
                return Some(if repeats && !loops {
                    (cost::REPEAT_NAME, Some(Edit::Repeat))
                } else {
                    (0, None)
                });
            }
            (&Self::Branch(cost), Some((child, _)), None | Some(Copies::Anywhere)) => {
                (cost, Edit::Alternative(child))
            }
            (&Self::Insert(gap), Some(child), None | Some(Copies::Anywhere)) => {
                (cost::INSERT, Edit::Insert(gap, child))
            }
            (Self::Attach, Some(child), None | Some(Copies::Attached)) => {
                (cost::ATTACH, Edit::Attach(child))
            }
            _ => return None,
        };
        Some((cost + extra, Some(edit)))
    }
}

impl Graph {
    /// Only spans of a sequence up to this long, and all of it, are mixed in one edit.
    const WIDEST_MIX: usize = 12;

    fn node(&mut self) -> usize {
        self.nodes.push(Vec::new());
        self.nodes.len() - 1
    }

    fn link(&mut self, from: usize, to: usize) {
        self.nodes[from].push((to, 0, Move::Pass(0, None)));
    }

    /// Gives the nodes before and after `particle`. It `loops` if what is around it can repeat it alone.
    fn add(&mut self, particle: &Particle, loops: bool) -> (usize, usize) {
        let (number, before, after) = (self.particles, self.node(), self.node());
        self.particles += 1;
        let (often, loops) = (particle.occurrence, loops || particle.occurrence.repeats());
        let edit = |cost, edit| Move::Pass(cost, Some(edit));
        let is_group = !members(particle).is_empty();
        let skip = edit(cost::OPTIONAL + u32::from(is_group), Edit::Optional);
        let again = edit(
            if is_group { cost::round(particle.elements().count()) } else { cost::REPEAT_NAME },
            Edit::Repeat,
        );
        self.nodes[before].push((
            after,
            number,
            if often.is_optional() { Move::Pass(0, None) } else { skip },
        ));
        self.nodes[after].push((
            before,
            number,
            if often.repeats() { Move::Pass(0, None) } else { again },
        ));

        match &particle.term {
            Term::Element(name) => {
                let (taken, attached, end) = (self.node(), self.node(), self.node());
                self.nodes[before].push((taken, number, Move::Name(*name, loops)));
                self.nodes[before].extend(often.repeats().then_some((
                    after,
                    number,
                    Move::Branch(cost::LONE_BRANCH),
                )));
                self.nodes[taken].push((attached, number, Move::Attach));
                self.nodes[attached].push((attached, number, Move::Attach));
                [(taken, after), (after, end), (attached, end)]
                    .into_iter()
                    .for_each(|(from, to)| self.link(from, to));
                return (before, end);
            }
            Term::Choice(members) => {
                for member in members {
                    let (start, end) = self.add(member, loops);
                    self.link(before, start);
                    self.link(end, after);
                }
                let is_used = particle.elements().any(|name| self.present.contains(&name));
                let cost = if is_used { cost::BRANCH } else { cost::LONE_BRANCH };
                // Beside what is optional, a new name need not be an alternative to it.
                let is_open = often != Occurrence::Optional;
                self.nodes[before].extend(is_open.then_some((after, number, Move::Branch(cost))));
            }
            Term::Sequence(members) => self.add_sequence(members, loops, number, (before, after)),
        }
        (before, after)
    }

    fn add_sequence(
        &mut self,
        members: &[Particle],
        loops: bool,
        number: usize,
        (before, after): (usize, usize),
    ) {
        let gaps = Vec::from_iter((0..=members.len()).map(|_| self.node()));
        self.link(before, gaps[0]);
        self.link(gaps[members.len()], after);
        let required = members.iter().filter(|member| !member.is_nullable()).count();
        let sizes = Vec::from_iter(members.iter().map(|member| member.elements().count()));
        for (place, member) in members.iter().enumerate() {
            let (start, end) =
                self.add(member, loops && required == usize::from(!member.is_nullable()));
            self.link(gaps[place], start);
            self.link(end, gaps[place + 1]);
            let firsts = (place.saturating_sub(Self::WIDEST_MIX)..place)
                .chain((place > Self::WIDEST_MIX).then_some(0));
            for span in firsts.map(|first| first..place + 1) {
                // Of a whole sequence, `(a, b)+` says more than `(a | b)+`.
                let (cost, first) =
                    (cost::round(sizes[span.clone()].iter().sum()) + 1, gaps[span.start]);
                self.nodes[gaps[place + 1]].push((
                    first,
                    number,
                    Move::Pass(cost, Some(Edit::Mix(span))),
                ));
            }
        }
        for (place, &gap) in gaps.iter().enumerate() {
            self.nodes[gap].push((gap, number, Move::Insert(place)));
        }
    }
}
