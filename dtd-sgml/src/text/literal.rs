//! What a literal stands for, with its references expanded.

use dtd_core::Error;
use dtd_core::internal::files::Named;

use super::reference::{self, Reference};
use super::{Inputs, RECORD_END, RECORD_START, is_separator};
use crate::grammar::{Scope, Value};
use crate::instance::Problem;

/// Expands the literals of declarations and tags.
pub(crate) struct Literals<'a> {
    scope: Scope<'a>,
    inputs: &'a mut Inputs,
    /// The entities that are being expanded.
    open: Vec<String>,
}

impl<'a> Literals<'a> {
    /// No limit may let the recursion here outgrow a stack.
    const DEEPEST: usize = 500;

    pub fn new(scope: Scope<'a>, inputs: &'a mut Inputs) -> Self {
        Self { scope, inputs, open: Vec::new() }
    }

    /// Appends the text of an entity, in which general entities are still to be expanded.
    pub fn parameter(&mut self, mut rest: &str, out: &mut String) -> Result<(), Error> {
        while let Some(at) = rest.find(['%', '&']) {
            out.push_str(&rest[..at]);
            rest = &rest[at..];
            let is_general = rest.starts_with('&') && !rest.starts_with("&#");
            let found = reference::parse(rest, self.scope.declaration()).filter(|_| !is_general);
            let (reference, length) =
                found.unwrap_or((Reference::Character(rest.as_bytes()[0].into()), 1));
            match reference {
                Reference::Character('\n') => out.push(RECORD_START),
                Reference::Character(c) | Reference::Function(c) => out.push(c),
                Reference::Bad(error) => return Err(error),
                Reference::Entity(name) => match self.scope.parameter(name)? {
                    Value::Text(text) => self.inside(name, text, |it| it.parameter(text, out))?,
                    Value::File(id) => {
                        let found = self.inputs.find(id, Named::Entity(&format!("%{name}")))?;
                        let file = self.inputs.read_file(found, true)?;
                        self.inside(name, "", |it| it.parameter(file.rest(), out))?;
                    }
                    _ => return Err(cannot_be_in_a_literal(name)),
                },
            }
            rest = &rest[length..];
        }
        out.push_str(rest);
        Ok(())
    }

    /// Appends the value of an attribute, with a space for each line end and tab.
    pub fn attribute(
        &mut self,
        mut rest: &str,
        out: &mut String,
        problems: &mut Vec<Problem>,
    ) -> Result<(), Error> {
        while let Some(at) = rest.bytes().position(|byte| byte == b'&' || byte < b' ') {
            out.push_str(&rest[..at]);
            rest = &rest[at..];
            let first = char::from(rest.as_bytes()[0]);
            let found = (first == '&').then(|| reference::parse(rest, self.scope.declaration()));
            let (reference, length) = found.flatten().unwrap_or((Reference::Function(first), 1));
            let written = &rest[..length];
            match reference {
                Reference::Function(RECORD_START) => {}
                Reference::Function(c) => out.push(if is_separator(c) { ' ' } else { c }),
                Reference::Character(c) => out.push(as_data(c)),
                Reference::Bad(error) => {
                    Problem::note(problems, Problem::kept_as_text(error, written, out))
                }
                Reference::Entity(name) => match self.scope.general(name) {
                    Some(Value::Text(text)) => {
                        self.inside(name, text, |it| it.attribute(text, out, problems))?;
                    }
                    Some(Value::Data(text) | Value::Specific { text, .. }) => {
                        self.inputs.expansion().charge(text.len())?;
                        out.push_str(text);
                    }
                    Some(_) => return Err(cannot_be_in_a_literal(name)),
                    None => Problem::note(problems, Problem::undeclared_entity(name, written, out)),
                },
            }
            rest = &rest[length..];
        }
        out.push_str(rest);
        Ok(())
    }

    /// Has `expand` read the `text` of the entity `name`, within the limits.
    fn inside(
        &mut self,
        name: &str,
        text: &str,
        expand: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let expansion = self.inputs.expansion();
        expansion.check_nesting(name, self.open.iter().map(String::as_str))?;
        expansion.charge_parameter(text)?;
        if self.open.len() == Self::DEEPEST {
            return Err(Error::syntax("entities are nested too deep in this literal"));
        }
        self.open.push(name.to_owned());
        expand(self).map(|()| _ = self.open.pop())
    }
}

fn cannot_be_in_a_literal(name: &str) -> Error {
    Error::syntax(format!("the entity `{name}` cannot be used in a literal"))
        .with_help("only an entity whose text is in its declaration can")
}

/// In data, both ends of a record are a line end.
pub(crate) fn as_data(c: char) -> char {
    if c == RECORD_END { '\n' } else { c }
}

/// The characters of a literal in an SGML declaration, which has references to numbers and no other.
pub(crate) fn plain_characters(mut rest: &str) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        let numbered = rest.strip_prefix("&#").and_then(|after| {
            let (digits, after) =
                after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            Some((char::from_u32(digits.parse().ok()?)?, after.strip_prefix(';').unwrap_or(after)))
        });
        let mut characters = rest.chars();
        let c;
        (c, rest) = numbered.or_else(|| Some((characters.next()?, characters.as_str())))?;
        Some(c)
    })
}
