//! Content models as deterministic automata.
//!
//! A model first becomes a graph in which each node knows what follows it. The branches of a
//! choice share what follows them, so `(a | b | …)*` has one state however wide it is. Subset
//! construction then makes any model deterministic, within a budget.
//!
//! SGML's `(a & b)` would need a state for each subset of its members, so it is taken as `(a | b)+`.

use foldhash::HashMap;

use crate::model::{ElementId, Particle, Term};

/// Accepts the child sequences that a content model allows. It starts in state 0.
#[derive(Debug)]
pub struct Automaton {
    states: Vec<State>,
    ambiguity: Option<Vec<ElementId>>,
}

/// A point in a content model.
#[derive(Debug)]
pub struct State {
    /// Whether the element may end here.
    pub accepting: bool,
    /// The children that may come next, in the model's order, each with the state it leads to.
    pub edges: Vec<(ElementId, usize)>,
    /// How many of the last edges are for inclusions, which lead nowhere.
    pub inclusions: usize,
}

impl State {
    /// The state after `child`, if that may come next.
    #[inline]
    pub fn target(&self, child: ElementId) -> Option<usize> {
        self.edges.iter().find(|&&(known, _)| known == child).map(|&(_, target)| target)
    }
}

impl Automaton {
    /// Accepts no children.
    pub fn childless() -> Self {
        let only = State { accepting: true, edges: Vec::new(), inclusions: 0 };
        Self { states: vec![only], ambiguity: None }
    }

    /// `None` if it would take more than `budget` steps.
    pub fn of(model: &Particle, inclusions: &[ElementId], budget: &mut usize) -> Option<Self> {
        let mut automaton = Self::build(model, Unordered::Loop, inclusions, budget)?;
        // The loop can clash with what follows it where the group itself does not.
        if automaton.ambiguity.is_some() && has_unordered(model) {
            let mut ambiguity_as =
                |reading| Some(Self::build(model, reading, &[], budget)?.ambiguity);
            automaton.ambiguity =
                ambiguity_as(Unordered::Choice)?.or(ambiguity_as(Unordered::Sequence)?);
        }
        Some(automaton)
    }

    fn build(
        model: &Particle,
        unordered: Unordered,
        inclusions: &[ElementId],
        budget: &mut usize,
    ) -> Option<Self> {
        let mut graph = Graph { nodes: vec![Node::End], visited: Vec::new(), unordered };
        let entry = graph.particle(model, END);
        graph.visited = vec![usize::MAX; graph.nodes.len()];

        // A state is the set of nodes that the last child can have led to.
        let mut kernels = vec![vec![entry]];
        let mut numbers = HashMap::from_iter([(vec![entry], 0)]);
        let mut reached_by: Vec<Option<(usize, ElementId)>> = vec![None];
        let mut automaton = Self { states: Vec::new(), ambiguity: None };
        while let Some(kernel) = kernels.get(automaton.states.len()) {
            let current = automaton.states.len();
            let (accepting, moves) = graph.moves(kernel, current, budget)?;
            let mut edges = Vec::with_capacity(moves.len());
            for (child, mut targets) in moves {
                if targets.len() > 1 && automaton.ambiguity.is_none() {
                    automaton.ambiguity = Some(children_up_to(current, child, &reached_by));
                }
                targets.sort_unstable();
                targets.dedup();
                let target = *numbers.entry(targets).or_insert_with_key(|targets| {
                    kernels.push(targets.clone());
                    reached_by.push(Some((current, child)));
                    kernels.len() - 1
                });
                edges.push((child, target));
            }
            let proper = edges.len();
            for &child in inclusions {
                *budget = budget.checked_sub(1 + proper / 16)?;
                if edges[..proper].iter().all(|&(known, _)| known != child) {
                    edges.push((child, current));
                }
            }
            automaton.states.push(State { accepting, inclusions: edges.len() - proper, edges });
        }
        Some(automaton)
    }

    /// Its states.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// A shortest sequence of children whose last could match two places in the model.
    pub fn ambiguity(&self) -> Option<&[ElementId]> {
        self.ambiguity.as_deref()
    }
}

fn children_up_to(
    state: usize,
    last: ElementId,
    reached_by: &[Option<(usize, ElementId)>],
) -> Vec<ElementId> {
    let steps = std::iter::successors(Some((state, last)), |&(state, _)| reached_by[state]);
    let mut children: Vec<_> = steps.map(|(_, child)| child).collect();
    children.reverse();
    children
}

fn has_unordered(particle: &Particle) -> bool {
    let (Term::Sequence(members) | Term::Choice(members)) = &particle.term else { return false };
    particle.is_unordered || members.iter().any(has_unordered)
}

/// What an `&` group is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unordered {
    Loop,
    Choice,
    Sequence,
}

const END: usize = 0;

enum Node {
    End,
    Child(ElementId, usize),
    Fork(Vec<usize>),
}

struct Graph {
    nodes: Vec<Node>,
    /// For each node, the last state whose search came by.
    visited: Vec<usize>,
    unordered: Unordered,
}

/// For each child that may come next, the nodes it leads to.
type Moves = Vec<(ElementId, Vec<usize>)>;

impl Graph {
    /// A state takes about as long to make as this many edges.
    const STATE_COST: usize = 8;

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds nodes that match `particle` and go on to `next`. Gives the first.
    fn particle(&mut self, particle: &Particle, next: usize) -> usize {
        let optional = particle.occurrence.is_optional();
        if particle.occurrence.repeats()
            || (particle.is_unordered && self.unordered == Unordered::Loop)
        {
            let again = self.add(Node::End);
            let body = self.term(particle, again);
            self.nodes[again] = Node::Fork(vec![body, next]);
            return if optional { again } else { body };
        }
        let body = self.term(particle, next);
        if optional { self.add(Node::Fork(vec![body, next])) } else { body }
    }

    fn term(&mut self, particle: &Particle, next: usize) -> usize {
        match &particle.term {
            Term::Element(id) => self.add(Node::Child(*id, next)),
            Term::Sequence(members)
                if !particle.is_unordered || self.unordered == Unordered::Sequence =>
            {
                members.iter().rfold(next, |next, member| self.particle(member, next))
            }
            Term::Sequence(members) | Term::Choice(members) => {
                let branches = members.iter().map(|member| self.particle(member, next)).collect();
                self.add(Node::Fork(branches))
            }
        }
    }

    /// Whether the model may end at `kernel`, and how it may go on.
    fn moves(
        &mut self,
        kernel: &[usize],
        state: usize,
        budget: &mut usize,
    ) -> Option<(bool, Moves)> {
        *budget = budget.checked_sub(Self::STATE_COST)?;
        let (mut accepting, mut moves) = (false, Moves::new());
        let mut positions = HashMap::default();
        let mut pending = Vec::from_iter(kernel.iter().rev().copied());
        while let Some(node) = pending.pop() {
            *budget = budget.checked_sub(1)?;
            if std::mem::replace(&mut self.visited[node], state) == state {
                continue;
            }
            match &self.nodes[node] {
                Node::End => accepting = true,
                Node::Fork(branches) => pending.extend(branches.iter().rev()),
                Node::Child(child, next) => {
                    let position = *positions.entry(*child).or_insert(moves.len());
                    if position == moves.len() {
                        moves.push((*child, Vec::new()));
                    }
                    moves[position].1.push(*next);
                }
            }
        }
        Some((accepting, moves))
    }
}
