//! How the attributes of one element differ.

use dtd_core::Dtd;
use dtd_core::internal::text::attribute_value::collapse;
use dtd_core::model::{Attribute, AttributeType, Element, Presence};

use super::{Difference, Kind};

pub(super) fn differences(dtds: [&Dtd; 2], was: &Element, is: &Element) -> Vec<Difference> {
    let (element, mut all) = (&*was.name, Vec::new());
    for old in &was.attributes {
        let subject = format!("{element}@{}", old.name);
        let Some(new) = is.attribute(&old.name) else {
            all.push(Difference::new(Kind::Removed, &subject, "").shown_by(tag(
                element,
                old,
                &example(old),
            )));
            continue;
        };
        let detail = format!("from {} {} to {} {}", old.kind, old.presence, new.kind, new.presence);
        let (lost, gained) = (
            only_under(element, old, new, dtds),
            only_under(element, new, old, [dtds[1], dtds[0]]),
        );
        let is_same =
            old.presence == new.presence && (old.kind == new.kind || old.kind.values().is_some());
        let changed = lost.is_none() && gained.is_none() && !is_same;
        all.extend(changed.then(|| Difference::new(Kind::Changed, &subject, &detail)));
        all.extend(
            gained.map(|tag| Difference::new(Kind::Widened, &subject, format!("it allows {tag}"))),
        );
        all.extend(lost.map(|tag| {
            Difference::new(Kind::Narrowed, &subject, brief(old, new, detail)).shown_by(tag)
        }));
    }
    for new in is.attributes.iter().filter(|new| was.attribute(&new.name).is_none()) {
        let subject = format!("{element}@{}", new.name);
        all.push(match new.presence {
            Presence::Required => {
                Difference::new(Kind::Narrowed, &subject, "it is new, and required")
                    .shown_by(format!("<{element}>"))
            }
            _ => Difference::new(Kind::Added, &subject, ""),
        });
    }
    all
}

/// Two lists of values can be long, so only what is gone is named.
fn brief(old: &Attribute, new: &Attribute, in_full: String) -> String {
    let gone = old.kind.values().into_iter().flatten().filter(|value| !new.kind.allows(value));
    match Vec::from_iter(gone.map(String::as_str)) {
        gone if gone.is_empty() => in_full,
        gone => format!("it has lost the values {}", gone.join(", ")),
    }
}

/// Markup that `own` allows and `other` does not. `dtds` are theirs.
fn only_under(
    element: &str,
    own: &Attribute,
    other: &Attribute,
    dtds: [&Dtd; 2],
) -> Option<String> {
    use AttributeType::{Entities, Entity, Id, IdRef, IdRefs};

    if other.presence == Presence::Required && own.presence != Presence::Required {
        return Some(format!("<{element}>"));
    }
    if let Some(value) =
        candidates(own, other).find(|value| allows(own, value) && !allows(other, value))
    {
        return Some(tag(element, own, &value));
    }
    let plain = tag(element, own, &example(own));
    match (&own.kind, &other.kind) {
        (Id, Id) | (IdRef | IdRefs, IdRef | IdRefs) | (Entity | Entities, Entity | Entities) => {
            None
        }
        (_, Id) => Some(format!("{plain}…{plain}")),
        (Id, IdRef | IdRefs | Entity | Entities) => Some(plain),
        (Id, _) => shared_reference(dtds)
            .map(|(owner, it)| format!("{plain}…{}", tag(owner, it, &example(own)))),
        (_, IdRef | IdRefs | Entity | Entities) => Some(plain),
        _ => None,
    }
}

/// An attribute that refers to IDs in both DTDs, with its element.
fn shared_reference([own, other]: [&Dtd; 2]) -> Option<(&str, &Attribute)> {
    let refers = |it: &&Attribute| matches!(it.kind, AttributeType::IdRef | AttributeType::IdRefs);
    own.elements().find_map(|element| {
        let there = other.element(&element.name)?;
        let mut references = element.attributes.iter().filter(refers);
        Some((
            &*element.name,
            references.find(|it| there.attribute(&it.name).filter(refers).is_some())?,
        ))
    })
}

/// If `own` allows a value that `other` does not, one is among these.
fn candidates(own: &Attribute, other: &Attribute) -> impl Iterator<Item = String> {
    let listed = own
        .presence
        .value()
        .into_iter()
        .chain(own.kind.values().into_iter().flatten().map(String::as_str));
    let is_listed = |word: &str| {
        other.presence.value() == Some(word)
            || (other.kind.values().is_some() && other.kind.allows(word))
    };
    let fresh =
        (1..).map(|length| "x".repeat(length)).find(|word| !is_listed(word)).unwrap_or_default();
    let open = [
        fresh.clone(),
        format!("1{fresh}"),
        format!("{fresh} y"),
        format!("{fresh} 2"),
        String::new(),
    ];
    // Only `CDATA` keeps spaces around a value.
    let padded = own
        .presence
        .value()
        .or(own.kind.values().and_then(|it| it.first()).map(String::as_str))
        .map(|it| format!(" {it}"));
    Vec::from_iter(listed.map(str::to_owned).chain(open).chain(padded)).into_iter()
}

fn allows(attribute: &Attribute, value: &str) -> bool {
    let collapsed = collapse(value).filter(|_| attribute.kind != AttributeType::Cdata);
    let value = collapsed.as_deref().unwrap_or(value);
    match &attribute.presence {
        Presence::Fixed(fixed) if attribute.kind.allows(fixed) => fixed == value,
        _ => attribute.kind.allows(value),
    }
}

fn example(attribute: &Attribute) -> String {
    candidates(attribute, attribute).find(|value| allows(attribute, value)).unwrap_or_default()
}

fn tag(element: &str, attribute: &Attribute, value: &str) -> String {
    format!("<{element} {}={}>", attribute.name, Presence::Default(value.to_owned()))
}
