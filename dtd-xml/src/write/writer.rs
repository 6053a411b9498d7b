//! Writes elements and checks them against the reader's tables.

use std::io::Write;

use dtd_core::internal::attribute_value::collapse;
use dtd_core::internal::{Version, quoted};
use dtd_core::model::AttributeType;

use super::escape::{Context, escape};
use super::prolog::{Surroundings, prolog};
use crate::check::{Ids, Steps, Trail, messages};
use crate::parse::Subset;
use crate::schema::{AttributeRules, Check, Holds, Rules, Schema, State};
use crate::v1::{Part, Parts, Value};
use crate::{Error, Text, WriteOptions};

/// How much is gathered before it goes to a sink.
pub(super) const CHUNK: usize = 32 << 10;

pub(super) struct Writer {
    pub out: String,
    schema: &'static Schema,
    options: WriteOptions,
    subset: Subset,
    version: Version,
    /// The open elements.
    levels: Vec<Level>,
    trail: Trail,
    /// The last start tag lacks its `>`, as it may yet become `<name/>`.
    in_start_tag: bool,
    /// Whether the document ends with a line feed: only a bare element does not.
    ends_line: bool,
    /// The namespace declarations in scope: depth, attribute and value.
    namespaces: Vec<(usize, &'static str, Text)>,
    /// The IDs of the current [transaction](Self::all_or_nothing), and of those before it.
    ids: Ids<Steps>,
    earlier_ids: Ids<Steps>,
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
            in_start_tag: false,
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
                    parents.push((first, next + 1));
                    (first, next) = (parts.content.len(), parts.content.len());
                    parts.attributes.clear();
                    element.object.fields(&mut parts);
                    let rules = self.schema.rules(element.class.id);
                    self.start(rules, &parts.attributes, !rules.is_deterministic)?;
                }
                None => {
                    let Some(parent) = parents.pop() else { return Ok(()) };
                    parts.content.truncate(first);
                    (first, next) = parent;
                    self.end()?;
                    if let Some(sink) = sink.as_mut().filter(|_| self.out.len() >= CHUNK) {
                        self.flush(sink)?;
                    }
                }
            }
        }
    }

    /// Writes a start tag. `attributes` are in the order of their indexes.
    #[inline]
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
                self.close_start_tag();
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
        self.out.push_str(rules.open.as_str());
        self.in_start_tag = true;
        if attributes.is_empty() && rules.defaulted.is_empty() {
            return Ok(());
        }
        self.attributes(rules, attributes).map_err(|error| self.locate(error))
    }

    /// Writes the prolog, and tells whether the root may be indented.
    #[cold]
    fn begin(&mut self, root: &Rules) -> Result<bool, Error> {
        self.out = prolog(root.name(), &self.subset, &self.options)?;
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

    /// Writes the given attributes, and the defaults of the rest, in the order of the DTD.
    fn attributes(
        &mut self,
        rules: &'static Rules,
        given: &[(usize, Value<'_>)],
    ) -> Result<(), Error> {
        let default = |index: usize| {
            (index, Value::Text(rules.attributes[index].default().unwrap_or_default()))
        };
        let (mut given, mut defaulted) =
            (given.iter().copied().peekable(), rules.defaulted.iter().copied().peekable());
        loop {
            let next_given = given.peek().map_or(usize::MAX, |&(index, _)| index);
            defaulted.next_if_eq(&next_given);
            let next = defaulted
                .next_if(|&index| index < next_given)
                .map(default)
                .or_else(|| given.next());
            let Some((index, value)) = next else { return Ok(()) };
            self.attribute(&rules.attributes[index], value)?;
        }
    }

    #[inline]
    fn attribute(
        &mut self,
        attribute: &'static AttributeRules,
        value: Value<'_>,
    ) -> Result<(), Error> {
        let (is_checked, mut text) = (matches!(value, Value::Checked(_)), value.to_cow());
        if !is_checked && attribute.check != Check::Nothing {
            text = collapse(&text).map_or(text, Into::into);
            attribute.accept(&text).ok_or_else(|| messages::bad_value(attribute, &text))?;
        }
        if attribute.check == Check::Names {
            self.check_names(attribute, &text)?;
        }
        if (attribute.declares_namespace || self.options.omit_defaults)
            && self.leaves_out(attribute, &text)
        {
            return Ok(());
        }
        self.out.push_str(attribute.open.as_str());
        if is_checked {
            self.out.push_str(&text);
        } else {
            escape(&text, Context::Attribute, self.version, &mut self.out).map_err(|error| {
                Error::invalid(format!(
                    "{}, in the attribute `{}`",
                    error.message(),
                    attribute.name()
                ))
            })?;
        }
        self.out.push('"');
        Ok(())
    }

    /// Whether a reader with the DTD would supply the attribute, and one without it need not see it.
    fn leaves_out(&mut self, attribute: &'static AttributeRules, value: &str) -> bool {
        let is_default = attribute.default() == Some(value) && !self.subset.changes_defaults();
        if !attribute.declares_namespace {
            return is_default;
        }
        let binding = self.namespaces.iter().rev().find(|(_, name, _)| *name == attribute.name());
        let in_scope = binding.is_some_and(|(.., bound)| bound == value);
        if !in_scope {
            self.namespaces.push((self.depth(), attribute.name(), value.into()));
        }
        is_default && in_scope
    }

    fn check_names(&mut self, attribute: &AttributeRules, value: &str) -> Result<(), Error> {
        for name in value.split(' ') {
            match attribute.declared.kind {
                AttributeType::Id
                    if self.earlier_ids.is_defined(name) || !self.ids.define(name) =>
                {
                    return Err(messages::duplicate_id(name));
                }
                AttributeType::IdRef | AttributeType::IdRefs if self.ids.is_unknown(name) => {
                    self.ids.await_id(name, self.trail.steps());
                }
                AttributeType::Entity | AttributeType::Entities
                    if self.subset.unparsed_entity(name, self.schema).is_none() =>
                {
                    return Err(messages::not_an_unparsed_entity(attribute, name));
                }
                _ => {}
            }
        }
        Ok(())
    }

    #[inline]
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
        self.close_start_tag();
        escape(&text, Context::Text, self.version, &mut self.out)
            .map_err(|error| self.locate(error))
    }

    /// Ends the innermost element.
    #[inline]
    pub fn end(&mut self) -> Result<(), Error> {
        let Some(&level) = self.levels.last() else { return Ok(()) };
        if level.checks_order && !level.state.accepting {
            return Err(self.unexpected(level.rules.close.as_str(), level));
        }
        self.leave();
        if std::mem::take(&mut self.in_start_tag) {
            self.out.push_str("/>");
            return Ok(());
        }
        if level.indents {
            self.new_line();
        }
        self.out.push_str(level.rules.close.as_str());
        Ok(())
    }

    #[inline]
    fn leave(&mut self) {
        while self.namespaces.pop_if(|(depth, ..)| *depth == self.levels.len()).is_some() {}
        self.levels.pop();
        self.trail.close();
    }

    #[inline]
    fn close_start_tag(&mut self) {
        if std::mem::take(&mut self.in_start_tag) {
            self.out.push('>');
        }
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
        let (length, depth, top, in_start_tag) =
            (self.out.len(), self.depth(), self.levels.last().copied(), self.in_start_tag);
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
        self.in_start_tag = in_start_tag;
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

fn preserves_space(rules: &Rules, given: &[(usize, Value<'_>)]) -> bool {
    rules.attribute("xml:space").is_some_and(|space| {
        match given.iter().find(|&&(index, _)| index == space.index) {
            Some((_, value)) => value.to_cow() == "preserve",
            None => space.default() == Some("preserve"),
        }
    })
}
