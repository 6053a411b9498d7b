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
    ancestors: Vec<ElementId>,
    rank: Rank,
}

pub(super) enum Form {
    /// Its attributes, and its text or these children.
    Open(Vec<PartId>),
    /// Only its text, as it was selected.
    Text,
    Cut(Cut),
}

/// Those in the fewest lists are opened first, as a record's metadata is in few. Then it is their order
/// in a document.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    lists: usize,
    positions: Vec<usize>,
}

pub(super) struct Outline<'a> {
    dtd: &'a Dtd,
    rules: &'a Rules<'a>,
    parts: Vec<Part<'a>>,
    /// Those that are cut until there is found to be room.
    waiting: BinaryHeap<Reverse<(Rank, PartId)>>,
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
        let id = self.add_top(records.to_vec(), false, standing);
        self.parts[id].is_markup = self.rules.is_markup(&self.parts[id].standing);
        self.open(id, usize::MAX);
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
        let id = self.add_top(
            last.map_or_else(|| records.to_vec(), |last| vec![last]),
            repeats,
            standing,
        );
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
        while let Some(Reverse((_, id))) = self.waiting.pop() {
            self.open(id, self.max_columns);
        }
    }

    fn add_top(&mut self, elements: Vec<&'a Element>, repeats: bool, standing: Standing) -> PartId {
        let rank = Rank { lists: 0, positions: vec![self.parts.len()] };
        self.add(elements, repeats, standing, Vec::new(), rank)
    }

    fn add(
        &mut self,
        elements: Vec<&'a Element>,
        repeats: bool,
        standing: Standing,
        ancestors: Vec<ElementId>,
        rank: Rank,
    ) -> PartId {
        let form = Form::Cut(Cut::Budget);
        self.parts.push(Part {
            elements,
            repeats,
            standing,
            is_markup: false,
            form,
            ancestors,
            rank,
        });
        self.columns += 1;
        self.parts.len() - 1
    }

    /// Has a part wait for its turn, unless it can never be open.
    fn offer(&mut self, id: PartId) {
        let part = &mut self.parts[id];
        let element = part.elements[0];
        let cut = match element.content {
            _ if part.is_markup => None,
            Content::Any => Some(Cut::Any),
            Content::Children(_) if part.ancestors.contains(&element.id) => Some(Cut::Recursion),
            Content::Children(_) if part.rank.positions.len() > DEEPEST => Some(Cut::Depth),
            _ => None,
        };
        match cut {
            Some(cut) => part.form = Form::Cut(cut),
            None => self.waiting.push(Reverse((part.rank.clone(), id))),
        }
    }

    /// Opens a part, unless that takes the table further beyond `most` columns.
    fn open(&mut self, id: PartId, most: usize) {
        let (part, children) = (&self.parts[id], self.children_of(id));
        let attributes = part.elements.iter().flat_map(|it| &it.attributes).map(|it| &it.name);
        let has_text = part.is_markup || part.elements.iter().any(|element| holds_text(element));
        let width = HashSet::from_iter(attributes).len() + usize::from(has_text) + children.len();
        if width > 1 && self.columns + width - 1 > most {
            return;
        }
        self.columns = self.columns - 1 + width.max(1) - children.len();
        let each = children
            .into_iter()
            .enumerate()
            .map(|(position, child)| self.add_child(id, position, child));
        self.parts[id].form = Form::Open(each.collect());
    }

    fn add_child(&mut self, parent: PartId, position: usize, child: Child<'a>) -> PartId {
        let (parent, Child { element, repeats, parents }) = (&self.parts[parent], child);
        let lists = parent.rank.lists + usize::from(repeats);
        let rank = Rank { lists, positions: [&parent.rank.positions[..], &[position]].concat() };
        let standing = self.rules.at_child(&parent.standing, element.id);
        let id = self.add(
            vec![element],
            repeats,
            standing,
            [&*parent.ancestors, &parents].concat(),
            rank,
        );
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
