//! The names of types. Elements pick first, then the names that a user can guess, then entities.

use std::cmp::Reverse;
use std::sync::Arc;

use foldhash::HashMap;

use super::{Planner, Shape, Use, UseKind, select};
use crate::names::camel;

/// A helper type never hides one of these from code that imports a generated module whole.
const PRELUDE: [&str; 14] = [
    "Box", "Clone", "Default", "Err", "From", "Into", "Iterator", "None", "Ok", "Option", "Result",
    "Some", "String", "Vec",
];

impl Planner<'_> {
    /// By `ElementId`. Every element takes part, so that `roots` changes no element's name.
    pub(super) fn name_elements(&mut self) -> Vec<String> {
        let (dtd, options) = (self.plan.dtd, self.plan.options);
        let mut names = vec![String::new(); dtd.named_elements().len()];
        let (renamed, others): (Vec<_>, Vec<_>) =
            select::in_order(dtd).partition(|e| options.name(e.id, None).is_some());
        for elements in [renamed, others] {
            let wishes = elements.iter().map(|element| match options.name(element.id, None) {
                Some(name) if name.starts_with(char::is_uppercase) && name != "Self" => {
                    name.to_owned()
                }
                name => camel(name.unwrap_or(&element.name)),
            });
            for (element, name) in elements.iter().zip(self.type_names.claim_all(wishes)) {
                names[element.id.index()] = name;
            }
        }
        names
    }

    pub(super) fn name_helpers(&mut self) {
        PRELUDE.into_iter().for_each(|name| self.type_names.reserve(name));
        for (id, name) in
            [(self.plan.any_element(), "AnyElement"), (self.plan.any_content(), "AnyContent")]
        {
            self.plan.types[id.0].name = self.type_names.claim(name.to_owned());
        }
        for kind in [UseKind::Content, UseKind::Attribute, UseKind::SharedAttribute, UseKind::Group]
        {
            self.name_uses(kind);
        }
        self.name_for_entities();
        for planned in &mut self.plan.types {
            if let Shape::Shared(shared) = &mut planned.shape {
                shared.builder_trait = self.type_names.claim(format!("With{}", planned.name));
            }
        }
    }

    /// Outer groups pick first. Uses that wish for one name for one type all get it.
    fn name_uses(&mut self, kind: UseKind) {
        let mut uses = Vec::from_iter(self.plan.uses.iter_mut().filter(|named| named.kind == kind));
        uses.sort_by_key(|named| named.depth);
        let (mut wishes, mut numbers) = (Vec::new(), HashMap::default());
        let number_of = |named: &&mut Use<'_>| {
            *numbers.entry((named.name.clone(), named.target)).or_insert_with(|| {
                wishes.push(named.name.clone());
                wishes.len() - 1
            })
        };
        let numbers = Vec::from_iter(uses.iter().map(number_of));
        let names = self.type_names.claim_all(wishes);
        for (named, number) in uses.into_iter().zip(numbers) {
            named.name.clone_from(&names[number]);
            let planned = &mut self.plan.types[named.target.0];
            if planned.name.is_empty() {
                planned.name.clone_from(&named.name);
            }
        }
    }

    /// A type is named for the entity that most of its uses come from. The most used pick first.
    fn name_for_entities(&mut self) {
        let mut votes = HashMap::<(usize, &Arc<str>), (Reverse<usize>, usize)>::default();
        for (order, named) in self.plan.uses.iter().enumerate() {
            if let Some(entity) = &named.entity {
                votes.entry((named.target.0, entity)).or_insert((Reverse(0), order)).0.0 += 1;
            }
        }
        let own_names: HashMap<&str, usize> =
            self.plan.uses.iter().map(|named| (&*named.name, named.target.0)).collect();
        let mut ranked = Vec::from_iter(votes);
        ranked.sort_unstable_by_key(|&(_, rank)| rank);
        for ((id, entity), _) in ranked {
            let planned = &mut self.plan.types[id];
            if planned.entity.is_none() {
                // `%note.content;` often spells what the element's own use is called already.
                let wish = camel(entity);
                planned.name = if own_names.get(&*wish) == Some(&id) {
                    wish
                } else {
                    self.type_names.claim(wish)
                };
                planned.entity = Some(entity.clone());
            }
        }
    }
}
