//! One step of an SGML document: takes an event from its parser to the validator.
//!
//! The validator's models allow all that the DTD does, and a little more. What both would report is
//! left to the validator, which also knows how to read it leniently.

mod input;
mod skim;

use dtd_sgml::internal::{self as sgml, Problem, Severity, Start};
pub(super) use input::SgmlInput;
pub(super) use skim::skip_to_end;

use super::front::Name;
use super::inputs::Piece;
use super::tokenize::Fatal;
use super::validate::{Elements, Frame, Validator};
use super::{Context, Event, Lenient};
use crate::schema::{Holds, Rules};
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
    let Some(input) = context.inputs.sgml() else { return Ok(sgml::Event::Finished) };
    input.next(context.source).map_err(|error| Fatal::At(error, HERE))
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
