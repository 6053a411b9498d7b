//! The content of an element that has changed: which children stay, and where the others go.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use dtd_core::internal::text::Splice;
use foldhash::HashSet;

use super::insertion::Insertion;
use super::layout::Layout;
use super::steps::{Around, Job, Step, Steps};
use super::{Patch, text};
use crate::Error;
use crate::edit::align::in_order;
use crate::edit::expansion::value_of;
use crate::edit::prints::text_run;
use crate::schema::{Holds, Rules};
use crate::v1::Part;
use crate::validity::messages;

/// What an element holds today.
pub(super) struct Content<'a, 't> {
    patch: &'a Patch<'a>,
    rules: &'static Rules,
    preserves_space: bool,
    /// The text before each child, and after the last.
    texts: Vec<Cow<'t, str>>,
    children: Vec<Job<'t>>,
}

/// A child as it was written, or a reference that stands for some.
struct Slot {
    span: Range<usize>,
    /// Its places among the children that there were.
    places: Range<usize>,
}

/// Today's content in terms of slots: each item is a child, or all the children of one reference.
struct Items<'c, 't> {
    steps: Vec<Step<'t>>,
    /// The slot that each had.
    slots: Vec<Option<usize>>,
    /// The text before each, and after the last, less what references bring with them.
    texts: Vec<&'c str>,
}

/// What lies between two children that stay where they are.
struct Stretch<'s, 't> {
    range: Range<usize>,
    /// The indexes of its slots, which the `items` are to fill.
    slots: Range<usize>,
    items: Vec<Step<'t>>,
    texts: &'s [&'s str],
}

impl<'a, 't> Content<'a, 't> {
    pub fn of(patch: &'a Patch<'a>, job: &Job<'t>, mut parts: &[Part<'t>], inside: Around) -> Self {
        let (mut texts, mut children, mut nodes) =
            (Vec::new(), Vec::new(), patch.new.children(job.node));
        loop {
            let (text, count) = text_run(parts);
            texts.push(text);
            let (Some(&Part::Element(element)), Some(node)) = (parts.get(count), nodes.next())
            else {
                break;
            };
            children.push(Job { element, node, around: inside.clone() });
            parts = &parts[count + 1..];
        }
        Self {
            patch,
            rules: job.element.rules(),
            preserves_space: inside.preserves_space,
            texts,
            children,
        }
    }

    pub fn into_parts(self) -> (Vec<Cow<'t, str>>, impl Iterator<Item = Job<'t>>) {
        (self.texts, self.children.into_iter())
    }

    /// Types guarantee the order of children, except in a non-deterministic model.
    pub fn check_order(&self) -> Result<(), Error> {
        let (rules, mut state) = (self.rules, &self.rules.states[0]);
        if rules.is_deterministic {
            return Ok(());
        }
        let unexpected =
            |found: &str, state| messages::unexpected(found, rules, state, self.patch.schema);
        for Job { element, .. } in &self.children {
            let next = rules.after(state, element.class.id);
            state = next.ok_or_else(|| unexpected(&format!("<{}>", element.name()), state))?;
        }
        if state.accepting { Ok(()) } else { Err(unexpected(rules.close.as_str(), state)) }
    }

    /// Turns this `range`, which is the content of `origin`, into today's.
    pub fn patch(
        &mut self,
        origin: usize,
        range: Range<usize>,
        layout: &Layout<'_>,
        steps: &mut Steps<'_, 't>,
    ) -> Result<(), Error> {
        self.check_order()?;
        if let Some(code) = self.entity_code(range.clone()) {
            return steps
                .add("&".to_owned())
                .and(steps.add_name(code))
                .and(steps.add(";".to_owned()));
        }
        let before = self.as_written(origin);
        let slots = self.slots(origin, &before);
        let items = match self.items(&before, &slots) {
            Ok(items) => items,
            Err(references) => return references.into_iter().try_for_each(|it| steps.expand(it)),
        };
        let anchors = anchors(&items.slots, slots.len());
        let (mut pending, mut start, mut first) = (items.steps.into_iter(), range.start, (0, 0));
        for (item, slot) in anchors.into_iter().chain([(items.slots.len(), slots.len())]) {
            let span = slots.get(slot).map_or(range.end..range.end, |slot| slot.span.clone());
            let stretch = Stretch {
                range: start..span.start,
                slots: first.1..slot,
                items: pending.by_ref().take(item - first.0).collect(),
                texts: &items.texts[first.0..=item],
            };
            match self.rules.holds {
                Holds::Children => self.among_elements(stretch, &slots, origin, layout, steps)?,
                _ => self.among_text(stretch, &slots, steps)?,
            }
            pending.next().into_iter().for_each(|anchor| steps.push(anchor));
            (start, first) = (span.end, (item + 1, slot + 1));
        }
        Ok(())
    }

    /// The entity's name that the element now holds, if it held one in this `range`.
    fn entity_code(&self, range: Range<usize>) -> Option<&str> {
        let Patch { subset, schema, has_entity_codes, .. } = self.patch;
        let is_entity = |reference: &str| value_of(reference, subset, schema).is_some();
        let [code] = &self.texts[..] else { return None };
        let holds_code = *has_entity_codes && &*self.rules.model == "(#PCDATA)";
        (holds_code && is_entity(&self.patch.text[range]) && is_entity(&format!("&{code};")))
            .then_some(code)
    }

    /// The children that `origin` had, in the text's order. If lenient reading moved some, today's
    /// are put in that order too, unless they have been reordered since.
    fn as_written(&mut self, origin: usize) -> Vec<usize> {
        let Patch { old, map, matching, .. } = self.patch;
        let mut before = Vec::from_iter(old.children(origin));
        if before.is_sorted_by_key(|&node| map.span(node).start) {
            return before;
        }
        let origins = Vec::from_iter(
            self.children
                .iter()
                .map(|it| matching.origin(it.node).filter(|it| before.binary_search(it).is_ok())),
        );
        if origins.iter().flatten().is_sorted() && self.rules.holds == Holds::Children {
            // A new child follows the one before it.
            let starts = origins.iter().scan(0, |start, origin| {
                *start = origin.map_or(*start, |origin| map.span(origin).start);
                Some(*start)
            });
            let mut placed = Vec::from_iter(starts.zip(self.children.drain(..)));
            placed.sort_by_key(|&(start, _)| start);
            self.children.extend(placed.into_iter().map(|(_, child)| child));
        }
        before.sort_by_key(|&node| map.span(node).start);
        before
    }

    fn slots(&self, origin: usize, before: &[usize]) -> Vec<Slot> {
        let Patch { map, matching, .. } = self.patch;
        let (span, mut end) = (|node: usize| map.span(node), 0);
        let groups = before.chunk_by(|&one, &next| span(one) == span(next));
        let mut slots = Vec::from_iter(groups.map(|group| {
            end += group.len();
            Slot { span: span(group[0]), places: end - group.len()..end }
        }));

        // A blank element gives way to a new one of its name, or would take its room when read again.
        if !map.blanks(origin).is_empty() {
            let new = self.children.iter().filter(|child| matching.origin(child.node).is_none());
            let new = HashSet::from_iter(new.map(|child| child.element.class.id));
            for (_, span) in map.blanks(origin).iter().filter(|(id, _)| new.contains(id)) {
                let place = before.partition_point(|&node| map.span(node).start < span.start);
                slots.push(Slot { span: span.clone(), places: place..place });
            }
            slots.sort_by_key(|slot| slot.span.start);
        }
        slots
    }

    /// Fails with the references whose content is no longer all there, together and unchanged.
    fn items<'c>(
        &'c self,
        before: &[usize],
        slots: &[Slot],
    ) -> Result<Items<'c, 't>, Vec<Range<usize>>> {
        let Patch { matching, map, .. } = self.patch;
        let key = |node: usize| (map.span(node).start, node);
        let place_of = |at: usize| {
            let origin = matching.origin(self.children.get(at)?.node)?;
            before.binary_search_by_key(&key(origin), |&node| key(node)).ok()
        };
        let mut items = Items { steps: Vec::new(), slots: Vec::new(), texts: Vec::new() };
        let (mut broken, mut at, mut text) = (Vec::new(), 0, &*self.texts[0]);
        while let Some(child) = self.children.get(at) {
            let index =
                place_of(at).map(|place| slots.partition_point(|slot| slot.places.end <= place));
            let reference = index
                .and_then(|index| Some((&slots[index], map.entity_at(slots[index].span.start)?)));
            let whole = reference.and_then(|(Slot { places, span }, entity)| {
                let count = places.len();
                let is_same = |nth: usize| {
                    place_of(at + nth) == Some(places.start + nth)
                        && self.patch.is_unchanged(self.children[at + nth].node)
                        && (nth == 0 || self.texts[at + nth] == entity.texts[nth])
                };
                let lead = text.strip_suffix(&entity.texts[0]).filter(|_| (0..count).all(is_same));
                let trail = self
                    .texts
                    .get(at + count)
                    .and_then(|text| text.strip_prefix(&entity.texts[count]));
                broken.extend(lead.and(trail).is_none().then(|| span.clone()));
                Some((lead?, Step::Splice(Splice::Kept(span.clone())), count, trail?))
            });
            let (lead, step, count, trail) = whole
                .unwrap_or_else(|| (text, Step::Element(child.clone()), 1, &self.texts[at + 1]));
            items.texts.push(lead);
            items.steps.push(step);
            items.slots.push(index);
            (at, text) = (at + count, trail);
        }
        items.texts.push(text);
        if broken.is_empty() { Ok(items) } else { Err(broken) }
    }

    fn among_text(
        &self,
        stretch: Stretch<'_, 't>,
        slots: &[Slot],
        steps: &mut Steps<'_, 't>,
    ) -> Result<(), Error> {
        let spans = || slots[stretch.slots.clone()].iter().map(|slot| &slot.span);
        let starts = [stretch.range.start].into_iter().chain(spans().map(|span| span.end));
        let ends = spans().map(|span| span.start).chain([stretch.range.end]);
        let gaps = Vec::from_iter(starts.zip(ends).map(|(start, end)| start..end));
        if gaps.len() != stretch.texts.len() {
            return text::patch(self.patch, &gaps, stretch.texts, stretch.items, steps);
        }
        let mut items = stretch.items.into_iter();
        for (gap, text) in gaps.into_iter().zip(stretch.texts) {
            text::patch(self.patch, &[gap], &[text], Vec::new(), steps)?;
            items.next().into_iter().for_each(|item| steps.push(item));
        }
        Ok(())
    }

    fn among_elements(
        &self,
        stretch: Stretch<'_, 't>,
        slots: &[Slot],
        origin: usize,
        layout: &Layout<'_>,
        steps: &mut Steps<'_, 't>,
    ) -> Result<(), Error> {
        let (mut items, Range { start: mut copied, end }) =
            (stretch.items.into_iter(), stretch.range);
        for Slot { span, .. } in &slots[stretch.slots.clone()] {
            let item = items.next();
            let gone =
                if item.is_some() { span.clone() } else { layout.with_its_line(span.clone()) };
            steps.keep(copied..gone.start);
            copied = gone.end;
            item.into_iter()
                .for_each(|item| steps.push(indented(item, layout.indent_at(span.start))));
        }
        if items.len() > 0 {
            let Insertion { at, indent, lead, trail } = match slots {
                [] => Insertion::first(origin, copied..end, layout, self.preserves_space),
                _ => {
                    let next = stretch.slots.end;
                    let neighbours = [next.saturating_sub(1), next, 0]
                        .map(|slot| Some(slots.get(slot)?.span.start));
                    Insertion::among(neighbours, copied..end, layout)
                }
            };
            steps.keep(std::mem::replace(&mut copied, at)..at);
            for item in items {
                steps.add(lead.clone())?;
                steps.push(indented(item, indent.as_deref()));
            }
            steps.add(trail)?;
        }
        steps.keep(copied..end);
        Ok(())
    }
}

fn indented<'t>(mut step: Step<'t>, indent: Option<&str>) -> Step<'t> {
    if let Step::Element(job) = &mut step {
        job.around.indent = indent.map(Rc::from);
    }
    step
}

/// The items that stay in their slots, each with that slot.
fn anchors(places: &[Option<usize>], slot_count: usize) -> Vec<(usize, usize)> {
    let in_order = in_order(places);
    let unmoved =
        Vec::from_iter((0..places.len()).filter(|&at| places[at] == Some(at)).map(|at| (at, at)));
    // Elements that are swapped take each other's slots, so that nothing between them moves.
    let is_swap = places.len() == slot_count
        && places.iter().all(Option::is_some)
        && slot_count - unmoved.len() <= 2 * (slot_count - in_order.len());
    if is_swap { unmoved } else { in_order }
}
