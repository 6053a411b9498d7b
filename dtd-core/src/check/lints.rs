//! What is legal in a DTD but probably a mistake.

use super::MOST_REPORTED;
use crate::error::suggest::did_you_mean;
use crate::model::{Dtd, Element, Particle, Term};
use crate::{Error, ErrorKind};

type Lint<'a> = dyn Fn(&Element) -> Option<Error> + 'a;

pub(crate) fn warnings(dtd: &Dtd) -> Vec<Error> {
    let all = dtd.named_elements();
    let mut in_a_model = vec![false; all.len()];
    for child in dtd.elements().flat_map(Element::children) {
        in_a_model[child.index()] = true;
    }
    let satisfiable = satisfiable(dtd);
    let lints: [&Lint<'_>; 3] = [
        &|element| undeclared(dtd, element, in_a_model[element.id.index()]),
        &|element| {
            (element.is_declared() && !satisfiable[element.id.index()])
                .then(|| unsatisfiable(element))
        },
        &|element| ambiguous(dtd, element),
    ];
    let found = lints.into_iter().flat_map(|lint| {
        all.iter()
            .filter_map(move |element| Some(dtd.locate(lint(element)?, element.span)))
            .take(MOST_REPORTED)
    });
    found.collect()
}

fn undeclared(dtd: &Dtd, element: &Element, in_a_model: bool) -> Option<Error> {
    let name = &element.name;
    (!element.is_declared()).then(|| {
        let used = if in_a_model { "is named in a content model" } else { "has attributes" };
        Error::new(ErrorKind::Warning, format!("<{name}> {used} but is never declared"))
            .with_optional_help(did_you_mean(name, dtd.elements().map(|other| &*other.name)))
            .with_help("a document that uses it is invalid")
    })
}

fn unsatisfiable(element: &Element) -> Error {
    Error::new(
        ErrorKind::Warning,
        format!("<{}> is unsatisfiable: no document can hold it", element.name),
    )
    .with_help("it requires an undeclared element, or one that requires itself; add a `?` or a `*`")
}

fn ambiguous(dtd: &Dtd, element: &Element) -> Option<Error> {
    let children: Vec<String> =
        element.automaton.ambiguity()?.iter().map(|&id| format!("<{}>", dtd[id].name)).collect();
    let message = format!(
        "the content model of <{}> is non-deterministic: in the children {}, the last could match two places",
        element.name,
        children.join(" "),
    );
    Some(Error::new(ErrorKind::Warning, message).with_help(
        "other parsers may refuse it; write the shared start once, as in `(a, (b | c))` for `((a, b) | (a, c))`",
    ))
}

/// For each element, whether some finite document fragment matches it.
///
/// Each element and group is a gate that waits for some number of its members. Opening one
/// tells those that wait for it, so the time is linear.
pub fn satisfiable(dtd: &Dtd) -> Vec<bool> {
    let count = dtd.named_elements().len();
    let mut gates =
        Gates { missing: vec![1; count], waiting: vec![Vec::new(); count], open: Vec::new() };
    for element in dtd.elements() {
        match element.content.particle() {
            Some(particle) => gates.wire(particle, element.id.index()),
            None => gates.signal(element.id.index()),
        }
    }
    while let Some(gate) = gates.open.pop() {
        for waiter in std::mem::take(&mut gates.waiting[gate]) {
            gates.signal(waiter);
        }
    }
    gates.missing[..count].iter().map(|&missing| missing == 0).collect()
}

struct Gates {
    missing: Vec<usize>,
    waiting: Vec<Vec<usize>>,
    open: Vec<usize>,
}

impl Gates {
    fn signal(&mut self, gate: usize) {
        if self.missing[gate] == 1 {
            self.open.push(gate);
        }
        self.missing[gate] = self.missing[gate].saturating_sub(1);
    }

    fn wire(&mut self, particle: &Particle, waiter: usize) {
        let (members, needed) = match &particle.term {
            _ if particle.occurrence.is_optional() => return self.signal(waiter),
            Term::Element(id) => return self.waiting[id.index()].push(waiter),
            Term::Sequence(members) => (members, members.len()),
            Term::Choice(members) => (members, 1),
        };
        let gate = self.missing.len();
        self.missing.push(needed);
        self.waiting.push(vec![waiter]);
        for member in members {
            self.wire(member, gate);
        }
    }
}
