//! The attributes of a start tag.

use std::collections::{BTreeMap, HashSet};

use dtd_core::internal::text::attribute_value::collapse;
use dtd_core::internal::wording::{alternatives, did_you_mean, quoted};
use dtd_core::model::{Attribute, AttributeType, Presence};
use quote::quote;
use syn::Result;

use super::holes::{Count, Holes, Slot};
use super::references::{Usage, expand};
use super::{Fields, Subject, helped, primitive, text};
use crate::xml::handover::Paths;
use crate::xml::syntax::{self, Given, Hole, Written};
use crate::xml::value::{Change, Entry, Value};
use crate::xml::vocabulary::Holds;

/// The IDs that a literal has spelled out so far.
pub(super) type Ids = HashSet<String>;

pub(super) fn fields(subject: Subject<'_>, ids: &mut Ids, holes: &mut Holes<'_>) -> Result<Fields> {
    let (element, declared) = (&subject.written.name, &subject.declared.declared().attributes);
    let (mut seen, mut required, mut others) = (HashSet::new(), BTreeMap::new(), Vec::new());
    for syntax::Attribute { name, value: given } in &subject.written.attributes {
        let index = index_of(name, element, declared)?;
        if !seen.insert(index) {
            return Err(name.place.error(format!("the attribute `{name}` is given twice")));
        }
        let (declared, field) = (&declared[index], &subject.declared.attributes[index]);
        let Some(field) = field else {
            check_fixed(subject, declared, given)?;
            continue;
        };
        let attribute = Checker { subject, declared, holds: &field.holds };
        let (value, option) = match given {
            Given::Quoted(quoted) => (attribute.quoted(quoted, ids)?, None),
            Given::Hole(hole) => (attribute.hole(hole, Count::One, holes).0, None),
            Given::Optional(_) if declared.presence == Presence::Required => {
                let message = format!(
                    "<{element}> requires the attribute `{name}`, so it cannot be an `Option`"
                );
                return Err(name.place.error(message));
            }
            Given::Optional(hole) => {
                let (value, variable) = attribute.hole(hole, Count::AtMostOne, holes);
                (value, Some(variable))
            }
        };
        let value = if declared.presence == Presence::Implied { value.some() } else { value };
        match option {
            _ if declared.presence == Presence::Required => drop(required.insert(index, value)),
            None => others.push(Change::Set(field.path.clone(), value)),
            Some(option) => others.push(Change::SetIfSome(option, field.path.clone(), value)),
        }
    }

    let mut absent = declared.iter().enumerate().filter(|(index, _)| !seen.contains(index));
    if let Some((_, missing)) = absent.find(|(_, it)| it.presence == Presence::Required) {
        let message = format!("<{element}> lacks the required attribute `{}`", missing.name);
        return Err(element.place.error(message));
    }
    Ok(Fields { required: required.into_values().collect(), others })
}

fn index_of(name: &Written, element: &Written, declared: &[Attribute]) -> Result<usize> {
    declared.iter().position(|attribute| attribute.name == name.text).ok_or_else(|| {
        let names = || declared.iter().map(|attribute| &*attribute.name);
        let help = did_you_mean(&name.text, names()).unwrap_or_else(|| match declared {
            [] => "expected no attributes".to_owned(),
            _ => format!("expected {}", alternatives(names().map(|name| format!("`{name}`")))),
        });
        name.place.error(format!(
            "found the attribute `{name}`, which is not declared for <{element}>; {help}"
        ))
    })
}

fn check_fixed(subject: Subject<'_>, declared: &Attribute, given: &Given) -> Result<()> {
    let (name, fixed) = (&declared.name, declared.presence.value().unwrap_or_default());
    match given {
        Given::Quoted(written) => match normalized(subject, declared, written)? {
            value if value == fixed => Ok(()),
            value => Err(written.place.error(format!(
                "found {name}={}, expected the fixed value {}",
                quoted(&value),
                quoted(fixed)
            ))),
        },
        Given::Hole(hole) | Given::Optional(hole) => {
            let message =
                format!("`{name}` is fixed as {}; write that, or leave it out", quoted(fixed));
            Err(syn::Error::new(hole.span, message))
        }
    }
}

fn normalized(subject: Subject<'_>, declared: &Attribute, written: &Written) -> Result<String> {
    let value = expand(written, Usage::Attribute, subject.vocabulary)?;
    Ok(match declared.kind {
        AttributeType::Cdata => value,
        _ => {
            let spaced = value.replace(['\t', '\n', '\r'], " ");
            collapse(&spaced).unwrap_or(spaced)
        }
    })
}

/// For an attribute that has a field.
struct Checker<'a> {
    subject: Subject<'a>,
    declared: &'a Attribute,
    holds: &'a Holds,
}

impl Checker<'_> {
    fn quoted(&self, written: &Written, ids: &mut Ids) -> Result<Value> {
        let Self { subject, declared: Attribute { name, kind, .. }, holds } = self;
        let (value, paths) = (normalized(*subject, self.declared, written)?, subject.paths);
        let values = kind.values().unwrap_or_default();
        if !kind.allows(&value) {
            let message =
                format!("found {name}={}, expected {}", quoted(&value), kind.expectation());
            let near = did_you_mean(&value, values.iter().map(String::as_str));
            return Err(written.place.error(helped(message, near)));
        }
        if *kind == AttributeType::Id && !ids.insert(value.clone()) {
            let message =
                format!("duplicate ID {}: an earlier element already has it", quoted(&value));
            return Err(written.place.error(message));
        }
        Ok(match (holds, token_type(kind)) {
            (Holds::Enumeration(name), _) => {
                let (path, index) =
                    (paths.generated(name), values.iter().position(|it| *it == value));
                Value::Plain(quote!(#path::ALL[#index]))
            }
            (Holds::AsDeclared, None) => text::constant(&value, paths),
            (Holds::AsDeclared, Some((name, false))) => token(name, &value, paths),
            (Holds::AsDeclared, Some((name, true))) => {
                let each = value.split(' ').map(|value| Entry::One(token(name, value, paths)));
                Value::non_empty(each.collect(), paths)
            }
            _ => primitive::parsed(&value, written.place, holds, &format!("`{name}`"))?,
        })
    }

    /// The value, and the variable that it is in.
    fn hole(
        &self,
        hole: &Hole,
        count: Count,
        holes: &mut Holes<'_>,
    ) -> (Value, proc_macro2::Ident) {
        let variable = match self.slot() {
            Some(slot) => holes.checked(hole, &slot, count),
            None => holes.as_it_is(hole),
        };
        let value = Value::variable(&variable);
        // `new` converts its arguments itself.
        let converts =
            matches!(self.holds, Holds::UsersOwn) && self.declared.presence != Presence::Required;
        (
            if converts { value.passed_to(quote!(::core::convert::Into::into)) } else { value },
            variable,
        )
    }

    /// `None` for a type from the `types` option.
    fn slot(&self) -> Option<Slot> {
        let Self { subject: Subject { written, paths, .. }, declared, holds } = self;
        let place = format!("for `{}` of <{}>", declared.name, written.name);
        let (output, expected, note) = match (holds, token_type(&declared.kind)) {
            (Holds::Primitive(_) | Holds::UsersOwn, _) => return None,
            (Holds::AsDeclared, None) => return Some(Slot::text(place, paths)),
            (Holds::Enumeration(name), _) => {
                let shown = syn::ext::IdentExt::unraw(name);
                let note = format!(
                    "its values are {}; `parse()` gives one for a string",
                    declared.kind.expectation()
                );
                (paths.generated(name), format!("`{shown}`"), note)
            }
            (Holds::AsDeclared, Some((name, is_list))) => {
                let (item, list) = (paths.library(name), paths.library("NonEmpty"));
                let note = format!("not every string is one, so check it with `{name}::new(…)?`");
                match is_list {
                    true => {
                        (quote!(#list<#item>), format!("`{name}` or a `NonEmpty` of them"), note)
                    }
                    false => (item, format!("`{name}`"), note),
                }
            }
        };
        let kind = paths.support("Converted");
        Some(Slot {
            kind: quote!(#kind<#output>),
            wrappers: Vec::new(),
            output,
            place,
            expected,
            note: Some(note),
        })
    }
}

/// The name of the type for a `kind` that has names or tokens, and whether it has a list of them.
fn token_type(kind: &AttributeType) -> Option<(&'static str, bool)> {
    Some(match kind {
        AttributeType::Id => ("Id", false),
        AttributeType::IdRef => ("IdRef", false),
        AttributeType::IdRefs => ("IdRef", true),
        AttributeType::Entity => ("EntityName", false),
        AttributeType::Entities => ("EntityName", true),
        AttributeType::NmToken => ("NmToken", false),
        AttributeType::NmTokens => ("NmToken", true),
        AttributeType::Cdata | AttributeType::Notation(_) | AttributeType::Enumeration(_) => {
            return None;
        }
    })
}

fn token(type_name: &str, value: &str, paths: &Paths) -> Value {
    let (function, type_name) = (paths.support("token"), paths.library(type_name));
    Value::Plain(quote!(#function::<#type_name>(#value)))
}
