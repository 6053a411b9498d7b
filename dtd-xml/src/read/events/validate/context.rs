//! What every check needs beside its own state.

use super::Elements;
use crate::Error;
use crate::doctype::Subset;
use crate::read::events::inputs::Inputs;
use crate::read::events::{Lenient, Problems};
use crate::schema::Schema;

/// The declarations, the text that tokens point into, and where errors go.
pub(in crate::read::events) struct Context<'a, 's> {
    pub schema: &'s Schema,
    pub subset: &'a Subset,
    pub inputs: &'a mut Inputs,
    pub problems: &'a mut Problems,
}

impl Context<'_, '_> {
    /// Notes a validity error at `at`, inside the `open` elements.
    #[cold]
    pub fn report(&mut self, open: &Elements<'_>, error: Error, at: usize, lenient: Lenient) {
        let placed =
            |error| self.inputs.locate(error, at).with_path(open.steps().path(self.schema));
        self.problems.report(error, lenient, placed);
    }

    /// Gives `error` its place, its path and the entities that lead there.
    #[cold]
    pub fn locate(&self, open: &Elements<'_>, error: Error, at: usize) -> Error {
        self.inputs.locate(error, at).with_path(open.steps().path(self.schema))
    }

    /// Notes that a standalone document has an `effect` of a declaration outside it.
    pub fn report_standalone(&mut self, open: &Elements<'_>, effect: &str, at: usize) {
        if self.problems.is_first_standalone_error() {
            let message = format!(
                "the document is standalone, but {effect} because of a declaration outside it"
            );
            let error = Error::invalid(message).with_help("remove `standalone=\"yes\"`");
            self.report(open, error, at, Lenient::PassesOver);
        }
    }
}
