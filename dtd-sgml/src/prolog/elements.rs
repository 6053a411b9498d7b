//! `<!ELEMENT>`.

use std::sync::Arc;

use dtd_core::internal::limits::{Bound, Limit};
use dtd_core::model::{ElementId, Occurrence, Particle, Term};
use dtd_core::{Error, Location};

use super::subset::Declaring;
use super::{Parameters, Parsed};
use crate::grammar::{Content, Element, Grammar, Model, Symbol, TEXT};
use crate::text::unsupported;

pub(super) fn declare(mut declaring: Declaring<'_>) -> Parsed<()> {
    let names = declaring.parameters.words("an element's name")?;
    declaring.charge_for_each_of(names.len())?;
    let Declaring { parameters, grammar, inputs, location } = declaring;
    if parameters.peek().is_some_and(|next| next.text.parse::<u64>().is_ok()) {
        return Err(parameters.fault(unsupported("RANK")));
    }
    let ids = Vec::from_iter(names.iter().map(|name| grammar.mention(name, location)));
    let [omits_start_tag, omits_end_tag] = match parameters.one_of(&["-", "O"]) {
        None if parameters.eat("-O") => [0, 1],
        None => [0; 2],
        Some(start) => [
            start,
            parameters.one_of(&["-", "O"]).ok_or_else(|| parameters.expected("`-` or `O`"))?,
        ],
    }
    .map(|flag| flag == 1 && grammar.declaration.omits_tags);

    let mut models =
        Models { parameters, grammar, location, max_depth: inputs.bound(Limit::GroupDepth) };
    let (content, exclusions, inclusions) =
        (models.content()?, models.exceptions("-")?, models.exceptions("+")?);
    for (id, name) in ids.into_iter().zip(names) {
        let mut element = Element::undeclared(&name, location.clone());
        (element.omits_start_tag, element.omits_end_tag) = (omits_start_tag, omits_end_tag);
        (element.exclusions, element.inclusions) = (exclusions.clone(), inclusions.clone());
        (element.content, element.comment) = (content.clone(), parameters.comment.clone());
        grammar.declare(id, element);
    }
    Ok(())
}

/// Reads what an element may hold.
struct Models<'a> {
    parameters: &'a mut Parameters,
    grammar: &'a mut Grammar,
    location: &'a Location,
    max_depth: Bound,
}

impl Models<'_> {
    fn content(&mut self) -> Parsed<Content> {
        let declared = [Content::Empty, Content::Characters, Content::Replaceable, Content::Any];
        match self.parameters.one_of(&["EMPTY", "CDATA", "RCDATA", "ANY"]) {
            Some(place) => Ok(declared[place].clone()),
            None if self.parameters.is_at("(") => {
                Ok(Content::Model(Arc::new(Model::new(self.particle(1)?))))
            }
            None => Err(self.parameters.expected("`EMPTY`, `CDATA`, `RCDATA`, `ANY` or `(`")),
        }
    }

    fn exceptions(&mut self, sign: &str) -> Parsed<Arc<[Symbol]>> {
        if !self.parameters.eat(sign) {
            return Ok(Arc::default());
        }
        let names = self.parameters.words("an element's name")?;
        let mut ids =
            Vec::from_iter(names.iter().map(|name| self.grammar.mention(name, self.location)));
        ids.sort_unstable();
        Ok(ids.into())
    }

    fn particle(&mut self, depth: usize) -> Parsed<Particle> {
        let leaf = |symbol| Term::Element(ElementId::from_index(symbol));
        if self.parameters.is_at("[") {
            return Err(self.parameters.fault(unsupported("DATATAG")));
        }
        if self.parameters.eat("#PCDATA") {
            return Ok(Particle::new(leaf(TEXT), Occurrence::ZeroOrMore));
        }
        if self.parameters.is_at("(") {
            return self.group(depth);
        }
        let name = self.parameters.word("an element's name, `#PCDATA` or `(`")?;
        Ok(Particle::new(leaf(self.grammar.mention(&name, self.location)), self.occurrence()))
    }

    fn group(&mut self, depth: usize) -> Parsed<Particle> {
        const CONNECTORS: [&str; 3] = [",", "|", "&"];
        self.max_depth.check(depth).map_err(|error| self.parameters.fault(error))?;
        let (start, mut connector) = (self.parameters.taken(), None);
        self.parameters.skip();
        let texts = if self.parameters.is_at("#PCDATA") { 2 } else { 0 };
        let mut members = vec![self.particle(depth + 1)?];
        while !self.parameters.eat(")") {
            let next = CONNECTORS.into_iter().find(|it| self.parameters.is_at(it));
            let next = next.ok_or_else(|| self.parameters.expected("`,`, `|`, `&` or `)`"))?;
            if let Some(first) = connector.replace(next).filter(|&first| first != next) {
                let error = Error::syntax(format!("one group cannot mix `{first}` and `{next}`"));
                return Err(self.parameters.fault(error.with_help("add parentheses")));
            }
            self.parameters.skip();
            members.push(self.particle(depth + 1)?);
        }
        let end = self.parameters.taken();
        let term =
            if connector == Some("|") { Term::Choice(members) } else { Term::Sequence(members) };
        let mut group = Particle::new(term, self.occurrence());
        let extents = [
            start..self.parameters.taken(),
            start..end,
            start + 1..end - 1,
            start + 1 + texts..end - 1,
        ];
        group.entity = extents
            .into_iter()
            .filter(|it| !it.is_empty())
            .find_map(|it| self.parameters.entity_of(it));
        group.is_unordered = connector == Some("&");
        Ok(group)
    }

    /// After a space, a `+` begins the inclusions.
    fn occurrence(&mut self) -> Occurrence {
        let is_adjacent = self.parameters.peek().is_some_and(|next| !next.follows_space);
        let mut quantifiers =
            [Occurrence::Optional, Occurrence::ZeroOrMore, Occurrence::OneOrMore].into_iter();
        quantifiers
            .find(|it| is_adjacent && self.parameters.eat(it.as_str()))
            .unwrap_or(Occurrence::Once)
    }
}
