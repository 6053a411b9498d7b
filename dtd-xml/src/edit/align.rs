//! Pairs the children that an element has with those that it had, in close to linear time.

use foldhash::HashMap;

use super::prints::Prints;

/// For each of one list, its place in another.
pub(super) type Places = Vec<Option<usize>>;

/// A list of siblings.
#[derive(Clone, Copy)]
struct Side<'a> {
    prints: &'a Prints,
    nodes: &'a [usize],
}

impl Side<'_> {
    fn len(self) -> usize {
        self.nodes.len()
    }

    fn hash(self, place: usize) -> u64 {
        self.prints.hash(self.nodes[place])
    }

    fn id(self, place: usize) -> u32 {
        self.prints.id(self.nodes[place])
    }

    /// What it may still have in common with itself after a change.
    fn features(self, place: usize) -> impl Iterator<Item = (u32, u64)> {
        let (prints, node) = (self.prints, self.nodes[place]);
        let attributes = prints.attributes(node).iter().map(|&(_, hash)| hash);
        let children = prints.children(node).map(|child| prints.hash(child));
        let all = attributes.chain(children).chain([prints.content_hash(node)]);
        all.map(move |hash| (prints.id(node), hash))
    }
}

/// For each of `after`, the place in `before` of the element that it is, changed or not.
pub(super) fn align(old: &Prints, before: &[usize], new: &Prints, after: &[usize]) -> Places {
    let is_same = |&(&was, &is): &(&usize, &usize)| old.hash(was) == new.hash(is);
    let head = before.iter().zip(after).take_while(is_same).count();
    let tail =
        before[head..].iter().rev().zip(after[head..].iter().rev()).take_while(is_same).count();
    let was = Side { prints: old, nodes: &before[head..before.len() - tail] };
    let is = Side { prints: new, nodes: &after[head..after.len() - tail] };
    let middle = align_unlike_ends(was, is).into_iter().map(|place| Some(head + place?));
    (0..head).map(Some).chain(middle).chain((before.len() - tail..before.len()).map(Some)).collect()
}

fn align_unlike_ends(was: Side<'_>, is: Side<'_>) -> Places {
    let has_same_names = was.len() == is.len() && (0..is.len()).all(|at| was.id(at) == is.id(at));
    if has_same_names && is.len() == 1 {
        return vec![Some(0)];
    }
    let mut pairs = Pairs { places: vec![None; is.len()], is_taken: vec![false; was.len()] };
    pairs.pair_by(|at| was.hash(at), |at| is.hash(at));
    if was.len() == is.len() {
        // Among equal siblings, those that have stayed where they were say which is which.
        let mut in_place = Pairs { places: vec![None; is.len()], is_taken: vec![false; was.len()] };
        (0..is.len())
            .filter(|&at| was.hash(at) == is.hash(at))
            .for_each(|at| _ = in_place.pair(at, at));
        let differing = in_place.unpaired().count();
        in_place.pair_by(|at| was.hash(at), |at| is.hash(at));
        pairs = if in_place.cost() <= pairs.cost() + 2 { in_place } else { pairs };
        // Changing values where they stand is likelier than removing and adding as many.
        if has_same_names && pairs.unpaired().next().is_some() && differing <= pairs.cost() {
            return (0..is.len()).map(Some).collect();
        }
    }
    pairs.pair_the_similar(was, is);
    pairs.pair_namesakes_in_place(was, is);
    pairs.places
}

struct Pairs {
    places: Places,
    is_taken: Vec<bool>,
}

impl Pairs {
    fn pair(&mut self, at: usize, place: usize) -> bool {
        let is_free = !std::mem::replace(&mut self.is_taken[place], true);
        self.places[at] = is_free.then_some(place);
        is_free
    }

    fn unpaired(&self) -> impl Iterator<Item = usize> {
        (0..self.places.len()).filter(|&at| self.places[at].is_none())
    }

    fn untaken(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.is_taken.len()).filter(|&place| !self.is_taken[place])
    }

    /// How many elements it would take out or put in.
    fn cost(&self) -> usize {
        self.places.len() + self.is_taken.len() - 2 * in_order(&self.places).len()
    }

    /// Pairs those that are left and have equal keys, in order.
    fn pair_by<K: Eq + std::hash::Hash>(
        &mut self,
        of_old: impl Fn(usize) -> K,
        of_new: impl Fn(usize) -> K,
    ) {
        let mut by_key = HashMap::<K, Vec<usize>>::default();
        self.untaken().rev().for_each(|place| by_key.entry(of_old(place)).or_default().push(place));
        for at in Vec::from_iter(self.unpaired()) {
            if let Some(place) = by_key.get_mut(&of_new(at)).and_then(Vec::pop) {
                self.pair(at, place);
            }
        }
    }

    /// Pairs each with the one that has most of its features, among features that only one has.
    fn pair_the_similar(&mut self, was: Side<'_>, is: Side<'_>) {
        let mut owners = HashMap::<_, Option<usize>>::default();
        for place in self.untaken() {
            for feature in was.features(place) {
                let owner = owners.entry(feature).or_insert(Some(place));
                owner.take_if(|owner| *owner != place);
            }
        }
        let mut bids = Vec::new();
        for at in self.unpaired() {
            let mut votes =
                Vec::from_iter(is.features(at).filter_map(|feature| *owners.get(&feature)?));
            votes.sort_unstable();
            bids.extend(
                votes.chunk_by(usize::eq).map(|same| (std::cmp::Reverse(same.len()), at, same[0])),
            );
        }
        bids.sort_unstable();
        for (_, at, place) in bids {
            if self.places[at].is_none() {
                self.pair(at, place);
            }
        }
    }

    /// Pairs those of one name that lie between the same two neighbours.
    fn pair_namesakes_in_place(&mut self, was: Side<'_>, is: Side<'_>) {
        let anchors = in_order(&self.places);
        self.pair_by(
            |place| (was.id(place), anchors.partition_point(|&(_, anchor)| anchor < place)),
            |at| (is.id(at), anchors.partition_point(|&(anchor, _)| anchor < at)),
        );
    }
}

/// As many as can be of the pairs of an index and its place, such that both rise.
pub(super) fn in_order(places: &[Option<usize>]) -> Vec<(usize, usize)> {
    // The last pair of the best run of each length, and the pair before each.
    let (mut ends, mut before) = (Vec::<(usize, usize)>::new(), vec![None; places.len()]);
    for (at, place) in places.iter().enumerate().filter_map(|(at, &place)| Some((at, place?))) {
        let length = ends.partition_point(|&(_, end)| end < place);
        before[at] = ends[..length].last().copied();
        ends.splice(length..ends.len().min(length + 1), [(at, place)]);
    }
    let mut run = Vec::from_iter(std::iter::successors(ends.pop(), |&(at, _)| before[at]));
    run.reverse();
    run
}
