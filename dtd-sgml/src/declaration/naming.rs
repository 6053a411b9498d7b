//! Which characters make a name, and when two names are the same.

use std::borrow::Cow;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Other,
    /// It can be in a name, but not first.
    Inside,
    Start,
}

#[derive(Debug)]
pub(crate) struct Naming {
    ascii: [Class; 128],
    beyond_ascii: Vec<(RangeInclusive<char>, Class)>,
    /// The lower and upper case of the characters that are not ASCII letters, where they differ.
    cases: Vec<(char, char)>,
    /// `NAMECASE GENERAL`
    pub folds_names: bool,
    /// `NAMECASE ENTITY`
    pub folds_entities: bool,
}

impl Naming {
    /// Letters, and then digits too.
    pub(super) fn bare() -> Self {
        let ascii = std::array::from_fn(|byte| match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' => Class::Start,
            b'0'..=b'9' => Class::Inside,
            _ => Class::Other,
        });
        let (beyond_ascii, cases) = Default::default();
        Self { ascii, beyond_ascii, cases, folds_names: true, folds_entities: false }
    }

    pub(super) fn reference() -> Self {
        let mut naming = Self::bare();
        naming.add('-'..='.', Class::Inside);
        naming
    }

    /// For what is read before the declaration is known.
    pub fn broad() -> Self {
        let mut naming = Self::reference();
        for range in ['_'..='_', ':'..=':', '\u{A1}'..=char::MAX] {
            naming.add(range, Class::Start);
        }
        naming
    }

    pub(super) fn add(&mut self, characters: RangeInclusive<char>, class: Class) {
        for c in characters.clone().take_while(char::is_ascii) {
            self.ascii[c as usize] = class;
        }
        if !characters.end().is_ascii() {
            self.beyond_ascii.push((characters, class));
        }
    }

    pub(super) fn add_cases(&mut self, lower: char, upper: char, class: Class) {
        self.add(lower..=lower, class);
        self.add(upper..=upper, class);
        self.cases.extend((lower != upper).then_some((lower, upper)));
    }

    /// How long a search for a character can be.
    pub(super) fn range_count(&self) -> usize {
        self.beyond_ascii.len().max(self.cases.len())
    }

    #[inline]
    fn class(&self, c: char) -> Class {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| {
            let found = self.beyond_ascii.iter().find(|(range, _)| range.contains(&c));
            found.map_or(Class::Other, |&(_, class)| class)
        })
    }

    #[inline]
    pub fn begins_name(&self, text: &str) -> bool {
        text.starts_with(|c| self.class(c) == Class::Start)
    }

    /// The name characters that `text` begins with.
    #[inline]
    pub fn token<'t>(&self, text: &'t str) -> &'t str {
        let is_inside = |byte: &u8| self.ascii.get(usize::from(*byte)) > Some(&Class::Other);
        let ascii = text.bytes().take_while(is_inside).count();
        if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
            return &text[..ascii];
        }
        &text[..text.find(|c| self.class(c) == Class::Other).unwrap_or(text.len())]
    }

    /// A name other than an entity's, in the form in which it is compared.
    #[inline]
    pub fn fold<'t>(&self, name: &'t str) -> Cow<'t, str> {
        if self.folds_names { self.upper_case(name) } else { name.into() }
    }

    pub fn fold_entity<'t>(&self, name: &'t str) -> Cow<'t, str> {
        if self.folds_entities { self.upper_case(name) } else { name.into() }
    }

    #[inline]
    fn upper_case<'t>(&self, name: &'t str) -> Cow<'t, str> {
        if self.cases.is_empty() {
            let has_lower = name.bytes().any(|byte| byte.is_ascii_lowercase());
            return if has_lower { name.to_ascii_uppercase().into() } else { name.into() };
        }
        let declared = |c: char| self.cases.iter().find(|(lower, _)| *lower == c);
        name.chars().map(|c| declared(c).map_or(c.to_ascii_uppercase(), |case| case.1)).collect()
    }
}
