//! Takes one token after another from the inputs to the builder, and expands references on the way.

use std::io::Read;
use std::ops::Range;

use dtd_core::internal::files::Named;
use dtd_core::internal::limits::Limit;
use dtd_core::{Error, Location, Repair};

use super::attributes::Tag;
use super::builder::{Builder, Stray};
use super::lexer::{self, Close, Mode, Token, Written};
use super::sections::Sections;
use super::skim::{Follower, Hints, Skim};
use super::{Event, Problem, statement, strays};
use crate::grammar::{Grammar, Maps, Scope, ShortReference, Value};
use crate::prolog::{Parameters, Prolog, map_name, misplaced_declaration, open_section};
use crate::text::literal::as_data;
use crate::text::{Inputs, RECORD_END, RECORD_START, space_length};

/// All that reading changes.
pub(super) struct Reader {
    inputs: Inputs,
    sections: Sections,
    builder: Builder,
    /// Where the latest token begins in the innermost entity.
    at: usize,
    /// The attributes of the latest start tag.
    written: Vec<Written>,
    /// Whether the document is OFX.
    is_statement: bool,
}

/// What a step reads by, and from.
pub(super) struct Context<'a> {
    pub grammar: &'a Grammar,
    pub scope: Scope<'a>,
    pub source: &'a mut dyn Read,
}

impl Reader {
    /// `root` counts where the document has no DOCTYPE.
    pub fn new(inputs: Inputs, grammar: &Grammar, prolog: &Prolog, root: Option<&str>) -> Self {
        let named = prolog.doctype.as_ref().map(|doctype| &*doctype.root);
        let root = named.or(root).or(grammar.root.as_deref());
        let id = root.and_then(|name| grammar.id(name));
        let mut builder = Builder::new(id, &inputs);
        if let Some(name) = named.filter(|_| id.is_none()) {
            let error =
                Error::invalid(format!("the DOCTYPE names <{name}>, which is not declared"));
            builder.report(Problem::invalid(error, Repair::Kept));
        }
        let is_statement =
            prolog.header.is_some() || root.is_some_and(|name| name.eq_ignore_ascii_case("OFX"));
        let (at, sections, written) = (inputs.position(), Sections::default(), Vec::new());
        Self { inputs, sections, builder, at, written, is_statement }
    }

    #[inline]
    pub fn next(&mut self, context: &mut Context<'_>) -> Result<Event, Error> {
        loop {
            if let Some(event) = self.builder.next_event() {
                return Ok(event);
            }
            self.step(context)?;
        }
    }

    #[inline]
    pub fn skim(
        &mut self,
        grammar: &Grammar,
        scope: Scope<'_>,
        hints: &mut Hints,
        follower: &mut impl Follower,
    ) {
        let Self { inputs, sections, builder, written, .. } = self;
        let is_plain = inputs.is_in_file() && !sections.is_special();
        if let Some(structure) = builder.at_rest().filter(|it| is_plain && !it.has_null_end()) {
            Skim { grammar, scope, structure, hints, written, follower }.run(inputs);
        }
    }

    #[inline]
    pub fn text(&self, range: Range<usize>) -> &str {
        self.builder.text(range)
    }

    pub fn location(&self) -> Location {
        self.inputs.location(self.at)
    }

    pub fn locate(&self, error: Error) -> Error {
        self.inputs.locate(error, self.at)
    }
}

/// Tokens.
impl Reader {
    /// Takes one token.
    fn step(&mut self, context: &mut Context<'_>) -> Result<(), Error> {
        self.inputs.release();
        self.at = self.inputs.position();
        let mode = self.sections.mode(context.grammar, self.builder.structure(), &self.inputs);
        let (token, mut length) = self.token(&mode, context)?;
        if self.builder.structure().open().is_empty() && token.needs_an_element() {
            let is_text = matches!(token, Token::Data);
            if self
                .builder
                .imply_root(context.grammar, is_text)
                .map_err(|error| self.inputs.locate(error, self.at))?
            {
                return Ok(());
            }
        }
        // In an element that the text implies, other delimiters may count.
        if matches!(token, Token::Data) && self.builder.would_move_for_text(context.grammar) {
            length = self.inputs.rest().chars().next().map_or(0, char::len_utf8);
        }
        self.pass(length, &token, context.grammar);
        self.take(token, length, &mode, context).and_then(|()| self.charge()).map_err(|error| {
            match error.location() {
                Some(_) => error,
                None => self.inputs.locate(error, self.at),
            }
        })
    }

    #[inline]
    fn token(
        &mut self,
        mode: &Mode<'_>,
        context: &mut Context<'_>,
    ) -> Result<(Token, usize), Error> {
        if self.is_statement && mode.markup && !mode.is_at_record_start {
            self.inputs.need(context.source, statement::REACH);
            self.written.clear();
            if let Some(token) = statement::token(self.inputs.rest(), mode, context.grammar) {
                return Ok(token);
            }
        }
        self.inputs.scan(context.source, |text| lexer::token(text, mode, &mut self.written))
    }

    /// Moves past a token, and reports what is wrong with its characters.
    #[inline]
    fn pass(&mut self, length: usize, token: &Token, grammar: &Grammar) {
        let text = &self.inputs.rest()[..length];
        if let Some((_, stray)) =
            grammar.declaration.characters.first_stray(text).filter(|_| self.inputs.is_in_file())
        {
            let error = Error::invalid(format!(
                "the character U+{:04X} is not in the document's character set",
                u32::from(stray)
            ));
            let help = "check the encoding, or use an entity, or an SGML declaration that has it";
            self.builder.report(Problem::invalid(error.with_help(help), Repair::Kept));
        }
        let ends_line =
            text.ends_with('\n') && !matches!(token, Token::StartTag(..) | Token::EndTag(..));
        self.inputs.set_at_record_start(
            ends_line || matches!(token, Token::BeforeRecordStart | Token::Function(RECORD_START)),
        );
        self.inputs.advance(length);
        while let Some(error) = self.inputs.take_repair() {
            self.builder.report(Problem::warning(error, Repair::Kept));
        }
    }

    #[inline]
    fn charge(&mut self) -> Result<(), Error> {
        match self.builder.take_supplied() {
            0 => Ok(()),
            bytes => self.inputs.expansion().charge(bytes),
        }
    }

    #[inline]
    fn take(
        &mut self,
        token: Token,
        length: usize,
        mode: &Mode<'_>,
        context: &mut Context<'_>,
    ) -> Result<(), Error> {
        let (grammar, text) = (context.grammar, &self.inputs.text_from(self.at)[..length]);
        match token {
            Token::Data => self.builder.data(grammar, text)?,
            Token::RecordStart if mode.is_mixed => self.builder.record_start(grammar)?,
            Token::RecordEnd | Token::Function(RECORD_END) if mode.is_mixed => {
                self.builder.record_end(grammar)?
            }
            Token::Function(blank @ (' ' | '\t')) if mode.is_mixed => {
                self.builder.data(grammar, blank.encode_utf8(&mut [0; 4]))?
            }
            Token::Space
            | Token::RecordStart
            | Token::BeforeRecordStart
            | Token::RecordEnd
            | Token::Function(_) => {}
            Token::Character(c) => {
                self.builder.data(grammar, as_data(c).encode_utf8(&mut [0; 4]))?
            }
            Token::StartTag(name, Close::Empty) => self.empty_tag(name, context)?,
            Token::StartTag(name, close) => self.start_tag(name, close, context)?,
            Token::EndTag(name, _) if name.is_empty() => {
                self.builder.nameless_end_tag(grammar, false)
            }
            Token::EndTag(name, close) => {
                shortened(close, grammar)
                    .into_iter()
                    .for_each(|problem| self.builder.report(problem));
                self.builder.end_tag(grammar, grammar.id(&text[name.clone()]), &text[name]);
            }
            Token::NullEndTag => self.builder.nameless_end_tag(grammar, true),
            Token::Entity(name) => {
                let (name, written) = (text[name].to_owned(), text.to_owned());
                self.reference(&name, &written, mode, context)?;
            }
            Token::Mistake(error) => {
                let mut kept = String::new();
                self.builder.report(Problem::kept_as_text(error, text, &mut kept));
                self.builder.data(grammar, &kept)?;
            }
            Token::ShortReference(delimiter) => {
                self.short_reference(delimiter, length, mode, context)?
            }
            Token::Aside => self.builder.markup(),
            Token::Declaration(keyword) => {
                self.declaration(&text[keyword].to_ascii_uppercase(), context)?
            }
            Token::SectionStart => {
                self.builder.markup();
                let status = open_section(&mut self.inputs, context.source, context.scope)?;
                self.sections.open(status, &self.inputs, self.at)?;
            }
            Token::SectionEnd => {
                self.builder.markup();
                self.sections.close().into_iter().for_each(|problem| self.builder.report(problem));
            }
            Token::EndOfEntity if self.inputs.leave() => {
                self.forget_place();
                if !mode.markup && (mode.end_tags || mode.section_end) {
                    let error = Error::invalid(
                        "an entity ends inside `CDATA` or `RCDATA` that began in it",
                    );
                    self.builder.report(Problem::invalid(error, Repair::Kept));
                }
            }
            Token::EndOfEntity => {
                self.sections.finish().and_then(|()| self.builder.finish(grammar))?
            }
        }
        Ok(())
    }

    #[inline]
    fn start_tag(
        &mut self,
        name: Range<usize>,
        close: Close,
        context: &mut Context<'_>,
    ) -> Result<(), Error> {
        let (grammar, name) = (context.grammar, &self.inputs.text_from(self.at)[name]);
        self.inputs.bound(Limit::NameSize).check(name.len())?;
        let id =
            if name.is_empty() { self.builder.structure().current() } else { grammar.id(name) };
        let Some(id) = id else {
            let name = name.to_owned();
            let is_leaf = !strays::has_end_tag(
                &name,
                &mut self.inputs,
                context.source,
                &grammar.declaration.naming,
            );
            return self.builder.stray_start_tag(
                grammar,
                Stray { name, is_leaf },
                close == Close::Slash,
            );
        };
        let tag = Tag {
            element: &grammar[id],
            at: self.at,
            written: &self.written,
            scope: context.scope,
        };
        let problems = Vec::from_iter(shortened(close, grammar));
        self.sections.note_start_tag(&self.inputs);
        self.builder.start_tag(
            grammar,
            (id, &tag),
            &mut self.inputs,
            close == Close::Slash,
            problems,
        )
    }

    #[cold]
    fn empty_tag(&mut self, name: Range<usize>, context: &mut Context<'_>) -> Result<(), Error> {
        self.start_tag(name.clone(), Close::Bracket, context)?;
        let (grammar, name) = (context.grammar, &self.inputs.text_from(self.at)[name]);
        let error = Error::syntax("this tag ends in `/>`, which is XML's and not SGML's");
        let error = error.with_help("leave the element out, or write both its tags");
        self.builder.report(Problem::mendable(error, Repair::Ended));
        self.builder.end_tag(grammar, grammar.id(name), name);
        Ok(())
    }

    fn short_reference(
        &mut self,
        delimiter: ShortReference,
        length: usize,
        mode: &Mode<'_>,
        context: &mut Context<'_>,
    ) -> Result<(), Error> {
        let (grammar, text) = (context.grammar, &self.inputs.text_from(self.at)[..length]);
        if let Some(name) = mode.map.and_then(|map| map.entity(delimiter)) {
            let written = text.to_owned();
            return self.reference(name, &written, mode, context);
        }
        if mode.is_at_record_start && mode.is_mixed {
            self.builder.record_start(grammar)?;
        }
        let text = if mode.is_mixed { text } else { &text[space_length(text)..] };
        let data = text.trim_end_matches(['\n', RECORD_END]);
        if !data.is_empty() {
            self.builder.data(grammar, data)?;
        }
        if data.len() < text.len() { self.builder.record_end(grammar) } else { Ok(()) }
    }

    fn reference(
        &mut self,
        name: &str,
        written: &str,
        mode: &Mode<'_>,
        context: &mut Context<'_>,
    ) -> Result<(), Error> {
        let grammar = context.grammar;
        match context.scope.general(name) {
            Some(Value::Data(text) | Value::Specific { text, .. }) => {
                self.inputs.expansion().charge(text.len())?;
                self.builder.data(grammar, text)
            }
            Some(Value::Text(text)) => self
                .inputs
                .enter_text(format!("&{name}"), text, self.at)
                .map(|()| self.forget_place()),
            Some(Value::File(id)) => {
                let found = self.inputs.find(id, Named::Entity(name))?;
                self.inputs
                    .enter_file(format!("&{name}"), found, self.at)
                    .map(|()| self.forget_place())
            }
            Some(Value::Instruction) => {
                if !mode.markup {
                    let error = Error::invalid(format!(
                        "the entity `{name}` is an instruction, which `RCDATA` cannot hold"
                    ));
                    self.builder.report(Problem::invalid(error, Repair::Dropped));
                }
                self.builder.markup();
                Ok(())
            }
            Some(Value::Unparsed(..)) => {
                let error = Error::invalid(format!(
                    "the entity `{name}` is a file of data, which text cannot hold"
                ));
                let error = error.with_help("name it in an ENTITY attribute instead");
                self.builder.report(Problem::warning(error, Repair::Dropped));
                self.builder.data(grammar, "")
            }
            None => {
                let (mut text, reference) =
                    (String::new(), written.trim_end_matches(['\n', RECORD_END]));
                self.builder.report(Problem::undeclared_entity(name, reference, &mut text));
                self.builder.data(grammar, &text)?;
                if reference.len() < written.len() {
                    self.builder.record_end(grammar)
                } else {
                    Ok(())
                }
            }
        }
    }

    /// An entity has opened or ended, so the last token's offset means nothing.
    fn forget_place(&mut self) {
        self.at = self.inputs.position();
    }

    /// Only `USEMAP` can stand in a document's content.
    fn declaration(&mut self, keyword: &str, context: &mut Context<'_>) -> Result<(), Error> {
        if keyword != "USEMAP" {
            return Err(misplaced_declaration(keyword));
        }
        let (mut parameters, _) =
            Parameters::read(&mut self.inputs, context.source, context.scope, &[">"])?;
        let name = map_name(&mut parameters).and_then(|name| parameters.finish().map(|()| name));
        let name = name.map_err(|fault| self.inputs.locate(fault.error, fault.offset))?;
        let map = context.grammar.maps.number(&context.grammar.fold(&name));
        if map.is_none() && name != Maps::EMPTY {
            let error =
                Error::invalid(format!("the DTD has no map of short references named `{name}`"));
            self.builder.report(Problem::invalid(error, Repair::Dropped));
        } else {
            self.builder.use_map(map);
        }
        self.builder.markup();
        Ok(())
    }
}

/// The problem with a tag that does not end in `>`, if it has to.
#[inline]
fn shortened(close: Close, grammar: &Grammar) -> Option<Problem> {
    let error = || Error::invalid("this tag lacks its `>`, which `SHORTTAG NO` requires");
    (close != Close::Bracket && !grammar.declaration.shortens_tags)
        .then(|| Problem::invalid(error(), Repair::Kept))
}
