//! Writes elements and checks them against the reader's tables.

use std::io::Write;

use dtd_core::internal::text::Version;
use dtd_core::internal::wording::quoted;

use super::attributes::preserves_space;
use super::escape::{Context, escape};
use super::prolog::{Surroundings, prolog};
use crate::doctype::Subset;
use crate::schema::{Holds, Rules, Schema, State};
use crate::v1::{Part, Parts, Value};
use crate::validity::{Ids, Steps, Trail, messages};
use crate::{Error, Text, WriteOptions};

/// How much is gathered before it goes to a sink.
pub(super) const CHUNK: usize = 32 << 10;

pub(super) struct Writer {
    pub out: String,
    pub schema: &'static Schema,
    pub options: WriteOptions,
    pub subset: Subset,
    pub version: Version,
    /// The open elements.
    levels: Vec<Level>,
    pub trail: Trail,
    /// The open element has no child yet.
    is_childless: bool,
    /// Whether the document ends with a line feed: only a bare element does not.
    ends_line: bool,
    /// The namespace declarations in scope: depth, attribute and value.
    pub namespaces: Vec<(usize, &'static str, Text)>,
    /// The IDs of the current [transaction](Self::all_or_nothing), and of those before it.
    pub ids: Ids<Steps>,
    pub earlier_ids: Ids<Steps>,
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
            subset,
            levels: Vec::new(),
            trail: Trail::new(),
            is_childless: false,
            ends_line: false,
            namespaces: Vec::new(),
            ids: Ids::default(),
            earlier_ids: Ids::default(),
        }
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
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
            if let Some(sink) = sink.as_mut().filter(|_| self.out.len() >= CHUNK) {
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
        if !attributes.is_empty() || !rules.defaulted.is_empty() {
            self.attributes(rules, attributes).map_err(|error| self.locate(error))?;
        }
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
        self.out = prolog(root.name(), &self.subset, self.schema, &self.options)?;
        self.ends_line = !self.out.is_empty() || self.options.indent.is_some();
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
        while self.namespaces.pop_if(|(depth, ..)| *depth == self.levels.len()).is_some() {}
        self.levels.pop();
        self.trail.close();
    }

    fn new_line(&mut self) {
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n(
            ' ',
            self.depth().saturating_mul(self.options.indent.unwrap_or(0)),
        ));
    }

    /// Runs `write`, which must not flush. If it fails, it is as if it had not run.
    pub fn all_or_nothing(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (length, depth, top, is_childless) =
            (self.out.len(), self.depth(), self.levels.last().copied(), self.is_childless);
        let outcome = write(self);
        let ids = std::mem::take(&mut self.ids);
        if outcome.is_ok() {
            self.earlier_ids.absorb(ids);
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
        if let Some((error, steps)) = self.earlier_ids.dangling().chain(self.ids.dangling()).next()
        {
            return Err(error.with_path(steps.path(self.schema)));
        }
        self.out.extend(epilog.iter().flat_map(|instruction| ["\n", instruction]));
        self.out.extend(self.ends_line.then_some('\n'));
        Ok(())
    }

    pub fn flush(&mut self, sink: &mut dyn Write) -> Result<(), Error> {
        sink.write_all(self.out.as_bytes()).map_err(cannot_write)?;
        self.out.clear();
        Ok(())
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

pub(super) fn cannot_write(cause: std::io::Error) -> Error {
    Error::io("write the output", cause)
}
