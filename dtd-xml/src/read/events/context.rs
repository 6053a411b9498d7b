//! What every stage needs beside its own state.

use std::io::Read;

use super::inputs::Inputs;
use super::{Lenient, Problems};
use crate::doctype::Subset;
use crate::schema::{Rules, Schema};
use crate::{Error, Repair};

/// The declarations, the text that tokens point into, and where errors go.
pub(super) struct Context<'a, 's> {
    pub schema: &'s Schema,
    pub subset: &'a Subset,
    pub inputs: &'a mut Inputs,
    pub source: &'a mut dyn Read,
    pub problems: &'a mut Problems,
}

/// What the front needs to know of the open elements. Whoever takes its tokens keeps them, so that
/// there is one stack and not two.
pub(super) trait Open {
    fn depth(&self) -> usize;
    /// The innermost one's name.
    fn name(&self) -> &str;
    /// Whether white space in the innermost one is no data.
    fn ignores_space(&self) -> bool;
    fn takes_text(&self) -> bool;
    /// Whether the innermost one's model has a place for `child`.
    fn mentions(&self, child: &Rules, schema: &Schema) -> bool;
    fn path(&self, schema: &Schema) -> String;
}

impl<'s> Context<'_, 's> {
    /// The same, for text that has a prolog of its own.
    pub fn under<'b>(&'b mut self, subset: &'b Subset) -> Context<'b, 's> {
        let Self { schema, inputs, source, problems, .. } = self;
        Context { schema, subset, inputs, source: *source, problems }
    }

    /// Notes a validity error at `at`, inside the `open` elements.
    #[cold]
    pub fn report(&mut self, open: &dyn Open, error: Error, at: usize, lenient: Lenient) {
        let placed = |error| self.inputs.locate(error, at).with_path(open.path(self.schema));
        self.problems.report(error, lenient, placed);
    }

    /// Notes what was wrong at `at`, and has been mended.
    #[cold]
    pub fn warn(&mut self, open: &dyn Open, warning: Error, at: usize) {
        let placed = |error| self.inputs.locate(error, at).with_path(open.path(self.schema));
        self.problems.note_mended(warning, placed);
    }

    /// Gives `error` its place, its path and the entities that lead there.
    #[cold]
    pub fn locate(&self, open: &dyn Open, error: Error, at: usize) -> Error {
        self.inputs.locate(error, at).with_path(open.path(self.schema))
    }

    /// Notes that a standalone document has an `effect` of a declaration outside it.
    pub fn report_standalone(&mut self, open: &dyn Open, effect: &str, at: usize) {
        if self.problems.is_first_standalone_error() {
            let message = format!(
                "the document is standalone, but {effect} because of a declaration outside it"
            );
            let error = Error::invalid(message).with_help("remove `standalone=\"yes\"`");
            self.report(open, error, at, Lenient::Repairs(Repair::Kept));
        }
    }

    /// The words of `suggestion`, if they are wanted and the caller can change the DTD by an option.
    pub fn offer_optional(&self, suggestion: impl FnOnce() -> Option<String>) -> Option<String> {
        self.subset.schema_stands_in().then(|| self.problems.suggest(suggestion))?
    }
}
