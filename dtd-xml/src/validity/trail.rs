//! The path to the current element, kept so that it costs one push until someone asks.

use std::fmt::Write;

use crate::schema::{Rules, Schema};

/// The open elements, each after its earlier siblings.
#[derive(Clone)]
pub(crate) struct Trail {
    /// The first stands for the document, and those from `length` on are spare.
    entries: Vec<Entry>,
    length: usize,
    current: usize,
    /// The names of the open elements that are [`Rules::UNCHECKED`], outermost first.
    unchecked_names: Vec<String>,
}

#[derive(Clone, Copy)]
struct Entry {
    id: u32,
    /// How many siblings of this name it stands for.
    count: u32,
    parent: usize,
}

/// A path, innermost first: each element's id and its number among siblings of its name.
#[derive(PartialEq, Eq)]
pub(crate) struct Steps {
    steps: Vec<(u32, u64)>,
    unchecked_names: Vec<String>,
}

impl Trail {
    const ROOM: usize = 256;
    /// Bounds a path's length, which the input would otherwise choose.
    const LONGEST_NAME: usize = 128;

    pub fn new() -> Self {
        let entries = vec![Entry { id: Rules::UNCHECKED, count: 0, parent: 0 }; Self::ROOM];
        Self { entries, length: 1, current: 0, unchecked_names: Vec::new() }
    }

    #[inline]
    pub fn has_room(&self) -> bool {
        self.length < self.entries.len()
    }

    #[inline]
    pub fn open(&mut self, id: u32) {
        self.add_closed(id, 1);
        self.current = self.length - 1;
    }

    /// Adds `count` children to the innermost element.
    #[inline]
    pub fn add_closed(&mut self, id: u32, count: u32) {
        if !self.has_room() {
            self.compact();
        }
        self.entries[self.length] = Entry { id, count, parent: self.current };
        self.length += 1;
    }

    #[inline]
    pub fn close(&mut self) {
        self.length = self.current + 1;
        self.current = self.entries[self.current].parent;
    }

    /// The same, before the innermost element's first child.
    pub fn without_children(&self) -> Self {
        Self { length: self.current + 1, ..self.clone() }
    }

    /// Adds the children that the innermost element has in `later`.
    pub fn add_children_of(&mut self, later: &Self) {
        for child in &later.entries[later.current + 1..later.length] {
            self.add_closed(child.id, child.count);
        }
    }

    /// Forgets the element that has just closed.
    pub fn forget_closed(&mut self) {
        self.length -= 1;
    }

    /// Goes back into the element that has just closed.
    pub fn reopen(&mut self) {
        self.current = self.length - 1;
    }

    /// The ids of the innermost element's children so far, each with a count. An id may repeat.
    pub fn children(&self) -> impl Iterator<Item = (u32, u64)> {
        self.entries[self.current + 1..self.length].iter().map(|it| (it.id, u64::from(it.count)))
    }

    /// Names the element that is about to open, which is [`Rules::UNCHECKED`].
    pub fn push_unchecked_name(&mut self, name: &str) {
        self.unchecked_names.push(name.to_owned());
    }

    pub fn pop_unchecked_name(&mut self) {
        self.unchecked_names.pop();
    }

    /// The name of the innermost element that is [`Rules::UNCHECKED`].
    pub fn unchecked_name(&self) -> Option<&str> {
        self.unchecked_names.last().map(String::as_str)
    }

    /// The position `innermost`, and those of the elements around it.
    fn outwards(&self, innermost: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(innermost), |&at| Some(self.entries[at].parent))
            .take_while(|&at| at != 0)
    }

    /// Merges closed siblings of one name, which keeps memory flat in a stream.
    #[cold]
    fn compact(&mut self) {
        let open = Vec::from_iter(self.outwards(self.current));
        let (mut merged, mut start) = (vec![self.entries[0]], 1);
        for end in open.into_iter().rev().chain([self.length]) {
            self.current = merged.len() - 1;
            let closed = &mut self.entries[start..end];
            closed.sort_unstable_by_key(|entry| entry.id);
            merged.extend(closed.chunk_by(|a, b| a.id == b.id).map(|namesakes| {
                let count = namesakes.iter().map(|entry| entry.count).fold(0, u32::saturating_add);
                Entry { count, parent: self.current, ..namesakes[0] }
            }));
            merged.extend(
                (end < self.length).then(|| Entry { parent: self.current, ..self.entries[end] }),
            );
            start = end + 1;
        }
        self.length = merged.len();
        merged.resize(Self::ROOM.max(2 * self.length), merged[0]);
        self.entries = merged;
    }

    /// The path to the innermost open element.
    pub fn steps(&self) -> Steps {
        self.steps_to(self.current)
    }

    /// The path to the element that closed last.
    pub fn steps_to_closed(&self) -> Steps {
        self.steps_to(self.length - 1)
    }

    fn steps_to(&self, innermost: usize) -> Steps {
        let mut steps = Vec::with_capacity(self.outwards(innermost).count());
        steps.extend(self.outwards(innermost).map(|at| {
            let Entry { id, parent, .. } = self.entries[at];
            let namesakes = self.entries[parent + 1..=at].iter().filter(|sibling| sibling.id == id);
            (id, namesakes.map(|sibling| u64::from(sibling.count)).sum())
        }));
        let shortened =
            self.unchecked_names.iter().map(|name| name.chars().take(Self::LONGEST_NAME).collect());
        Steps { steps, unchecked_names: shortened.collect() }
    }
}

impl Steps {
    pub fn heap_size(&self) -> usize {
        let names = self.unchecked_names.iter().map(|name| size_of::<String>() + name.capacity());
        self.steps.capacity() * size_of::<(u32, u64)>() + names.sum::<usize>()
    }

    /// How many elements both paths go through.
    pub fn shared_depth(&self, other: &Self) -> usize {
        self.steps.iter().rev().zip(other.steps.iter().rev()).take_while(|(a, b)| a == b).count()
    }

    /// For a path through an element at `depth` whose `earlier` children were not counted.
    pub fn after(mut self, depth: usize, earlier: impl Iterator<Item = (u32, u64)>) -> Self {
        if let Some((child, number)) = self.steps.iter_mut().nth_back(depth) {
            *number += earlier.filter(|(id, _)| id == child).map(|(_, count)| count).sum::<u64>();
        }
        self
    }

    /// As in `/people_list/person[2]`.
    pub fn path(&self, schema: &Schema) -> String {
        let mut unchecked_names = self.unchecked_names.iter();
        let mut path = String::new();
        for &(id, number) in self.steps.iter().rev() {
            path.push('/');
            if id == Rules::UNCHECKED {
                path.extend(unchecked_names.next().map(String::as_str));
                continue;
            }
            path.extend(schema.name(id).chars().take(Trail::LONGEST_NAME));
            if number > 1 {
                let _infallible = write!(path, "[{number}]");
            }
        }
        path
    }
}

impl FromIterator<(u32, u64)> for Steps {
    fn from_iter<I: IntoIterator<Item = (u32, u64)>>(steps: I) -> Self {
        Self { steps: steps.into_iter().collect(), unchecked_names: Vec::new() }
    }
}
