//! A source of one document, or of several that follow each other.

use std::io::Read;

use dtd_core::internal::text::Origin;

use crate::Error;
use crate::read::Sequence;

/// What [`Records`](super::Records) reads. A [`Validator`](crate::Validator) makes one.
pub struct Input<R>(Documents<R>);

enum Documents<R> {
    /// With its origin, until it has begun.
    One(R, Option<Origin>),
    Several(Box<Sequence<R>>),
}

impl<R: Read> Input<R> {
    pub(crate) fn of_one(source: R, origin: Origin) -> Self {
        Self(Documents::One(source, Some(origin)))
    }

    pub(crate) fn of_documents(documents: Sequence<R>) -> Self {
        Self(Documents::Several(Box::new(documents)))
    }

    pub(super) fn begin_document(&mut self) -> Option<Result<Origin, Error>> {
        match &mut self.0 {
            Documents::One(_, origin) => origin.take().map(Ok),
            Documents::Several(documents) => documents.begin(),
        }
    }

    /// The bytes of the document that has begun.
    pub(super) fn source(&mut self) -> &mut dyn Read {
        match &mut self.0 {
            Documents::One(source, _) => source,
            Documents::Several(documents) => documents.source(),
        }
    }

    /// Tells whether others may follow the one that `error` has ended.
    pub(super) fn give_up_document(&mut self, error: &Error) -> bool {
        let Documents::Several(documents) = &mut self.0 else { return false };
        documents.note_failure(error);
        true
    }
}
