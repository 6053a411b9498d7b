//! The open elements, and the check of each one's content against its model.

use std::ops::Range;

use dtd_core::internal::limits::Bound;

use super::{Context, Event, Fatal, Lenient};
use crate::read::events::tokenize::Open;
use crate::schema::{Holds, Rules, Schema, State};
use crate::validity::{Steps, Trail, messages};

pub(in crate::read::events) struct Elements<'s> {
    /// The innermost one, or the document.
    top: Frame<'s>,
    outer: Vec<Frame<'s>>,
    trail: Trail,
    max_depth: Bound,
    /// Only the careful path knows which declarations a standalone document may not rely on.
    is_always_careful: bool,
    /// `opened` and the depth at the last stray text, to report each run once.
    last_stray: Option<(u64, usize)>,
    /// How many elements have opened.
    opened: u64,
}

/// An open element. It is copied at every tag, so it is kept to three whole words.
#[derive(Clone, Copy)]
#[repr(C)] // Keeps the pointers apart, or they are loaded as one just after one was stored: a stall.
pub(in crate::read::events) struct Frame<'s> {
    pub rules: &'s Rules,
    pub mode: Mode,
    pub state: &'s State,
}

/// How a [`Frame`]'s content is read. The quick path handles only the first three.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
pub(in crate::read::events) enum Mode {
    SkipSpace,
    TakeText,
    /// Its tag was `<name/>`.
    Close,
    Careful,
    /// Its content went wrong and has not been complete since, so errors of order would cascade.
    Troubled,
    /// It is dropped, but its text counts as its parent's.
    Inlined,
}

/// A step of a parent's automaton.
#[derive(Clone, Copy)]
pub(in crate::read::events) struct Transition<'s> {
    pub from: &'s State,
    pub child: &'s Rules,
    pub to: &'s State,
}

impl<'s> Frame<'s> {
    /// At the start of an element's content.
    pub fn new(rules: &'s Rules) -> Self {
        let mode = match rules.holds {
            Holds::Children => Mode::SkipSpace,
            Holds::Text | Holds::Anything => Mode::TakeText,
            Holds::Nothing | Holds::Unchecked => Mode::Careful,
        };
        Self { rules, mode, state: &rules.states[0] }
    }
}

/// The stack.
impl<'s> Elements<'s> {
    pub(super) fn new(schema: &'s Schema, max_depth: Bound, is_always_careful: bool) -> Self {
        let (top, outer) = (Frame::new(schema.unchecked()), Vec::with_capacity(16));
        Self {
            top,
            outer,
            trail: Trail::new(),
            max_depth,
            is_always_careful,
            last_stray: None,
            opened: 0,
        }
    }

    #[inline(always)]
    pub fn top(&self) -> Frame<'s> {
        self.top
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Whether one more can open within the limit, and with no call to make room. The quick path
    /// then has no registers to save.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.depth() < self.max_depth.value()
            && self.outer.len() != self.outer.capacity()
            && self.trail.has_room()
    }

    pub fn name(&self) -> &str {
        match self.trail.unchecked_name() {
            Some(name) if self.top.rules.holds == Holds::Unchecked => name,
            _ => self.top.rules.name(),
        }
    }

    /// The path to the innermost element.
    pub fn steps(&self) -> Steps {
        self.trail.steps()
    }

    /// The path to the element that closed last.
    pub fn steps_to_closed(&self) -> Steps {
        self.trail.steps_to_closed()
    }

    #[inline(always)]
    pub(super) fn open(&mut self, next: &'s State, child: Frame<'s>) {
        self.outer.push(Frame { state: next, ..self.top });
        self.trail.open(child.rules.id);
        self.top = child;
        self.opened += 1;
    }

    /// Closes an element that is known to be declared and complete.
    #[inline(always)]
    pub fn close(&mut self) {
        self.trail.close();
        if let Some(parent) = self.outer.pop() {
            self.top = parent;
        }
    }

    /// The innermost element's tag was `<name/>`, so its end comes next.
    #[inline(always)]
    pub fn mark_empty_tag(&mut self) {
        self.top.mode = Mode::Close;
    }

    pub fn is_empty_tag(&self) -> bool {
        self.top.mode == Mode::Close
    }
}

/// The checks. Each goes on after an error.
impl<'s> Elements<'s> {
    /// Opens the element whose tag is at `at`. Gives its parent's step, if it fits.
    pub(super) fn start(
        &mut self,
        context: &mut Context<'_, 's>,
        at: usize,
        name: Range<usize>,
    ) -> Result<Option<Transition<'s>>, Fatal> {
        self.max_depth.check(self.depth() + 1).map_err(|error| Fatal::At(error, at))?;
        let rules = context.schema.element(&context.inputs.window().text()[name.clone()]);
        let in_unchecked = self.top.rules.holds == Holds::Unchecked;
        let transition =
            rules.filter(|_| !in_unchecked).and_then(|child| self.follow(context, child));
        if transition.is_none() && !in_unchecked {
            self.misplaced(context, name.clone(), rules, at);
        }
        // Checking inside a misplaced element finds its own errors, and the IDs that it defines.
        let fits = transition.is_some() || self.depth() == 0;
        let frame = match rules.filter(|_| fits || !context.problems.is_lenient()) {
            Some(rules) => self.frame_for(rules),
            None => {
                self.trail.push_unchecked_name(&context.inputs.window().text()[name]);
                let mode = if self.takes_text() && self.keeps_text() {
                    Mode::Inlined
                } else {
                    Mode::Careful
                };
                Frame { mode, ..Frame::new(context.schema.unchecked()) }
            }
        };
        self.open(self.top.state, frame);
        Ok(transition)
    }

    /// Closes the innermost element. Gives its event, unless it was dropped.
    pub fn end(&mut self, context: &mut Context<'_, 's>, at: usize) -> Option<Event> {
        let Frame { rules, state, mode } = self.top;
        if !state.accepting && mode != Mode::Troubled {
            let error = messages::unexpected(rules.close.as_str(), rules, state, context.schema);
            let help = context.subset.only_allows_end(rules);
            context.report(self, error.with_optional_help(help), at, Lenient::Fails);
        }
        context.problems.note_end(self.depth(), state.accepting);
        self.close();
        if rules.holds == Holds::Unchecked {
            self.trail.pop_unchecked_name();
            return None;
        }
        Some(Event::End)
    }

    /// Whether text may stand in the innermost element.
    pub fn takes_text(&self) -> bool {
        matches!(self.top.rules.holds, Holds::Text | Holds::Anything | Holds::Unchecked)
    }

    /// Whether text that it takes is handed on, and not dropped with it.
    pub fn keeps_text(&self) -> bool {
        self.top.rules.holds != Holds::Unchecked || self.top.mode == Mode::Inlined
    }

    /// Checks white space between children.
    pub fn space(&self, context: &mut Context<'_, 's>, at: usize) {
        let rules = self.top.rules;
        if context.subset.element_breaks_standalone(rules) {
            context.report_standalone(
                self,
                &format!("the white space in <{}> is ignored", rules.name()),
                at,
            );
        }
    }

    /// Checks `what`, which may stand in any element that is not `EMPTY`.
    pub fn markup(&mut self, context: &mut Context<'_, 's>, what: &str, at: usize) {
        if self.top.rules.holds == Holds::Nothing {
            self.stray(context, what, at);
        }
    }

    /// Reports `what`, which is no element and may not stand here, once for each run.
    pub fn stray(&mut self, context: &mut Context<'_, 's>, what: &str, at: usize) {
        let run = (self.opened, self.depth());
        if self.last_stray.replace(run) != Some(run) {
            let error = messages::unexpected(what, self.top.rules, self.top.state, context.schema);
            context.report(self, error, at, Lenient::PassesOver);
        }
    }

    fn frame_for(&self, rules: &'s Rules) -> Frame<'s> {
        let frame = Frame::new(rules);
        if self.is_always_careful { Frame { mode: Mode::Careful, ..frame } } else { frame }
    }

    /// Moves the innermost element's automaton past `child`, if it may come here.
    fn follow(&mut self, context: &Context<'_, 's>, child: &'s Rules) -> Option<Transition<'s>> {
        let Frame { rules: parent, state: from, mode } = self.top;
        let to = parent.after(from, child.id)?;
        self.top.state = to;
        if mode == Mode::Troubled && to.accepting {
            let is_awaited = context.problems.awaits_end(self.depth());
            self.top.mode = if is_awaited { Mode::Careful } else { self.frame_for(parent).mode };
        }
        Some(Transition { from, child, to })
    }

    fn misplaced(
        &mut self,
        context: &mut Context<'_, 's>,
        name: Range<usize>,
        child: Option<&Rules>,
        at: usize,
    ) {
        let Frame { rules: parent, state, mode } = self.top;
        if !context.problems.is_lenient() && parent.holds == Holds::Children {
            self.top.mode = Mode::Troubled;
            if mode == Mode::Troubled && child.is_some_and(|child| parent.mentions(child.id)) {
                return;
            }
        }
        let (name, schema) = (&context.inputs.window().text()[name], context.schema);
        let what =
            format!("<{name}>{}", if child.is_some() { "" } else { ", which is not declared" });
        let help = context.subset.only_allows_child(parent, name, child.is_some());
        let help = help
            .or_else(|| context.problems.suggest(|| messages::near_element(name, state, schema)));
        let error = messages::unexpected(&what, parent, state, schema).with_optional_help(help);
        let lenient = if state.accepting {
            Lenient::PassesOver
        } else {
            Lenient::IfParentCompletes(self.depth())
        };
        context.report(self, error, at, lenient);
    }
}

impl Open for Elements<'_> {
    fn depth(&self) -> usize {
        self.depth()
    }

    fn name(&self) -> &str {
        self.name()
    }

    fn ignores_space(&self) -> bool {
        self.top.rules.holds == Holds::Children
    }
}
