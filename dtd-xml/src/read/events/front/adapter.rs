//! The stage for namespaces and XInclude. It stands between the lexer and whoever takes its tokens.
//!
//! The quick path goes around it, so it keeps that path from all that it must see: a name that could
//! mean something else is never predictable, and it watches an element that has a scope or an alias.

use std::ops::Range;
use std::sync::Arc;

use super::include::{self, Include, Inclusion, is_xinclude};
use super::lexer::Lexer;
use super::scopes::{BASE, Scopes, is_binding, joined};
use super::written::Written;
use super::{Name, Part, Result, mend, rename};
use crate::Text;
use crate::doctype::Subset;
use crate::read::events::inputs::Piece;
use crate::read::events::tokenize::Token;
use crate::read::events::{Context, Open, Settings};
use crate::schema::local_part;

pub(super) struct Adapter {
    renames: bool,
    includes: bool,
    scopes: Scopes,
    stack: Stack,
    /// The `xml:base` that the open tag is still to get.
    base: Option<String>,
}

/// How the open elements that are written differ from those that are handed on.
#[derive(Default)]
struct Stack {
    /// The written names of the renamed ones, each with its depth.
    aliases: Vec<(usize, Text)>,
    inclusions: Vec<Inclusion>,
    /// For each inclusion, the depth around it as it is handed on.
    around: Vec<usize>,
}

impl Stack {
    /// The depth with hidden elements, for one without them.
    fn written_depth(&self, depth: usize) -> usize {
        let innermost = self.inclusions.last().zip(self.around.last());
        innermost.map_or(depth, |(inclusion, around)| inclusion.depth + depth - around)
    }

    /// Whether none of the innermost inclusion's elements is open.
    fn is_at_inclusion(&self, depth: usize) -> bool {
        self.around.last() == Some(&depth)
    }

    fn alias(&self, depth: usize) -> Option<&str> {
        self.aliases.last().filter(|(at, _)| *at == depth).map(|(_, name)| name.as_str())
    }

    fn written<'a>(&'a self, open: &'a dyn Open) -> Written<'a> {
        let name = match self.inclusions.last().filter(|_| self.is_at_inclusion(open.depth())) {
            Some(inclusion) => inclusion.name(),
            None => self.alias(open.depth()).unwrap_or(open.name()),
        };
        Written { open, depth: self.written_depth(open.depth()), name }
    }

    /// That of the innermost included file.
    fn subset(&self) -> Option<Arc<Subset>> {
        self.inclusions.iter().rev().find_map(Inclusion::subset).cloned()
    }

    fn pop_inclusion(&mut self) -> Option<Inclusion> {
        self.around.pop().and_then(|_| self.inclusions.pop())
    }
}

impl Adapter {
    pub fn new(settings: &Settings) -> Option<Self> {
        let Settings { namespaces: renames, xinclude: includes, .. } = *settings;
        let (scopes, stack) = Default::default();
        (renames || includes).then_some(Self { renames, includes, scopes, stack, base: None })
    }

    /// Another for what follows in the innermost element. `None` with XInclude, which needs files.
    pub fn fork(&self) -> Option<Self> {
        (!self.includes).then(|| Self {
            scopes: self.scopes.clone(),
            stack: Stack { aliases: self.stack.aliases.clone(), ..Stack::default() },
            base: None,
            ..*self
        })
    }

    pub fn watches(&self, depth: usize) -> bool {
        self.stack.is_at_inclusion(depth)
            || self.stack.alias(depth).is_some()
            || self.scopes.has_any_at(self.stack.written_depth(depth))
    }

    pub fn next(
        &mut self,
        lexer: &mut Lexer,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
    ) -> Result<Token> {
        let (is_at_inclusion, subset) =
            (self.stack.is_at_inclusion(open.depth()), self.stack.subset());
        if let Some(inclusion) = self.stack.inclusions.last_mut().filter(|_| is_at_inclusion) {
            if inclusion.is_over() {
                return self.finish_inclusion(lexer, context, open);
            }
            if let Some(text) = inclusion.take_text(context.inputs.window_mut()) {
                return Ok(text);
            }
        }
        let context = &mut context.under(subset.as_deref().unwrap_or(context.subset));
        match lexer.next(context, &self.stack.written(open))? {
            Token::StartTag { at, name } => self.start_tag(lexer, context, open, at, name),
            Token::EndTag { .. } if is_at_inclusion => self.finish_inclusion(lexer, context, open),
            Token::EndTag { at } => {
                self.leave(open.depth());
                Ok(Token::EndTag { at })
            }
            token => Ok(token),
        }
    }

    fn start_tag(
        &mut self,
        lexer: &mut Lexer,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
        at: usize,
        name: Range<usize>,
    ) -> Result<Token> {
        self.bind_ahead(context, self.stack.written_depth(open.depth()) + 1);
        let (written, is_at_inclusion) = (
            &context.inputs.window().text()[name.clone()],
            self.stack.is_at_inclusion(open.depth()),
        );
        self.base =
            self.stack.inclusions.last_mut().filter(|_| is_at_inclusion).and_then(|inclusion| {
                inclusion.note_start(written);
                inclusion.base().filter(|base| base.contains('/')).map(str::to_owned)
            });
        if !(self.includes
            && open.depth() > 0
            && include::is_element(written, "include", &self.scopes))
        {
            return Ok(Token::StartTag { at, name });
        }
        self.base = None;
        let (around, outer) = (self.stack.written(open), &self.stack.inclusions);
        let include = Include { lexer, context, scopes: &mut self.scopes, around, outer, at };
        if let Some(inclusion) = include.begin(name)? {
            self.stack.inclusions.push(inclusion);
            self.stack.around.push(open.depth());
        }
        Ok(Token::Nothing)
    }

    fn finish_inclusion(
        &mut self,
        lexer: &mut Lexer,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
    ) -> Result<Token> {
        if let Some(inclusion) = self.stack.pop_inclusion() {
            inclusion.finish(lexer, context, &mut self.scopes, self.stack.written(open))?;
        }
        Ok(Token::Nothing)
    }

    /// Forgets the element at `depth`.
    fn leave(&mut self, depth: usize) {
        self.scopes.leave(self.stack.written_depth(depth));
        self.stack.aliases.pop_if(|(at, _)| *at == depth);
    }

    fn is_scoped(&self, attribute: &str) -> bool {
        is_binding(attribute) || (self.includes && attribute == BASE)
    }

    /// A name can come before the attribute that binds its prefix, so the rest of the tag is looked at
    /// first. What is wrong in it is reported when it is read.
    fn bind_ahead(&mut self, context: &mut Context<'_, '_>, depth: usize) {
        let _read_again = mend::look_ahead(context, |context, name, literal| {
            if self.is_scoped(&context.inputs.window().text()[name.clone()]) {
                let (subset, schema) = (context.subset, context.schema);
                let lookup = &mut |name: &str| subset.entity(name, schema);
                let value =
                    context.inputs.attribute_value(literal.clone(), subset.version(), lookup);
                let value = context.inputs.text(value.unwrap_or(Piece::in_window(literal)));
                self.scopes.bind(depth, &context.inputs.window().text()[name], value);
            }
        });
    }

    pub fn resume_tag(&mut self, context: &mut Context<'_, '_>, open: &dyn Open) {
        self.bind_ahead(context, self.stack.written_depth(open.depth()));
    }

    pub fn element<'s>(
        &mut self,
        context: &Context<'_, 's>,
        open: &dyn Open,
        written: Range<usize>,
    ) -> Name<'s> {
        let (text, schema) = (&context.inputs.window().text()[written.clone()], context.schema);
        let is_plain = !self.renames || rename::is_unambiguous(text, schema);
        let alias =
            (!is_plain).then(|| rename::element(text, &self.scopes, open, schema)).flatten();
        self.stack.aliases.extend(alias.map(|_| (open.depth() + 1, text.into())));
        let is_predictable = is_plain && !(self.includes && local_part(text) == "include");
        Name { alias, is_predictable, ..Name::as_written(written) }
    }

    pub fn tag_part<'s>(
        &mut self,
        lexer: &Lexer,
        context: &mut Context<'_, 's>,
        open: &dyn Open,
    ) -> Result<Part<'s>> {
        let subset = self.stack.subset();
        let context = &mut context.under(subset.as_deref().unwrap_or(context.subset));
        loop {
            let at = context.inputs.window().pos;
            let part = match lexer.tag_part(context, &self.stack.written(open))? {
                Part::Attribute { name, value } => self.attribute(context, open, name, value),
                Part::End { is_empty } => {
                    Some(self.added_base(context, open, at).unwrap_or_else(|| {
                        if is_empty {
                            self.leave(open.depth());
                        }
                        Part::End { is_empty }
                    }))
                }
            };
            if let Some(part) = part {
                return Ok(part);
            }
        }
    }

    /// `None` if it is not handed on.
    fn attribute<'s>(
        &mut self,
        context: &mut Context<'_, 's>,
        open: &dyn Open,
        mut name: Name<'s>,
        mut value: Piece,
    ) -> Option<Part<'s>> {
        let (written, text) = (name.written(context.inputs), context.inputs.text(value));
        let (schema, rules) = (context.schema, || context.schema.element(open.name()));
        if is_binding(written) {
            // The DTD's name has the DTD's binding, whatever the document uses that prefix for.
            let is_renamed = self.stack.alias(open.depth()).is_some();
            if is_renamed && rules().is_some_and(|rules| rename::binding_of(rules) == written) {
                return None;
            }
            // Lenient reading warns of all that is lost.
            let is_lost = || context.problems.policy().is_lenient && !schema.bindings().knows(text);
            name.needs_no_declaration =
                (self.includes && is_xinclude(text)) || (self.renames && !is_lost());
        } else if self.renames && written.contains(':') {
            name.alias =
                rules().and_then(|rules| rename::attribute(written, &self.scopes, rules, schema));
        }
        name.is_predictable = name.alias.is_none() && !self.is_scoped(written);
        if let Some(base) = self.base.take_if(|_| written == BASE) {
            value = context.inputs.keep(&joined(&base, text));
        }
        Some(Part::Attribute { name, value })
    }

    /// Keeps an included element's relative references true, where the DTD has an attribute for that.
    /// It goes back to `end`, so that the end of the tag comes again.
    fn added_base<'s>(
        &mut self,
        context: &mut Context<'_, 's>,
        open: &dyn Open,
        end: usize,
    ) -> Option<Part<'s>> {
        let base = self.base.take()?;
        context.schema.element(open.name())?.attribute(BASE)?;
        context.inputs.window_mut().pos = end;
        let name = Name { alias: Some(BASE), is_predictable: false, ..Name::as_written(end..end) };
        Some(Part::Attribute { name, value: context.inputs.keep(&base) })
    }

    pub fn expand(
        &self,
        lexer: &Lexer,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
        at: usize,
        name: Range<usize>,
    ) -> Result<Option<Piece>> {
        let subset = self.stack.subset();
        let context = &mut context.under(subset.as_deref().unwrap_or(context.subset));
        lexer.expand(context, &self.stack.written(open), at, name)
    }

    /// Forgets all that was inside the elements that are no longer `open`. Gives the depth and the name
    /// of the innermost one, as they are written.
    pub fn abandon(&mut self, context: &mut Context<'_, '_>, open: &dyn Open) -> (usize, String) {
        while self.stack.around.last().is_some_and(|&around| around > open.depth())
            && let Some(inclusion) = self.stack.pop_inclusion()
        {
            inclusion.abandon(context, &mut self.scopes, self.stack.written_depth(open.depth()));
        }
        self.stack.aliases.retain(|&(at, _)| at <= open.depth());
        let Written { depth, name, .. } = self.stack.written(open);
        self.scopes.leave(depth + 1);
        (depth, name.to_owned())
    }
}
