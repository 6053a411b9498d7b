//! From tokens to events that are checked against the schema. It knows nothing of XML's syntax.

mod attributes;
mod cures;
mod disorder;
mod elements;
mod root;
mod tag;

use dtd_core::internal::limits::Limit;

use super::front::Name;
use super::inputs::Piece;
use super::tokenize::Fatal;
use super::{Context, Event, Lenient, Problems};
use crate::doctype::Subset;
use crate::schema::{AttributeRules, Holds, Rules, Schema, State};
use crate::{Limits, Location, Repair};
pub(super) use attributes::Attributes;
pub(crate) use elements::Beginning;
pub(super) use elements::{Elements, Frame, Mode, Transition};
pub(crate) use root::Roots;
pub(super) use tag::Tag;

pub(super) struct Validator<'s> {
    elements: Elements<'s>,
    attributes: Attributes,
    roots: Roots,
}

impl<'s> Validator<'s> {
    pub fn new(schema: &'s Schema, subset: &Subset, roots: Roots, limits: &Limits) -> Self {
        let elements =
            Elements::new(schema, Limit::Depth.within(limits), subset.may_break_standalone());
        Self { elements, attributes: Attributes::new(Limit::IdsSize.within(limits)), roots }
    }

    #[inline]
    pub fn elements(&self) -> &Elements<'s> {
        &self.elements
    }

    #[inline]
    pub fn elements_mut(&mut self) -> &mut Elements<'s> {
        &mut self.elements
    }

    /// The latest start tag.
    #[inline]
    pub fn tag(&self) -> &Tag {
        self.attributes.tag()
    }

    #[inline]
    pub fn attributes_mut(&mut self) -> &mut Attributes {
        &mut self.attributes
    }

    /// Opens a child that is known to fit, and to take its parent to the state `next`.
    #[inline(always)]
    pub fn open(&mut self, next: &'s State, child: Frame<'s>, at: usize) {
        self.elements.open(next, child);
        self.attributes.tag_mut().begin(at);
    }

    /// Opens an element that has been checked before, and begins its tag anew.
    pub fn open_again(&mut self, rules: &'s Rules, at: usize, is_latest: bool) {
        self.elements.open_again(rules, is_latest);
        self.attributes.begin(at, rules);
    }

    /// Opens the element whose tag is at `at`. Gives its parent's step, if any later tag of that
    /// name would fit there just as well.
    pub fn start(
        &mut self,
        context: &mut Context<'_, 's>,
        at: usize,
        name: &Name<'s>,
    ) -> Result<Option<Transition<'s>>, Fatal> {
        if self.elements.depth() == 0 {
            self.roots.check(context, &self.elements, at, name)?;
        }
        let transition = self.elements.start(context, at, name)?;
        self.attributes.begin(at, self.elements.top().rules);
        Ok(transition.filter(|transition| context.subset.defaults(transition.child).is_empty()))
    }

    /// Takes an attribute of the element that has just opened. Gives its rules, if it is declared.
    pub fn attribute(
        &mut self,
        context: &mut Context<'_, 's>,
        name: &Name<'s>,
        value: Piece,
    ) -> Result<Option<&'s AttributeRules>, Fatal> {
        self.attributes.take(context, &self.elements, name, value)
    }

    /// Checks what the start tag has left out. Gives its event, unless the element is dropped.
    pub fn end_of_tag(
        &mut self,
        context: &mut Context<'_, 's>,
        is_empty: bool,
    ) -> Result<Option<Event>, Fatal> {
        self.attributes.finish(context, &self.elements)?;
        if is_empty {
            self.elements.mark_any_empty_tag();
        }
        let rules = self.elements.top().rules;
        Ok((rules.holds != Holds::Unchecked).then_some(Event::Start(rules.id)))
    }

    /// Another for later children of the innermost element.
    pub fn fork(&self) -> Option<Self> {
        Some(Self { elements: self.elements.fork()?, attributes: self.attributes.fork(), ..*self })
    }

    /// Whether what `fork` has found valid is valid here too.
    pub fn can_join(&self, fork: &Self, from: &Beginning<'_>) -> bool {
        self.elements.can_join(&fork.elements, from) && self.attributes.can_join(&fork.attributes)
    }

    /// Goes on as if it had itself checked all that `fork` has.
    pub fn join(&mut self, fork: Self, relocate: impl Fn(Location) -> Location) {
        let corrected = |(location, steps)| (relocate(location), self.elements.renumber(steps));
        self.attributes.join(fork.attributes, corrected);
        self.elements.join(&fork.elements);
    }

    /// Closes the elements beneath `depth` without checking them, even in the middle of a tag.
    pub fn abandon(&mut self, depth: usize, problems: &mut Problems) {
        self.elements.abandon(depth, problems);
        self.attributes.forget_undeclared();
    }

    /// Reports one reference to an ID that never came, or else tells that there are no more.
    pub fn finish(&mut self, context: &mut Context<'_, 's>) -> bool {
        let Some((error, (location, steps))) = self.attributes.next_dangling() else { return true };
        let placed = |error: crate::Error| error.at(location).with_path(steps.path(context.schema));
        context.problems.report(error, Lenient::Repairs(Repair::Kept), placed);
        false
    }
}
