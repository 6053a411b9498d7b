//! The fields and variants in which a child can go.
//!
//! An element goes where a reader would put it. A hole goes to a whole choice before it goes into one
//! of its branches. A splice goes to a list before an `Option`, and to a list of sequences last.

use dtd_core::model::Occurrence;

use super::search::{Item, Move, Rules};
use crate::xml::vocabulary::{Kind, Model, Node};

pub(super) struct Places<'a>(pub &'a Model);

#[derive(Clone, Copy)]
pub(super) struct Step {
    /// The outermost node that gets a new item for it.
    pub entry: usize,
    /// The node that holds it.
    pub place: usize,
}

mod cost {
    pub const OPTION: u32 = 1;
    pub const SEQUENCES: u32 = 2;
}

impl Places<'_> {
    /// The nodes that can get a new item after `last`, innermost first, and whether none has to.
    fn entries(&self, last: Option<usize>) -> (Vec<usize>, bool) {
        let model = self.0;
        let Some(last) = last else { return (model.leading(0).to_vec(), model[0].is_nullable) };
        let mut entries = Vec::new();
        for node in model.outwards(last) {
            entries.extend(model[node].occurrence.repeats().then_some(node));
            let sequence =
                model[node].parent.filter(|&parent| model[parent].kind == Kind::Sequence);
            for &later in
                sequence.iter().flat_map(|&it| &model[it].members).filter(|&&it| it > node)
            {
                entries.push(later);
                if !model[later].is_nullable {
                    return (entries, false);
                }
            }
        }
        (entries, true)
    }

    /// Adds the places, with their costs, at which `item` can begin a new item of `node`.
    fn descend(&self, node: usize, item: Item, found: &mut Vec<(usize, u32)>) {
        let (model, cost) = (self.0, self.cost_at(node, item));
        found.extend(cost.map(|cost| (node, cost)));
        // A choice as a whole does all that a variant of one element would.
        let is_covered = |member: &Node| {
            cost.is_some()
                && model[node].kind != Kind::Sequence
                && member.members.is_empty()
                && !member.occurrence.repeats()
        };
        for &member in model.leading(node).iter().filter(|&&member| !is_covered(&model[member])) {
            self.descend(member, item, found);
        }
    }

    /// `None` unless `node` itself can hold `item`.
    fn cost_at(&self, node: usize, item: Item) -> Option<u32> {
        let (kind, occurrence) = (self.0[node].kind, self.0[node].occurrence);
        match (item, kind) {
            (_, Kind::Undeclared) => None,
            (Item::Text, _) => (kind == Kind::Mixed).then_some(0),
            (Item::One(Some(id)), _) => (kind == Kind::Element(id)).then_some(0),
            (Item::One(None), _) => (kind != Kind::Sequence).then_some(0),
            (Item::Many(None), Kind::Choice) if self.is_choice_of_lists(node) => Some(0),
            (Item::Many(_), _) if occurrence == Occurrence::Once => None,
            (Item::Many(Some(id)), _) if !self.converts(id, node) => None,
            (Item::Many(_), Kind::Sequence) => Some(cost::SEQUENCES),
            (Item::Many(_), _) => Some(if occurrence.repeats() { 0 } else { cost::OPTION }),
        }
    }

    /// Whether it is like `(tbody+ | tr+)`, where the type of one list picks the branch.
    pub fn is_choice_of_lists(&self, node: usize) -> bool {
        let lists =
            self.0[node].members.iter().filter(|&&member| self.0[member].occurrence.repeats());
        self.0[node].kind == Kind::Choice
            && self.0[node].occurrence == Occurrence::Once
            && lists.count() > 1
    }

    /// Whether the element `id` is an item of `node`, or converts to one.
    fn converts(&self, id: usize, node: usize) -> bool {
        let (model, members) = (self.0, &self.0[node].members);
        let is_it = |node: usize| model[node].kind == Kind::Element(id);
        match model[node].kind {
            Kind::Sequence => {
                let mut required = members.iter().filter(|&&member| !model[member].is_nullable);
                required.next().is_some_and(|&only| is_it(only)) && required.next().is_none()
            }
            // `ANY` has its elements one level down.
            Kind::Mixed => members.iter().any(|&member| self.converts(id, member)),
            _ => is_it(node) || members.iter().any(|&member| is_it(member)),
        }
    }
}

impl Rules for Places<'_> {
    /// The last child's place.
    type State = Option<usize>;
    type Step = Step;

    fn start(&self) -> Self::State {
        None
    }

    fn moves(&self, &from: &Self::State, item: Item) -> Vec<Move<Self::State, Step>> {
        let mut moves = Vec::<Move<_, Step>>::new();
        for entry in self.entries(from).0 {
            let mut found = Vec::new();
            self.descend(entry, item, &mut found);
            // As in reading, an inner list goes on before an outer one begins another round.
            found.retain(|&(place, _)| moves.iter().all(|known| known.step.place != place));
            let to_move =
                |(place, cost)| Move { to: Some(place), step: Step { entry, place }, cost };
            moves.extend(found.into_iter().map(to_move));
        }
        moves
    }

    fn can_end(&self, &state: &Self::State) -> bool {
        self.entries(state).1
    }

    fn gives_way(&self, step: &Step, other: &Step) -> bool {
        self.0.outwards(step.place).skip(1).any(|around| around == other.place)
    }

    fn elements(&self, step: &Step) -> Vec<usize> {
        self.0.first(step.place)
    }
}
