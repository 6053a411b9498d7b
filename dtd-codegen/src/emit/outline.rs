//! An element's types in brief, cut from the generated code for `dtd explain`.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashSet;

use super::{Emitted, Emitter};
use crate::plan::{AttributeItem, Shape, TypeId, TypeRef, ValueType};

impl Emitter<'_> {
    pub(super) fn outlines(&self) -> BTreeMap<String, Vec<Range<usize>>> {
        let elements = self.plan.elements().enumerate();
        elements
            .map(|(id, planned)| (planned.element.name.clone(), self.related(TypeId(id))))
            .collect()
    }

    /// The definitions of an element, and of the aliases and helper types that its fields lead to.
    fn related(&self, element: TypeId) -> Vec<Range<usize>> {
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let mut pending = vec![TypeRef { id: element, by: None }];
        while let Some(target) = pending.pop() {
            let alias = self.aliases.get(self.plan.name_of(target));
            found.extend(alias.filter(|alias| seen.insert(alias.start)).cloned());
            let definition = &self.definitions[target.id.0];
            if seen.insert(definition.start) {
                found.push(definition.clone());
                pending.extend(self.helpers(target.id).rev());
            }
        }
        found
    }

    fn helpers(&self, id: TypeId) -> impl DoubleEndedIterator<Item = TypeRef> {
        let (plan, shape) = (self.plan, &self.plan[id].shape);
        let items = if let Shape::Element(element) = shape { &element.attributes[..] } else { &[] };
        let of_attributes = items.iter().filter_map(|item| match item {
            AttributeItem::Shared { target, .. } => Some(TypeRef { id: *target, by: None }),
            AttributeItem::Own(field) => match field.value {
                ValueType::Enumeration(target) => Some(target),
                _ => None,
            },
        });
        let all = of_attributes.chain(shape.children().iter().map(|child| child.target));
        all.filter(|target| !plan.is_element(target.id) && target.id != plan.any_element())
    }
}

impl Emitted {
    pub fn outline(&self, element: &str) -> Option<String> {
        const PATHS: [&str; 4] =
            ["::core::option::", "::std::vec::", "::std::boxed::", "::dtd_xml::"];
        let definitions = self.outlines.get(element)?.iter().map(|range| {
            let lines = self.code[range.clone()].split_inclusive('\n');
            let lines = lines.filter(|line| !line.trim_start().starts_with("///"));
            PATHS.iter().fold(lines.collect::<String>(), |text, path| text.replace(path, ""))
        });
        Some(definitions.collect::<Vec<_>>().join("\n"))
    }
}
