//! Paths from a record to an element or an attribute, and how far an element is along one.

use std::ops::BitAnd;

use dtd_core::internal::wording::{alternatives, did_you_mean};
use dtd_core::model::{Element, ElementId};
use dtd_core::{Dtd, Error};

use super::places::{children, descendants};

#[derive(Clone)]
pub(crate) struct Path {
    /// Whether its first step is to the record, and not from it.
    is_from_above: bool,
    steps: Vec<Step>,
    end: End,
}

#[derive(Clone, Copy)]
struct Step {
    element: ElementId,
    at_any_depth: bool,
}

/// What is meant of the last step's element.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum End {
    Element,
    Text,
    Attribute { name: String, at_any_depth: bool },
}

/// A bit for each number of steps that can have been taken on the way to an element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Progress(u64);

impl Progress {
    pub const LOST: Self = Self(0);
    const START: Self = Self(1);
}

impl BitAnd for Progress {
    type Output = Self;

    /// What holds on both ways.
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// Following.
impl Path {
    #[inline]
    pub fn at_record(&self, record: ElementId) -> Progress {
        if self.is_from_above { self.at_child(Progress::START, record) } else { Progress::START }
    }

    #[inline]
    pub fn at_child(&self, Progress(mut taken): Progress, child: ElementId) -> Progress {
        let mut next = 0;
        while taken != 0 {
            let count = taken.trailing_zeros() as usize;
            taken &= taken - 1;
            let (is_taken, may_wait) = match self.steps.get(count) {
                Some(step) => (step.element == child, step.at_any_depth),
                None => (false, matches!(self.end, End::Attribute { at_any_depth: true, .. })),
            };
            next |= (u64::from(is_taken) << 1 | u64::from(may_wait)) << count;
        }
        Progress(next)
    }

    #[inline]
    pub fn has_arrived(&self, Progress(taken): Progress) -> bool {
        taken >> self.steps.len() != 0
    }

    pub(super) fn end(&self) -> &End {
        &self.end
    }

    /// The name of the attribute that it leads to.
    pub(super) fn attribute(&self) -> Option<&str> {
        if let End::Attribute { name, .. } = &self.end { Some(name) } else { None }
    }

    /// `None` if it has no step, and so leads to any kind of record.
    pub(super) fn last_element(&self) -> Option<ElementId> {
        self.steps.last().map(|step| step.element)
    }

    pub(super) fn last_name<'a>(&'a self, dtd: &'a Dtd) -> &'a str {
        self.attribute().or(self.last_element().map(|id| &*dtd[id].name)).unwrap_or("text")
    }
}

/// Parsing.
impl Path {
    const MOST_STEPS: usize = u64::BITS as usize - 1;

    pub(super) fn record() -> Self {
        Self { is_from_above: false, steps: Vec::new(), end: End::Element }
    }

    /// People also write the record's name first, so that is tried if `text` names nothing otherwise.
    pub(super) fn new(text: &str, dtd: &Dtd, records: &[&Element]) -> Result<Self, Error> {
        let parsed = |is_from_above| Self::parse(text, dtd, records, is_from_above);
        let first = text.split('/').find(|name| !name.is_empty());
        let outcome = match records.iter().any(|record| Some(&*record.name) == first) {
            true if text.starts_with('/') && !text.starts_with("//") => parsed(true),
            true => parsed(false).or_else(|_| parsed(true)),
            false => parsed(false),
        };
        outcome.map_err(|(cause, help)| {
            Error::usage(format!("the path `{text}` names nothing: {cause}"))
                .with_optional_help(help)
        })
    }

    fn parse(
        text: &str,
        dtd: &Dtd,
        records: &[&Element],
        is_from_above: bool,
    ) -> Result<Self, Fault> {
        let mut path = Self { is_from_above, ..Self::record() };
        let (mut here, mut at_any_depth) = (records.to_vec(), false);
        for name in text.strip_prefix('/').unwrap_or(text).split('/') {
            if path.end != End::Element {
                return Err(("an attribute or `text()` must come last".to_owned(), None));
            }
            let deeper = || if at_any_depth { descendants(dtd, &here) } else { Vec::new() };
            match (name, name.strip_prefix('@')) {
                ("" | ".", _) => {
                    at_any_depth |= name.is_empty();
                    continue;
                }
                (_, Some(name)) => {
                    check_attribute(name, &here, &deeper())?;
                    path.end = End::Attribute { name: name.to_owned(), at_any_depth };
                }
                _ if !at_any_depth && means_text(name, dtd, &here) => path.end = End::Text,
                _ => {
                    let is_to_record = is_from_above && path.steps.is_empty();
                    let candidates = match (is_to_record, at_any_depth) {
                        (true, _) => [here.clone(), deeper()].concat(),
                        (false, true) => deeper(),
                        (false, false) => here.iter().flat_map(|it| children(dtd, it)).collect(),
                    };
                    let found = candidates.iter().find(|element| element.name == name);
                    here = vec![*found.ok_or_else(|| no_element(name, dtd, &here, &candidates))?];
                    path.steps.push(Step { element: here[0].id, at_any_depth });
                }
            }
            at_any_depth = false;
        }
        match path.steps.len() {
            _ if at_any_depth => Err(("a name is missing at its end".to_owned(), None)),
            ..=Self::MOST_STEPS => Ok(path),
            _ => Err(("it has too many steps".to_owned(), Some("use `//`".to_owned()))),
        }
    }
}

/// Why a path names nothing, and the cure.
type Fault = (String, Option<String>);

/// A struct's text is in the field `text`, so that is what people write.
fn means_text(name: &str, dtd: &Dtd, here: &[&Element]) -> bool {
    let is_child = || here.iter().flat_map(|it| children(dtd, it)).any(|child| child.name == name);
    name == "text()" || (name == "text" && !is_child())
}

fn check_attribute(name: &str, here: &[&Element], deeper: &[&Element]) -> Result<(), Fault> {
    let mut names =
        Vec::from_iter(here.iter().chain(deeper).flat_map(|it| &it.attributes).map(|it| &*it.name));
    if names.contains(&name) {
        return Ok(());
    }
    names.sort_unstable();
    names.dedup();
    Err((format!("{} has no attribute `{name}`", tags(here)), near_or_all(name, &names)))
}

fn no_element(name: &str, dtd: &Dtd, here: &[&Element], candidates: &[&Element]) -> Fault {
    let names = Vec::from_iter(candidates.iter().map(|element| &*element.name));
    let help = if here.iter().any(|element| element.attribute(name).is_some()) {
        Some(format!("did you mean `@{name}`?"))
    } else if descendants(dtd, here).iter().any(|element| element.name == name) {
        Some(format!("it is deeper, so write `//{name}`"))
    } else if name.split_once('.').is_some_and(|(first, _)| names.contains(&first)) {
        Some("join the names by `/`".to_owned())
    } else {
        near_or_all(name, &names)
    };
    (format!("{} holds no <{name}>", tags(here)), help)
}

fn near_or_all(name: &str, known: &[&str]) -> Option<String> {
    let all = || format!("try {}", alternatives(known.iter().map(|it| format!("`{it}`"))));
    did_you_mean(name, known.iter().copied()).or_else(|| (!known.is_empty()).then(all))
}

fn tags(elements: &[&Element]) -> String {
    alternatives(elements.iter().map(|element| format!("<{}>", element.name)))
}
