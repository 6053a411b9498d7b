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
                found.extend([definition, &self.constructors[target.id.0]].map(Range::clone));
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
        const NOISE: [&str; 5] = [
            "::core::option::",
            "::core::convert::",
            "::std::vec::",
            "::std::boxed::",
            "::dtd_xml::",
        ];
        let lines =
            self.outlines.get(element)?.iter().flat_map(|range| self.code[range.clone()].lines());
        let mut outline = String::new();
        for line in lines.filter(|line| !line.trim_start().starts_with("///")) {
            let constructor =
                line.trim().strip_prefix("#[inline] pub ").and_then(|rest| rest.strip_suffix(" {"));
            let starts_item = line.starts_with("pub ") && !outline.is_empty();
            outline.extend([
                if starts_item { "\n" } else { "" },
                constructor.unwrap_or(line),
                "\n",
            ]);
        }
        Some(NOISE.iter().fold(outline, |text, path| text.replace(path, "")))
    }
}
