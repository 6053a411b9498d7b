//! Reads declarations into a grammar.

use std::io::Read;

use dtd_core::internal::limits::Limit;
use dtd_core::internal::wording::found;
use dtd_core::{Error, Location};

use super::parameters::enter_parameter;
use super::{Parameters, Parsed, Status, attributes, elements, entities, open_section};
use crate::declaration::Declaration;
use crate::grammar::Grammar;
use crate::text::reference::{self, Reference};
use crate::text::{Inputs, Scanned, markup, space_length, unsupported};

/// One declaration, and all that reading it needs.
pub(super) struct Declaring<'a> {
    pub parameters: &'a mut Parameters,
    pub grammar: &'a mut Grammar,
    pub inputs: &'a mut Inputs,
    pub location: &'a Location,
}

impl Declaring<'_> {
    /// What is declared for a group of names costs as much as if it were repeated for each.
    pub fn charge_for_each_of(&mut self, names: usize) -> Parsed<()> {
        let (parameters, expansion) = (&*self.parameters, self.inputs.expansion());
        let [tokens, bytes] = [parameters.len() - parameters.taken(), parameters.size_of_rest()]
            .map(|count| count.saturating_mul(names - 1));
        let charged = expansion.charge_tokens(tokens).and_then(|()| expansion.charge(bytes));
        charged.map_err(|error| parameters.fault(error))
    }
}

/// What comes next between declarations.
pub(super) enum Item {
    /// White space, a comment or an instruction.
    Nothing,
    Reference(String),
    /// `<!` and a keyword, in upper case.
    Declaration(String),
    SectionStart,
    SectionEnd,
    /// `]>`
    SubsetEnd,
    EndOfEntity,
    Other,
}

pub(super) fn item(text: &str, declaration: &Declaration) -> Scanned<Item> {
    if let Some(aside) = markup::aside(text) {
        return aside.map(|length| (Item::Nothing, length));
    }
    Ok(match text.as_bytes() {
        [] => (Item::EndOfEntity, 0),
        [b'<', b'!', b'[', ..] => (Item::SectionStart, 3),
        [b'<', b'!', ..] => {
            let keyword = declaration.naming.token(&text[2..]);
            (Item::Declaration(keyword.to_ascii_uppercase()), 2 + keyword.len())
        }
        [b']', b']', b'>', ..] => (Item::SectionEnd, 3),
        [b']', ..] => (Item::SubsetEnd, 1),
        [b'%', ..] => match reference::parse(text, declaration) {
            Some((Reference::Entity(name), length)) => (Item::Reference(name.to_owned()), length),
            _ => (Item::Other, 0),
        },
        _ if space_length(text) > 0 => (Item::Nothing, space_length(text)),
        _ => (Item::Other, 0),
    })
}

/// Where a subset ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    Bracket,
    EndOfEntity,
}

pub(super) struct Subset<'a> {
    inputs: &'a mut Inputs,
    source: &'a mut dyn Read,
    grammar: &'a mut Grammar,
    /// The parameter entities that the caller has bound, and that no declaration has named yet.
    unused: &'a mut Vec<String>,
    /// Where each open marked section begins.
    sections: Vec<Location>,
}

impl<'a> Subset<'a> {
    pub fn new(
        inputs: &'a mut Inputs,
        source: &'a mut dyn Read,
        grammar: &'a mut Grammar,
        unused: &'a mut Vec<String>,
    ) -> Self {
        Self { inputs, source, grammar, unused, sections: Vec::new() }
    }

    pub fn read(mut self, mut until: Until) -> Result<(), Error> {
        let (depth, start) = (self.inputs.depth(), self.inputs.position());
        let bound = self.inputs.bound(if until == Until::Bracket {
            Limit::PrologSize
        } else {
            Limit::EntitySize
        });
        loop {
            let (at, is_outermost) = (self.inputs.position(), self.inputs.depth() == depth);
            if is_outermost {
                bound.check(at - start).map_err(|error| self.inputs.locate(error, at))?;
            }
            let (item, length) =
                self.inputs.scan(self.source, |text| item(text, &self.grammar.declaration))?;
            self.inputs.advance(length);
            match item {
                Item::Nothing => {}
                Item::Reference(name) => {
                    self.unused.retain(|unused| *unused != name);
                    enter_parameter(self.inputs, self.grammar.scope(), &name, at)?;
                }
                // A DTD's file may be wrapped in a DOCTYPE of its own.
                Item::Declaration(keyword)
                    if keyword == "DOCTYPE" && is_outermost && until == Until::EndOfEntity =>
                {
                    Parameters::read(self.inputs, self.source, self.grammar.scope(), &["["])?;
                    until = Until::Bracket;
                }
                Item::Declaration(keyword) => self.declaration(&keyword, at)?,
                Item::SectionStart => self.open_section(at)?,
                Item::SectionEnd if self.sections.pop().is_some() => {}
                Item::EndOfEntity if !is_outermost => _ = self.inputs.leave(),
                Item::EndOfEntity if until == Until::EndOfEntity => return self.finish(),
                Item::SubsetEnd if is_outermost && until == Until::Bracket => {
                    let (rest, _) =
                        Parameters::read(self.inputs, self.source, self.grammar.scope(), &[">"])?;
                    rest.finish().map_err(|fault| self.inputs.locate(fault.error, fault.offset))?;
                    return self.finish();
                }
                _ => return Err(self.unexpected(at, until)),
            }
        }
    }

    fn finish(mut self) -> Result<(), Error> {
        let unclosed = |start| {
            Error::syntax("this marked section is never closed").with_help("add `]]>`").at(start)
        };
        self.sections.pop().map_or(Ok(()), |start| Err(unclosed(start)))
    }

    fn unexpected(&self, at: usize, until: Until) -> Error {
        let (rest, end) =
            (self.inputs.text_from(at), if until == Until::Bracket { " or `]>`" } else { "" });
        let is_tag = rest.starts_with('<') && until == Until::EndOfEntity;
        let help = is_tag
            .then_some("if this is a document without a DOCTYPE, name the DTD's file instead");
        let error = Error::syntax(format!("found {}, expected a declaration{end}", found(rest)));
        self.inputs.locate(error.with_optional_help(help), at)
    }

    fn open_section(&mut self, at: usize) -> Result<(), Error> {
        let checked = match open_section(self.inputs, self.source, self.grammar.scope())? {
            Status::Ignore => return Ok(()),
            Status::Include => {
                self.inputs.bound(Limit::SectionDepth).check(self.sections.len() + 1)
            }
            _ => Err(Error::syntax("a marked section in a DTD cannot be `CDATA` or `RCDATA`")),
        };
        self.sections.push(self.inputs.location(at));
        checked.map_err(|error| self.inputs.locate(error, at))
    }

    fn declaration(&mut self, keyword: &str, at: usize) -> Result<(), Error> {
        let location = &self.inputs.location(at);
        let (mut parameters, _) =
            Parameters::read(self.inputs, self.source, self.grammar.scope(), &[">"])?;
        let declaring = Declaring {
            parameters: &mut parameters,
            grammar: self.grammar,
            inputs: self.inputs,
            location,
        };
        let declared = match keyword {
            "ELEMENT" => elements::declare(declaring),
            "ATTLIST" => attributes::declare(declaring),
            "ENTITY" => entities::declare(declaring)
                .map(|name| self.unused.retain(|it| Some(it) != name.as_ref())),
            "NOTATION" => entities::declare_notation(declaring),
            "SHORTREF" => entities::declare_map(declaring),
            "USEMAP" => entities::use_map(declaring),
            _ => return Err(self.inputs.locate(misplaced_declaration(keyword), at)),
        };
        declared
            .and_then(|()| parameters.finish())
            .map_err(|fault| self.inputs.locate(fault.error, fault.offset))
    }
}

/// The error for a declaration that cannot stand where it does.
pub(crate) fn misplaced_declaration(keyword: &str) -> Error {
    match keyword {
        "LINKTYPE" | "LINK" | "IDLINK" | "USELINK" => unsupported(&format!("LINK (`<!{keyword}`)")),
        "DOCTYPE" => unsupported("a second DOCTYPE, as for CONCUR"),
        _ => Error::syntax(format!(
            "found `<!` and {}, which begin no declaration that can stand here",
            found(keyword)
        ))
        .with_help("a comment begins with `<!--`"),
    }
}
