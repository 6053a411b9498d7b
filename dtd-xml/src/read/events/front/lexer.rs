//! Tokens with their references resolved and, if that is asked for, their faults mended.

use std::ops::Range;

use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::Fault;

use super::mend::{self, Mend, Recovery};
use super::{Name, Part, Result};
use crate::read::events::inputs::{Inputs, Piece, Reference};
use crate::read::events::tokenize::{self, Fatal, Form, TagPart, Token, Tokenizer, Values};
use crate::read::events::{Context, Lenient, Open};
use crate::{Error, ErrorKind, Repair};

#[derive(Clone)]
pub(super) struct Lexer {
    tokenizer: Tokenizer,
    recovery: Option<Recovery>,
    /// The [`place`] of the last token that could not be mended.
    stuck_at: Option<(usize, u64)>,
}

impl Lexer {
    pub fn new(instructions: Instructions, recovery: Option<Recovery>) -> Self {
        Self { tokenizer: Tokenizer::new(instructions), recovery, stuck_at: None }
    }

    pub fn epilog(&self) -> &[String] {
        self.tokenizer.epilog()
    }

    pub fn is_in_section(&self) -> bool {
        self.tokenizer.is_in_section()
    }

    /// Gives up what it was reading. Tells whether the token that has failed comes next again.
    pub fn abandon(&mut self, inputs: &Inputs) -> bool {
        self.tokenizer.abandon();
        self.stuck_at.take() == Some(place(inputs))
    }

    #[inline]
    pub fn next(&mut self, context: &mut Context<'_, '_>, open: &impl Open) -> Result<Token> {
        if self.recovery.is_some() {
            return self.next_mended(context, open);
        }
        self.token(context, open).map_err(|fatal| self.offer_recovery(context, open, fatal))
    }

    #[inline]
    fn token(&mut self, context: &mut Context<'_, '_>, open: &impl Open) -> Result<Token> {
        self.tokenizer.next(context.inputs, context.source, open, context.subset.version())
    }

    fn next_mended(&mut self, context: &mut Context<'_, '_>, open: &impl Open) -> Result<Token> {
        mend::report_bytes(context, open);
        let token = self.token(context, open);
        mend::report_bytes(context, open);
        let fatal = match token {
            Ok(Token::StartTag { at, name }) => match mend::false_tag(context, open, at) {
                Some(error) => return Ok(take_mended(context, open, error, Mend::kept("<"))),
                None => return Ok(Token::StartTag { at, name }),
            },
            Ok(token) => return Ok(token),
            Err(fatal) => fatal,
        };
        self.stuck_at = Some(place(context.inputs));
        match (self.tokenizer.ended_root(), fatal) {
            (Some(root), fatal) => {
                mend::drop_junk(context, open, root, fatal).map(|()| Token::EndOfDocument)
            }
            (None, Fatal::At(error, at)) => match mend::in_text(context, open, &error) {
                Some(mend) => Ok(take_mended(context, open, error, mend)),
                None => Err(Fatal::At(error, at)),
            },
            (None, fatal) => Err(fatal),
        }
    }

    #[cold]
    fn offer_recovery(
        &self,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
        fatal: Fatal,
    ) -> Fatal {
        let Fatal::At(error, at) = fatal else { return fatal };
        let repair = match self.tokenizer.ended_root() {
            Some(root) => mend::is_junk(context, root, &error).then_some(Repair::Dropped),
            None => mend::in_text(context, open, &error).map(|mend| mend.repair),
        };
        Fatal::At(error.with_optional_help(repair.map(|repair| repair.by("recover"))), at)
    }

    #[inline]
    pub fn tag_part<'s>(
        &self,
        context: &mut Context<'_, 's>,
        open: &impl Open,
    ) -> Result<Part<'s>> {
        let part = match tokenize::tag_part(context.inputs, Values::WellFormed) {
            Ok(part) => part,
            Err(fatal) => match (mend::value_with_less_than(context, &fatal), fatal) {
                (Some(part), _) if self.recovery.is_some() => part,
                (Some(_), Fatal::At(error, at)) => {
                    return Err(Fatal::At(error.with_help(Repair::Kept.by("recover")), at));
                }
                (_, fatal) => return Err(fatal),
            },
        };
        if self.recovery.is_some() {
            mend::report_bytes(context, open);
        }
        Ok(match part {
            TagPart::End { is_empty } => Part::End { is_empty },
            TagPart::Attribute { name, literal } => Part::Attribute {
                name: Name::as_written(name),
                value: self.value(context, open, literal)?,
            },
        })
    }

    /// Reads all that follows the `root` of an included file.
    pub fn read_epilog(
        &self,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
        root: &str,
    ) -> Result<()> {
        match tokenize::read_epilog(context.inputs, context.source, Instructions::Skip, root) {
            Err(fatal) if self.recovery.is_some() => mend::drop_junk(context, open, root, fatal),
            outcome => outcome.map(drop),
        }
    }

    fn value(
        &self,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
        literal: Range<usize>,
    ) -> Result<Piece> {
        let (subset, schema, at, mut undeclared) =
            (context.subset, context.schema, literal.start, None);
        let lookup = &mut |name: &str| {
            let entity = subset.entity(name, schema)?;
            if entity.is_none() {
                undeclared.get_or_insert_with(|| name.to_owned());
            }
            Ok(entity)
        };
        let mended = self.recovery.and_then(|it| it.literal(context, open, literal.clone()));
        let value = match mended {
            None => context.inputs.attribute_value(literal, subset.version(), lookup),
            Some(mended) => (context.inputs.mended_value(&mended, subset.version(), lookup))
                .map_err(|fault| Fault { offset: at, ..fault }),
        };
        let value = value.map_err(|Fault { error, offset }| {
            let mend =
                mend::bad_reference(&context.inputs.window().text()[offset..], subset.version());
            let offer = mend.filter(|_| self.recovery.is_none()).map(|it| it.repair.by("recover"));
            Fatal::At(error.with_optional_help(offer), offset)
        })?;
        if let Some(name) = undeclared {
            self.report_undeclared(context, open, &name, at)?;
        }
        Ok(value)
    }

    pub fn expand(
        &self,
        context: &mut Context<'_, '_>,
        open: &impl Open,
        at: usize,
        name: Range<usize>,
    ) -> Result<Option<Piece>> {
        let (subset, schema) = (context.subset, context.schema);
        let (name, here) = (&context.inputs.window().text()[name], |error| Fatal::At(error, at));
        let Some(entity) = subset.entity(name, schema).map_err(here)? else {
            let name = name.to_owned();
            let Some(recovery) = self.recovery else {
                return self.report_undeclared(context, open, &name, at).map(|()| None);
            };
            let (warning, text) = recovery.undeclared(context, &name);
            context.warn(open, warning, at);
            return Ok(Some(context.inputs.keep(&text)));
        };
        let reference =
            Reference { entity, at, depth: open.depth(), is_in_text: open.takes_text() };
        let provenance = || subset.provenance(&entity.name, schema);
        context.inputs.expand(reference, subset.version(), provenance).map_err(here)
    }

    /// XML makes this fatal only where no declaration could be hiding in another file.
    fn report_undeclared(
        &self,
        context: &mut Context<'_, '_>,
        open: &dyn Open,
        name: &str,
        at: usize,
    ) -> Result<()> {
        const OFFER: &str =
            "`recover(true)` (`--recover`) reads HTML's entities, and any other as text";
        let suggests = context.problems.wants_suggestions();
        let error = context.subset.undeclared_entity(name, context.schema, suggests);
        let error = error.with_optional_help(self.recovery.is_none().then_some(OFFER));
        if error.kind() == ErrorKind::NotWellFormed {
            return Err(Fatal::At(error, at));
        }
        context.report(open, error, at, Lenient::Fails);
        Ok(())
    }
}

/// Goes past what has the `error`, and gives the text that stands for it.
fn take_mended(context: &mut Context<'_, '_>, open: &dyn Open, error: Error, mend: Mend) -> Token {
    let at = context.inputs.window().pos;
    context.inputs.window_mut().pos += mend.length;
    context.warn(open, error.with_repair(mend.repair), at);
    match &*mend.text {
        "" => Token::Nothing,
        text => Token::Text { at, text: context.inputs.keep(text), form: Form::Plain },
    }
}

/// How many entities are open, and how far the innermost has been read.
fn place(inputs: &Inputs) -> (usize, u64) {
    (inputs.entity_count(), inputs.window().consumed())
}
