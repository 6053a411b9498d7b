//! Records an element's events, to give them again with all children in the DTD's order.
//!
//! The window is pinned meanwhile, so text and places stay where they are and need no copy.

use std::ops::Range;

use foldhash::HashMap;

use super::inputs::{Inputs, Piece};
use super::validate::Validator;
use super::{Event, order};
use crate::Location;
use crate::schema::Rules;

#[derive(Default)]
pub(super) struct Tape<'s> {
    /// In document order, but for children that have been put in order.
    entries: Vec<Entry<'s>>,
    /// The index, the text and the variant of the attributes that the tags give.
    values: Vec<(usize, Held, u32)>,
    /// Text that is not in the pinned window.
    copies: String,
    /// By their numbers, where the tags are that are not in that window.
    locations: HashMap<u64, Location>,
    /// How many entities are open in that window.
    entities: usize,
    /// For each open element: its entry while recording, and the entry after it while playing.
    open: Vec<usize>,
    /// While playing, the next entry and the latest start tag's.
    playing: Option<(usize, usize)>,
}

#[derive(Clone)]
enum Entry<'s> {
    Element(Element<'s>),
    Text(Held),
}

#[derive(Clone)]
struct Element<'s> {
    rules: &'s Rules,
    /// Its place among all the document's start tags.
    number: u64,
    at: usize,
    values: Range<usize>,
    /// How many entries it takes with all that is in it.
    length: usize,
}

#[derive(Clone)]
enum Held {
    InWindow(Range<usize>),
    Copied(Range<usize>),
}

/// Recording.
impl<'s> Tape<'s> {
    /// Begins with the element that has just opened.
    pub fn begin(&mut self, inputs: &Inputs, validator: &Validator<'s>) {
        self.entries.clear();
        self.values.clear();
        self.copies.clear();
        self.locations.clear();
        self.open.clear();
        self.entities = inputs.entity_count();
        self.start(inputs, validator);
    }

    pub fn is_recording(&self) -> bool {
        !self.open.is_empty()
    }

    /// Roughly how much memory it takes.
    pub fn size(&self) -> usize {
        const LOCATION: usize = 256;
        size_of_val(&*self.entries)
            + size_of_val(&*self.values)
            + self.copies.len()
            + LOCATION * self.locations.len()
    }

    pub fn start(&mut self, inputs: &Inputs, validator: &Validator<'s>) {
        let (rules, tag, first) =
            (validator.elements().top().rules, validator.tag(), self.values.len());
        for index in 0..if tag.gives_any() { rules.attributes.len() } else { 0 } {
            if let Some((value, variant)) = tag.value(index) {
                let value = self.hold(inputs, value);
                self.values.push((index, value, variant));
            }
        }
        let (number, mut at) = (validator.elements().opened(), tag.start());
        if inputs.entity_count() > self.entities {
            self.locations.insert(number, inputs.location(std::mem::take(&mut at)));
        }
        self.open.push(self.entries.len());
        let values = first..self.values.len();
        self.entries.push(Entry::Element(Element { rules, number, at, values, length: 0 }));
    }

    pub fn text(&mut self, inputs: &Inputs, text: Piece) {
        let text = self.hold(inputs, text);
        self.entries.push(Entry::Text(text));
    }

    fn hold(&mut self, inputs: &Inputs, piece: Piece) -> Held {
        if piece.is_in_window() && inputs.entity_count() == self.entities {
            return Held::InWindow(piece.range());
        }
        self.copies.push_str(inputs.text(piece));
        Held::Copied(self.copies.len() - piece.range().len()..self.copies.len())
    }

    /// Forgets the innermost element.
    pub fn withdraw(&mut self) {
        self.entries.truncate(self.open.pop().unwrap_or_default());
    }

    pub fn end(&mut self) {
        let Some(start) = self.open.pop() else { return };
        if self.element(start).is_some_and(|element| element.rules.order().matters) {
            self.put_in_order(start);
        }
        let length = self.entries.len() - start;
        if let Entry::Element(element) = &mut self.entries[start] {
            element.length = length;
        }
    }

    /// The children of the element at `parent` are the last entries.
    fn put_in_order(&mut self, parent: usize) -> Option<()> {
        let child_at = |at: usize| Some((at, self.element(at)?));
        let children =
            std::iter::successors(child_at(parent + 1), |(at, child)| child_at(at + child.length));
        let ids = children.clone().map(|(_, child)| child.rules.id);
        let places = order::arrange(self.element(parent)?.rules, ids)?;
        let spans = Vec::from_iter(
            children.map(|(at, child)| at - parent - 1..at - parent - 1 + child.length),
        );
        let written = self.entries.split_off(parent + 1);
        self.entries
            .extend(places.into_iter().flat_map(|place| &written[spans[place].clone()]).cloned());
        Some(())
    }

    fn element(&self, entry: usize) -> Option<&Element<'s>> {
        if let Entry::Element(element) = self.entries.get(entry)? { Some(element) } else { None }
    }
}

/// Playing.
impl<'s> Tape<'s> {
    #[inline]
    pub fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    /// Has the `validator` stand as it did when the recording began.
    pub fn rewind(&mut self, inputs: &mut Inputs, validator: &mut Validator<'s>) {
        self.playing = Some((0, 0));
        self.play(inputs, validator, &mut Piece::default());
    }

    /// The next event. The `validator` is set as if it had just checked it.
    pub fn play(
        &mut self,
        inputs: &mut Inputs,
        validator: &mut Validator<'s>,
        text: &mut Piece,
    ) -> Event {
        let (next, mut latest) = self.playing.unwrap_or_default();
        if self.open.pop_if(|end| *end == next).is_some() {
            validator.elements_mut().close();
            self.playing.take_if(|_| self.open.is_empty());
            return Event::End;
        }
        inputs.release_spare();
        let mut piece = |held: &Held| match held.clone() {
            Held::InWindow(range) => Piece::in_window(range),
            Held::Copied(range) => inputs.keep(&self.copies[range]),
        };
        let event = match &self.entries[next] {
            Entry::Text(held) => {
                *text = piece(held);
                Event::Text
            }
            Entry::Element(Element { rules, at, values, length, .. }) => {
                validator.open_again(rules, *at, next == 0);
                for (index, value, variant) in &self.values[values.clone()] {
                    let tag = validator.attributes_mut().tag_mut();
                    tag.set(&rules.attributes[*index], piece(value), Some(*variant));
                }
                self.open.push(next + length);
                latest = next;
                Event::Start(rules.id)
            }
        };
        self.playing = Some((next + 1, latest));
        event
    }

    /// While playing, the latest start tag's place among all the document's.
    pub fn number(&self) -> Option<u64> {
        Some(self.element(self.playing?.1)?.number)
    }

    /// While playing, where that tag is.
    pub fn location(&self, inputs: &Inputs) -> Option<Location> {
        let Element { number, at, .. } = self.element(self.playing?.1)?;
        Some(self.locations.get(number).cloned().unwrap_or_else(|| inputs.location(*at)))
    }
}
