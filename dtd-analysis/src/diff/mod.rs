//! What a new version of a DTD allows and forbids, decided on the automata and not on the text.

mod attributes;
mod content;
mod entities;
mod sgml;
mod types;

use dtd_core::model::Element;
use dtd_core::{Dtd, Error};

use content::Side;
pub use types::{TypeChange, types};

/// One way in which two DTDs differ.
#[derive(Debug)]
pub struct Difference {
    /// What has happened.
    pub kind: Kind,
    /// What it has happened to, such as `<book>`, `book@lang` or `&nbsp;`.
    pub subject: String,
    /// How, in words. It may be empty.
    pub detail: String,
    /// Markup that was valid, and no longer is. `…` stands for what does not matter.
    pub witness: Option<String>,
}

/// What has happened to a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Only the old DTD has it.
    Removed,
    /// It forbids something that it allowed.
    Narrowed,
    /// A rule that only SGML has is different, and may forbid something that it allowed.
    Undecided,
    /// It allows the same, but means something else.
    Changed,
    /// It allows something that it forbade.
    Widened,
    /// Only the new DTD has it.
    Added,
}

impl Kind {
    /// Its name, in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Removed => "removed",
            Self::Narrowed => "narrowed",
            Self::Undecided => "differs",
            Self::Changed => "changed",
            Self::Widened => "widened",
            Self::Added => "added",
        }
    }
}

impl Difference {
    /// Whether it can make a valid document invalid.
    pub fn is_breaking(&self) -> bool {
        self.witness.is_some() || self.kind == Kind::Undecided
    }

    fn new(kind: Kind, subject: &str, detail: impl Into<String>) -> Self {
        Self { kind, subject: subject.to_owned(), detail: detail.into(), witness: None }
    }

    fn shown_by(self, witness: String) -> Self {
        Self { witness: Some(witness), ..self }
    }
}

/// The differences, by their kinds. Every document that is valid under `old`, with any root, is valid
/// under `new` unless one has a witness.
pub fn differences(old: &Dtd, new: &Dtd) -> Result<Vec<Difference>, Error> {
    let (sides, mut all) = ([Side::new(old, new), Side::new(new, old)], Vec::new());
    for was in old.elements() {
        let subject = format!("<{}>", was.name);
        let mut found = match new.element(&was.name) {
            Some(is) => of_element(&sides, was, is)?,
            None => vec![
                Difference::new(Kind::Removed, &subject, "")
                    .shown_by(format!("{subject}…</{}>", was.name)),
            ],
        };
        if !sides[0].can_hold(was) {
            found.retain(|difference| difference.kind != Kind::Narrowed);
            found.iter_mut().for_each(|difference| difference.witness = None);
        }
        all.append(&mut found);
    }
    let added = new.elements().filter(|element| old.element(&element.name).is_none());
    all.extend(
        added.map(|element| Difference::new(Kind::Added, &format!("<{}>", element.name), "")),
    );
    all.extend(entities::differences(old, new));
    all.extend(sgml::differences(old, new));
    all.sort_by_key(|difference| difference.kind);
    Ok(all)
}

fn of_element(
    [old, new]: &[Side<'_>; 2],
    was: &Element,
    is: &Element,
) -> Result<Vec<Difference>, Error> {
    let subject = format!("<{}>", was.name);
    let lost = old
        .only_here(was, is)?
        .map(|it| Difference::new(Kind::Narrowed, &subject, "its content").shown_by(it));
    let gained = new
        .only_here(is, was)?
        .map(|it| Difference::new(Kind::Widened, &subject, format!("it allows {it}")));
    Ok(lost
        .into_iter()
        .chain(gained)
        .chain(attributes::differences([old.dtd, new.dtd], was, is))
        .collect())
}
