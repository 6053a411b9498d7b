//! The rules that only SGML has. They are compared as they are written, so any change counts as breaking.

use std::collections::BTreeMap;

use dtd_core::Dtd;

use super::{Difference, Kind};

pub(super) fn differences(old: &Dtd, new: &Dtd) -> Vec<Difference> {
    let rules = |dtd: &Dtd| dtd.dialect().map(|whole| whole.further_rules()).unwrap_or_default();
    let new = BTreeMap::from_iter(rules(new));
    let changed = rules(old).into_iter().filter_map(|(subject, was)| {
        let is = new.get(&subject).filter(|&is| *is != was)?;
        let [was, is] = [&was, is].map(|rule| dtd_core::internal::wording::quoted(rule.trim()));
        Some(Difference::new(Kind::Undecided, &subject, format!("{was} has become {is}")))
    });
    changed.collect()
}
