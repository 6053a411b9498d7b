//! Which elements get columns of their own, within the budget, and which stay inner XML.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dtd_core::Dtd;
use dtd_core::model::{Content, Element, ElementId};
use foldhash::{HashMap, HashSet};

use super::path::End;
use super::places::{places, repeating_children};
use super::rules::{Rules, Standing};
use super::{Cut, Path};

/// Each level may be a list of structs, and Arrow's readers take 64 levels of those.
const DEEPEST: usize = 24;
/// For the record's name and the other attributes.
const RESERVED_COLUMNS: usize = 3;

pub(super) type PartId = usize;

/// The elements at one path.
pub(super) struct Part<'a> {
    /// There are several only for the kinds of record.
    pub elements: Vec<&'a Element>,
    pub repeats: bool,
    pub standing: Standing,
    pub is_markup: bool,
    pub form: Form,
    above: Above,
}

/// What is around a part.
#[derive(Default)]
struct Above {
    ancestors: Vec<ElementId>,
    depth: usize,
    /// How many of them repeat.
    lists: usize,
}

pub(super) enum Form {
    /// Its attributes, and its text or these children.
    Open(Vec<PartId>),
    /// Only its text, as it was selected.
    Text,
    Cut(Cut),
}

/// Those in the fewest lists are opened first, as a record's metadata is in few. Then come those that are
/// no list themselves, and the narrowest, so that the most are.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    lists: usize,
    repeats: bool,
    width: usize,
    part: PartId,
}

pub(super) struct Outline<'a> {
    dtd: &'a Dtd,
    rules: &'a Rules<'a>,
    parts: Vec<Part<'a>>,
    /// Those that are cut until there is found to be room.
    waiting: BinaryHeap<Reverse<Turn>>,
    columns: usize,
    max_columns: usize,
}

impl<'a> Outline<'a> {
    pub fn new(dtd: &'a Dtd, rules: &'a Rules<'a>, max_columns: usize) -> Self {
        let (parts, waiting) = Default::default();
        Self { dtd, rules, parts, waiting, columns: RESERVED_COLUMNS, max_columns }
    }

    pub fn dtd(&self) -> &'a Dtd {
        self.dtd
    }

    pub fn rules(&self) -> &'a Rules<'a> {
        self.rules
    }

    pub fn part(&self, id: PartId) -> &Part<'a> {
        &self.parts[id]
    }

    /// Adds the whole of a record, which is open whatever the budget.
    pub fn add_record(&mut self, records: &[&'a Element]) -> PartId {
        let standing = self.rules.at(self.dtd, records, &Path::record(), None);
        let id = self.add(records.to_vec(), false, standing, Above::default());
        self.parts[id].is_markup = self.rules.is_markup(&self.parts[id].standing);
        self.open(id, self.width(id));
        id
    }

    /// Adds what the selection with this `index` leads to. Only its `standing` counts for an attribute.
    pub fn add_selected(
        &mut self,
        index: usize,
        path: &Path,
        records: &[&'a Element],
        is_flat: bool,
    ) -> PartId {
        let repeats = places(self.dtd, records, path, &Path::record()).are_several;
        let standing = self.rules.at(self.dtd, records, path, Some(index));
        let last = path.last_element().map(|id| &self.dtd[id]);
        let elements = last.map_or_else(|| records.to_vec(), |last| vec![last]);
        let id = self.add(elements, repeats, standing, Above::default());
        let is_whole = |last: &&Element| match last.content {
            _ if *path.end() != End::Element => false,
            Content::Empty => !is_flat || last.attributes.is_empty(),
            Content::Children(_) | Content::Any => !is_flat,
            _ => false,
        };
        self.parts[id].is_markup =
            path.attribute().is_none() && self.rules.is_markup(&self.parts[id].standing);
        match last.filter(is_whole).filter(|_| !self.parts[id].is_markup) {
            Some(_) => self.offer(id),
            None => self.parts[id].form = Form::Text,
        }
        id
    }

    /// Opens as many as the budget allows.
    pub fn grow(&mut self) {
        while let Some(Reverse(Turn { width, part, .. })) = self.waiting.pop() {
            if width == 1 || self.columns + width - 1 <= self.max_columns {
                self.open(part, width);
            }
        }
    }

    fn add(
        &mut self,
        elements: Vec<&'a Element>,
        repeats: bool,
        standing: Standing,
        above: Above,
    ) -> PartId {
        let form = Form::Cut(Cut::Budget);
        self.parts.push(Part { elements, repeats, standing, is_markup: false, form, above });
        self.columns += 1;
        self.parts.len() - 1
    }

    /// Has a part wait for its turn, unless it can never be open.
    fn offer(&mut self, id: PartId) {
        let Part { elements, repeats, is_markup, above, .. } = &self.parts[id];
        let cut = match elements[0].content {
            _ if *is_markup => None,
            Content::Any => Some(Cut::Any),
            Content::Children(_) if above.ancestors.contains(&elements[0].id) => {
                Some(Cut::Recursion)
            }
            Content::Children(_) if above.depth >= DEEPEST => Some(Cut::Depth),
            _ => None,
        };
        match cut {
            Some(cut) => self.parts[id].form = Form::Cut(cut),
            None => self.waiting.push(Reverse(Turn {
                lists: above.lists,
                repeats: *repeats,
                width: self.width(id),
                part: id,
            })),
        }
    }

    /// How many columns a part takes when it is open and its children are not.
    fn width(&self, id: PartId) -> usize {
        let part = &self.parts[id];
        let attributes = part.elements.iter().flat_map(|it| &it.attributes).map(|it| &it.name);
        let has_text = part.is_markup || part.elements.iter().any(|element| holds_text(element));
        (HashSet::from_iter(attributes).len() + usize::from(has_text) + self.children_of(id).len())
            .max(1)
    }

    fn open(&mut self, id: PartId, width: usize) {
        let children = self.children_of(id);
        // Each child counts itself.
        self.columns = self.columns + width - 1 - children.len();
        let children = children.into_iter().map(|child| self.add_child(id, child)).collect();
        self.parts[id].form = Form::Open(children);
    }

    fn add_child(
        &mut self,
        parent: PartId,
        Child { element, repeats, parents }: Child<'a>,
    ) -> PartId {
        let Part { standing, above, repeats: is_list, .. } = &self.parts[parent];
        let above = Above {
            ancestors: [&*above.ancestors, &parents].concat(),
            depth: above.depth + 1,
            lists: above.lists + usize::from(*is_list),
        };
        let id = self.add(vec![element], repeats, self.rules.at_child(standing, element.id), above);
        self.parts[id].is_markup = self.rules.is_markup(&self.parts[id].standing);
        self.offer(id);
        id
    }

    /// Those that get a field, each once.
    fn children_of(&self, id: PartId) -> Vec<Child<'a>> {
        let part = &self.parts[id];
        let (mut all, mut positions) = (Vec::new(), HashMap::default());
        for parent in part.elements.iter().filter(|element| !part.is_markup && !holds_text(element))
        {
            for (element, repeats) in repeating_children(self.dtd, parent) {
                let position = *positions.entry(element.id).or_insert_with(|| {
                    all.push(Child { element, repeats, parents: Vec::new() });
                    all.len() - 1
                });
                all[position].repeats |= repeats;
                all[position].parents.push(parent.id);
            }
        }
        all
    }
}

struct Child<'a> {
    element: &'a Element,
    repeats: bool,
    parents: Vec<ElementId>,
}

pub(super) fn holds_text(element: &Element) -> bool {
    matches!(element.content, Content::Text | Content::Mixed(_) | Content::Any)
}
