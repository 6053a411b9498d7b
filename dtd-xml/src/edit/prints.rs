//! A hash of each element of a tree, which stands for its value once that has been changed.
//!
//! The hashes have 64 bits and a random seed, so a change goes unseen about once in 10¹⁹.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use foldhash::quality::RandomState;

use super::links::{Faults, Links};
use super::narrow;
use crate::schema::{Check, Rules, Schema};
use crate::v1::{Part, Parts, Value};
use crate::validity::Steps;
use crate::{ElementRef, Error};

pub(super) struct Prints {
    hasher: RandomState,
    elements: Vec<Print>,
    attributes: Vec<AttributePrint>,
}

struct Print {
    /// The sum of the hashes of its start tag and of its content.
    hash: u64,
    id: u32,
    /// The element after its last descendant.
    end: u32,
    first_attribute: u32,
}

/// An attribute that has a value other than its default: its index, and a hash of that and the value.
pub(super) type AttributePrint = (usize, u64);

/// An element whose content is being hashed.
struct Open {
    node: usize,
    hash: u64,
    /// Where its content is among the parts, and the next part to take.
    first: usize,
    next: usize,
}

impl Prints {
    /// They can be compared with those that they are `like`.
    pub fn of(root: ElementRef<'_>, like: Option<&Self>) -> Result<(Self, Faults), Error> {
        let mut prints = Self {
            hasher: like.map(|like| like.hasher.clone()).unwrap_or_default(),
            elements: Vec::with_capacity(like.map_or(0, |like| like.len() + like.len() / 16)),
            attributes: Vec::new(),
        };
        let (schema, mut links, mut parts) = (root.schema(), Links::default(), Parts::default());
        let (mut parents, mut entering) = (Vec::new(), Some(root));
        let mut open = Open { node: 0, hash: 0, first: 0, next: 0 };
        loop {
            if let Some(element) = entering.take() {
                let (node, first) = (prints.len(), parts.content.len());
                parts.attributes.clear();
                element.object.fields(&mut parts);
                prints.begin(schema.rules(element.class.id), &parts.attributes, &mut links)?;
                parents
                    .push(std::mem::replace(&mut open, Open { node, hash: 0, first, next: first }));
            }
            let (text, count) = text_run(&parts.content[open.next..]);
            if !text.is_empty() {
                open.hash = prints.hash_of((open.hash, text.len(), text.as_bytes()));
            }
            open.next += count + 1;
            if let Some(&Part::Element(child)) = parts.content.get(open.next - 1) {
                entering = Some(child);
                continue;
            }
            parts.content.truncate(open.first);
            let hash = prints.end(&open)?;
            let Some(parent) = parents.pop().filter(|_| open.node > 0) else { break };
            open = Open { hash: prints.hash_of((parent.hash, hash)), ..parent };
        }
        prints.elements.shrink_to_fit();
        prints.attributes.shrink_to_fit();
        Ok((prints, links.into_faults()))
    }

    fn begin(
        &mut self,
        rules: &Rules,
        given: &[(usize, Value<'_>)],
        links: &mut Links,
    ) -> Result<(), Error> {
        let (node, first) = (self.len(), self.attributes.len());
        for &(index, value) in given {
            let (attribute, value) = (&rules.attributes[index], value.to_cow());
            if attribute.check == Check::Names {
                links.note(attribute, &value, node);
            }
            if attribute.default() != Some(&value) {
                self.attributes.push((index, self.hash_of((index, value.len(), value.as_bytes()))));
            }
        }
        let hash = self.tag_hash(rules.id, &self.attributes[first..]);
        self.elements.push(Print { hash, id: rules.id, end: 0, first_attribute: narrow(first)? });
        Ok(())
    }

    fn end(&mut self, open: &Open) -> Result<u64, Error> {
        let (end, print) = (narrow(self.len())?, &mut self.elements[open.node]);
        (print.hash, print.end) = (print.hash.wrapping_add(open.hash), end);
        Ok(print.hash)
    }

    fn tag_hash(&self, id: u32, attributes: &[AttributePrint]) -> u64 {
        attributes.iter().fold(self.hash_of(id), |hash, &(_, own)| self.hash_of((hash, own)))
    }

    #[inline]
    fn hash_of(&self, value: impl Hash) -> u64 {
        self.hasher.hash_one(value)
    }

    /// Prints with no elements, that others can be [like](Self::of).
    pub fn blank(&self) -> Self {
        Self { hasher: self.hasher.clone(), elements: Vec::new(), attributes: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.elements.len()
    }

    pub fn hash(&self, node: usize) -> u64 {
        self.elements[node].hash
    }

    pub fn content_hash(&self, node: usize) -> u64 {
        self.hash(node).wrapping_sub(self.tag_hash(self.id(node), self.attributes(node)))
    }

    /// Its number in the schema.
    pub fn id(&self, node: usize) -> u32 {
        self.elements[node].id
    }

    /// In the order of their indexes.
    pub fn attributes(&self, node: usize) -> &[AttributePrint] {
        let start_of = |print: &Print| print.first_attribute as usize;
        let end = self.elements.get(node + 1).map_or(self.attributes.len(), start_of);
        &self.attributes[start_of(&self.elements[node])..end]
    }

    /// It and its descendants.
    pub fn subtree(&self, node: usize) -> Range<usize> {
        node..self.elements[node].end as usize
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let end = self.subtree(node).end;
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(node + 1), move |&child| within(self.subtree(child).end))
    }

    /// As in `/people/person[2]`.
    pub fn path(&self, node: usize, schema: &Schema) -> String {
        let (mut steps, mut parent) = (vec![(self.id(0), 1)], 0);
        while let Some(child) = self.children(parent).find(|&it| self.subtree(it).contains(&node)) {
            let so_far = self.children(parent).take_while(|&sibling| sibling <= child);
            let number = so_far.filter(|&sibling| self.id(sibling) == self.id(child)).count();
            steps.push((self.id(child), number as u64));
            parent = child;
        }
        Steps::from_iter(steps.into_iter().rev()).path(schema)
    }
}

/// The text that `parts` begin with, however many of them it takes, and how many it does.
pub(super) fn text_run<'a>(parts: &[Part<'a>]) -> (Cow<'a, str>, usize) {
    let (mut run, mut count) = (Cow::Borrowed(""), 0);
    while let Some(Part::Text(text)) = parts.get(count) {
        run += text.to_cow();
        count += 1;
    }
    (run, count)
}
