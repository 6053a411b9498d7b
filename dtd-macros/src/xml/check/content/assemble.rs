//! Puts children whose places are known into fields, groups and variants.

use std::collections::BTreeMap;

use dtd_core::model::Occurrence;
use proc_macro2::TokenStream;
use quote::quote;

use super::messages::{how_to_name, listed};
use super::places::{Places, Step};
use super::search::{Item, distinct};
use super::{Part, Piece};
use crate::xml::check::holes::{Count, Holes, Slot};
use crate::xml::check::{Fields, Subject, text};
use crate::xml::syntax::Hole;
use crate::xml::value::{Change, Entry, Value};
use crate::xml::vocabulary::{Kind, Model, Node, ident};

/// One item of a group: by the node of each member that is there, its items.
#[derive(Default)]
struct Group<'a>(BTreeMap<usize, Vec<Filling<'a>>>);

enum Filling<'a> {
    Part(&'a Part<'a>),
    Group(Group<'a>),
}

impl<'a> Group<'a> {
    /// `path` leads to the part's place from a member of this group. Those of its nodes that are `open`
    /// go on with their last item.
    fn add(&mut self, part: &'a Part<'a>, path: &[usize], open: usize) {
        let [node, inner @ ..] = path else { return };
        let items = self.0.entry(*node).or_default();
        if open == 0 {
            items.push(if inner.is_empty() {
                Filling::Part(part)
            } else {
                Filling::Group(Self::default())
            });
        }
        if let Some(Filling::Group(group)) = items.last_mut() {
            group.add(part, inner, open.saturating_sub(1));
        }
    }
}

pub(super) fn add_fields<'a>(
    subject: Subject<'a>,
    parts: impl Iterator<Item = (&'a Part<'a>, Step)>,
    holes: &mut Holes<'_>,
    fields: &mut Fields,
) {
    let (model, mut content) = (&subject.declared.model, Group::default());
    for (part, Step { entry, place }) in parts {
        let mut path = Vec::from_iter(model.outwards(place).filter(|&node| node > 0));
        path.reverse();
        content.add(part, &path, path.partition_point(|&node| node < entry));
    }
    Assembler { subject, model, holes }.add_fields(content, fields);
}

struct Assembler<'a, 'h, 'p> {
    subject: Subject<'a>,
    model: &'a Model,
    holes: &'h mut Holes<'p>,
}

impl Assembler<'_, '_, '_> {
    fn add_fields(&mut self, sequence: Group<'_>, fields: &mut Fields) {
        for (node, items) in sequence.0 {
            let member = &self.model[node];
            if member.is_nullable {
                fields.others.push(Change::Set(
                    vec![ident(&member.name)],
                    self.member(node, items, member.is_boxed),
                ));
            } else {
                // `new` does the boxing.
                fields.required.push(self.member(node, items, false));
            }
        }
    }

    /// All of a field or a variant.
    fn member(&mut self, node: usize, items: Vec<Filling<'_>>, is_boxed: bool) -> Value {
        let (member, paths) = (&self.model[node], self.subject.paths);
        let part = |item: &Filling<'_>| {
            if let Filling::Part(part) = item { Some(part.item) } else { None }
        };
        let may_have_texts_together =
            items.iter().any(|it| matches!(part(it), Some(Item::One(None) | Item::Many(_))));
        let mut lacks_one = items.iter().all(|item| matches!(part(item), Some(Item::Many(_))));
        let mut entries = Vec::from_iter(items.into_iter().map(|item| {
            let count = match member.occurrence {
                Occurrence::Once => Count::One,
                Occurrence::Optional => Count::AtMostOne,
                Occurrence::OneOrMore if std::mem::take(&mut lacks_one) => Count::AtLeastOne,
                _ => Count::Any,
            };
            self.entry(node, item, count, is_boxed)
        }));
        match member.occurrence {
            Occurrence::ZeroOrMore if member.kind == Kind::Mixed && may_have_texts_together => {
                let choice = self.path(member);
                let text_of = quote!(|__item| match __item {
                    #choice::Text(__text) => ::core::option::Option::Some(__text),
                    _ => ::core::option::Option::None,
                });
                Value::Call(
                    paths.support("merged"),
                    vec![Value::list(entries), Value::Plain(text_of)],
                )
            }
            Occurrence::ZeroOrMore => Value::list(entries),
            Occurrence::OneOrMore => Value::non_empty(entries, paths),
            occurrence => match entries.remove(0) {
                Entry::One(value) if occurrence == Occurrence::Optional => value.some(),
                Entry::One(value) => value,
                Entry::Many(option) => Value::variable(&option),
            },
        }
    }

    /// `count` is for a splice.
    fn entry(&mut self, node: usize, item: Filling<'_>, count: Count, is_boxed: bool) -> Entry {
        let (member, paths) = (&self.model[node], self.subject.paths);
        let value = match item {
            Filling::Part(part) => match &part.piece {
                Piece::Hole(hole) => return self.hole(node, part, hole, count, is_boxed),
                Piece::Element(number) => Value::Element(*number),
                Piece::Text(text) => {
                    let choice = self.path(member);
                    text::constant(text, paths).passed_to(quote!(#choice::Text))
                }
            },
            Filling::Group(sequence) if member.kind == Kind::Sequence => {
                let mut fields = Fields::default();
                self.add_fields(sequence, &mut fields);
                fields.into_struct(&member.type_name, paths)
            }
            Filling::Group(mut choice) => {
                let (variant, items) =
                    choice.0.pop_first().expect("a group is made for what goes in it");
                let (choice, name) = (self.path(member), ident(&self.model[variant].name));
                self.member(variant, items, self.model[variant].is_boxed)
                    .passed_to(quote!(#choice::#name))
            }
        };
        Entry::One(if is_boxed { value.passed_to(quote!(::std::boxed::Box::new)) } else { value })
    }

    fn hole(
        &mut self,
        node: usize,
        part: &Part<'_>,
        hole: &Hole,
        count: Count,
        is_boxed: bool,
    ) -> Entry {
        let mut slot = self.slot(node, part.item, hole.is_splice);
        if is_boxed {
            let output = &slot.output;
            slot.output = quote!(::std::boxed::Box<#output>);
            slot.wrappers.push(quote!(::std::boxed::Box::new));
        }
        match part.count.unwrap_or(if hole.is_splice { count } else { Count::One }) {
            Count::One => Entry::One(Value::variable(&self.holes.checked(hole, &slot, Count::One))),
            // The field of a non-deterministic model is a `Vec`, however many the model allows.
            stricter if stricter != count => {
                Entry::Many(self.holes.checked_as_list(hole, &slot, stricter))
            }
            count => Entry::Many(self.holes.checked(hole, &slot, count)),
        }
    }

    /// For a hole that is this `item`, and gives items of `node`.
    fn slot(&self, node: usize, item: Item, is_splice: bool) -> Slot {
        let (subject, member, paths) = (self.subject, &self.model[node], self.subject.paths);
        let (output, child) = (self.path(member), paths.support("Child"));
        let place = format!("in <{}>", subject.written.name);
        let first = distinct(self.model.first(node).into_iter());
        let mut slot = Slot {
            kind: quote!(#child<#output>),
            wrappers: Vec::new(),
            output: output.clone(),
            place,
            expected: listed(subject, &first, None),
            note: None,
        };
        match (item, member.kind) {
            (Item::One(Some(id)) | Item::Many(Some(id)), _) => {
                let element = paths.generated(&ident(subject.vocabulary.type_name(id)));
                (slot.kind, slot.expected) =
                    (quote!(#child<#element>), format!("<{}>", subject.vocabulary.name(id)));
                slot.wrappers.push(quote!(::core::convert::Into::<#output>::into));
            }
            (_, Kind::Mixed) => {
                let (inline, item_of) = (paths.support("Inline"), paths.support("item_of"));
                (slot.kind, slot.note) = (quote!(#inline<#output>), Some(Slot::TEXT.to_owned()));
                slot.wrappers.push(quote!((#item_of(#output::Text))));
            }
            (_, Kind::Sequence) => slot.expected = format!("the group `{}`", member.type_name),
            (Item::Many(None), _) if Places(self.model).is_choice_of_lists(node) => {
                slot.expected = format!("a list of {}", slot.expected);
                let note = "that is a `NonEmpty` for a `+`, which `NonEmpty::try_from(vec)?` gives, \
                            and a `Vec` for a `*`";
                slot.note = Some(note.to_owned());
            }
            _ => {}
        }
        if let (Item::One(None) | Item::Many(None), None) = (item, &slot.note)
            && let Some(other) = self.model.elements().find(|id| !first.contains(id))
        {
            let cure = how_to_name(subject, other, is_splice).replace('{', "{{").replace('}', "}}");
            slot.note =
                Some(format!("if it is meant for another place, name its element, as in `{cure}`"));
        }
        slot
    }

    fn path(&self, member: &Node) -> TokenStream {
        self.subject.paths.generated(&ident(&member.type_name))
    }
}
