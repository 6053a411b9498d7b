//! A grammar as SGML again, in one piece. Generated code carries this text.

use std::fmt::{self, Display, Formatter, Write};

use dtd_core::model::{Particle, Term};

use super::{Attribute, Content, Element, Entities, Grammar, Model, Preset, Symbol, TEXT, Value};
use crate::text::{RECORD_END, RECORD_START};

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.declaration.text.is_empty() {
            writeln!(f, "{}", self.declaration.text)?;
        }
        self.root.iter().try_for_each(|root| writeln!(f, "<!DOCTYPE {root} ["))?;
        self.entities.show(f, |_| true)?;
        for element in self.declared.iter().map(|&id| &self[id]) {
            writeln!(f, "<!ELEMENT {} {}>", element.name, rules(self, element))?;
        }
        for list in &self.attribute_lists {
            write!(f, "<!ATTLIST {}", names(self, &list.elements))?;
            list.attributes.iter().try_for_each(|attribute| write!(f, " {attribute}"))?;
            writeln!(f, ">")?;
        }
        for (name, entries) in maps(self) {
            writeln!(f, "<!SHORTREF {name}{entries}>")?;
        }
        for element in &self.elements {
            if let Some(map) = element.map {
                writeln!(f, "<!USEMAP {} {}>", self.maps.get(map).name(), element.name)?;
            }
        }
        self.root.iter().try_for_each(|_| writeln!(f, "]>"))
    }
}

/// What a document's validity depends on, and the lowered model does not tell.
pub(super) fn further_rules(grammar: &Grammar) -> Vec<(String, String)> {
    let mut all = vec![("the SGML declaration".to_owned(), grammar.declaration.text.clone())];
    for element in grammar.declared.iter().map(|&id| &grammar[id]) {
        let name = &element.name;
        let model = match element.model() {
            Some(model)
                if !decides_tags(grammar, element, model)
                    && is_lowered_exactly(model.particle(), model.has_text()) =>
            {
                String::new()
            }
            _ => content(grammar, element),
        };
        let map = element.map.map(|map| format!(" USEMAP {}", grammar.maps.get(map).name()));
        let rule = format!(
            "{} {model}{}{}",
            flags(element),
            exceptions(grammar, element),
            map.unwrap_or_default()
        );
        all.push((format!("<{name}>"), rule));
        all.extend(element.attributes().map(
            |Attribute { name: own, declared, preset, .. }| {
                let is_special = matches!(preset, Preset::Current(_) | Preset::ContentReference);
                let preset = if is_special { format!(" {preset}") } else { String::new() };
                (format!("{name}@{own}"), format!("{:?}{preset}", declared.form))
            },
        ));
    }
    all.extend(maps(grammar).map(|(name, entries)| (format!("the map {name}"), entries)));
    let default = grammar.scope().general(Entities::DEFAULT).map_or("none", kind);
    all.push((Entities::DEFAULT.to_owned(), default.to_owned()));
    let entities = grammar.entities.general.iter().filter(|it| it.name != Entities::DEFAULT);
    all.extend(entities.map(|it| (format!("&{};", it.name), kind(&it.value).to_owned())));
    all
}

/// Whether the tags that are implied in `element` depend on its model, so that a wider one can do harm.
fn decides_tags(grammar: &Grammar, element: &Element, model: &Model) -> bool {
    let mut children = model.symbols().iter().filter(|&&symbol| symbol != TEXT);
    element.omits_end_tag || children.any(|&id| grammar[id].can_be_implied())
}

fn kind(value: &Value) -> &'static str {
    match value {
        Value::Text(_) | Value::File(_) => "parsed",
        Value::Data(_) | Value::Specific { .. } => "data",
        Value::Instruction => "an instruction",
        Value::Unparsed(..) => "a file of data",
    }
}

/// Its declaration after the name, and each attribute's, for a person.
pub(super) fn declarations(grammar: &Grammar, element: &Element) -> (String, Vec<String>) {
    let definition = |it: &Attribute| it.to_string()[it.name.len()..].trim_start().to_owned();
    let spaced = rules(grammar, element).replace(',', ", ").replace('|', " | ").replace('&', " & ");
    (spaced, element.attributes().map(definition).collect())
}

fn is_lowered_exactly(particle: &Particle, has_text: bool) -> bool {
    match &particle.term {
        Term::Element(_) => true,
        Term::Sequence(members) if has_text && members.len() > 1 => false,
        Term::Choice(_) if has_text && !particle.occurrence.repeats() => false,
        Term::Sequence(members) | Term::Choice(members) => {
            !particle.is_unordered && members.iter().all(|it| is_lowered_exactly(it, has_text))
        }
    }
}

fn maps(grammar: &Grammar) -> impl Iterator<Item = (&str, String)> {
    grammar.maps.iter().filter(|map| map.is_declared()).map(|map| {
        let entries = map.entries().map(|(delimiter, entity)| match delimiter.as_str() {
            "\"" => format!(" '\"' {entity}"),
            other => format!(" \"{other}\" {entity}"),
        });
        (map.name(), entries.collect())
    })
}

fn rules(grammar: &Grammar, element: &Element) -> String {
    format!("{} {}{}", flags(element), content(grammar, element), exceptions(grammar, element))
}

fn flags(element: &Element) -> String {
    [element.omits_start_tag, element.omits_end_tag].map(|it| if it { "O" } else { "-" }).join(" ")
}

fn content(grammar: &Grammar, element: &Element) -> String {
    match &element.content {
        Content::Undeclared | Content::Any => "ANY".to_owned(),
        Content::Empty => "EMPTY".to_owned(),
        Content::Characters => "CDATA".to_owned(),
        Content::Replaceable => "RCDATA".to_owned(),
        Content::Model(model) => particle(grammar, model.particle()),
    }
}

fn particle(grammar: &Grammar, of: &Particle) -> String {
    let (members, connector) = match &of.term {
        Term::Element(id) if id.index() == TEXT => return "#PCDATA".to_owned(),
        Term::Element(id) => {
            return format!("{}{}", grammar[id.index()].name, of.occurrence.as_str());
        }
        Term::Sequence(members) => (members, if of.is_unordered { "&" } else { "," }),
        Term::Choice(members) => (members, "|"),
    };
    let members = Vec::from_iter(members.iter().map(|member| particle(grammar, member)));
    format!("({}){}", members.join(connector), of.occurrence.as_str())
}

fn exceptions(grammar: &Grammar, element: &Element) -> String {
    let groups = [('-', &element.exclusions), ('+', &element.inclusions)];
    let given = groups.into_iter().filter(|(_, ids)| !ids.is_empty());
    given.map(|(sign, ids)| format!(" {sign}{}", names(grammar, ids))).collect()
}

fn names(grammar: &Grammar, ids: &[Symbol]) -> String {
    let mut names = Vec::from_iter(ids.iter().map(|&id| &*grammar[id].name));
    names.sort_unstable();
    format!("({})", names.join("|"))
}

impl Display for Attribute {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.name, self.declared.keyword)?;
        self.declared
            .kind
            .values()
            .iter()
            .try_for_each(|values| write!(f, " ({})", values.join("|")))?;
        write!(f, " {}", self.preset)
    }
}

impl Display for Preset {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Required => f.write_str("#REQUIRED"),
            Self::Implied => f.write_str("#IMPLIED"),
            Self::Current(_) => f.write_str("#CURRENT"),
            Self::ContentReference => f.write_str("#CONREF"),
            Self::Fixed(value) => write!(f, "#FIXED {}", Literal(value, false)),
            Self::Default(value) => Literal(value, false).fmt(f),
        }
    }
}

impl Entities {
    /// Declares the notations, the general entities that are `wanted`, and those parameter entities that
    /// a document's marked sections can use.
    pub(crate) fn show(&self, out: &mut dyn Write, wanted: impl Fn(&Value) -> bool) -> fmt::Result {
        for notation in &self.notations {
            writeln!(out, "<!NOTATION {} {}>", notation.name, notation.id)?;
        }
        let statuses = ["INCLUDE", "IGNORE", "CDATA", "RCDATA", "TEMP"];
        let is_status = |word: &str| statuses.iter().any(|it| it.eq_ignore_ascii_case(word));
        for entity in self.parameters.iter().filter(|entity| wanted(&entity.value)) {
            if matches!(&entity.value, Value::Text(text) if text.split_whitespace().all(is_status))
            {
                writeln!(out, "<!ENTITY % {} {}>", entity.name, entity.value)?;
            }
        }
        let mut general = self.general.iter().filter(|entity| wanted(&entity.value));
        general.try_for_each(|entity| writeln!(out, "<!ENTITY {} {}>", entity.name, entity.value))
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => Literal(text, true).fmt(f),
            Self::Data(text) => write!(f, "CDATA {}", Literal(text, true)),
            Self::Specific { written, .. } => write!(f, "SDATA {}", Literal(written, true)),
            Self::Instruction => f.write_str("PI \"\""),
            Self::File(id) => id.fmt(f),
            Self::Unparsed(id, notation) => write!(f, "{id} NDATA {notation}"),
        }
    }
}

/// A text in quotes, and whether it is an entity's, which keeps its line ends.
struct Literal<'a>(&'a str, bool);

impl Display for Literal<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '\n' if self.1 => f.write_char(c)?,
                RECORD_END if self.1 => f.write_str("&#RE;")?,
                RECORD_START if self.1 => f.write_str("&#RS;")?,
                '"' | '&' | '%' | ..' ' | '\u{FFFE}' | '\u{FFFF}' => {
                    write!(f, "&#{};", u32::from(c))?
                }
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}
