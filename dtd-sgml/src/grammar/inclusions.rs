//! Which elements can be included in which. An inclusion holds at any depth, so that depends on all
//! the elements that can be around.

use std::collections::BTreeSet;

use super::{Content, Grammar, Symbol, TEXT};

/// For each element, those that some document can include in it. `None` if finding them would take
/// more than `budget` steps.
pub(super) fn possible(grammar: &Grammar, mut budget: usize) -> Option<Vec<BTreeSet<Symbol>>> {
    let mut possible = vec![BTreeSet::new(); grammar.elements.len()];
    let mut pending = Vec::new();
    for &host in &grammar.declared {
        budget = budget.checked_sub(grammar[host].inclusions.len())?;
        pending.extend(grammar[host].inclusions.iter().map(|&guest| (host, guest)));
    }
    while let Some((host, guest)) = pending.pop() {
        let children = match &grammar[host].content {
            Content::Model(model) => model.symbols(),
            Content::Any => &grammar.declared,
            _ => continue,
        };
        let is_excluded = grammar[host].exclusions.binary_search(&guest).is_ok();
        if is_excluded || !grammar[guest].is_declared() || !possible[host].insert(guest) {
            continue;
        }
        let guests = &possible[host];
        budget = budget.checked_sub(children.len() + 2 * guests.len())?;
        let children = children.iter().filter(|&&child| child != TEXT).chain(guests);
        pending.extend(children.map(|&child| (child, guest)));
        pending.extend(guests.iter().map(|&other| (guest, other)));
    }
    Some(possible)
}
