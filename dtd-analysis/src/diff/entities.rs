//! How the general entities and the notations differ.

use dtd_core::Dtd;
use dtd_core::internal::text::reference::predefined;
use dtd_core::model::{Entity, EntityValue};

use super::{Difference, Kind};

pub(super) fn differences(old: &Dtd, new: &Dtd) -> Vec<Difference> {
    let mut all = Vec::new();
    for was in declared(old) {
        let subject = format!("&{};", was.name);
        let witness = match was.value {
            EntityValue::Unparsed(..) => format!("<… …=\"{}\">", was.name),
            _ => subject.clone(),
        };
        all.extend(
            match new
                .entity(&was.name)
                .map(|is| (is, format!("from {} to {}", was.value, is.value)))
            {
                None => Some(Difference::new(Kind::Removed, &subject, "").shown_by(witness)),
                Some((is, _)) if is.value.to_string() == was.value.to_string() => None,
                Some((is, detail)) if fits_wherever(&is.value, &was.value) => {
                    Some(Difference::new(Kind::Changed, &subject, detail))
                }
                Some((_, detail)) => {
                    Some(Difference::new(Kind::Narrowed, &subject, detail).shown_by(witness))
                }
            },
        );
    }
    let added = declared(new).filter(|entity| old.entity(&entity.name).is_none());
    all.extend(added.map(|entity| Difference::new(Kind::Added, &format!("&{};", entity.name), "")));

    for (kind, one, other) in [(Kind::Removed, old, new), (Kind::Added, new, old)] {
        for notation in one.notations().iter().filter(|it| other.notation(&it.name).is_none()) {
            let witness = (kind == Kind::Removed)
                .then(|| format!("<!ENTITY … SYSTEM \"…\" NDATA {}>", notation.name));
            all.push(Difference {
                witness,
                ..Difference::new(kind, &format!("the notation {}", notation.name), "")
            });
        }
    }
    all
}

/// XML's own five mean the same, declared or not.
fn declared(dtd: &Dtd) -> impl Iterator<Item = &Entity> {
    dtd.entities().iter().filter(|entity| predefined(&entity.name).is_none())
}

/// Whether `new` can stand in content wherever `old` could. Of markup and files, that is not known.
fn fits_wherever(new: &EntityValue, old: &EntityValue) -> bool {
    match (new, old) {
        (EntityValue::Internal(new), EntityValue::Internal(old)) => {
            let is_blank = |text: &str| text.trim_ascii().is_empty();
            !new.contains('<') && !old.contains('<') && (is_blank(new) || !is_blank(old))
        }
        (EntityValue::Unparsed(..), EntityValue::Unparsed(..)) => true,
        _ => false,
    }
}
