//! The sink that finds where each element of a value is in the document's text.

use std::ops::Range;
use std::path::Path;

use dtd_core::internal::text::{Origin, Original};
use foldhash::{HashMap, HashSet};

use super::prints::Prints;
use crate::read::events::{Event, Events, Stop};
use crate::read::typed::Trace;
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
    /// By their parent, the id and the span of the elements that were dropped for being blank.
    blanks: HashMap<usize, Vec<(u32, Range<usize>)>>,
}

/// What a reference or an `xi:include` in the document stands for.
pub(super) struct Entity {
    /// The text before each of its outermost elements, and after the last.
    pub texts: Vec<String>,
    /// Where the reference ends.
    pub end: usize,
    /// How many elements are open around it.
    depth: usize,
}

/// An element of the text.
enum Open {
    Kept(usize),
    /// With its id, and where it begins.
    Blank(u32, usize),
    Dropped,
}

impl Map {
    /// Reads `text` again. Its elements must be those that have these `prints`.
    pub fn of(
        text: &str,
        origin: &Origin,
        options: &ReadOptions,
        schema: &'static Schema,
        prints: &Prints,
        trace: &Trace,
    ) -> Result<Self, Error> {
        let source = &mut text.as_bytes();
        let mut events = options.events_again(source, origin, schema)?;
        let mut map = Self { spans: vec![0..0; prints.len()], ..Self::default() };
        let nodes = HashMap::from_iter(trace.entered().iter().zip(0..));
        let blanks = HashSet::from_iter(trace.blanks());
        let (mut open, mut found) = (Vec::new(), 0);
        while found == 0 || !open.is_empty() {
            let has_ended = match events.next(source) {
                Ok(Event::Start(id)) => {
                    let number = events.tag_number();
                    let node =
                        if nodes.is_empty() { Some(found) } else { nodes.get(&number).copied() };
                    let element = match node {
                        Some(node) if node < prints.len() && id == prints.id(node) => {
                            map.start(node, &events, &open, origin);
                            found += 1;
                            Open::Kept(node)
                        }
                        Some(_) => return Err(changed()),
                        None if blanks.contains(&number) && events.position().is_empty() => {
                            Open::Blank(id, events.tag_span().start)
                        }
                        None => Open::Dropped,
                    };
                    open.push(element);
                    events.plain_text_and_end().is_some()
                }
                Ok(Event::Text) => {
                    let last = map.entity(&events, open.len()).and_then(|it| it.texts.last_mut());
                    last.into_iter().for_each(|last| last.push_str(events.text()));
                    false
                }
                Ok(Event::End | Event::Withdrawn) => true,
                Err(Stop::Fatal) => {
                    return Err(events.problems().take_fatal().unwrap_or_else(changed));
                }
                _ => return Err(changed()),
            };
            match (open.pop_if(|_| has_ended), open.last()) {
                (Some(Open::Kept(node)), _) => map.spans[node].end = events.position().end,
                (Some(Open::Blank(id, start)), Some(&Open::Kept(parent))) => {
                    map.blanks.entry(parent).or_default().push((id, start..events.position().end));
                }
                _ => {}
            }
        }
        if found == prints.len() { Ok(map) } else { Err(changed()) }
    }

    #[inline]
    fn start(&mut self, node: usize, events: &Events<'_>, open: &[Open], origin: &Origin) {
        if !events.position().is_empty() {
            let location = events.tag_location();
            let parent = if let Some(Open::Kept(parent)) = open.last() {
                self.locations.get(parent)
            } else {
                None
            };
            let parent_file = parent.map_or(origin.file.as_deref(), Location::file);
            self.guests.extend((location.file() != parent_file).then_some(node));
            self.locations.insert(node, location);
            self.entity(events, open.len()).into_iter().for_each(|it| it.texts.push(String::new()));
        }
        self.spans[node] = events.tag_span();
    }

    /// The entity that is being read, if an event at `depth` is outside all of its elements.
    #[inline]
    fn entity(&mut self, events: &Events<'_>, depth: usize) -> Option<&mut Entity> {
        let reference = Some(events.position()).filter(|reference| !reference.is_empty())?;
        let new = || Entity { texts: vec![String::new()], end: reference.end, depth };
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

    /// The id and the span of each child of `node` that was dropped for being blank.
    pub fn blanks(&self, node: usize) -> &[(u32, Range<usize>)] {
        self.blanks.get(&node).map_or(&[], Vec::as_slice)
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
