//! How often a child occurs in a whole content model.

use dtd_core::model::{ElementId, Occurrence, Particle, Term};

/// How often `child` can occur in all of `model`.
pub fn occurrence(model: &Particle, child: ElementId) -> Occurrence {
    match count_range(model, child) {
        (0, 0 | 1) => Occurrence::Optional,
        (0, _) => Occurrence::ZeroOrMore,
        (_, 1) => Occurrence::Once,
        _ => Occurrence::OneOrMore,
    }
}

/// The least and the most, where any most above 1 means "several".
fn count_range(particle: &Particle, child: ElementId) -> (usize, usize) {
    let ranges = |members: &[Particle]| {
        Vec::from_iter(members.iter().map(|member| count_range(member, child))).into_iter()
    };
    let (least, most) = match &particle.term {
        Term::Element(id) => (usize::from(*id == child), usize::from(*id == child)),
        Term::Sequence(members) => {
            ranges(members).fold((0, 0), |sum, range| (sum.0 + range.0, sum.1 + range.1))
        }
        Term::Choice(members) => ranges(members)
            .fold((usize::MAX, 0), |all, range| (all.0.min(range.0), all.1.max(range.1))),
    };
    let least = if particle.occurrence.is_optional() { 0 } else { least };
    (least, if particle.occurrence.repeats() && most > 0 { 2 } else { most })
}
