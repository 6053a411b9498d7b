//! The open elements: what may come in them, and which tags would have to be implied for it.

use dtd_core::Error;
use dtd_core::internal::wording::alternatives;

use crate::grammar::{Content, Element, Grammar, Position, Symbol, TEXT};

pub(crate) struct Structure {
    open: Vec<Open>,
    /// The flags of their `&` groups, one element's after another's.
    seen: Vec<bool>,
    /// `None` if any element will do.
    root: Option<Symbol>,
    has_had_root: bool,
    /// How many of them a `/` can end.
    null_ends: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Open {
    /// `None` for one that is not declared, in which anything may come.
    pub element: Option<Symbol>,
    pub is_included: bool,
    pub ends_at_null: bool,
    pub map: Option<usize>,
    pub position: Position,
    seen: usize,
}

/// How something may come in an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    /// By this step in its model.
    Step(usize),
    /// It has no model.
    Freely,
    Included,
}

/// The tags that lead to where something fits: end tags, and then start tags.
pub(super) struct Way {
    pub ends: usize,
    pub starts: Vec<Symbol>,
    pub fit: Fit,
}

/// The stack.
impl Structure {
    pub fn new(root: Option<Symbol>) -> Self {
        Self { open: Vec::new(), seen: Vec::new(), root, has_had_root: false, null_ends: 0 }
    }

    #[inline]
    pub fn open(&self) -> &[Open] {
        &self.open
    }

    /// The innermost element, if it is declared.
    #[inline]
    pub fn top<'g>(&self, grammar: &'g Grammar) -> Option<&'g Element> {
        Some(&grammar[self.open.last()?.element?])
    }

    /// What `<>` opens: another like the innermost element, or else the root.
    pub fn current(&self) -> Option<Symbol> {
        self.open.last().map_or(self.root, |top| top.element)
    }

    pub fn is_after_root(&self) -> bool {
        self.has_had_root && self.open.is_empty()
    }

    #[inline]
    pub fn has_null_end(&self) -> bool {
        self.null_ends > 0
    }

    /// Moves the innermost element past `symbol`.
    #[inline]
    pub fn advance(&mut self, grammar: &Grammar, symbol: Symbol, fit: Fit) {
        let model = self.top(grammar).and_then(Element::model);
        if let (Fit::Step(step), Some(model), Some(top)) = (fit, model, self.open.last_mut()) {
            top.position = model.enter(step, &mut self.seen[top.seen..], symbol);
        }
    }

    /// The same, for a step that is known and changes no flag.
    #[inline]
    pub(super) fn move_to(&mut self, position: Position) {
        self.open.last_mut().into_iter().for_each(|top| top.position = position);
    }

    #[inline]
    pub fn push(
        &mut self,
        grammar: &Grammar,
        element: Option<Symbol>,
        is_included: bool,
        ends_at_null: bool,
    ) {
        let (declared, seen) = (element.map(|id| &grammar[id]), self.seen.len());
        let map = declared.and_then(|it| it.map).or_else(|| self.open.last()?.map);
        if let Some(count @ 1..) = declared.and_then(Element::model).map(|it| it.flag_count()) {
            self.seen.resize(seen + count, false);
        }
        self.open.push(Open {
            element,
            is_included,
            ends_at_null,
            map,
            position: Position::default(),
            seen,
        });
        self.has_had_root = true;
        self.null_ends += usize::from(ends_at_null);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Open> {
        let top = self.open.pop()?;
        self.seen.truncate(top.seen);
        self.null_ends -= usize::from(top.ends_at_null);
        Some(top)
    }

    pub fn use_map(&mut self, map: Option<usize>) {
        self.open.last_mut().into_iter().for_each(|top| top.map = map);
    }
}

/// What may come.
impl Structure {
    /// How `symbol` may come in the innermost element, with no tag implied.
    #[inline]
    pub fn fit(&self, grammar: &Grammar, symbol: Symbol) -> Option<Fit> {
        self.fit_at(grammar, self.open.len(), symbol)
    }

    /// The same, once all but `depth` elements have ended.
    #[inline]
    fn fit_at(&self, grammar: &Grammar, depth: usize, symbol: Symbol) -> Option<Fit> {
        let Some(open) = self.open[..depth].last() else {
            let is_root = symbol != TEXT && self.root.is_none_or(|root| root == symbol);
            return (is_root && !self.has_had_root).then_some(Fit::Freely);
        };
        let Some(parent) = open.element else { return Some(Fit::Freely) };
        fit(grammar, (parent, open.position, &self.seen[open.seen..]), self.around(depth), symbol)
    }

    /// How `symbol` would fit if no element excluded it.
    pub fn fit_if_allowed(&self, grammar: &Grammar, symbol: Symbol) -> Option<Fit> {
        let top = self.open.last()?;
        fit(grammar, (top.element?, top.position, &self.seen[top.seen..]), [].into_iter(), symbol)
    }

    #[inline]
    fn around(&self, depth: usize) -> impl Iterator<Item = Symbol> + Clone {
        self.open[..depth].iter().filter_map(|open| open.element)
    }

    #[inline]
    pub fn is_finished(&self, grammar: &Grammar, open: &Open) -> bool {
        let model = open.element.and_then(|id| grammar[id].model());
        model.is_none_or(|model| model.is_finished(open.position, &self.seen[open.seen..]))
    }

    /// The omitted tags that would let `symbol` come (ISO 8879, 7.3.1). It looks no deeper than `deepest`.
    #[inline]
    pub(super) fn way_to(&self, grammar: &Grammar, symbol: Symbol, deepest: usize) -> Option<Way> {
        let mut depth = self.open.len();
        let required = loop {
            if let Some(fit) = self.fit_at(grammar, depth, symbol) {
                return Some(Way { ends: self.open.len() - depth, starts: Vec::new(), fit });
            }
            let Some(open) = self.open[..depth].last() else {
                break self.root.filter(|_| !self.has_had_root)?;
            };
            let element = &grammar[open.element?];
            if !self.is_finished(grammar, open) {
                break element.model()?.required(open.position, &self.seen[open.seen..])?;
            }
            depth -= element.omits_end_tag.then_some(1)?;
        };
        let (starts, fit) = self.chain_of_starts(grammar, depth, required, symbol, deepest)?;
        Some(Way { ends: self.open.len() - depth, starts, fit })
    }

    /// Elements that each require the next, from `required` to one in which `symbol` fits. A chain that
    /// is deeper than `deepest` is cut short, as it cannot be opened.
    fn chain_of_starts(
        &self,
        grammar: &Grammar,
        depth: usize,
        mut required: Symbol,
        symbol: Symbol,
        deepest: usize,
    ) -> Option<(Vec<Symbol>, Fit)> {
        let mut starts = Vec::new();
        loop {
            let (element, around) =
                (&grammar[required], self.around(depth).chain(starts.iter().copied()));
            if !element.can_be_implied()
                || starts.contains(&required)
                || excluder(grammar, around, required).is_some()
            {
                return None;
            }
            starts.push(required);
            let around = self.around(depth).chain(starts.iter().copied());
            let fit = fit(grammar, (required, Position::default(), &[]), around, symbol);
            if let Some(fit) = fit.or((depth + starts.len() > deepest).then_some(Fit::Freely)) {
                return Some((starts, fit));
            }
            required = element.model()?.required(Position::default(), &[])?;
        }
    }
}

/// Errors.
impl Structure {
    /// The error for the element `id`, which does not [fit](Self::fit).
    pub fn misfit(&self, grammar: &Grammar, id: Symbol) -> Error {
        let name = &grammar[id].name;
        let Some(excluder) = excluder(grammar, self.around(self.open.len()), id) else {
            return self.unexpected(grammar, &format!("<{name}>"));
        };
        let excluder = &grammar[excluder].name;
        Error::invalid(format!(
            "found <{name}> inside <{excluder}>, which excludes it at any depth"
        ))
        .with_help(format!("end <{excluder}> first"))
    }

    /// The error for the innermost element, if it cannot end yet.
    #[inline]
    pub fn incomplete(&self, grammar: &Grammar) -> Option<Error> {
        self.open.last().filter(|top| !self.is_finished(grammar, top))?;
        Some(self.unexpected(grammar, &format!("the end of <{}>", self.top(grammar)?.name)))
    }

    /// The error for what was `found`, which cannot come next.
    #[cold]
    pub fn unexpected(&self, grammar: &Grammar, found: &str) -> Error {
        let show = |symbol| {
            if symbol == TEXT { "text".to_owned() } else { format!("<{}>", grammar[symbol].name) }
        };
        let expected = match (self.open.last(), self.top(grammar)) {
            (Some(open), Some(element)) => {
                let symbols = element.model().map_or(&[][..], |model| model.symbols());
                let fitting =
                    Vec::from_iter(symbols.iter().filter(|&&it| self.fit(grammar, it).is_some()));
                let end = self.is_finished(grammar, open).then(|| format!("</{}>", element.name));
                alternatives(fitting.into_iter().map(|&symbol| show(symbol)).chain(end))
            }
            _ if self.has_had_root => "nothing after the root".to_owned(),
            _ => self.root.map_or("an element".to_owned(), show) + " as the root",
        };
        Error::invalid(format!("found {found}, expected {expected}"))
    }
}

/// How `symbol` may come at a position in `parent`, which is the last of the elements `around`.
#[inline]
fn fit(
    grammar: &Grammar,
    (parent, position, seen): (Symbol, Position, &[bool]),
    mut around: impl Iterator<Item = Symbol> + Clone,
    symbol: Symbol,
) -> Option<Fit> {
    let is_an_exception = symbol != TEXT && grammar[symbol].is_an_exception;
    if is_an_exception && excluder(grammar, around.clone(), symbol).is_some() {
        return None;
    }
    match &grammar[parent].content {
        Content::Model(model) => model.step(position, seen, symbol).map(Fit::Step).or_else(|| {
            let includes = |id: Symbol| grammar[id].inclusions.binary_search(&symbol).is_ok();
            (is_an_exception && around.any(includes)).then_some(Fit::Included)
        }),
        Content::Any | Content::Undeclared => Some(Fit::Freely),
        Content::Characters | Content::Replaceable => (symbol == TEXT).then_some(Fit::Freely),
        Content::Empty => None,
    }
}

fn excluder(
    grammar: &Grammar,
    mut around: impl Iterator<Item = Symbol>,
    id: Symbol,
) -> Option<Symbol> {
    around.find(|&outer| grammar[outer].exclusions.binary_search(&id).is_ok())
}
