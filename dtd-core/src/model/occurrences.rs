//! How often each child occurs in a whole content model.

use std::collections::BTreeMap;

use super::{Element, ElementId, Occurrence, Particle, Term};

/// The least and the most, and how many members of a group name the child.
#[derive(Clone, Copy)]
struct Count {
    least: usize,
    most: usize,
    members: usize,
}

impl Element {
    /// How often each child that its model names can occur in all of it.
    #[doc(hidden)]
    pub fn occurrences(&self) -> BTreeMap<ElementId, Occurrence> {
        let all = self.content.particle().into_iter().flat_map(counts);
        let each = all.map(|(child, count)| match (count.least, count.most) {
            (0, 1) => (child, Occurrence::Optional),
            (0, _) => (child, Occurrence::ZeroOrMore),
            (_, 1) => (child, Occurrence::Once),
            _ => (child, Occurrence::OneOrMore),
        });
        let mut occurrences = BTreeMap::from_iter(each);
        for &child in &self.inclusions {
            let is_required = occurrences.get(&child).is_some_and(|it| !it.is_optional());
            let any = if is_required { Occurrence::OneOrMore } else { Occurrence::ZeroOrMore };
            occurrences.insert(child, any);
        }
        occurrences
    }
}

/// Any most above 1 means "several".
fn counts(particle: &Particle) -> BTreeMap<ElementId, Count> {
    let (members, is_choice) = match &particle.term {
        Term::Element(_) => (&[][..], false),
        Term::Sequence(members) => (&members[..], false),
        Term::Choice(members) => (&members[..], true),
    };
    let mut all = BTreeMap::new();
    if let Term::Element(id) = particle.term {
        all.insert(id, Count { least: 1, most: 1, members: 1 });
    }
    for (child, own) in members.iter().flat_map(counts) {
        let merge = |sum: &mut Count| {
            (sum.least, sum.most) = match is_choice {
                true => (sum.least.min(own.least), sum.most.max(own.most)),
                false => (sum.least + own.least, sum.most + own.most),
            };
            sum.members += 1;
        };
        all.entry(child).and_modify(merge).or_insert(Count { members: 1, ..own });
    }
    for count in all.values_mut() {
        if particle.occurrence.is_optional() || (is_choice && count.members < members.len()) {
            count.least = 0;
        }
        if particle.occurrence.repeats() {
            count.most = 2;
        }
    }
    all
}

#[cfg(test)]
mod tests {
    #[test]
    fn counts_across_groups() {
        let text = "<!ELEMENT r (((a, b, e) | (a, c+, e, e)), d?, (f, g)*, d?)>";
        let dtd = crate::Loader::new().load_str(text).unwrap();
        let all = dtd.element("r").unwrap().occurrences();
        let shown = all.iter().map(|(&id, often)| format!("{}{}", dtd[id].name, often.as_str()));
        assert_eq!(Vec::from_iter(shown), ["a", "b?", "e+", "c*", "d*", "f*", "g*"]);
    }
}
