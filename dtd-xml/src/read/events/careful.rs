//! One step of any kind: takes a token from the tokenizer to the validator.

use std::io::Read;
use std::ops::Range;

use dtd_core::internal::text::Fault;

use super::inputs::{Piece, Reference};
use super::quick::Quick;
use super::tokenize::{self, Fatal, Form, TagPart, Token, Tokenizer};
use super::validate::{Context, Validator};
use super::{Event, Stop};

/// A step may only move on, and give no event.
type Outcome = Result<Option<Event>, Fatal>;

/// The stages, lent for one step.
pub(super) struct Careful<'a, 's> {
    source: &'a mut dyn Read,
    context: Context<'a, 's>,
    tokenizer: &'a mut Tokenizer,
    validator: &'a mut Validator<'s>,
    /// It learns the names that are met. `None` when reading verbatim.
    quick: Option<&'a mut Quick<'s>>,
    text: &'a mut Piece,
}

impl<'a, 's> Careful<'a, 's> {
    pub fn new(
        source: &'a mut dyn Read,
        context: Context<'a, 's>,
        tokenizer: &'a mut Tokenizer,
        validator: &'a mut Validator<'s>,
        quick: &'a mut Quick<'s>,
        text: &'a mut Piece,
    ) -> Self {
        Self { source, context, tokenizer, validator, quick: Some(quick), text }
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
        self.context.inputs.release_spare();
        let outcome = self.rest_of_tag();
        self.settle(outcome)
    }

    fn settle(self, outcome: Outcome) -> Result<Option<Event>, Stop> {
        let Self { context, validator, .. } = self;
        let error = match outcome {
            Ok(event) if context.problems.take_raised() => return Err(Stop::Invalid(event)),
            Ok(event) => return Ok(event),
            Err(Fatal::At(error, at)) => context.locate(validator.elements(), error, at),
            Err(Fatal::OfInput(error)) => error,
        };
        context.problems.set_fatal(error);
        Err(Stop::Fatal)
    }

    fn any_step(&mut self) -> Outcome {
        let context = &mut self.context;
        if self.validator.elements().is_empty_tag() {
            let at = self.validator.tag().start();
            return Ok(self.validator.elements_mut().end(context, at));
        }
        let elements = self.validator.elements_mut();
        match self.tokenizer.next(
            context.inputs,
            self.source,
            elements,
            context.subset.version(),
        )? {
            Token::StartTag { at, name } => self.start_tag(at, name),
            Token::EndTag { at } => Ok(elements.end(context, at)),
            Token::Text { at, text, form } => Ok(self.text(at, text, form)),
            Token::Space(range) => {
                elements.space(context, range.start);
                *self.text = Piece::in_window(range);
                Ok(Some(Event::Space))
            }
            Token::Reference { at, name } => self.reference(at, name),
            Token::Comment => {
                elements.markup(
                    context,
                    "a comment or processing instruction",
                    context.inputs.window().pos,
                );
                tokenize::skip_comment(context.inputs, self.source).map(|()| None)
            }
            Token::Instruction => self.instruction(),
            Token::EndOfEntity => Ok(None),
            Token::EndOfDocument => Ok(self.validator.finish(context).then_some(Event::Finished)),
        }
    }

    fn start_tag(&mut self, at: usize, name: Range<usize>) -> Outcome {
        let transition = self.validator.start(&mut self.context, at, name)?;
        if let Some((quick, transition)) = self.quick.as_mut().zip(transition) {
            quick.learn_child(transition, self.context.inputs.window(), at);
        }
        self.rest_of_tag()
    }

    fn rest_of_tag(&mut self) -> Outcome {
        loop {
            if let Some(quick) = &self.quick {
                quick.attributes(self.context.inputs.window_mut(), self.validator);
            }
            let (name, literal) = match tokenize::tag_part(self.context.inputs)? {
                TagPart::Attribute { name, literal } => (name, literal),
                TagPart::End { is_empty } => {
                    return self.validator.end_of_tag(&mut self.context, is_empty);
                }
            };
            let (at, value) = (name.start, self.attribute_value(literal)?);
            let attribute = self.validator.attribute(&mut self.context, name, value)?;
            if let Some((quick, attribute)) = self.quick.as_mut().zip(attribute) {
                let element = self.validator.elements().top().rules;
                quick.learn_attribute(element, attribute, self.context.inputs.window(), at);
            }
        }
    }

    fn attribute_value(&mut self, literal: Range<usize>) -> Result<Piece, Fatal> {
        let (Context { subset, schema, .. }, at) = (&self.context, literal.start);
        let (subset, schema, mut undeclared) = (*subset, *schema, None);
        let lookup = &mut |name: &str| {
            let entity = subset.entity(name, schema)?;
            if entity.is_none() {
                undeclared.get_or_insert_with(|| name.to_owned());
            }
            Ok(entity)
        };
        let value = self.context.inputs.attribute_value(literal, subset.version(), lookup);
        let value = value.map_err(|Fault { error, offset }| Fatal::At(error, offset))?;
        if let Some(name) = undeclared {
            self.validator.undeclared_entity(&mut self.context, &name, at)?;
        }
        Ok(value)
    }

    fn text(&mut self, at: usize, text: Piece, form: Form) -> Option<Event> {
        let elements = self.validator.elements_mut();
        if !elements.takes_text() {
            let what = form.describe(self.context.inputs, self.source, at);
            elements.stray(&mut self.context, &what, at);
            return None;
        }
        *self.text = text;
        (elements.keeps_text() && !text.range().is_empty()).then_some(Event::Text)
    }

    fn reference(&mut self, at: usize, name: Range<usize>) -> Outcome {
        let context = &mut self.context;
        let (subset, schema, elements) =
            (context.subset, context.schema, self.validator.elements_mut());
        elements.markup(context, "an entity reference", at);
        let (name, here) = (&context.inputs.window().text()[name], |error| Fatal::At(error, at));
        let Some(entity) = subset.entity(name, schema).map_err(here)? else {
            let name = name.to_owned();
            return self.validator.undeclared_entity(context, &name, at).map(|()| None);
        };
        let reference =
            Reference { entity, at, depth: elements.depth(), is_in_text: elements.takes_text() };
        let provenance = || subset.provenance(&entity.name, schema);
        let plain = context.inputs.expand(reference, subset.version(), provenance).map_err(here)?;
        Ok(plain.and_then(|text| self.text(at, text, Form::Plain)))
    }

    fn instruction(&mut self) -> Outcome {
        let (context, elements) = (&mut self.context, self.validator.elements_mut());
        elements.markup(
            context,
            "a comment or processing instruction",
            context.inputs.window().pos,
        );
        if self.quick.is_some() {
            return tokenize::skip_instruction(context.inputs, self.source).map(|()| None);
        }
        *self.text = tokenize::hold_instruction(context.inputs, self.source)?;
        Ok(Some(Event::Instruction))
    }
}
