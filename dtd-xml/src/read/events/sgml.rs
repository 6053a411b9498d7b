//! One step of an SGML document: takes an event from its parser to the validator.
//!
//! The validator's models allow all that the DTD does, and a little more. What both would report is
//! left to the validator, which also knows how to read it leniently.

use std::io::Read;

use dtd_sgml::internal::{self as sgml, Follower, Problem, Severity, Start};

use super::front::Name;
use super::inputs::Piece;
use super::tokenize::Fatal;
use super::validate::{Elements, Frame, Mode, Validator};
use super::{Context, Event, Events, Lenient, Stop};
use crate::schema::{Holds, Rules, Schema};
use crate::{Error, Repair};

/// The parser knows the place of its latest token, so an offset means nothing.
const HERE: usize = 0;

pub(super) fn step<'s>(
    context: &mut Context<'_, 's>,
    validator: &mut Validator<'s>,
    text: &mut Piece,
) -> Result<Option<Event>, Fatal> {
    context.inputs.release_spare();
    Ok(match next(context)? {
        sgml::Event::Start(tag) => return start(tag, context, validator),
        sgml::Event::Text(range) => {
            *text = context.inputs.keep_from_sgml(range);
            (validator.elements().keeps_text() && !text.range().is_empty()).then_some(Event::Text)
        }
        sgml::Event::End(incomplete) => {
            let Frame { rules, state, .. } = validator.elements().top();
            if let Some(error) =
                incomplete.filter(|_| state.accepting && rules.holds != Holds::Unchecked)
            {
                let lenient = if is_approximate(rules) {
                    Lenient::Fails
                } else {
                    Lenient::Repairs(Repair::Kept)
                };
                context.report(validator.elements(), error, HERE, lenient);
            }
            validator.elements_mut().end(context, HERE)
        }
        sgml::Event::Problem(problem) => {
            report(problem, context, validator.elements());
            None
        }
        sgml::Event::Finished => validator.finish(context).then_some(Event::Finished),
    })
}

#[inline]
fn next(context: &mut Context<'_, '_>) -> Result<sgml::Event, Fatal> {
    context.inputs.next_from_sgml(context.source).map_err(|error| Fatal::At(error, HERE))
}

fn start<'s>(
    tag: Start,
    context: &mut Context<'_, 's>,
    validator: &mut Validator<'s>,
) -> Result<Option<Event>, Fatal> {
    let name = Name::of_piece(context.inputs.keep_from_sgml(tag.name));
    if let Some(error) = tag.misfit
        && !admit(&name, error, context, validator.elements())
    {
        return pass_element(context).map(|()| None);
    }
    validator.start(context, HERE, &name)?;
    tag.problems.into_iter().for_each(|problem| report(problem, context, validator.elements()));
    for ranges in tag.attributes {
        let [name, value] = ranges.map(|range| context.inputs.keep_from_sgml(range));
        validator.attribute(context, &Name::of_piece(name), value)?;
    }
    validator.end_of_tag(context, false)
}

/// Reports an element that may not come, unless the validator will. False if it is to be dropped.
#[cold]
fn admit(
    name: &Name<'_>,
    error: Error,
    context: &mut Context<'_, '_>,
    open: &Elements<'_>,
) -> bool {
    let (Frame { rules, state, .. }, child) =
        (open.top(), context.schema.element(name.text(context.inputs)));
    let is_dropped_anyway = rules.holds == Holds::Unchecked && open.depth() > 0;
    if is_dropped_anyway || child.and_then(|child| rules.after(state, child.id)).is_none() {
        return true;
    }
    let repair = if is_approximate(rules) { Repair::Dropped } else { Repair::Kept };
    let is_kept = repair == Repair::Kept || !context.problems.policy().is_lenient;
    context.report(open, error, HERE, Lenient::Repairs(repair));
    is_kept
}

/// Whether its automaton allows children for which its type has no room, as for an `&` group.
fn is_approximate(rules: &Rules) -> bool {
    rules.model.contains('&')
}

/// Goes past the end of the element whose start was the last event.
fn pass_element(context: &mut Context<'_, '_>) -> Result<(), Fatal> {
    let mut depth = 1usize;
    while depth > 0 {
        match next(context)? {
            sgml::Event::Start(_) => depth += 1,
            sgml::Event::End(_) => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}

#[cold]
fn report(
    Problem { error, repair, severity }: Problem,
    context: &mut Context<'_, '_>,
    open: &Elements<'_>,
) {
    match severity {
        Severity::Warning if error.repair().is_some() => context.warn(open, error, HERE),
        Severity::Warning => context.warn(open, error.with_repair(repair), HERE),
        Severity::Mendable if context.problems.policy().recovers => {
            context.warn(open, error.with_repair(repair), HERE)
        }
        _ => context.report(open, error, HERE, Lenient::Repairs(repair)),
    }
}

/// Checks the rest of the document, and has the parser skim what it can.
pub(super) fn skip_to_end(events: &mut Events<'_>, source: &mut dyn Read) {
    let known = &mut Vec::new();
    loop {
        if let Ok(Some(Event::Finished)) | Err(Stop::Fatal) = events.careful(source).step() {
            return;
        }
        let Events { schema, inputs, validator, .. } = events;
        inputs.skim_sgml(&mut Skimmed { schema, validator, known });
    }
}

/// Takes to the validator the elements that it would find nothing wrong with.
struct Skimmed<'a, 's> {
    schema: &'s Schema,
    validator: &'a mut Validator<'s>,
    /// The elements that have been met, by the parser's numbers.
    known: &'a mut Vec<Option<&'s Rules>>,
}

impl<'s> Skimmed<'_, 's> {
    #[cold]
    fn meet(&mut self, number: usize, name: &str) -> Option<&'s Rules> {
        self.known.resize(self.known.len().max(number + 1), None);
        self.known[number] = self.schema.element(name);
        self.known[number]
    }

    #[inline(always)]
    fn untroubled_top(&self) -> Option<Frame<'s>> {
        let top = self.validator.elements().top();
        matches!(top.mode, Mode::SkipSpace | Mode::TakeText).then_some(top)
    }
}

impl Follower for Skimmed<'_, '_> {
    #[inline(always)]
    fn open(&mut self, number: usize, name: &str) -> bool {
        let child = self.known.get(number).copied().flatten().or_else(|| self.meet(number, name));
        let child =
            child.filter(|it| it.needs_no_attributes && self.validator.elements().has_room());
        let Some((top, child)) = self.untroubled_top().zip(child) else { return false };
        let Some(next) = top.rules.after(top.state, child.id) else { return false };
        self.validator.open(next, Frame::new(child), HERE);
        true
    }

    #[inline(always)]
    fn close(&mut self) -> bool {
        let is_complete = self.untroubled_top().is_some_and(|top| top.state.accepting);
        if is_complete {
            self.validator.elements_mut().close();
        }
        is_complete
    }
}
