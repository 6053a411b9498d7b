//! One step of any kind: takes a token from the front to the validator.

use std::ops::Range;

use super::front::{Front, Part};
use super::inputs::Piece;
use super::quick::Quick;
use super::tokenize::{self, Fatal, Form, Token};
use super::validate::Validator;
use super::{Context, Event, Stop};
use crate::schema::Holds;

/// A step may only move on, and give no event.
type Outcome = Result<Option<Event>, Fatal>;

const ASIDE: &str = "a comment or processing instruction";

/// The stages, lent for one step.
pub(super) struct Careful<'a, 's> {
    context: Context<'a, 's>,
    front: &'a mut Front,
    validator: &'a mut Validator<'s>,
    /// It learns the names that are met. `None` when reading verbatim.
    quick: Option<&'a Quick<'s>>,
    text: &'a mut Piece,
}

impl<'a, 's> Careful<'a, 's> {
    pub fn new(
        context: Context<'a, 's>,
        front: &'a mut Front,
        validator: &'a mut Validator<'s>,
        quick: &'a Quick<'s>,
        text: &'a mut Piece,
    ) -> Self {
        Self { context, front, validator, quick: Some(quick), text }
    }

    /// Does without the quick path, and gives processing instructions as events.
    pub fn verbatim(self) -> Self {
        Self { quick: None, ..self }
    }

    pub fn step(mut self) -> Result<Option<Event>, Stop> {
        let outcome = self.any_step();
        self.context.inputs.find_whole_tags();
        self.settle(outcome)
    }

    /// Reads the rest of a start tag that the quick path has begun.
    pub fn finish_tag(mut self) -> Result<Option<Event>, Stop> {
        let (tag, elements) = (self.validator.tag(), self.validator.elements());
        if self.context.problems.policy().recovers
            && !tag.gives_any()
            && elements.parent().holds != Holds::Children
        {
            // It may be text that only begins like a tag, and the front must see all of that.
            self.context.inputs.window_mut().pos = tag.start();
            self.validator.elements_mut().unopen();
            return self.step();
        }
        self.context.inputs.release_spare();
        self.front.resume_tag(&mut self.context, self.validator.elements());
        let outcome = self.rest_of_tag();
        self.settle(outcome)
    }

    /// After an error that is not well-formed, gives up the record that it is in and goes on at the
    /// next. False if there is none.
    pub fn skip_to_record(mut self) -> bool {
        let (elements, records) = (self.validator.elements(), self.context.problems.records());
        let around = elements.depth_around(records);
        let depth = around.unwrap_or(elements.depth());
        if records.is_empty() || depth == 0 {
            return false;
        }
        self.validator.abandon(depth, self.context.problems);
        self.context.problems.take_raised();
        self.front.resume(&mut self.context, self.validator.elements(), around.is_some())
    }

    fn settle(self, outcome: Outcome) -> Result<Option<Event>, Stop> {
        let Self { context, validator, front, .. } = self;
        if front.watches(validator.elements()) {
            validator.elements_mut().watch();
        }
        let error = match outcome {
            Ok(event) if context.problems.take_raised() => return Err(Stop::Invalid(event)),
            Ok(event) => return Ok(event),
            Err(fatal) => fatal.into_error(&context, validator.elements()),
        };
        context.problems.set_fatal(error);
        Err(Stop::Fatal)
    }

    fn any_step(&mut self) -> Outcome {
        let context = &mut self.context;
        #[cfg(feature = "sgml")]
        if context.inputs.is_sgml() {
            return super::sgml::step(context, self.validator, self.text);
        }
        if self.validator.elements().is_empty_tag() {
            let at = self.validator.tag().start();
            return Ok(self.validator.elements_mut().end(context, at));
        }
        let elements = self.validator.elements_mut();
        match self.front.next(context, elements)? {
            Token::StartTag { at, name } => self.start_tag(at, name),
            Token::EndTag { at } => Ok(elements.end(context, at)),
            Token::Text { at, text, form } => Ok(self.text(at, text, form)),
            Token::Space(range) => {
                elements.space(context, range.start);
                *self.text = Piece::in_window(range);
                Ok(Some(Event::Space))
            }
            Token::Reference { at, name } => {
                elements.markup(context, "an entity reference", at);
                let plain = self.front.expand(context, elements, at, name)?;
                Ok(plain.and_then(|text| self.text(at, text, Form::Plain)))
            }
            Token::Comment => {
                elements.markup(context, ASIDE, context.inputs.window().pos);
                tokenize::skip_comment(context.inputs, context.source).map(|()| None)
            }
            Token::Instruction => self.instruction(),
            Token::Nothing => Ok(None),
            Token::EndOfDocument => Ok(self.validator.finish(context).then_some(Event::Finished)),
        }
    }

    fn start_tag(&mut self, at: usize, name: Range<usize>) -> Outcome {
        let name = self.front.element(&self.context, self.validator.elements(), name);
        let transition = self.validator.start(&mut self.context, at, &name)?;
        if let Some((quick, transition)) = self.quick.zip(transition)
            && name.is_predictable
        {
            quick.learn_child(transition, self.context.inputs.window(), at);
        }
        self.rest_of_tag()
    }

    fn rest_of_tag(&mut self) -> Outcome {
        loop {
            if let Some(quick) = self.quick {
                quick.attributes(self.context.inputs.window_mut(), self.validator);
            }
            let (name, value) =
                match self.front.tag_part(&mut self.context, self.validator.elements())? {
                    Part::Attribute { name, value } => (name, value),
                    Part::End { is_empty } => {
                        return self.validator.end_of_tag(&mut self.context, is_empty);
                    }
                };
            let attribute = self.validator.attribute(&mut self.context, &name, value)?;
            if let Some((quick, attribute)) = self.quick.zip(attribute)
                && name.is_predictable
            {
                let element = self.validator.elements().top().rules;
                quick.learn_attribute(element, attribute, self.context.inputs.window(), name.at());
            }
        }
    }

    fn text(&mut self, at: usize, text: Piece, form: Form) -> Option<Event> {
        let (context, elements) = (&mut self.context, self.validator.elements_mut());
        if !elements.takes_text() {
            let what = form.describe(context.inputs, context.source, at);
            elements.stray(context, &what, at);
            return None;
        }
        *self.text = text;
        (elements.keeps_text() && !text.range().is_empty()).then_some(Event::Text)
    }

    fn instruction(&mut self) -> Outcome {
        let context = &mut self.context;
        self.validator.elements_mut().markup(context, ASIDE, context.inputs.window().pos);
        if self.quick.is_some() {
            return tokenize::skip_instruction(context.inputs, context.source).map(|()| None);
        }
        *self.text = tokenize::hold_instruction(context.inputs, context.source)?;
        Ok(Some(Event::Instruction))
    }
}
