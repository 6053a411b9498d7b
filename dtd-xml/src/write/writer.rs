//! Writes elements and checks them against the reader's tables.

use std::io::Write;

use dtd_core::internal::text::Version;
use dtd_core::internal::wording::quoted;

use super::attributes::{Attributes, Tag, preserves_space};
use super::escape::{Context, escape};
use super::namespaces::{self, Namespaces};
use super::prolog::{Surroundings, prolog};
use super::restyle::Restyle;
use crate::schema::{Holds, Rules, Schema, State};
use crate::v1::{Part, Parts, Value};
use crate::validity::{Trail, messages};
use crate::{ElementRef, Error, WriteOptions};

/// How much is gathered before it goes to a sink.
const CHUNK: usize = 32 << 10;

pub(super) struct Writer {
    out: String,
    schema: &'static Schema,
    options: WriteOptions,
    version: Version,
    attributes: Attributes<'static>,
    restyle: Option<Box<Restyle>>,
    /// The open elements.
    levels: Vec<Level>,
    trail: Trail,
    /// The open element has no child yet.
    is_childless: bool,
    /// Whether the document ends with a line feed: only a bare element does not.
    ends_line: bool,
}

#[derive(Clone, Copy)]
struct Level {
    rules: &'static Rules,
    state: &'static State,
    /// Types guarantee the order of children, except in streams and non-deterministic models.
    checks_order: bool,
    indents: bool,
}

impl Writer {
    pub fn new(
        schema: &'static Schema,
        options: &WriteOptions,
        around: Option<Surroundings<'_>>,
    ) -> Self {
        let subset = around.map(|around| around.subset.clone()).unwrap_or_default();
        Self {
            out: String::new(),
            schema,
            options: options.clone(),
            version: subset.version(),
            attributes: Attributes::of_document(schema, subset, options.omit_defaults),
            restyle: None,
            levels: Vec::new(),
            trail: Trail::new(),
            is_childless: false,
            ends_line: false,
        }
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    /// Whether enough has gathered to [flush](Self::flush) it.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.out.len() >= CHUNK
    }

    /// As [`content`](Self::content), for the one element that is a whole document.
    pub fn root(
        &mut self,
        parts: Parts<'_>,
        sink: &mut Option<&mut dyn Write>,
    ) -> Result<(), Error> {
        if let [Part::Element(root)] = parts.content[..] {
            self.attributes.need(namespaces::left_to(root));
        }
        self.content(parts, sink)
    }

    /// Writes `parts` and all beneath them. A loop, so that no tree is too deep for the stack.
    pub fn content(
        &mut self,
        mut parts: Parts<'_>,
        sink: &mut Option<&mut dyn Write>,
    ) -> Result<(), Error> {
        // The content of each open element follows its parent's in `parts.content`.
        let mut parents: Vec<(usize, usize)> = Vec::new();
        let (mut first, mut next) = (0, 0);
        loop {
            match parts.content.get(next).copied() {
                Some(Part::Text(text)) => {
                    self.text(text)?;
                    next += 1;
                }
                Some(Part::Element(element)) => {
                    let own = parts.content.len();
                    parts.attributes.clear();
                    element.object.fields(&mut parts);
                    let rules = self.schema.rules(element.class.id);
                    self.start(rules, &parts.attributes, !rules.is_deterministic)?;
                    next += 1;
                    // Most elements are one piece of text, and need no turn of the loop.
                    if let [Part::Text(text)] = parts.content[own..] {
                        parts.content.pop();
                        self.text(text)?;
                        self.end()?;
                    } else {
                        parents.push((first, next));
                        (first, next) = (own, own);
                    }
                }
                None => {
                    let Some(parent) = parents.pop() else { return Ok(()) };
                    parts.content.truncate(first);
                    (first, next) = parent;
                    self.end()?;
                }
            }
            if let Some(sink) = sink.as_mut().filter(|_| self.is_full()) {
                self.flush(sink)?;
            }
        }
    }

    /// Writes a start tag. `attributes` are in the order of their indexes.
    #[inline(always)]
    pub fn start(
        &mut self,
        rules: &'static Rules,
        attributes: &[(usize, Value<'_>)],
        checks_order: bool,
    ) -> Result<(), Error> {
        let indents = match self.levels.last() {
            None => self.begin(rules)?,
            Some(&parent) => {
                if parent.checks_order {
                    let top = self.depth() - 1;
                    self.levels[top].state = self.state_after(parent, rules)?;
                }
                if parent.indents {
                    self.new_line();
                }
                parent.indents
            }
        };
        let indents =
            indents && rules.holds == Holds::Children && !preserves_space(rules, attributes);
        self.levels.push(Level { rules, state: &rules.states[0], checks_order, indents });
        self.trail.open(rules.id);
        rules.open.append_to(&mut self.out);
        let tag = Tag { rules, depth: self.levels.len(), trail: &self.trail, out: &mut self.out };
        self.attributes.write(tag, attributes).map_err(|error| self.locate(error))?;
        // XML advises `<name/>` for EMPTY elements alone, and HTML parsers depend on that.
        if rules.holds == Holds::Nothing {
            self.out.push('/');
        }
        self.out.push('>');
        self.is_childless = true;
        Ok(())
    }

    /// Writes the prolog, and tells whether the root may be indented.
    #[cold]
    fn begin(&mut self, root: &Rules) -> Result<bool, Error> {
        self.restyle = Restyle::new(&self.options.style, self.schema, self.version)?;
        let prolog = prolog(root.name(), self.attributes.subset(), self.schema, &self.options)?;
        self.out.push_str(&prolog);
        self.ends_line = !prolog.is_empty() || self.options.indent.is_some();
        Ok(self.options.indent.is_some())
    }

    /// The open element's state after `child`, if that may come next.
    fn state_after(&self, parent: Level, child: &Rules) -> Result<&'static State, Error> {
        let state = parent.rules.after(parent.state, child.id);
        state.ok_or_else(|| self.unexpected(&format!("<{}>", child.name()), parent))
    }

    pub fn check_place(&self, child: &Rules) -> Result<(), Error> {
        self.levels.last().map_or(Ok(()), |&parent| self.state_after(parent, child).map(drop))
    }

    #[inline(always)]
    fn text(&mut self, text: Value<'_>) -> Result<(), Error> {
        let text = text.to_cow();
        if text.is_empty() {
            return Ok(());
        }
        if let Some(&level) = self
            .levels
            .last()
            .filter(|level| !matches!(level.rules.holds, Holds::Text | Holds::Anything))
        {
            return Err(self.unexpected(&format!("the text {}", quoted(&text)), level));
        }
        escape(&text, Context::Text, self.version, &mut self.out)
            .map_err(|error| self.locate(error))
    }

    /// Ends the innermost element.
    #[inline(always)]
    pub fn end(&mut self) -> Result<(), Error> {
        let Some(&level) = self.levels.last() else { return Ok(()) };
        if level.checks_order && !level.state.accepting {
            return Err(self.unexpected(level.rules.close.as_str(), level));
        }
        self.leave();
        if !std::mem::take(&mut self.is_childless) && level.indents {
            self.new_line();
        }
        if level.rules.holds != Holds::Nothing {
            level.rules.close.append_to(&mut self.out);
        }
        Ok(())
    }

    #[inline]
    fn leave(&mut self) {
        self.attributes.leave(self.levels.len());
        self.levels.pop();
        self.trail.close();
    }

    fn new_line(&mut self) {
        self.out.push('\n');
        let (blank, width) = self.options.indent.unwrap_or_default();
        self.out.extend(std::iter::repeat_n(blank, self.depth().saturating_mul(width)));
    }

    /// Runs `write`, which must not flush. If it fails, it is as if it had not run.
    pub fn all_or_nothing(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (length, depth, top, is_childless) =
            (self.out.len(), self.depth(), self.levels.last().copied(), self.is_childless);
        let outcome = write(self);
        self.attributes.settle(outcome.is_ok());
        if outcome.is_ok() {
            return outcome;
        }
        while self.depth() > depth {
            self.leave();
        }
        self.levels.pop();
        self.levels.extend(top);
        self.out.truncate(length);
        self.is_childless = is_childless;
        outcome
    }

    /// Checks the IDREFs, and writes what follows the root.
    pub fn finish(&mut self, epilog: &[String]) -> Result<(), Error> {
        self.attributes.finish()?;
        self.out.extend(epilog.iter().flat_map(|instruction| ["\n", instruction]));
        self.out.extend(self.ends_line.then_some('\n'));
        Ok(())
    }

    pub fn flush(&mut self, sink: &mut dyn Write) -> Result<(), Error> {
        let restyled = self.restyle.as_mut().map(|restyle| restyle.bytes(&self.out)).transpose()?;
        sink.write_all(restyled.as_deref().unwrap_or(self.out.as_bytes())).map_err(cannot_write)?;
        self.out.clear();
        Ok(())
    }

    /// All that was written, if none of it was flushed.
    pub fn into_string(self) -> Result<String, Error> {
        match self.restyle {
            Some(mut restyle) => restyle.string(&self.out),
            None => Ok(self.out),
        }
    }

    #[cold]
    fn unexpected(&self, found: &str, level: Level) -> Error {
        self.locate(messages::unexpected(found, level.rules, level.state, self.schema))
    }

    #[cold]
    pub fn locate(&self, error: Error) -> Error {
        error.with_path(self.trail.steps().path(self.schema))
    }
}

/// `parts` as markup that stands by itself. They are the content of `parent`, if there is one.
pub(crate) fn fragment(
    schema: &'static Schema,
    parts: Parts<'_>,
    parent: Option<ElementRef<'_>>,
) -> Result<String, Error> {
    let around = Namespaces::declared_by(parent.into_iter().flat_map(ElementRef::attributes));
    let attributes = Attributes::of_fragment(schema, around, Version::V1_0);
    let mut writer = Writer { attributes, ..Writer::new(schema, &WriteOptions::new(), None) };
    writer.content(parts, &mut None)?;
    writer.into_string()
}

pub(crate) fn cannot_write(cause: std::io::Error) -> Error {
    Error::io("write the output", cause)
}
