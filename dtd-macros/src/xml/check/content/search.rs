//! Finds the one way in which a list of children fits a model, where holes may fit in several.

use std::collections::{BTreeMap, HashSet};

/// A child, as far as the model cares. An element is known by its id.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Text,
    /// An element that is written out or named, or else a hole.
    One(Option<usize>),
    /// A splice, with the element that it is named as.
    Many(Option<usize>),
}

/// A content model, for the search to walk.
pub(super) trait Rules {
    type State: Clone + Ord;
    /// Where an item goes.
    type Step: Clone;

    fn start(&self) -> Self::State;
    fn moves(&self, from: &Self::State, item: Item) -> Vec<Move<Self::State, Self::Step>>;
    fn can_end(&self, state: &Self::State) -> bool;
    /// Whether `step` counts only if `other` does not fit as cheaply.
    fn gives_way(&self, _step: &Self::Step, _other: &Self::Step) -> bool {
        false
    }
    /// The elements that a hole is taken for, if it goes there.
    fn elements(&self, step: &Self::Step) -> Vec<usize>;
}

pub(super) struct Move<State, Step> {
    pub to: State,
    pub step: Step,
    /// Of the ways that fit, only the cheapest count.
    pub cost: u32,
}

pub(super) enum Mismatch {
    /// The item at this place cannot come or, after the last, the end cannot.
    Stuck { at: usize, expected: Vec<usize>, can_end: bool },
    /// The hole at this place could be any of these.
    Unsettled { at: usize, elements: Vec<usize> },
}

/// The states before one item, each with its moves to those before the next.
type Layer<Step> = Vec<Vec<Move<usize, Step>>>;

/// A step for each of the `items`. `children` are all that the model names, for a mismatch to list.
pub(super) fn search<R: Rules>(
    rules: &R,
    items: &[Item],
    children: impl Iterator<Item = usize>,
) -> Result<Vec<R::Step>, Mismatch> {
    let (mut states, mut layers) = (vec![rules.start()], Vec::new());
    for (at, &item) in items.iter().enumerate() {
        let (layer, next) = advance(rules, &states, item);
        if next.is_empty() {
            return Err(stuck(rules, &states, at, children));
        }
        layers.push(layer);
        states = next;
    }
    let ends = Vec::from_iter(states.iter().map(|state| rules.can_end(state).then_some(0)));
    if ends.iter().all(Option::is_none) {
        return Err(stuck(rules, &states, items.len(), children));
    }
    add_later_costs(&mut layers, ends);

    let (mut state, mut steps) = (0, Vec::new());
    for (at, layer) in layers.iter().enumerate() {
        let moves = &layer[state];
        let best = settled(rules, moves).ok_or_else(|| {
            let elements = moves.iter().flat_map(|it| rules.elements(&it.step));
            Mismatch::Unsettled { at, elements: distinct(elements) }
        })?;
        steps.push(best.step.clone());
        state = best.to;
    }
    Ok(steps)
}

/// The cheapest of the `moves`, unless another as cheap takes the hole for other elements.
fn settled<'m, R: Rules>(
    rules: &R,
    moves: &'m [Move<usize, R::Step>],
) -> Option<&'m Move<usize, R::Step>> {
    let least = moves.iter().map(|it| it.cost).min()?;
    let cheapest = moves.iter().filter(move |it| it.cost == least);
    let mut rivals = cheapest
        .clone()
        .filter(|it| !cheapest.clone().any(|other| rules.gives_way(&it.step, &other.step)));
    let best = rivals.next()?;
    rivals.all(|rival| rules.elements(&rival.step) == rules.elements(&best.step)).then_some(best)
}

fn advance<R: Rules>(
    rules: &R,
    states: &[R::State],
    item: Item,
) -> (Layer<R::Step>, Vec<R::State>) {
    /// Only a non-deterministic model can have more than it has names, and then it is exponential.
    const MOST_STATES: usize = 10_000;

    let (mut numbers, mut next) = (BTreeMap::new(), Vec::new());
    let mut numbered = |Move { to, step, cost }: Move<R::State, _>| {
        let to = *numbers.entry(to).or_insert_with_key(|to| {
            next.push(to.clone());
            next.len() - 1
        });
        (to < MOST_STATES).then_some(Move { to, step, cost })
    };
    let moves = |state| rules.moves(state, item).into_iter().filter_map(&mut numbered).collect();
    let layer = states.iter().map(moves).collect();
    next.truncate(MOST_STATES);
    (layer, next)
}

/// Gives each move the cost of its cheapest way to an end, and drops those that have none. `rest` has
/// that cost for the states after the last layer.
fn add_later_costs<Step>(layers: &mut [Layer<Step>], mut rest: Vec<Option<u32>>) {
    for layer in layers.iter_mut().rev() {
        for moves in layer.iter_mut() {
            moves.retain_mut(|it| rest[it.to].map(|later| it.cost += later).is_some());
        }
        rest = layer.iter().map(|moves| moves.iter().map(|it| it.cost).min()).collect();
    }
}

fn stuck<R: Rules>(
    rules: &R,
    states: &[R::State],
    at: usize,
    children: impl Iterator<Item = usize>,
) -> Mismatch {
    let fits =
        |&id: &usize| states.iter().any(|it| !rules.moves(it, Item::One(Some(id))).is_empty());
    let expected = distinct(children).into_iter().filter(fits).collect();
    Mismatch::Stuck { at, expected, can_end: states.iter().any(|state| rules.can_end(state)) }
}

pub(super) fn distinct(ids: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = HashSet::new();
    ids.filter(|&id| seen.insert(id)).collect()
}
