//! Records an element's events, to give them again with all children in the DTD's order.
//!
//! The window is pinned meanwhile, so text and places stay where they are and need no copy.

use std::io::Read;
use std::ops::Range;

use dtd_core::internal::limits::Bound;
use foldhash::HashMap;

use super::inputs::{Inputs, Piece};
use super::validate::Validator;
use super::{Blame, Event, Events, Problems, Stop, order};
use crate::schema::Rules;
use crate::{Location, Text};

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
    /// The number of the first warning since the recording began.
    first_warning: u64,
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
    /// Takes all of the element that has just opened, within `bound`, and is then ready to play it.
    /// With `codes`, a reference that is all of a `(#PCDATA)` element gives its name as the text.
    pub fn record(
        &mut self,
        events: &mut Events<'s>,
        source: &mut dyn Read,
        bound: Bound,
        codes: bool,
    ) -> Result<(), Stop> {
        let could_withdraw = events.problems.set_can_withdraw(true);
        self.first_warning = events.problems.warnings().next_number();
        events.inputs.window_mut().pin(bound);
        self.begin(&events.inputs, &events.validator);
        let recorded = self.record_content(events, source, bound, codes);

        let Events { inputs, validator, problems, .. } = events;
        problems.set_can_withdraw(could_withdraw);
        recorded.inspect_err(|_| inputs.unpin_at(self.entities))?;
        // The validator must stand as it did when the recording began.
        self.playing = Some((0, 0));
        self.play(inputs, validator, problems, &mut Piece::default());
        Ok(())
    }

    fn record_content(
        &mut self,
        events: &mut Events<'s>,
        source: &mut dyn Read,
        bound: Bound,
        codes: bool,
    ) -> Result<(), Stop> {
        while !self.open.is_empty() {
            match events.next(source)? {
                Event::Start(_) => {
                    self.start(&events.inputs, &events.validator);
                    let code = codes.then(|| events.entity_code(source).map(Text::from));
                    if let Some(code) = code.flatten().map(|code| events.inputs.keep(&code)) {
                        self.text(&events.inputs, code);
                    }
                }
                Event::Text => self.text(&events.inputs, events.text),
                Event::Withdrawn => self.withdraw(),
                _ => self.end(),
            }
            if let Err(error) = bound.check(self.size()) {
                events.fail(error, Blame::Here);
                return Err(Stop::Fatal);
            }
        }
        Ok(())
    }

    fn begin(&mut self, inputs: &Inputs, validator: &Validator<'s>) {
        self.entries.clear();
        self.values.clear();
        self.copies.clear();
        self.locations.clear();
        self.open.clear();
        self.entities = inputs.entity_count();
        self.start(inputs, validator);
    }

    /// Roughly how much memory it takes.
    fn size(&self) -> usize {
        const LOCATION: usize = 256;
        size_of_val(&*self.entries)
            + size_of_val(&*self.values)
            + self.copies.len()
            + LOCATION * self.locations.len()
    }

    fn start(&mut self, inputs: &Inputs, validator: &Validator<'s>) {
        let (rules, tag, first) =
            (validator.elements().top().rules, validator.tag(), self.values.len());
        for index in 0..if tag.gives_any() { rules.attributes.len() } else { 0 } {
            if let Some((value, variant)) = tag.value(index) {
                let value = self.hold(inputs, value);
                self.values.push((index, value, variant));
            }
        }
        let (number, mut at) = (validator.elements().opened(), tag.start());
        if inputs.entity_count() > self.entities || inputs.is_sgml() {
            self.locations.insert(number, inputs.location(std::mem::take(&mut at)));
        }
        self.open.push(self.entries.len());
        let values = first..self.values.len();
        self.entries.push(Entry::Element(Element { rules, number, at, values, length: 0 }));
    }

    fn text(&mut self, inputs: &Inputs, text: Piece) {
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
    fn withdraw(&mut self) {
        self.entries.truncate(self.open.pop().unwrap_or_default());
    }

    fn end(&mut self) {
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

    /// The next event. The `validator` is set as if it had just checked it.
    pub fn play(
        &mut self,
        inputs: &mut Inputs,
        validator: &mut Validator<'s>,
        problems: &mut Problems,
        text: &mut Piece,
    ) -> Event {
        let (next, mut latest) = self.playing.unwrap_or_default();
        if self.open.pop_if(|end| *end == next).is_some() {
            validator.elements_mut().close();
            if self.playing.take_if(|_| self.open.is_empty()).is_some() {
                inputs.window_mut().unpin();
                problems.warnings().sort_from(self.first_warning);
            }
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
