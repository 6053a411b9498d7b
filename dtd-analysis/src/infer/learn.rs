//! A model for sequences of children, from nothing but them.
//!
//! It is a chain, as in Bex and others' "Inference of concise DTDs from XML data": the names that
//! come both before and after each other are one link, and the links are put in the order that the
//! sequences have them. No name is there twice, so it is deterministic.

use std::collections::BTreeSet;

use dtd_core::internal::graph::Components;
use dtd_core::model::{ElementId, Occurrence, Particle, Term};
use foldhash::HashMap;

use super::models::{bag, leaf, members, occurrence};
use super::runs::{Length, Run, parts};

pub(super) fn learn(sequences: &[&[Run]]) -> Particle {
    Particle::new(Term::Sequence(chain(sequences, true)), Occurrence::Once)
}

/// What the sequences hold of the names of one link. In each, that is all in one place.
#[derive(Default)]
struct Link<'a> {
    names: Vec<ElementId>,
    /// Each with the number of its sequence.
    stretches: Vec<(usize, &'a [Run])>,
    /// The sum of how far through their sequences the stretches are, in thousandths.
    progress: usize,
    later: BTreeSet<usize>,
}

fn chain(sequences: &[&[Run]], finds_pairs: bool) -> Vec<Particle> {
    let links = in_order(links(sequences));
    let (mut chain, mut rest) = (Vec::new(), &links[..]);
    while !rest.is_empty() {
        let alternatives = rest.split_off(..choice_length(rest, sequences.len()).unwrap_or(1));
        chain.push(match alternatives.unwrap_or_default() {
            [only] => particle(only, only.stretches.len() < sequences.len(), finds_pairs),
            several => {
                let members = several.iter().map(|link| particle(link, false, finds_pairs));
                Particle::new(Term::Choice(members.collect()), Occurrence::Once)
            }
        });
    }
    chain
}

fn links<'a>(sequences: &[&'a [Run]]) -> Vec<Link<'a>> {
    let (mut numbers, mut names) = (HashMap::default(), Vec::new());
    for run in sequences.iter().copied().flatten() {
        numbers.entry(run.child()).or_insert_with(|| {
            names.push(run.child());
            names.len() - 1
        });
    }
    let mut edges = vec![BTreeSet::new(); names.len()];
    for runs in sequences {
        let steps = runs.windows(2).map(|pair| (pair[0], pair[1]));
        let rounds = parts(runs).map(|jumble| (jumble[jumble.len() - 1], jumble[0]));
        for (from, to) in steps.chain(rounds) {
            edges[numbers[&from.child()]].insert(numbers[&to.child()]);
        }
    }
    let leader = Components::of(&Vec::from_iter(edges.into_iter().map(Vec::from_iter))).leader;
    let link_of = |run: &Run| leader[numbers[&run.child()]];

    let mut links = Vec::from_iter(names.iter().map(|_| Link::default()));
    names.iter().zip(&leader).for_each(|(&name, &link)| links[link].names.push(name));
    for (number, runs) in sequences.iter().enumerate() {
        let stretches = Vec::from_iter(runs.chunk_by(|a, b| link_of(a) == link_of(b)));
        for (place, stretch) in stretches.iter().enumerate() {
            let link = &mut links[link_of(&stretch[0])];
            link.stretches.push((number, stretch));
            link.progress += 1000 * (place + 1) / (stretches.len() + 1);
            link.later.extend(stretches.get(place + 1).map(|next| link_of(&next[0])));
        }
    }
    links
}

/// Where no sequence decides, the link that tends to come earlier does.
fn in_order(mut links: Vec<Link<'_>>) -> Vec<Link<'_>> {
    let mut earlier = vec![0; links.len()];
    links.iter().flat_map(|link| &link.later).for_each(|&later| earlier[later] += 1);
    let keys =
        Vec::from_iter(links.iter().map(|link| link.progress.checked_div(link.stretches.len())));
    let first = (0..links.len()).filter(|&link| earlier[link] == 0 && keys[link].is_some());
    let (mut ready, mut ordered) =
        (BTreeSet::from_iter(first.map(|link| (keys[link], link))), Vec::new());
    while let Some((_, link)) = ready.pop_first() {
        let link = std::mem::take(&mut links[link]);
        for &later in &link.later {
            earlier[later] -= 1;
            ready.extend((earlier[later] == 0).then_some((keys[later], later)));
        }
        ordered.push(link);
    }
    ordered
}

/// How many of the first `links` it takes for each of `count` sequences to have exactly one.
fn choice_length(links: &[Link<'_>], count: usize) -> Option<usize> {
    const WIDEST: usize = 256;
    let mut covered = BTreeSet::new();
    for (place, link) in links.iter().take(WIDEST).enumerate() {
        link.stretches.iter().all(|&(sequence, _)| covered.insert(sequence)).then_some(())?;
        if covered.len() == count {
            return Some(place + 1);
        }
    }
    None
}

fn particle(link: &Link<'_>, is_optional: bool, finds_pairs: bool) -> Particle {
    if let [only] = link.names[..] {
        let repeats = link
            .stretches
            .iter()
            .any(|(_, runs)| runs.len() > 1 || runs[0].length() != Length::One);
        return leaf(only, occurrence(is_optional, repeats));
    }
    match finds_pairs.then(|| pairs(link)).flatten() {
        Some(members) => Particle::new(Term::Sequence(members), occurrence(is_optional, true)),
        None => bag(link.names.iter().copied(), is_optional),
    }
}

/// The members of a group such as `(key, (string | number))+`: one name begins each round, and
/// something else always follows it.
fn pairs(link: &Link<'_>) -> Option<Vec<Particle>> {
    let head = link.stretches[0].1[0];
    let mut tails = Vec::new();
    for (_, runs) in &link.stretches {
        let after_head = runs.strip_prefix(&[head]).filter(|_| head.length() == Length::One)?;
        tails.extend(after_head.split(|&run| run == head));
    }
    let is_plain = |run: &Run| run.child() != head.child() && run.length() != Length::Jumbled;
    tails.iter().all(|tail| !tail.is_empty() && tail.iter().all(is_plain)).then_some(())?;
    let rest = chain(&tails, false);
    let has_bag = rest.iter().any(|it| it.occurrence.repeats() && !members(it).is_empty());
    (!has_bag).then(|| [leaf(head.child(), Occurrence::Once)].into_iter().chain(rest).collect())
}
