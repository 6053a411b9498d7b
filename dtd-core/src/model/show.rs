//! The model as DTD text again.

use std::fmt::{self, Display, Formatter, Write};

use super::{
    Attribute, AttributeType, Content, Dtd, Element, Entity, EntityValue, ExternalId, Notation,
    Particle, Presence, Term,
};

/// Part of a DTD, displayed as DTD text. See [`Dtd::show`].
#[derive(Debug)]
pub struct Show<'a, T>(&'a Dtd, &'a T);

impl Dtd {
    /// Displays an [`Element`] (with its attributes), a [`Content`] or a [`Particle`] of this DTD.
    pub fn show<'a, T>(&'a self, part: &'a T) -> Show<'a, T> {
        Show(self, part)
    }

    /// All that `element` may hold, as its declaration would say it.
    #[doc(hidden)]
    pub fn model_of(&self, element: &Element) -> String {
        let included = Vec::from_iter(element.inclusions.iter().map(|&id| &*self[id].name));
        match included[..] {
            [] => self.show(&element.content).to_string(),
            _ => format!("{} +({})", self.show(&element.content), included.join(" | ")),
        }
    }

    /// The parameter entities, the notations and the general entities, in an order that can be read
    /// back.
    #[doc(hidden)]
    pub fn declarations(&self) -> impl Iterator<Item = Declaration<'_>> {
        (self.parameter_entities().iter().map(Declaration::Parameter))
            .chain(self.notations().iter().map(Declaration::Notation))
            .chain(self.entities().iter().map(Declaration::Entity))
    }
}

/// The declaration of an entity or a notation, displayed as DTD text.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Declaration<'a> {
    Parameter(&'a Entity),
    Notation(&'a Notation),
    Entity(&'a Entity),
}

impl Display for Declaration<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter(entity) => write!(f, "<!ENTITY % {} {}>", entity.name, entity.value),
            Self::Notation(notation) => notation.fmt(f),
            Self::Entity(entity) => entity.fmt(f),
        }
    }
}

impl Display for Dtd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(whole) = &self.dialect {
            return whole.fmt(f);
        }
        self.declarations().try_for_each(|declaration| writeln!(f, "{declaration}"))?;
        let undeclared = self.named_elements().iter().filter(|element| !element.is_declared());
        self.elements()
            .chain(undeclared.filter(|element| !element.attributes.is_empty()))
            .try_for_each(|element| writeln!(f, "{}", self.show(element)))
    }
}

impl Display for Show<'_, Element> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(dtd, element) = self;
        if element.is_declared() {
            write!(f, "<!ELEMENT {} {}>", element.name, dtd.model_of(element))?;
        }
        if element.attributes.is_empty() {
            return Ok(());
        }
        write!(f, "{}<!ATTLIST {}", if element.is_declared() { "\n" } else { "" }, element.name)?;
        element.attributes.iter().try_for_each(|attribute| write!(f, "\n  {attribute}"))?;
        f.write_char('>')
    }
}

impl Display for Show<'_, Content> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(dtd, content) = self;
        match content {
            Content::Undeclared => Ok(()),
            Content::Empty => f.write_str("EMPTY"),
            Content::Any => f.write_str("ANY"),
            Content::Text => f.write_str("(#PCDATA)"),
            Content::Mixed(particle) => {
                f.write_str("(#PCDATA")?;
                particle.elements().try_for_each(|id| write!(f, " | {}", dtd[id].name))?;
                f.write_str(")*")
            }
            Content::Children(particle) => dtd.show(particle).fmt(f),
        }
    }
}

impl Display for Show<'_, Particle> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(dtd, particle) = self;
        match &particle.term {
            Term::Element(id) => f.write_str(&dtd[*id].name)?,
            Term::Sequence(members) if particle.is_unordered => {
                group(f, members.iter().map(|m| dtd.show(m)), " & ")?
            }
            Term::Sequence(members) => group(f, members.iter().map(|m| dtd.show(m)), ", ")?,
            Term::Choice(members) => group(f, members.iter().map(|m| dtd.show(m)), " | ")?,
        }
        f.write_str(particle.occurrence.as_str())
    }
}

fn group(
    f: &mut Formatter<'_>,
    members: impl Iterator<Item: Display>,
    separator: &str,
) -> fmt::Result {
    for (position, member) in members.enumerate() {
        f.write_str(if position == 0 { "(" } else { separator })?;
        member.fmt(f)?;
    }
    f.write_char(')')
}

/// As in an `<!ATTLIST>`: `name TYPE #DEFAULT`.
impl Display for Attribute {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.name, self.kind, self.presence)
    }
}

impl Display for AttributeType {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Self::Notation(_) = self {
            f.write_str("NOTATION ")?;
        }
        match self.values() {
            Some(values) => group(f, values.iter(), " | "),
            None => (Self::KEYWORDS.iter().filter(|(_, kind)| kind == self))
                .try_for_each(|(keyword, _)| f.write_str(keyword)),
        }
    }
}

impl Display for Presence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let special = |c| matches!(c, '<' | '&' | '\t' | '\n');
        match self {
            Self::Required => f.write_str("#REQUIRED"),
            Self::Implied => f.write_str("#IMPLIED"),
            Self::Fixed(value) => f.write_str("#FIXED ").and_then(|()| literal(f, value, special)),
            Self::Default(value) => literal(f, value, special),
        }
    }
}

/// As the declaration of a general entity.
impl Display for Entity {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "<!ENTITY {} {}>", self.name, self.value)
    }
}

impl Display for EntityValue {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Internal(text) => literal(f, text, |c| matches!(c, '%' | '&')),
            Self::External(id) => id.fmt(f),
            Self::Unparsed(id, notation) => write!(f, "{id} NDATA {notation}"),
        }
    }
}

impl Display for Notation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "<!NOTATION {} {}>", self.name, self.id)
    }
}

impl Display for ExternalId {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.public {
            Some(public) => write!(f, "PUBLIC \"{public}\"")?,
            None => f.write_str("SYSTEM")?,
        }
        match &self.system {
            Some(system) if system.contains('"') => write!(f, " '{system}'"),
            Some(system) => write!(f, " \"{system}\""),
            None => Ok(()),
        }
    }
}

/// `text` in quotes, with references for the `special` characters and for any that a parser would
/// change or refuse.
fn literal(f: &mut Formatter<'_>, text: &str, special: fn(char) -> bool) -> fmt::Result {
    f.write_char('"')?;
    for c in text.chars() {
        if special(c)
            || matches!(c, '"' | '\u{2028}')
            || (c.is_control() && !matches!(c, '\t' | '\n'))
        {
            write!(f, "&#{};", u32::from(c))?;
        } else {
            f.write_char(c)?;
        }
    }
    f.write_char('"')
}
