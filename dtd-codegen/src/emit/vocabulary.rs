//! The types in words, from which `xml!` learns how to build them.
//!
//! Checked-in files hold these words, so their meaning never changes. Each type has a string, and is
//! known by that string's number:
//!
//! | String | Type |
//! | --- | --- |
//! | `element NAME Type members…`, `undeclared NAME Type` | an element |
//! | `sequence Type members…`, `choice Type members…`, `mixed Type members…` | a group |
//! | `shared Type members…` | a struct of shared attributes |
//! | `values Type` | an enumeration |
//!
//! | Member | Is |
//! | --- | --- |
//! | `@field` | the next attribute. A lone `@` is one that is `#FIXED` |
//! | `%field=7` | the next attributes, in a shared struct |
//! | `#` | text |
//! | `name=7`, `name=^7?` | a field or a variant, with `^` if it is boxed, and its quantifier. A variant that is named like its type has no `name=` |
//!
//! After an attribute or text, `=7` is its enumeration, `:u16` a primitive type from the `types`
//! option, and `:_` any other type from there.

use std::fmt::Write;

use crate::options::parses_as_primitive;
use crate::plan::{
    AttributeField, AttributeItem, Child, ElementStruct, Plan, Shape, Type, ValueType,
};

pub(super) fn words(plan: &Plan<'_>, Type { name, shape, .. }: &Type<'_>) -> String {
    let mut words = match shape {
        Shape::Element(planned) if planned.element.is_declared() => {
            format!("element {} {name}", planned.element.name) + &attributes_and_text(plan, planned)
        }
        Shape::Element(planned) => format!("undeclared {} {name}", planned.element.name),
        Shape::Sequence(_) => format!("sequence {name}"),
        Shape::Choice(choice) => {
            format!("{} {name}", if choice.has_text { "mixed" } else { "choice" })
        }
        Shape::Enumeration(_) => format!("values {name}"),
        Shape::Shared(shared) => {
            let mut attributes = Attributes::default();
            shared.fields.iter().for_each(|field| attributes.add(field));
            attributes.skip_to(shared.count);
            format!("shared {name}{}", attributes.words)
        }
    };
    for Child { name, target, occurrence, is_boxed, .. } in shape.children() {
        words.push(' ');
        if *name != plan[target.id].name {
            words.extend([name, "="]);
        }
        let _infallible = write!(
            words,
            "{}{}{}",
            if *is_boxed { "^" } else { "" },
            target.id.0,
            occurrence.as_str()
        );
    }
    words
}

fn attributes_and_text(plan: &Plan<'_>, planned: &ElementStruct<'_>) -> String {
    let mut attributes = Attributes::default();
    for item in &planned.attributes {
        match item {
            AttributeItem::Own(field) => attributes.add(field),
            AttributeItem::Shared { name, first, target } => {
                attributes.skip_to(*first);
                let _infallible = write!(attributes.words, " %{name}={}", target.0);
                if let Shape::Shared(shared) = &plan[*target].shape {
                    attributes.count += shared.count;
                }
            }
        }
    }
    attributes.skip_to(planned.declared.len());
    attributes.words.extend(planned.text.map(|value| format!(" #{}", suffix(value))));
    attributes.words
}

#[derive(Default)]
struct Attributes {
    words: String,
    /// How many they stand for.
    count: usize,
}

impl Attributes {
    fn add(&mut self, field: &AttributeField<'_>) {
        self.skip_to(field.index);
        self.words.extend([" @", &field.name, &suffix(field.value)]);
        self.count += 1;
    }

    /// Those that have no field are fixed.
    fn skip_to(&mut self, index: usize) {
        self.words += &" @".repeat(index - self.count);
        self.count = index;
    }
}

fn suffix(value: ValueType<'_>) -> String {
    match value {
        ValueType::Single(_) | ValueType::List(_) => String::new(),
        ValueType::Enumeration(target) => format!("={}", target.id.0),
        ValueType::User(name) if parses_as_primitive(name, "").is_some() => format!(":{name}"),
        ValueType::User(_) => ":_".to_owned(),
    }
}
