//! From a source of bytes to a parser that stands at the root element.

use std::io::Read;

use dtd_core::internal::{DtdParser, Expansion, Files, Input, Instructions, Limit, Origin, Prolog};

use super::hints::Hints;
use super::{Frame, Mode, Parser, Piece, Result, Subset, Token, USED};
use crate::Limits;
use crate::check::{Trail, Warnings};
use crate::schema::Schema;

/// How one document is to be read.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// For typed reading, the elements that the root type can hold.
    pub roots: Option<&'static [Token]>,
    /// The schema stands in for the external subset, and was not built from the DOCTYPE.
    pub stands_in: bool,
    pub lenient: bool,
    pub entity_codes: bool,
    /// Values are records, which seldom live long and must each stay within a limit.
    pub is_stream: bool,
    pub instructions: Instructions,
    /// Keeps off the quick path.
    pub always_careful: bool,
    pub most_errors: usize,
    pub most_warnings: usize,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        roots: None,
        stands_in: true,
        lenient: false,
        entity_codes: false,
        is_stream: false,
        instructions: Instructions::Skip,
        always_careful: false,
        most_errors: 1,
        most_warnings: 0,
    };
}

/// A document whose prolog has been read.
pub(crate) struct Opened<R> {
    source: R,
    input: Input,
    prolog: Prolog,
    declarations: DtdParser,
}

impl<R: Read> Opened<R> {
    pub fn new(
        mut source: R,
        origin: &Origin,
        files: Files,
        limits: Limits,
        instructions: Instructions,
    ) -> Result<Self> {
        let mut declarations = DtdParser::new(files, limits);
        let (prolog, input) = Prolog::read(&mut source, origin, &mut declarations, instructions)?;
        Ok(Self { source, input, prolog, declarations })
    }

    /// Goes on with `schema` in place of the external subset.
    pub fn with_stand_in(self, schema: &Schema, settings: Settings) -> Result<Parser<'_, R>> {
        let Self { source, input, prolog, declarations } = self;
        declarations.unclear().map_or(Ok(()), Err)?;
        let has_external_markup = declarations.has_external_markup();
        let (dtd, files, expansion) = declarations.finish();
        let subset = Subset::beside_schema(prolog, has_external_markup, dtd, schema);
        Ok(Parser::new(source, input, schema, settings, subset, files, expansion))
    }

    /// Goes on with the schema that `schema_of` makes of the document's own DOCTYPE.
    pub fn with_own_dtd<'s>(
        self,
        settings: Settings,
        schema_of: impl FnOnce(&Prolog, DtdParser) -> Result<(&'s Schema, Files, Expansion)>,
    ) -> Result<Parser<'s, R>> {
        let Self { source, input, prolog, declarations } = self;
        let has_external_markup = declarations.has_external_markup();
        let (schema, files, expansion) = schema_of(&prolog, declarations)?;
        let subset = Subset::within_schema(prolog, has_external_markup);
        Ok(Parser::new(
            source,
            input,
            schema,
            Settings { stands_in: false, ..settings },
            subset,
            files,
            expansion,
        ))
    }
}

impl<'s, R> Parser<'s, R> {
    fn new(
        source: R,
        input: Input,
        schema: &'s Schema,
        mut settings: Settings,
        subset: Subset,
        files: Files,
        expansion: Expansion,
    ) -> Self {
        // Only the careful path knows which declarations a standalone document may not rely on.
        settings.always_careful |= subset.prolog.standalone && subset.has_external_markup;
        Self {
            token: USED,
            input,
            top: Frame::start(schema.unchecked(), Mode::Careful),
            outer: Vec::with_capacity(16),
            trail: Trail::new(),
            hints: Hints::new(),
            max_depth: Limit::Depth.of(&expansion.limits),
            text: Piece::default(),
            tag_start: 0,
            tag_number: 0,
            slots: Vec::new(),
            has_attributes: false,
            spare: String::new(),
            joined: String::new(),
            open_section: None,
            stack: Default::default(),
            record_size: Default::default(),
            schema,
            settings,
            subset,
            root_seen: false,
            standalone_reported: false,
            last_stray: (0, 0),
            ids: Default::default(),
            entities: Vec::new(),
            files,
            dangling: None,
            expansion,
            errors: Default::default(),
            warnings: Warnings::new(settings.most_warnings),
            fatal: None,
            held: USED,
            raised: false,
            problem_count: 0,
            lenient_if_completed: None,
            epilog: Vec::new(),
            #[cfg(test)]
            dropped: None,
            source,
        }
    }
}
