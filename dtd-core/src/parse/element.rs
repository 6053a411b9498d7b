//! `<!ELEMENT>` declarations.

use std::ops::Range;

use foldhash::HashSet;

use super::subset::Start;
use super::{DtdParser, Result, mistakes};
use crate::Error;
use crate::automaton::Automaton;
use crate::limits::Limit;
use crate::model::{Content, ElementId, Occurrence, Particle, Term};

/// For each group, in the order in which they close, the tokens from its `(` to its `)`.
type GroupTokens = Vec<Range<usize>>;

impl DtdParser {
    /// Gives the element, unless it was declared before.
    pub(super) fn element_declaration(&mut self, start: Start) -> Result<Option<ElementId>> {
        self.require_space("`<!ELEMENT`")?;
        if self.rest().starts_with('(') {
            let help = mistakes::sgml("declarations of several elements at once");
            return Err(self.expected("an element name").with_help(help));
        }
        let name = self.name("an element name")?;
        let id = self.element_id(&name, start.span);
        if !self.skip_space()? {
            let error = self.expected("a space after the element name");
            return Err(error.with_help(format!("write `<!ELEMENT {name} (…)>`")));
        }
        let content = self.content()?;
        let inclusions = match self.is_flattened && self.eat("+(") {
            true => self.group(start, self.tokens, 1, &mut Vec::new())?.elements().collect(),
            false => Vec::new(),
        };

        if self.dtd[id].is_declared() {
            let first = self.dtd[id].span;
            self.report_repeat(&format!("the element <{name}>"), first, start.span);
            return Ok(None);
        }
        if let Some(model) = content.particle() {
            let automaton = Automaton::of(model, &inclusions, &mut self.automaton_budget)
                .ok_or_else(|| {
                    let error = Limit::AutomatonSize.within(&self.expansion.limits).exceeded();
                    self.locate_at(error, start.span)
                })?;
            self.element_mut(id).automaton = automaton;
        }
        let element = self.element_mut(id);
        (element.content, element.span, element.is_external) =
            (content, start.span, start.is_external);
        element.inclusions = inclusions;
        self.dtd.declared.push(id);
        Ok(Some(id))
    }

    fn content(&mut self) -> Result<Content> {
        if self.eat_keyword("EMPTY") {
            return Ok(Content::Empty);
        }
        if self.eat_keyword("ANY") {
            return Ok(Content::Any);
        }
        let (start, first_token) = (self.start(), self.tokens);
        if !self.eat("(") {
            let help = mistakes::omission_flags(self.rest()).or_else(|| match self.rest() {
                rest if rest.starts_with("CDATA") => {
                    Some(mistakes::sgml("`CDATA` elements, only `(#PCDATA)`"))
                }
                rest if rest.starts_with("#PCDATA") => {
                    Some("write `(#PCDATA)`, in parentheses".to_owned())
                }
                _ => None,
            });
            return Err(self.expected("`EMPTY`, `ANY` or `(`").with_optional_help(help));
        }
        self.skip_space()?;
        if self.eat("#PCDATA") {
            return self.mixed(start, first_token);
        }
        let mut groups = GroupTokens::new();
        let mut model = self.group(start, first_token, 1, &mut groups)?;
        self.skip_space()?;
        self.name_groups(&mut model, &mut groups.into_iter());
        Ok(Content::Children(model))
    }

    /// The rest of a model that began with `(#PCDATA`.
    fn mixed(&mut self, start: Start, first_token: usize) -> Result<Content> {
        let (mut members, mut seen) = (Vec::new(), HashSet::default());
        loop {
            self.skip_space()?;
            if self.eat(")") {
                break;
            }
            if !self.eat("|") {
                let help =
                    "text and elements mix only as `(#PCDATA | a | b)*`, in any order and number";
                return Err(self.expected("`|` or `)` in mixed content").with_help(help));
            }
            self.skip_space()?;
            let span = self.span();
            let name = self.name("an element name")?;
            self.charge_if_expanded(1)?;
            let id = self.element_id(&name, span);
            if seen.insert(id) {
                members.push(Particle::new(Term::Element(id), Occurrence::Once));
            } else {
                self.report(
                    Error::invalid(format!("<{name}> is listed twice in this mixed content")),
                    span,
                );
            }
        }
        self.check_nesting(start, "a group");
        let end = self.tokens;
        if !self.eat("*") && (!members.is_empty() || self.rest().starts_with(['+', '?'])) {
            let error = Error::syntax("mixed content must end in `)*`");
            return Err(self.locate(error.with_help("write `(#PCDATA | a | b)*`, with the `*`")));
        }
        if members.is_empty() {
            return Ok(Content::Text);
        }
        let copied = self.copied_group(start);
        self.skip_space()?;
        // The entity may also leave out `#PCDATA`, or `#PCDATA |`.
        let insides = (1..=3).map(|skipped| first_token + skipped..end - 1);
        let entity = [first_token..end + 1, first_token..end]
            .into_iter()
            .chain(insides)
            .find_map(|tokens| self.token_entities.get(&tokens).cloned())
            .or(copied);
        Ok(Content::Mixed(Particle {
            entity,
            ..Particle::new(Term::Choice(members), Occurrence::ZeroOrMore)
        }))
    }

    /// The rest of a group, after its `(`.
    fn group(
        &mut self,
        start: Start,
        first_token: usize,
        depth: usize,
        groups: &mut GroupTokens,
    ) -> Result<Particle> {
        let bound = Limit::GroupDepth.within(&self.expansion.limits);
        bound.check(depth).map_err(|error| self.locate(error))?;
        let (mut members, mut separator) = (Vec::new(), None);
        loop {
            self.skip_space()?;
            self.charge_if_expanded(1)?;
            let (inner, token) = (self.start(), self.tokens);
            members.push(if self.eat("(") {
                self.group(inner, token, depth + 1, groups)?
            } else {
                self.child()?
            });
            self.skip_space()?;
            if self.eat(")") {
                break;
            }
            separator = Some(self.separator(separator)?);
        }
        self.check_nesting(start, "a group");
        groups.push(first_token..self.tokens);
        let term =
            if separator == Some("|") { Term::Choice(members) } else { Term::Sequence(members) };
        let occurrence = self.occurrence();
        let (entity, is_unordered) = (self.copied_group(start), separator == Some("&"));
        Ok(Particle { term, occurrence, entity, is_unordered })
    }

    fn separator(&mut self, earlier: Option<&str>) -> Result<&'static str> {
        let mut separators = [",", "|"].into_iter().chain(self.is_flattened.then_some("&"));
        let next = separators.find(|separator| self.rest().starts_with(separator));
        let next = next.ok_or_else(|| self.expected("`,`, `|` or `)`"))?;
        if earlier.is_some_and(|earlier| earlier != next) {
            let error = Error::syntax("one group cannot mix `,` and `|`");
            return Err(
                self.locate(error.with_help("add parentheses: `(a, (b | c))` or `((a, b) | c)`"))
            );
        }
        self.eat(next);
        Ok(next)
    }

    fn child(&mut self) -> Result<Particle> {
        if self.rest().starts_with("#PCDATA") {
            let error = Error::syntax("`#PCDATA` must come first, in the outermost group");
            return Err(self.locate(error.with_help("write `(#PCDATA | a | b)*`")));
        }
        let span = self.span();
        let name = self.name("an element name or `(`")?;
        Ok(Particle::new(Term::Element(self.element_id(&name, span)), self.occurrence()))
    }

    fn occurrence(&mut self) -> Occurrence {
        let quantifiers = [Occurrence::Optional, Occurrence::ZeroOrMore, Occurrence::OneOrMore];
        quantifiers
            .into_iter()
            .find(|quantifier| self.eat(quantifier.as_str()))
            .unwrap_or(Occurrence::Once)
    }

    /// An entity's extent is known only once it has closed, so groups are named afterwards.
    fn name_groups(
        &self,
        particle: &mut Particle,
        groups: &mut impl Iterator<Item = Range<usize>>,
    ) {
        let (Term::Sequence(members) | Term::Choice(members)) = &mut particle.term else { return };
        for member in members {
            self.name_groups(member, groups);
        }
        let Some(Range { start, end }) = groups.next() else { return };
        let quantifier = usize::from(particle.occurrence != Occurrence::Once);
        particle.entity = [start..end + quantifier, start..end, start + 1..end - 1]
            .iter()
            .find_map(|tokens| self.token_entities.get(tokens).cloned())
            .or(particle.entity.take());
    }
}
