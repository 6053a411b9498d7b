//! From tags and data to events, with the tags that were left out.

use std::collections::VecDeque;
use std::ops::Range;

use dtd_core::internal::limits::{Bound, Limit};
use dtd_core::internal::wording::quoted;
use dtd_core::{Error, Repair};

use super::attributes::{Currents, Tag, append};
use super::lines::Lines;
use super::structure::{Fit, Open, Structure, Way};
use super::{Event, Problem, Start};
use crate::grammar::{Content, Element, Grammar, Symbol, TEXT};
use crate::text::Inputs;

pub(super) struct Builder {
    structure: Structure,
    lines: Lines,
    currents: Currents,
    /// The open elements that are not declared.
    strays: Vec<Stray>,
    /// Since the last tag there has been text that may not come, and what becomes of it.
    misplaced_text: Option<Repair>,
    max_depth: Bound,
    events: VecDeque<Event>,
    /// What their ranges are of.
    text: String,
    /// How much has been supplied that is not in the input.
    supplied: usize,
}

/// An element that is not declared.
pub(super) struct Stray {
    pub name: String,
    /// It has no end tag, so it holds only the text up to the next tag.
    pub is_leaf: bool,
}

/// Handing over.
impl Builder {
    /// An implied tag costs as much as expanding this many bytes.
    const TAG_COST: usize = 8;

    pub fn new(root: Option<Symbol>, inputs: &Inputs) -> Self {
        Self {
            structure: Structure::new(root),
            lines: Lines::default(),
            currents: Currents::default(),
            strays: Vec::new(),
            misplaced_text: None,
            max_depth: inputs.bound(Limit::Depth),
            events: VecDeque::new(),
            text: String::new(),
            supplied: 0,
        }
    }

    /// Once there is none, their text is gone too.
    #[inline]
    pub fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front().or_else(|| {
            self.text.clear();
            None
        })
    }

    #[inline]
    pub fn text(&self, range: Range<usize>) -> &str {
        &self.text[range]
    }

    /// How many bytes implied tags and current values have added since the last call.
    #[inline]
    pub fn take_supplied(&mut self) -> usize {
        std::mem::take(&mut self.supplied)
    }

    #[inline]
    pub fn structure(&self) -> &Structure {
        &self.structure
    }

    /// The open elements, if no event waits and nothing has gone wrong in the innermost one.
    #[inline]
    pub fn at_rest(&mut self) -> Option<&mut Structure> {
        let rests =
            self.events.is_empty() && self.strays.is_empty() && self.misplaced_text.is_none();
        rests.then_some(&mut self.structure)
    }

    pub fn use_map(&mut self, map: Option<usize>) {
        self.structure.use_map(map);
    }

    pub fn report(&mut self, problem: Problem) {
        self.events.push_back(Event::Problem(problem));
    }
}

/// Data.
impl Builder {
    /// Whether text would imply a tag.
    #[inline]
    pub fn would_move_for_text(&self, grammar: &Grammar) -> bool {
        self.structure.fit(grammar, TEXT).is_none()
            && self.misplaced_text.is_none()
            && self.structure.way_to(grammar, TEXT, self.max_depth.value()).is_some()
    }

    #[inline]
    pub fn data(&mut self, grammar: &Grammar, text: &str) -> Result<(), Error> {
        self.make_way_for_text(grammar, text)?;
        if self.lines.data() {
            self.push_text("\n");
        }
        self.push_text(text);
        Ok(())
    }

    #[inline]
    pub fn record_end(&mut self, grammar: &Grammar) -> Result<(), Error> {
        self.make_way_for_text(grammar, "\n")?;
        if self.lines.record_end() {
            self.push_text("\n");
        }
        Ok(())
    }

    #[inline]
    pub fn record_start(&mut self, grammar: &Grammar) -> Result<(), Error> {
        self.make_way_for_text(grammar, "\n").map(|()| self.lines.record_start())
    }

    /// A comment, an instruction or a marked section's delimiter.
    pub fn markup(&mut self) {
        self.lines.markup();
    }

    #[inline]
    fn make_way_for_text(&mut self, grammar: &Grammar, text: &str) -> Result<(), Error> {
        if let Some(fit) = self.structure.fit(grammar, TEXT) {
            self.structure.advance(grammar, TEXT, fit);
        } else if self.misplaced_text.is_none() {
            match self.structure.way_to(grammar, TEXT, self.max_depth.value()) {
                Some(way) => self
                    .follow(grammar, way)
                    .map(|fit| self.structure.advance(grammar, TEXT, fit))?,
                None => self.refuse_text(grammar, text),
            }
        }
        Ok(())
    }

    #[cold]
    fn refuse_text(&mut self, grammar: &Grammar, text: &str) {
        let is_mixed = self.structure.top(grammar).is_some_and(|top| top.is_mixed());
        let (found, help) = match text.trim_ascii() {
            "" if is_mixed => (
                "white space".to_owned(),
                Some("white space is text wherever the model has `#PCDATA`"),
            ),
            _ => (format!("the text {}", quoted(text)), None),
        };
        let error = self.structure.unexpected(grammar, &found).with_optional_help(help);
        let repair = if is_mixed { Repair::Kept } else { Repair::Dropped };
        let problem =
            if self.structure.is_after_root() { Problem::mendable } else { Problem::invalid };
        self.report(problem(error, repair.clone()));
        self.misplaced_text = Some(repair);
    }

    #[inline]
    fn push_text(&mut self, text: &str) {
        if matches!(self.misplaced_text, Some(Repair::Dropped)) {
            return;
        }
        let range = append(text, &mut self.text);
        match self.events.back_mut() {
            Some(Event::Text(last)) if last.end == range.start => last.end = range.end,
            _ => self.events.push_back(Event::Text(range)),
        }
    }
}

/// Start tags.
impl Builder {
    /// `problems` are those that the tag is known to have.
    #[inline]
    pub fn start_tag(
        &mut self,
        grammar: &Grammar,
        (id, tag): (Symbol, &Tag<'_>),
        inputs: &mut Inputs,
        ends_at_null: bool,
        problems: Vec<Problem>,
    ) -> Result<(), Error> {
        self.end_stray_leaf(grammar);
        let mut start = Start { problems, ..Start::default() };
        let refers_to_content = self.currents.read(tag, inputs, &mut start, &mut self.text)?;
        let fit = match self.structure.way_to(grammar, id, self.max_depth.value()) {
            Some(way) => Some(self.follow(grammar, way)?),
            None => self.make_room(grammar, id, &mut start)?,
        };
        fit.inspect(|&fit| self.structure.advance(grammar, id, fit));
        self.open(grammar, id, start, fit == Some(Fit::Included), ends_at_null)?;
        if refers_to_content || matches!(tag.element.content, Content::Empty) {
            self.close(None);
        }
        Ok(())
    }

    /// Whether it is allowed is for the validator to say.
    #[cold]
    pub fn stray_start_tag(
        &mut self,
        grammar: &Grammar,
        stray: Stray,
        ends_at_null: bool,
    ) -> Result<(), Error> {
        self.end_stray_leaf(grammar);
        self.end_value(grammar);
        self.check_room(&stray.name)?;
        if self.lines.start(false) {
            self.push_text("\n");
        }
        self.structure.push(grammar, None, false, ends_at_null);
        let name = append(&stray.name, &mut self.text);
        self.events.push_back(Event::Start(Start { name, ..Start::default() }));
        self.strays.push(stray);
        self.misplaced_text = None;
        Ok(())
    }

    /// For what can stand only inside the root. False if that cannot open, which is an error. Text
    /// reports that itself.
    #[cold]
    pub fn imply_root(&mut self, grammar: &Grammar, is_text: bool) -> Result<bool, Error> {
        let root = self.structure.current().filter(|&root| grammar[root].can_be_implied());
        match root.filter(|_| !self.structure.is_after_root()) {
            Some(root) => {
                return self.open(grammar, root, Start::default(), false, false).map(|()| true);
            }
            None if is_text => {}
            None => {
                let error = self.structure.unexpected(grammar, "a reference or a marked section");
                self.report(Problem::invalid(error, Repair::Kept));
            }
        }
        Ok(false)
    }

    /// Implies the tags of `way`.
    #[inline]
    fn follow(&mut self, grammar: &Grammar, way: Way) -> Result<Fit, Error> {
        (0..way.ends).for_each(|_| self.close(None));
        for id in way.starts {
            self.structure
                .fit(grammar, id)
                .inspect(|&fit| self.structure.advance(grammar, id, fit));
            self.open(grammar, id, Start::default(), false, false)?;
            self.supplied += Self::TAG_COST;
        }
        Ok(way.fit)
    }

    /// For an element that no omitted tag would let come: ends those that it cannot be meant to be in.
    #[cold]
    fn make_room(
        &mut self,
        grammar: &Grammar,
        id: Symbol,
        start: &mut Start,
    ) -> Result<Option<Fit>, Error> {
        let open = self.structure.open();
        let mentions = |open: &Open| {
            open.element.and_then(|it| grammar[it].model()).is_some_and(|it| it.mentions(id))
        };
        // One that cannot hold itself has ended where the next of its name begins.
        let may_end =
            |open: &Open| open.element.is_some_and(|it| it == id || grammar[it].omits_end_tag);
        let host = open.iter().rposition(|open| mentions(open) || !may_end(open));
        match host.filter(|&host| mentions(&open[host])) {
            Some(host) => self.end_down_to(grammar, host + 1),
            None => self.end_value(grammar),
        }
        self.check_room(&grammar[id].name)?;
        let fit = self.structure.fit(grammar, id);
        if fit.is_none() {
            start.misfit = Some(self.structure.misfit(grammar, id));
        }
        Ok(fit.or_else(|| self.structure.fit_if_allowed(grammar, id)))
    }

    #[inline]
    fn open(
        &mut self,
        grammar: &Grammar,
        id: Symbol,
        mut start: Start,
        is_included: bool,
        ends_at_null: bool,
    ) -> Result<(), Error> {
        let element = &grammar[id];
        self.check_room(&element.name)?;
        if self.lines.start(is_included) {
            self.push_text("\n");
        }
        if element.has_current() {
            let before = self.text.len();
            self.currents.supply(element, &mut start, &mut self.text);
            self.supplied += self.text.len() - before;
        }
        self.structure.push(grammar, Some(id), is_included, ends_at_null);
        start.name = append(&element.name, &mut self.text);
        self.events.push_back(Event::Start(start));
        self.misplaced_text = None;
        Ok(())
    }

    #[inline]
    fn check_room(&self, name: &str) -> Result<(), Error> {
        if self.structure.is_after_root() {
            let error =
                Error::syntax(format!("found {} after the root has ended", tag_of("", name)));
            return Err(error
                .with_help("a document has one root; an end tag before this may be one too many"));
        }
        self.max_depth.check(self.structure.open().len() + 1)
    }
}

/// End tags.
impl Builder {
    /// For the end tag of the element with this name, which is `id` if it is declared.
    #[inline]
    pub fn end_tag(&mut self, grammar: &Grammar, id: Option<Symbol>, name: &str) {
        let mut strays = self.strays.iter().rev();
        let place = self.structure.open().iter().rposition(|open| match open.element {
            None => strays.next().is_some_and(|stray| stray.name.eq_ignore_ascii_case(name)),
            declared => declared == id,
        });
        match place {
            Some(place) => self.end_at(grammar, place),
            None => {
                self.report(Problem::invalid(self.not_open(grammar, id, name), Repair::Dropped))
            }
        }
    }

    /// For `</>`, or else for the `/` that ends an element which began with one.
    pub fn nameless_end_tag(&mut self, grammar: &Grammar, is_null: bool) {
        match self.structure.open().iter().rposition(|open| open.ends_at_null || !is_null) {
            Some(place) => self.end_at(grammar, place),
            None => self.report(Problem::invalid(
                self.structure.unexpected(grammar, "</>"),
                Repair::Dropped,
            )),
        }
    }

    /// Ends the document.
    pub fn finish(&mut self, grammar: &Grammar) -> Result<(), Error> {
        let open = self.structure.open().iter().rev().filter_map(|open| open.element);
        if let Some(element) = open.map(|id| &grammar[id]).find(|element| !element.omits_end_tag) {
            let error = Error::syntax(format!("the input ends before </{}>", element.name));
            return Err(error.with_help("the file may be cut off"));
        }
        self.end_down_to(grammar, 0);
        if !self.structure.is_after_root() {
            return Err(Error::syntax("the input has no element")
                .with_help("the file may be empty, or cut off"));
        }
        self.events.push_back(Event::Finished);
        Ok(())
    }

    #[inline]
    fn end_at(&mut self, grammar: &Grammar, place: usize) {
        self.end_down_to(grammar, place + 1);
        self.close(self.structure.incomplete(grammar));
    }

    /// Ends all but `depth` elements, none of which has its end tag.
    #[inline]
    fn end_down_to(&mut self, grammar: &Grammar, depth: usize) {
        while self.structure.open().len() > depth {
            if let Some(element) = self.structure.top(grammar).filter(|top| !top.omits_end_tag) {
                self.report(missing_end_tag(&element.name, grammar));
            }
            self.close(self.structure.incomplete(grammar));
        }
    }

    /// Ends the innermost element, if it holds only text and needs no end tag.
    fn end_value(&mut self, grammar: &Grammar) {
        if self.structure.top(grammar).is_some_and(Element::is_value)
            && self.structure.open().len() > 1
        {
            self.close(None);
        }
    }

    #[inline]
    fn end_stray_leaf(&mut self, grammar: &Grammar) {
        if self.strays.last().is_some_and(|stray| stray.is_leaf)
            && self.structure.top(grammar).is_none()
        {
            self.close(None);
        }
    }

    #[inline]
    fn close(&mut self, incomplete: Option<Error>) {
        let Some(closed) = self.structure.pop() else { return };
        self.strays.pop_if(|_| closed.element.is_none());
        self.lines.end(closed.is_included);
        self.events.push_back(Event::End(incomplete));
        self.misplaced_text = None;
    }

    #[cold]
    fn not_open(&self, grammar: &Grammar, id: Option<Symbol>, name: &str) -> Error {
        let help = match id.map(|id| &grammar[id]) {
            None => "the DTD declares no such element",
            Some(element) if matches!(element.content, Content::Empty) => {
                "it is declared EMPTY, and so has no end tag"
            }
            Some(element) if element.omits_end_tag => {
                "it has ended already, at something that cannot be in it; remove this tag"
            }
            Some(_) => "remove this tag, or add the start tag",
        };
        let name = id.map_or(name, |id| &grammar[id].name);
        Error::invalid(format!("found {}, but no {} is open", tag_of("/", name), tag_of("", name)))
            .with_help(help)
    }
}

#[cold]
fn missing_end_tag(name: &str, grammar: &Grammar) -> Problem {
    let rule = if grammar.declaration.omits_tags { "its declaration" } else { "`OMITTAG NO`" };
    let error = Error::invalid(format!("<{name}> lacks its end tag, which {rule} requires"));
    Problem::invalid(error.with_help(format!("add `</{name}>`")), Repair::Ended)
}

/// A tag for a message, however long its name is.
fn tag_of(slash: &str, name: &str) -> String {
    format!("<{slash}{}>", String::from_iter(name.chars().take(64)))
}
