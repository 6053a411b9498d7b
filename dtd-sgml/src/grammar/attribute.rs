//! Attribute definitions.

use std::borrow::Cow;
use std::sync::Arc;

use dtd_core::internal::text::attribute_value::collapse;
use dtd_core::internal::wording::quoted;
use dtd_core::model::AttributeType;
use dtd_core::{Error, Location};
use foldhash::HashMap;

use super::Symbol;
use crate::declaration::Naming;

/// One `<!ATTLIST>`.
#[derive(Debug)]
pub(crate) struct AttributeList {
    pub elements: Vec<Symbol>,
    pub attributes: Vec<Arc<Attribute>>,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub name: String,
    pub folded: Box<str>,
    pub declared: Declared,
    pub preset: Preset,
    pub location: Location,
    /// The parameter entity that brought it, and the one that is exactly its group of values.
    pub entity: Option<Arc<str>>,
    pub type_entity: Option<Arc<str>>,
}

/// An attribute's type.
#[derive(Debug)]
pub(crate) struct Declared {
    /// Empty for a group of values.
    pub keyword: &'static str,
    /// The narrowest type of XML's that has all its values.
    pub kind: AttributeType,
    pub form: Form,
    /// The place of each value in its group, by the value's folded form.
    members: HashMap<Arc<str>, usize>,
}

/// What each token of a value must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// It has no tokens.
    Text,
    Name,
    NameToken,
    Number,
    /// A name token that begins with a digit.
    NumberToken,
}

/// What an attribute is where a tag leaves it out.
#[derive(Debug)]
pub(crate) enum Preset {
    Required,
    Implied,
    Fixed(String),
    Default(String),
    /// The last value that was given for it, to any element of the list with this number.
    Current(usize),
    /// Implied. An element that has it has no content.
    ContentReference,
}

impl Declared {
    pub const KEYWORDS: [(&str, AttributeType, Form); 14] = [
        ("CDATA", AttributeType::Cdata, Form::Text),
        ("ENTITY", AttributeType::Entity, Form::Name),
        ("ENTITIES", AttributeType::Entities, Form::Name),
        ("ID", AttributeType::Id, Form::Name),
        ("IDREF", AttributeType::IdRef, Form::Name),
        ("IDREFS", AttributeType::IdRefs, Form::Name),
        ("NAME", AttributeType::NmToken, Form::Name),
        ("NAMES", AttributeType::NmTokens, Form::Name),
        ("NMTOKEN", AttributeType::NmToken, Form::NameToken),
        ("NMTOKENS", AttributeType::NmTokens, Form::NameToken),
        ("NUMBER", AttributeType::NmToken, Form::Number),
        ("NUMBERS", AttributeType::NmTokens, Form::Number),
        ("NUTOKEN", AttributeType::NmToken, Form::NumberToken),
        ("NUTOKENS", AttributeType::NmTokens, Form::NumberToken),
    ];

    pub fn new(keyword: &'static str, kind: AttributeType, form: Form, naming: &Naming) -> Self {
        let values = kind.values().unwrap_or_default().iter().enumerate().rev();
        let members = values.map(|(place, value)| (naming.fold(value).into(), place)).collect();
        Self { keyword, kind, form, members }
    }

    /// The values of its group, folded.
    pub fn members(&self) -> impl Iterator<Item = &Arc<str>> {
        self.members.keys()
    }

    /// The value of its group that `token` is, as the group spells it.
    fn member(&self, token: &str, naming: &Naming) -> Option<&str> {
        Some(&self.kind.values()?[*self.members.get(&*naming.fold(token))?])
    }

    /// `value` with single spaces and in one case, unless it is text.
    pub fn normalised<'a>(&'a self, value: &'a str, naming: &Naming) -> Cow<'a, str> {
        if self.form == Form::Text {
            return value.into();
        }
        match collapse(value) {
            None => self.in_one_case(value, naming),
            Some(tokens) => self.in_one_case(&tokens, naming).into_owned().into(),
        }
    }

    fn in_one_case<'a>(&'a self, tokens: &'a str, naming: &Naming) -> Cow<'a, str> {
        match self.kind {
            AttributeType::Entity | AttributeType::Entities => naming.fold_entity(tokens),
            AttributeType::Enumeration(_) | AttributeType::Notation(_) => {
                self.member(tokens, naming).unwrap_or(tokens).into()
            }
            _ => naming.fold(tokens),
        }
    }
}

impl Attribute {
    /// Fails if it has a default that its type does not allow.
    pub fn check_default(&self, naming: &Naming) -> Result<(), Error> {
        let (Preset::Default(value) | Preset::Fixed(value)) = &self.preset else { return Ok(()) };
        self.declared.kind.check_default(&self.name, value)?;
        self.check(value, naming)
    }

    /// Fails if XML's type allows the normalised `value`, and its own does not.
    pub fn check(&self, value: &str, naming: &Naming) -> Result<(), Error> {
        let Declared { keyword, kind, form, .. } = &self.declared;
        let (begins_well, expected): (fn(&Naming, &str) -> bool, _) = match form {
            Form::Text => return Ok(()),
            _ if kind.values().is_some() || !kind.allows(value) => return Ok(()),
            Form::Name => (Naming::begins_name, "a name, which begins with a letter"),
            Form::NameToken => {
                (|_, _| true, "letters, digits and the name characters of the SGML declaration")
            }
            Form::Number => (|_, it| it.bytes().all(|byte| byte.is_ascii_digit()), "digits"),
            Form::NumberToken => (
                |_, it| it.starts_with(|c: char| c.is_ascii_digit()),
                "a word that begins with a digit",
            ),
        };
        if value.split(' ').all(|token| naming.token(token) == token && begins_well(naming, token))
        {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "found {}={}, expected {expected} ({keyword})",
            self.name,
            quoted(value)
        )))
    }
}
