//! The records of an input, for a sink that knows its DTD only at run time.
//!
//! It does for such a sink what a [`Stream`](crate::Stream) does for generated types: it finds the
//! records, hands on only valid events, and goes on after a bad one.

mod current;
mod document;
mod inner_xml;
mod input;
mod xml;

use std::io::Read;

pub use current::Current;
use document::{Broken, Document};
pub use inner_xml::InnerXml;
pub use input::Input;
pub use xml::XmlSink;

use crate::{Error, ErrorKind, Validator};

/// Makes something of each record. An element's id is its index in the DTD.
pub trait RecordSink<'s> {
    /// The record or an element in it has opened.
    fn start(&mut self, id: u32, element: &mut Current<'_, 's>);
    /// A piece of text. Several may follow each other.
    fn text(&mut self, text: &str);
    /// The innermost element has closed.
    fn end(&mut self, element: &mut Current<'_, 's>);
    /// How many bytes it holds of the record, which a limit bounds.
    fn size(&self) -> usize;
    /// The record is whole and valid.
    fn keep(&mut self);
    /// The record has turned out to be bad, perhaps with elements still open.
    fn discard(&mut self);
    /// Something is wrong, and reading goes on.
    fn report(&mut self, problem: Problem);
}

/// What reading can go on after.
pub enum Problem {
    /// The first error in a record, which has been discarded.
    BadRecord(Error),
    /// An error that is in no record.
    Elsewhere(Error),
    /// What was passed over or mended.
    Warning(Error),
    /// So many more warnings were not kept.
    MoreWarnings(u64),
}

/// Reads the elements with some ids, at any depth and outside each other.
pub struct Records<'s> {
    validator: &'s Validator,
    ids: &'s [u32],
    entity_codes: bool,
    document: Option<Document<'s>>,
}

impl<'s> Records<'s> {
    /// The `validator` must have been given a DTD. With `entity_codes`, a reference that is all of a
    /// `(#PCDATA)` element gives its name as the text.
    pub fn new(validator: &'s Validator, ids: &'s [u32], entity_codes: bool) -> Self {
        Self { validator, ids, entity_codes, document: None }
    }

    /// Gives `sink` at most one record. False at the end of the `input`. After an error, the rest of
    /// the input cannot be read.
    pub fn advance(
        &mut self,
        input: &mut Input<impl Read>,
        sink: &mut impl RecordSink<'s>,
    ) -> Result<bool, Error> {
        let Some(document) = &mut self.document else {
            let Some(origin) = input.begin_document().transpose()? else { return Ok(false) };
            match self.validator.events(input.source(), &origin) {
                Ok(events) => {
                    self.document = Some(Document::new(events, self.ids, self.entity_codes))
                }
                Err(error) => pass_over(Broken::outside_records(error), input, sink)?,
            }
            return Ok(true);
        };
        let goes_on = document.advance(input.source(), sink);
        if !matches!(goes_on, Ok(true)) {
            self.document = None;
        }
        goes_on.map(drop).or_else(|broken| pass_over(broken, input, sink)).map(|()| true)
    }
}

/// Goes on after a document that cannot be read to its end, if it is one of several or all one record.
fn pass_over<'s>(
    Broken { error, is_in_record, may_be_skipped }: Broken,
    input: &mut Input<impl Read>,
    sink: &mut impl RecordSink<'s>,
) -> Result<(), Error> {
    let is_its_own_fault = matches!(error.kind(), ErrorKind::NotWellFormed | ErrorKind::Invalid);
    if !is_its_own_fault || !(input.give_up_document(&error) || may_be_skipped) {
        return Err(error);
    }
    sink.report(if is_in_record { Problem::BadRecord(error) } else { Problem::Elsewhere(error) });
    Ok(())
}
