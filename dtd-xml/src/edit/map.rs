//! The sink that finds where each element of a value is in the document's text.

use std::ops::Range;
use std::path::Path;

use dtd_core::internal::text::{Origin, Original};
use foldhash::HashMap;

use super::prints::Prints;
use crate::read::events::{Event, Events, Stop};
use crate::schema::Schema;
use crate::{Error, ErrorKind, Location, ReadOptions};

#[derive(Default)]
pub(super) struct Map {
    /// From each element's start tag to its end tag. For one in an entity, the reference.
    spans: Vec<Range<usize>>,
    /// By where the reference begins. Those that give nothing, or only plain text, are left out.
    entities: HashMap<usize, Entity>,
    /// Of the elements in entities.
    locations: HashMap<usize, Location>,
    /// The outermost elements of each external entity.
    guests: Vec<usize>,
}

/// What a reference in the document stands for.
pub(super) struct Entity {
    /// The text before each of its outermost elements, and after the last.
    pub texts: Vec<String>,
    /// How many elements are open around it.
    depth: usize,
}

impl Map {
    /// Reads `text` again. Its elements must be those that have these `prints`.
    pub fn of(
        text: &str,
        origin: &Origin,
        options: &ReadOptions,
        schema: &'static Schema,
        prints: &Prints,
    ) -> Result<Self, Error> {
        let source = &mut text.as_bytes();
        let mut events = options.events_again(source, origin, schema)?;
        let mut map = Self { spans: Vec::with_capacity(prints.len()), ..Self::default() };
        let mut open = Vec::new();
        while map.spans.is_empty() || !open.is_empty() {
            let has_ended = match events.next(source) {
                Ok(Event::Start(id))
                    if map.spans.len() < prints.len() && id == prints.id(map.spans.len()) =>
                {
                    map.start(&events, &open, origin);
                    open.push(map.spans.len() - 1);
                    events.plain_text_and_end().is_some()
                }
                Ok(Event::Text) => {
                    let last = map.entity(&events, open.len()).and_then(|it| it.texts.last_mut());
                    last.into_iter().for_each(|last| last.push_str(events.text()));
                    false
                }
                Ok(Event::End) => true,
                Err(Stop::Fatal) => {
                    return Err(events.problems().take_fatal().unwrap_or_else(changed));
                }
                _ => return Err(changed()),
            };
            if let Some(node) = open.pop_if(|_| has_ended) {
                map.spans[node].end = events.position().end;
            }
        }
        if map.spans.len() == prints.len() { Ok(map) } else { Err(changed()) }
    }

    #[inline]
    fn start(&mut self, events: &Events<'_>, open: &[usize], origin: &Origin) {
        if !events.position().is_empty() {
            let (node, location) = (self.spans.len(), events.tag_location());
            let parent = open.last().and_then(|parent| self.locations.get(parent));
            let parent_file = parent.map_or(origin.file.as_deref(), Location::file);
            self.guests.extend((location.file() != parent_file).then_some(node));
            self.locations.insert(node, location);
            self.entity(events, open.len()).into_iter().for_each(|it| it.texts.push(String::new()));
        }
        self.spans.push(events.tag_span());
    }

    /// The entity that is being read, if an event at `depth` is outside all of its elements.
    #[inline]
    fn entity(&mut self, events: &Events<'_>, depth: usize) -> Option<&mut Entity> {
        let reference = Some(events.position()).filter(|reference| !reference.is_empty())?;
        let new = || Entity { texts: vec![String::new()], depth };
        Some(self.entities.entry(reference.start).or_insert_with(new))
            .filter(|it| it.depth == depth)
    }

    pub fn span(&self, node: usize) -> Range<usize> {
        self.spans[node].clone()
    }

    /// What the reference that begins at `offset` stands for.
    pub fn entity_at(&self, offset: usize) -> Option<&Entity> {
        self.entities.get(&offset)
    }

    /// The outermost elements of other files, each with its file.
    pub fn guests(&self) -> impl Iterator<Item = (usize, &Path)> {
        self.guests.iter().filter_map(|node| Some((*node, self.locations.get(node)?.file()?)))
    }

    pub fn location(&self, node: usize, original: &Original) -> Location {
        let in_entity = self.locations.get(&node).cloned();
        in_entity.unwrap_or_else(|| original.location(self.spans[node].start))
    }
}

fn changed() -> Error {
    Error::new(ErrorKind::Io, "an external entity has changed since the document was read")
        .with_help("read the document again")
}
