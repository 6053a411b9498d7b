//! Start and end tags, and the order of children.

use dtd_core::internal::chars::{leading_name, space_length};
use dtd_core::internal::{Limit, alternatives, found, markup};

use super::hints::Child;
use super::problems::Lenient;
use super::scan::ahead;
use super::{AnyParser, END, Frame, Mode, Result, Slot, Token, USED};
use crate::Error;
use crate::check::messages;
use crate::schema::{Holds, Rules};

impl<'s> AnyParser<'s, '_> {
    /// Fills the window with the whole tag at the position, and gives its name.
    fn tag_name(&mut self, opener: &str) -> Result<std::ops::Range<usize>> {
        let at = self.input.pos;
        if at >= self.input.whole_tags_end() {
            let mut quote = None;
            let is_end = |byte| {
                match quote {
                    None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
                    Some(open) if byte == open => quote = None,
                    _ => {}
                }
                byte == b'<' || (byte == b'>' && quote.is_none())
            };
            let bound = self.bound(Limit::TagSize);
            let end = self.input.find_byte(&mut self.source, at + 1, bound, is_end);
            if end.map_err(|error| self.relocate(error))?.is_none() {
                return Err(self.locate(markup::unclosed("tag", ">").error, at));
            }
        }
        let start = at + opener.len();
        let rest = &self.input.text()[start..];
        let name = leading_name(rest).ok_or_else(|| {
            let error = Error::syntax(format!(
                "expected an element name after `{opener}`, found {}",
                found(rest)
            ));
            self.locate(error.with_help("write `&lt;` for a less-than sign"), start)
        })?;
        self.check_limit(Limit::NameSize, name.len(), start)?;
        Ok(start..start + name.len())
    }

    pub(super) fn root(&mut self) -> Result<Token> {
        const LONGEST_OPENER: usize = "<!DOCTYPE".len();
        self.input.need(&mut self.source, LONGEST_OPENER);
        let (at, rest) = (self.input.pos, self.input.rest());
        if !rest.starts_with('<') || rest.starts_with("<!") {
            self.input.check_cut(LONGEST_OPENER)?;
            let error = match rest.as_bytes() {
                [] if self.input.text().trim().is_empty() => Error::syntax("the input is empty"),
                [] => Error::syntax("the input ends before any root element")
                    .with_help("the file may be cut off"),
                [b'{' | b'[', ..] => {
                    Error::syntax("expected the root element, but the input looks like JSON")
                }
                [b'<', ..] => Error::syntax("expected the root element, found `<!`").with_help(
                    "a document has at most one DOCTYPE, and declarations belong inside its `[ ]`",
                ),
                _ => Error::syntax("expected the root element, found text")
                    .with_help("is this file XML?"),
            };
            return Err(self.locate(error, at));
        }
        self.root_seen = true;
        let name = self.tag_name("<")?;
        let name = self.input.text()[name].to_owned();
        let rules = self.schema.element(&name);
        let html = name.eq_ignore_ascii_case("html").then_some(markup::HTML_PAGE);
        if let Some(roots) = self.settings.roots
            && !rules.is_some_and(|rules| roots.contains(&rules.id))
        {
            let expected =
                alternatives(roots.iter().map(|&id| format!("<{}>", self.schema.name(id))));
            let error = Error::invalid(format!("found <{name}>, expected {expected} as the root"));
            return Err(self.locate(error.with_optional_help(html), at));
        }
        let error = match &self.subset.prolog.doctype {
            None if !self.settings.stands_in => Some(
                Error::invalid(
                    "the document has no DOCTYPE, so there is no DTD to validate it against",
                )
                .with_help(html.unwrap_or("add one, or name the DTD with `--dtd`")),
            ),
            Some(doctype) if doctype.root != name => Some(
                Error::invalid(format!(
                    "found <{name}>, expected <{}>, the root that the DOCTYPE names",
                    doctype.root
                ))
                .with_optional_help(html),
            ),
            _ => rules.is_none().then(|| {
                let near = messages::near_element(&name, self.top.state, self.schema);
                Error::invalid(format!("found the root <{name}>, which is not declared"))
                    .with_optional_help(html.map(str::to_owned).or(near))
            }),
        };
        if let Some(error) = error {
            self.report(error, at, Lenient::Fails);
        }
        self.start_tag()
    }

    pub(super) fn start_tag(&mut self) -> Result<Token> {
        let (at, name) = (self.input.pos, self.tag_name("<")?);
        self.check_limit(Limit::Depth, self.depth() + 1, at)?;
        let rules = self.schema.element(&self.input.text()[name.clone()]);
        let in_unchecked = self.top.rules.holds == Holds::Unchecked;
        let fits = if in_unchecked {
            self.depth() == 0
        } else {
            rules.is_some_and(|rules| self.follow_model(rules, at))
                || self.misplaced(name.clone(), rules, at)
        };
        // Checking inside a misplaced element finds its own errors, and the IDs that it defines.
        let frame = match rules.filter(|_| fits || !self.settings.lenient) {
            Some(rules) => Frame::start(rules, self.mode_for(rules)),
            None => {
                self.trail.unchecked_names.push(self.input.text()[name.clone()].to_owned());
                let keeps_text =
                    if in_unchecked { self.top.mode == Mode::Inlined } else { self.takes_text() };
                Frame::start(
                    self.schema.unchecked(),
                    if keeps_text { Mode::Inlined } else { Mode::Careful },
                )
            }
        };
        self.open(self.top, frame, at);
        if self.slots.len() < frame.rules.attributes.len() {
            self.slots.resize(frame.rules.attributes.len(), Slot::default());
        }
        self.rest_of_tag(name.end, 0)?;
        Ok(if frame.rules.holds == Holds::Unchecked { USED } else { frame.rules.id })
    }

    fn mode_for(&self, rules: &Rules) -> Mode {
        if self.settings.always_careful { Mode::Careful } else { Mode::of(rules) }
    }

    /// Moves the parent's automaton past `child`, if it may come here.
    fn follow_model(&mut self, child: &'s Rules, at: usize) -> bool {
        let Frame { rules: parent, state: from, .. } = self.top;
        let Some(to) = parent.after(from, child.id) else { return false };
        self.top.state = to;
        if self.top.mode == Mode::Troubled && to.accepting {
            let awaits_end = self.lenient_if_completed == Some(self.depth());
            self.top.mode = if awaits_end { Mode::Careful } else { self.mode_for(parent) };
        }
        if let Some(tag) = ahead(self.input.padded().as_bytes(), at)
            .filter(|_| self.subset.defaults(child).is_empty())
        {
            self.hints.note_child(Child::new(from, to, child), tag);
        }
        true
    }

    /// Reports a child that may not come here. Always false.
    fn misplaced(
        &mut self,
        name: std::ops::Range<usize>,
        child: Option<&Rules>,
        at: usize,
    ) -> bool {
        let Frame { rules: parent, state, mode } = self.top;
        if !self.settings.lenient && parent.holds == Holds::Children {
            self.top.mode = Mode::Troubled;
            if mode == Mode::Troubled && child.is_some_and(|child| parent.mentions(child.id)) {
                return false;
            }
        }
        let name = &self.input.text()[name];
        let what = if child.is_some() {
            format!("<{name}>")
        } else {
            format!("<{name}>, which is not declared")
        };
        let help = self.subset.only_allows_child(parent, name, child.is_some());
        let help =
            help.or_else(|| self.suggest(|| messages::near_element(name, state, self.schema)));
        let error =
            messages::unexpected(&what, parent, state, self.schema).with_optional_help(help);
        self.report(
            error,
            at,
            if state.accepting { Lenient::PassesOver } else { Lenient::IfParentCompletes },
        );
        false
    }

    pub(super) fn open_name(&self) -> &str {
        match self.trail.unchecked_names.last() {
            Some(name) if self.top.rules.holds == Holds::Unchecked => name,
            _ => self.top.rules.name(),
        }
    }

    pub(super) fn end_tag(&mut self) -> Result<Token> {
        let (at, range) = (self.input.pos, self.tag_name("</")?);
        let (name, open) = (&self.input.text()[range.clone()], self.open_name());
        if name != open {
            let error = Error::syntax(format!("found the end tag </{name}>, expected </{open}>"))
                .with_help(format!(
                    "tags must match exactly, and nest; an element without content is `<{open}/>`"
                ));
            return Err(self.locate(error, at));
        }
        let close = range.end + space_length(&self.input.text()[range.end..]);
        let rest = &self.input.text()[close..];
        if !rest.starts_with('>') {
            return Err(
                self.locate(Error::syntax(format!("expected `>`, found {}", found(rest))), close)
            );
        }
        self.check_end_tag_in_entity(at)?;
        self.input.pos = close + 1;
        Ok(self.end_element(at))
    }

    pub(super) fn end_element(&mut self, at: usize) -> Token {
        let Frame { rules, state, mode } = self.top;
        if !state.accepting && mode != Mode::Troubled {
            let help = self.subset.only_allows_end(rules);
            let error = messages::unexpected(rules.close.as_str(), rules, state, self.schema);
            self.report(error.with_optional_help(help), at, Lenient::Fails);
        }
        self.settle_lenient_hint(state.accepting);
        self.close();
        if rules.holds == Holds::Unchecked {
            self.trail.unchecked_names.pop();
            return USED;
        }
        END
    }
}
