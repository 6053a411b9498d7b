//! The open elements, and the check of each one's content against its model.

use dtd_core::internal::limits::Bound;

use super::disorder::{Awaiting, Disorder, Ending};
use super::{Context, Event, Fatal, Lenient, Name, cures};
use crate::read::events::{Open, Problems};
use crate::schema::{Holds, Rules, Schema, State};
use crate::validity::{Steps, Trail, messages};
use crate::{Error, Repair};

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
    disorder: Disorder,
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
    /// It came out of turn, and its end tells whether it is kept.
    Moved,
    /// The same, and its tag was `<name/>`.
    CloseMoved,
}

/// A step of a parent's automaton.
#[derive(Clone, Copy)]
pub(in crate::read::events) struct Transition<'s> {
    pub from: &'s State,
    pub child: &'s Rules,
    pub to: &'s State,
}

/// The element in which a fork begins, and its state there.
pub(crate) struct Beginning<'s> {
    parent: Steps,
    state: &'s State,
}

impl<'s> Frame<'s> {
    /// At the start of an element's content.
    #[inline(always)]
    pub fn new(rules: &'s Rules) -> Self {
        let mode = match rules.holds {
            Holds::Children => Mode::SkipSpace,
            Holds::Text | Holds::Anything => Mode::TakeText,
            Holds::Nothing | Holds::Unchecked => Mode::Careful,
        };
        Self { rules, mode, state: &rules.states[0] }
    }

    /// The children that may come next, and then once more.
    pub fn repeatable(self) -> impl Iterator<Item = u32> {
        let repeats =
            move |&(child, to): &(u32, usize)| self.rules.states[to].target(child).is_some();
        self.state.edges().filter(repeats).map(|(child, _)| child)
    }

    /// Whether it holds only children, and its state alone says what becomes of the next.
    fn is_orderly(self) -> bool {
        self.rules.holds == Holds::Children && matches!(self.mode, Mode::SkipSpace | Mode::Careful)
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
            disorder: Disorder::default(),
        }
    }

    #[inline(always)]
    pub fn top(&self) -> Frame<'s> {
        self.top
    }

    /// The element around the innermost one, or the document.
    pub fn parent(&self) -> &'s Rules {
        self.outer.last().unwrap_or(&self.top).rules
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

    /// How many elements have opened, whether they were dropped or not.
    pub fn opened(&self) -> u64 {
        self.opened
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

    /// Takes a whole `child` that has no children, and takes its parent to the state `next`.
    #[inline(always)]
    pub fn open_and_close(&mut self, next: &'s State, child: &Rules) {
        self.top.state = next;
        self.trail.add_closed(child.id, 1);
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

    /// Takes back the element that has just opened in mixed content, where that changed no state.
    pub fn unopen(&mut self) {
        self.close();
        self.trail.forget_closed();
        self.opened -= 1;
    }

    /// The innermost element's tag was `<name/>`, so its end comes next.
    #[inline(always)]
    pub fn mark_empty_tag(&mut self) {
        self.top.mode = Mode::Close;
    }

    /// As [`mark_empty_tag`](Self::mark_empty_tag), for an element that the careful path has opened.
    pub(super) fn mark_any_empty_tag(&mut self) {
        self.top.mode = if self.top.mode == Mode::Moved { Mode::CloseMoved } else { Mode::Close };
    }

    pub fn is_empty_tag(&self) -> bool {
        matches!(self.top.mode, Mode::Close | Mode::CloseMoved)
    }

    /// Keeps the quick path from the innermost element's own text, children's tags and end.
    pub fn watch(&mut self) {
        if matches!(self.top.mode, Mode::SkipSpace | Mode::TakeText) {
            self.top.mode = Mode::Careful;
        }
    }

    /// Opens an element that has been checked before. `is_latest` if it is the one that closed last.
    pub fn open_again(&mut self, rules: &'s Rules, is_latest: bool) {
        if is_latest {
            self.trail.reopen()
        } else {
            self.trail.open(rules.id)
        }
        let frame = Frame { mode: Mode::Careful, ..Frame::new(rules) };
        self.outer.push(std::mem::replace(&mut self.top, frame));
    }

    /// The depth around the outermost open element that is one of `ids`, and is not the root.
    pub fn depth_around(&self, ids: &[u32]) -> Option<usize> {
        let mut beneath_root = self.outer.iter().chain([&self.top]).skip(2);
        Some(1 + beneath_root.position(|frame| ids.contains(&frame.rules.id))?)
    }

    /// Closes the elements beneath `depth` without checking them.
    pub fn abandon(&mut self, depth: usize, problems: &mut Problems) {
        self.disorder.abandon(depth, problems);
        while self.depth() > depth {
            self.close_any();
        }
    }

    fn close_any(&mut self) {
        if self.top.rules.holds == Holds::Unchecked {
            self.trail.pop_unchecked_name();
        }
        self.close();
    }
}

/// Children that are read apart.
impl<'s> Elements<'s> {
    /// An open element in which a child can come again and again, with its depth: the innermost that is
    /// on an `earlier` path too, or else the outermost.
    pub fn list(&self, earlier: Option<&Steps>) -> Option<(usize, Frame<'s>)> {
        let open = self.outer.iter().copied().chain([self.top]).enumerate();
        let lists =
            open.filter(|(_, frame)| frame.is_orderly() && frame.repeatable().next().is_some());
        let shared = earlier.map_or(0, |earlier| earlier.shared_depth(&self.steps()));
        lists.reduce(|outer, inner| if inner.0 <= shared { inner } else { outer })
    }

    /// The same open elements, but with no children of the innermost counted.
    pub(super) fn fork(&self) -> Option<Self> {
        self.top.is_orderly().then(|| Self {
            outer: self.outer.clone(),
            trail: self.trail.without_children(),
            last_stray: None,
            opened: 0,
            disorder: Disorder::default(),
            ..*self
        })
    }

    /// What a fork that is made now takes for granted.
    pub fn beginning(&self) -> Beginning<'s> {
        Beginning { parent: self.steps(), state: self.top.state }
    }

    /// Whether `fork` has read only children of the innermost element, which could come next.
    pub(super) fn can_join(&self, fork: &Self, from: &Beginning<'_>) -> bool {
        [self.steps(), fork.steps()].iter().all(|steps| *steps == from.parent)
            && self.top.is_orderly()
            && self.top.state.is_like(from.state)
    }

    /// The true path for one that was found in a fork, which it is about to join.
    pub(super) fn renumber(&self, steps: Steps) -> Steps {
        steps.after(self.depth(), self.trail.children())
    }

    pub(super) fn join(&mut self, fork: &Self) {
        self.top.state = fork.top.state;
        self.trail.add_children_of(&fork.trail);
        self.opened += fork.opened;
    }
}

/// The checks. Each goes on after an error.
impl<'s> Elements<'s> {
    /// Opens the element whose tag is at `at`. Gives its parent's step, if it fits.
    pub(super) fn start(
        &mut self,
        context: &mut Context<'_, 's>,
        at: usize,
        name: &Name<'s>,
    ) -> Result<Option<Transition<'s>>, Fatal> {
        self.max_depth.check(self.depth() + 1).map_err(|error| Fatal::At(error, at))?;
        let rules = context.schema.element(name.text(context.inputs));
        let in_unchecked = self.top.rules.holds == Holds::Unchecked;
        let transition = rules.filter(|_| !in_unchecked).and_then(|child| self.follow(child));
        let frame = match transition {
            Some(Transition { child, .. }) => self.frame_for(child),
            None => self.frame_out_of_turn(context, at, name, rules)?,
        };
        self.open(self.top.state, frame);
        Ok(transition)
    }

    /// Closes the innermost element. Gives its event, unless it was dropped.
    pub fn end(&mut self, context: &mut Context<'_, 's>, at: usize) -> Option<Event> {
        let Frame { rules, state, mode } = self.top;
        let ending =
            self.disorder.settle(context, (self.depth(), rules, state), self.trail.children());
        if let Ending::Incomplete(lacking) = ending
            && mode != Mode::Troubled
        {
            let error = cures::incomplete(context, self.top, lacking);
            context.report(self, error, at, Lenient::Fails);
        }
        self.close_any();
        match self.disorder.is_withdrawn(self.depth(), context.problems) {
            true => Some(Event::Withdrawn),
            false => (rules.holds != Holds::Unchecked).then_some(Event::End),
        }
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
            context.report(self, error, at, Lenient::Repairs(Repair::Dropped));
        }
    }

    fn frame_for(&self, rules: &'s Rules) -> Frame<'s> {
        let frame = Frame::new(rules);
        if self.is_always_careful { Frame { mode: Mode::Careful, ..frame } } else { frame }
    }

    /// Moves the innermost element's automaton past `child`, if it may come here.
    fn follow(&mut self, child: &'s Rules) -> Option<Transition<'s>> {
        let Frame { rules: parent, state: from, mode } = self.top;
        let to = parent.after(from, child.id)?;
        self.top.state = to;
        if mode == Mode::Troubled && to.accepting {
            self.top.mode = Mode::Careful;
        }
        Some(Transition { from, child, to })
    }

    /// For the root, an element in one that is dropped, or one that may not come here.
    #[cold]
    fn frame_out_of_turn(
        &mut self,
        context: &mut Context<'_, 's>,
        at: usize,
        name: &Name<'s>,
        child: Option<&'s Rules>,
    ) -> Result<Frame<'s>, Fatal> {
        let (parent, policy) = (self.top.rules, *context.problems.policy());
        if let Some(child) = child
            && context.problems.records().contains(&child.id)
            && self.depth_around(&[child.id]).is_some()
        {
            context.inputs.window_mut().pos = at;
            let message = format!("found <{0}> before the last <{0}> has ended", child.name());
            return Err(Fatal::At(Error::syntax(message), at));
        }
        let repair = match child {
            Some(child) if parent.order().matters && parent.mentions(child.id) => Repair::Moved,
            _ if self.takes_text() && self.keeps_text() && self.depth() > 0 => Repair::Unwrapped,
            _ => Repair::Dropped,
        };
        if parent.holds != Holds::Unchecked {
            self.misplaced(context, at, name, child, repair.clone());
        }
        // Checking inside a misplaced element finds its own errors, and the IDs that it defines.
        Ok(match (child, repair) {
            (Some(child), Repair::Moved) => {
                self.disorder.note_moved(self.depth(), child.id, context.problems);
                self.watch();
                Frame { mode: Mode::Moved, ..Frame::new(child) }
            }
            (Some(child), _) if self.depth() == 0 || !policy.is_lenient => self.frame_for(child),
            (_, repair) => {
                self.trail.push_unchecked_name(name.text(context.inputs));
                let mode = if repair == Repair::Unwrapped { Mode::Inlined } else { Mode::Careful };
                Frame { mode, ..Frame::new(context.schema.unchecked()) }
            }
        })
    }

    fn misplaced(
        &mut self,
        context: &mut Context<'_, 's>,
        at: usize,
        name: &Name<'s>,
        child: Option<&Rules>,
        repair: Repair,
    ) {
        let Frame { rules: parent, state, mode } = self.top;
        let is_strict = !context.problems.policy().is_lenient;
        let mentioned = child.filter(|child| parent.mentions(child.id));
        if is_strict && parent.holds == Holds::Children {
            self.top.mode = Mode::Troubled;
            if mode == Mode::Troubled && mentioned.is_some() {
                return;
            }
        }
        let error = cures::misplaced(context, self.top, name.text(context.inputs), child);
        let offer = match repair {
            Repair::Moved => repair.by("lenient") + ", if there is room",
            _ => repair.by("lenient"),
        };
        let is_enough = is_strict && state.accepting;
        let error = error.with_optional_help(is_enough.then_some(&offer));
        context.report(self, error, at, Lenient::Tries(repair));

        if let Some(ticket) = context.problems.latest().filter(|_| is_strict && !is_enough) {
            let is_offered =
                context.subset.schema_stands_in() && context.problems.wants_suggestions();
            let skipped = mentioned
                .filter(|_| is_offered)
                .map(|child| parent.children_before(state, child.id));
            let error = Awaiting { ticket, offer, skipped: skipped.unwrap_or_default() };
            self.disorder.await_end(self.depth(), error);
        }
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

    fn takes_text(&self) -> bool {
        self.takes_text()
    }

    fn mentions(&self, child: &Rules, _: &Schema) -> bool {
        self.top.rules.mentions(child.id)
    }

    fn path(&self, schema: &Schema) -> String {
        self.steps().path(schema)
    }
}
