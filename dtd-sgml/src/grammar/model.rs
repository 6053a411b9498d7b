//! Content models, matched by walking their trees.
//!
//! An automaton for an `&` group has a state for each subset of its members. Here a position is the
//! last leaf that matched, and a flag for each member of such a group.

use dtd_core::model::{Particle, Term};

/// An element's number, or [`TEXT`].
pub(crate) type Symbol = usize;
/// `#PCDATA`
pub(crate) const TEXT: Symbol = usize::MAX;

/// One more than the last leaf that matched, or 0 at the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position(usize);

impl Position {
    /// A small number that tells it from the others of its model.
    #[inline]
    pub fn index(self) -> usize {
        self.0
    }

    #[inline]
    fn leaf(self) -> Option<usize> {
        self.0.checked_sub(1)
    }
}

#[derive(Debug)]
pub(crate) struct Model {
    particle: Particle,
    /// The first is the whole.
    nodes: Vec<Node>,
    /// All that it names, sorted.
    symbols: Vec<Symbol>,
    flag_count: usize,
}

#[derive(Debug)]
struct Node {
    /// Its group, and its place there.
    parent: Option<(usize, usize)>,
    shape: Shape,
    repeats: bool,
    is_nullable: bool,
    /// The element that it must come to first, whatever optional ones come before.
    required: Option<Symbol>,
    members: Vec<usize>,
    /// Each symbol that a member can begin with, and that member's place. It is sorted.
    openers: Vec<(Symbol, usize)>,
    /// In a sequence, for each place and the end, that of the next member that is not nullable.
    next_required: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    Leaf(Symbol),
    Sequence,
    Choice,
    /// With the first of its members' flags.
    All(usize),
}

impl Node {
    /// The first member that can begin with `symbol`, among those whose places are `wanted`.
    #[inline]
    fn member(&self, symbol: Symbol, from: usize, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let start = self.openers.partition_point(|&opener| opener < (symbol, from));
        let mut places = self.openers[start..].iter().take_while(|opener| opener.0 == symbol);
        places.find(|opener| wanted(opener.1)).map(|opener| self.members[opener.1])
    }

    /// The member in which a group would begin with `symbol`.
    #[inline]
    fn opening(&self, symbol: Symbol) -> Option<usize> {
        self.member(symbol, 0, |place| self.can_open_with(place))
    }

    fn can_open_with(&self, place: usize) -> bool {
        self.next_required.first().is_none_or(|&required| place <= required)
    }

    #[inline]
    fn begins_with(&self, symbol: Symbol) -> bool {
        match self.shape {
            Shape::Leaf(own) => own == symbol,
            _ => self.opening(symbol).is_some(),
        }
    }

    fn first_symbols(&self) -> impl Iterator<Item = Symbol> {
        let own = if let Shape::Leaf(own) = self.shape { Some(own) } else { None };
        let inner = self.openers.iter().filter(|opener| self.can_open_with(opener.1));
        own.into_iter().chain(inner.map(|opener| opener.0))
    }
}

impl Model {
    pub fn new(particle: Particle) -> Self {
        let mut symbols = Vec::from_iter(particle.elements().map(|id| id.index()));
        symbols.sort_unstable();
        symbols.dedup();
        let mut model =
            Self { particle: particle.clone(), nodes: Vec::new(), symbols, flag_count: 0 };
        model.add(&particle, None);
        model
    }

    fn add(&mut self, particle: &Particle, parent: Option<(usize, usize)>) -> usize {
        let (shape, members) = match &particle.term {
            Term::Element(id) => (Shape::Leaf(id.index()), &[][..]),
            Term::Choice(members) => (Shape::Choice, &members[..]),
            Term::Sequence(members) if !particle.is_unordered => (Shape::Sequence, &members[..]),
            Term::Sequence(members) => {
                self.flag_count += members.len();
                (Shape::All(self.flag_count - members.len()), &members[..])
            }
        };
        let index = self.nodes.len();
        self.nodes.push(Node {
            parent,
            shape,
            repeats: particle.occurrence.repeats(),
            is_nullable: particle.is_nullable(),
            required: None,
            members: Vec::new(),
            openers: Vec::new(),
            next_required: Vec::new(),
        });
        let members = Vec::from_iter(
            members
                .iter()
                .enumerate()
                .map(|(place, member)| self.add(member, Some((index, place)))),
        );
        let mut openers =
            Vec::from_iter(members.iter().enumerate().flat_map(|(place, &member)| {
                self.nodes[member].first_symbols().map(move |symbol| (symbol, place))
            }));
        openers.sort_unstable();
        let next_required = matches!(shape, Shape::Sequence).then(|| self.next_required(&members));
        let required = match shape {
            Shape::Leaf(symbol) => Some(symbol),
            _ => {
                next_required.as_ref().and_then(|next| self.nodes[*members.get(next[0])?].required)
            }
        };
        let node = &mut self.nodes[index];
        node.required = required.filter(|_| !node.is_nullable);
        (node.members, node.openers, node.next_required) =
            (members, openers, next_required.unwrap_or_default());
        index
    }

    fn next_required(&self, members: &[usize]) -> Vec<usize> {
        let mut next = vec![members.len(); members.len() + 1];
        for (place, &member) in members.iter().enumerate().rev() {
            next[place] = if self.nodes[member].is_nullable { next[place + 1] } else { place };
        }
        next
    }

    /// As it is declared, with [`TEXT`] as an element that may come any number of times.
    pub fn particle(&self) -> &Particle {
        &self.particle
    }

    /// All that it names, with [`TEXT`] last.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub fn mentions(&self, symbol: Symbol) -> bool {
        self.symbols.binary_search(&symbol).is_ok()
    }

    #[inline]
    pub fn has_text(&self) -> bool {
        self.symbols.last() == Some(&TEXT)
    }

    /// How many flags a position has.
    #[inline]
    pub fn flag_count(&self) -> usize {
        self.flag_count
    }

    /// The part of the model that `symbol` would begin, if it may come next. It is for [`enter`](Self::enter).
    #[inline]
    pub fn step(&self, position: Position, seen: &[bool], symbol: Symbol) -> Option<usize> {
        let Some(mut index) = position.leaf() else {
            return self.nodes[0].begins_with(symbol).then_some(0);
        };
        loop {
            let node = &self.nodes[index];
            if node.repeats && node.begins_with(symbol) {
                return Some(index);
            }
            let (parent, place) = node.parent?;
            let group = &self.nodes[parent];
            let sibling = match group.shape {
                Shape::Sequence => {
                    group.member(symbol, place + 1, |it| it <= group.next_required[place + 1])
                }
                Shape::All(flags) => group.member(symbol, 0, |it| !seen[flags + it]),
                _ => None,
            };
            if sibling.is_some() || !self.may_leave(group, place, seen) {
                return sibling;
            }
            index = parent;
        }
    }

    /// The position after `symbol`, which begins the part that a [`step`](Self::step) has found.
    #[inline]
    pub fn enter(&self, mut index: usize, seen: &mut [bool], symbol: Symbol) -> Position {
        loop {
            let node = &self.nodes[index];
            if let Some((parent, place)) = node.parent
                && let Shape::All(flags) = self.nodes[parent].shape
            {
                seen[flags + place] = true;
            }
            if let Shape::All(flags) = node.shape {
                seen[flags..flags + node.members.len()].fill(false);
            }
            let Some(member) = node.opening(symbol) else { return Position(index + 1) };
            index = member;
        }
    }

    /// Whether `group` needs nothing more after its member at `place`.
    #[inline]
    fn may_leave(&self, group: &Node, place: usize, seen: &[bool]) -> bool {
        match group.shape {
            Shape::Sequence => group.next_required[place + 1] == group.members.len(),
            Shape::All(flags) => {
                let mut members = group.members.iter().zip(&seen[flags..]);
                members.all(|(&member, &is_seen)| is_seen || self.nodes[member].is_nullable)
            }
            _ => true,
        }
    }

    /// The innermost group around `leaf` that needs more, and the place in it that has been reached.
    #[inline]
    fn unfinished(&self, leaf: usize, seen: &[bool]) -> Option<(&Node, usize)> {
        let outwards =
            std::iter::successors(self.nodes[leaf].parent, |&(it, _)| self.nodes[it].parent);
        let mut groups = outwards.map(|(group, place)| (&self.nodes[group], place));
        groups.find(|&(group, place)| !self.may_leave(group, place, seen))
    }

    #[inline]
    pub fn is_finished(&self, position: Position, seen: &[bool]) -> bool {
        position
            .leaf()
            .map_or(self.nodes[0].is_nullable, |leaf| self.unfinished(leaf, seen).is_none())
    }

    /// The element that must come, with nothing but optional ones before it. Only such a one's start
    /// tag can be left out.
    pub fn required(&self, position: Position, seen: &[bool]) -> Option<Symbol> {
        let Some(leaf) = position.leaf() else { return self.nodes[0].required };
        let (group, place) = self.unfinished(leaf, seen)?;
        self.nodes[group.members[*group.next_required.get(place + 1)?]].required
    }
}
