//! The parameters of one declaration, with its entities expanded and without its comments.

use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use dtd_core::Error;
use dtd_core::internal::files::Named;
use dtd_core::internal::text::Fault;
use dtd_core::internal::wording::{found, quoted};

use crate::grammar::{Scope, Value};
use crate::text::reference::{self, Reference};
use crate::text::{Inputs, Scanned, Snag, markup, space_length};

/// A fault's offset is in the text that the declaration begins in.
pub(crate) type Parsed<T> = Result<T, Fault>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Name characters, perhaps after a `#`.
    Word,
    /// Its text is what stands between the quotes.
    Literal,
    Punctuation,
}

pub(crate) struct Parameter {
    pub kind: Kind,
    pub text: String,
    pub follows_space: bool,
    /// Where it is or, if an entity brought it, where the reference is.
    pub at: usize,
    /// The outermost such entity.
    pub entity: Option<Arc<str>>,
}

pub(crate) struct Parameters {
    all: Vec<Parameter>,
    next: usize,
    /// Where the delimiter that ends them is.
    end: usize,
    /// The first comment among them.
    pub comment: Option<String>,
}

enum Lexeme {
    Space,
    Comment(String),
    Reference(String),
    Parameter(Kind, String),
    EndOfEntity,
}

/// Reading.
impl Parameters {
    /// Reads up to one of the `closers`, and gives that too.
    pub fn read(
        inputs: &mut Inputs,
        source: &mut dyn Read,
        scope: Scope<'_>,
        closers: &[&'static str],
    ) -> Result<(Self, &'static str), Error> {
        let (depth, start) = (inputs.depth(), inputs.position());
        let mut parameters = Self { all: Vec::new(), next: 0, end: start, comment: None };
        let (mut at, mut entity, mut follows_space) = (start, None, false);
        loop {
            let (here, is_outermost) = (inputs.position(), inputs.depth() == depth);
            if is_outermost {
                (at, entity) = (here, None);
            }
            let (lexeme, length) = inputs.scan(source, |text| lex(text, scope))?;
            inputs.advance(length);
            let is_parameter = matches!(lexeme, Lexeme::Parameter(..));
            match lexeme {
                Lexeme::Space => {}
                Lexeme::Comment(text) => _ = parameters.comment.get_or_insert(text),
                Lexeme::Reference(name) => {
                    enter_parameter(inputs, scope, &name, here)?;
                    entity.get_or_insert_with(|| Arc::from(name));
                }
                Lexeme::EndOfEntity if is_outermost => {
                    let error = Error::syntax("this declaration is never closed");
                    return Err(
                        inputs.locate(error.with_help(format!("add `{}`", closers[0])), start)
                    );
                }
                Lexeme::EndOfEntity => _ = inputs.leave(),
                Lexeme::Parameter(kind, text) => {
                    let closer = closers.iter().find(|&&closer| closer == text);
                    if let Some(closer) =
                        closer.filter(|_| is_outermost && kind == Kind::Punctuation)
                    {
                        return Ok((Self { end: at, ..parameters }, closer));
                    }
                    let charged = inputs.expansion().charge_tokens(1);
                    charged.map_err(|error| inputs.locate(error, here))?;
                    parameters.all.push(Parameter {
                        kind,
                        text,
                        follows_space,
                        at,
                        entity: entity.clone(),
                    });
                }
            }
            follows_space = !is_parameter;
        }
    }
}

fn lex(text: &str, scope: Scope<'_>) -> Scanned<Lexeme> {
    let naming = &scope.declaration().naming;
    let word = |length: usize| (Lexeme::Parameter(Kind::Word, text[..length].to_owned()), length);
    if text.starts_with('%')
        && let Some((Reference::Entity(name), length)) = reference::parse(text, scope.declaration())
    {
        return Ok((Lexeme::Reference(name.to_owned()), length));
    }
    Ok(match text.as_bytes() {
        [] => (Lexeme::EndOfEntity, 0),
        [b'-', b'-', ..] => {
            markup::comment(text).map(|(it, length)| (Lexeme::Comment(it.trim().into()), length))?
        }
        [b'"' | b'\'', ..] => markup::literal(text)
            .map(|(it, length)| (Lexeme::Parameter(Kind::Literal, it.into()), length))?,
        [b'#', ..] => word(1 + naming.token(&text[1..]).len()),
        _ if space_length(text) > 0 => (Lexeme::Space, space_length(text)),
        _ if !naming.token(text).is_empty() => word(naming.token(text).len()),
        [b'-', ..] => word(1),
        [first, ..] if b"()[]|,&?*+%=>".contains(first) => {
            (Lexeme::Parameter(Kind::Punctuation, text[..1].to_owned()), 1)
        }
        [first, ..] => {
            let help = match first {
                b'<' => "the declaration before this one lacks its closing `>`",
                _ => {
                    "if it belongs to a name, name the SGML declaration that allows it, with `sgml_declaration` (`--declaration`)"
                }
            };
            let character = &text[..text.chars().next().map_or(0, char::len_utf8)];
            let error = Error::syntax(format!("found {} in a declaration", found(character)));
            return Err(Snag::At(0, error.with_help(help)));
        }
    })
}

/// Goes on in the parameter entity that the reference at `at` names.
pub(super) fn enter_parameter(
    inputs: &mut Inputs,
    scope: Scope<'_>,
    name: &str,
    at: usize,
) -> Result<(), Error> {
    let reference = format!("%{name}");
    let entered = scope.parameter(name).and_then(|value| match value {
        Value::Text(text) => inputs.enter_text(reference, text, at),
        Value::File(id) => {
            let found = inputs.find(id, Named::Entity(&reference))?;
            inputs.enter_file(reference, found, at)
        }
        _ => Ok(()),
    });
    entered.map_err(|error| inputs.locate(error, at))
}

/// Taking them in turn.
impl Parameters {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// How many have been taken.
    pub fn taken(&self) -> usize {
        self.next
    }

    /// The bytes in those that have not, and in the comment.
    pub fn size_of_rest(&self) -> usize {
        let texts = self.all.iter().skip(self.next).map(|parameter| &parameter.text);
        texts.chain(&self.comment).map(String::len).sum()
    }

    pub fn peek(&self) -> Option<&Parameter> {
        self.all.get(self.next)
    }

    pub fn skip(&mut self) {
        self.next += 1;
    }

    pub fn skip_rest(&mut self) {
        self.next = self.all.len();
    }

    /// Whether this keyword or punctuation comes next.
    pub fn is_at(&self, word: &str) -> bool {
        self.peek().is_some_and(|it| it.kind != Kind::Literal && it.text.eq_ignore_ascii_case(word))
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.is_at(word).then(|| self.skip()).is_some()
    }

    pub fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// Takes one of `words`, and gives its place among them.
    pub fn one_of(&mut self, words: &[&str]) -> Option<usize> {
        words.iter().position(|word| self.eat(word))
    }

    pub fn skip_past(&mut self, word: &str) -> Parsed<()> {
        while self.peek().is_some() && !self.is_at(word) {
            self.skip();
        }
        self.expect(word)
    }

    pub fn take(&mut self, kind: Kind) -> Option<String> {
        let is_reserved = |it: &Parameter| it.kind == Kind::Word && it.text.starts_with('#');
        let text = self.peek().filter(|it| it.kind == kind && !is_reserved(it))?.text.clone();
        self.skip();
        Some(text)
    }

    pub fn word(&mut self, what: &str) -> Parsed<String> {
        self.take(Kind::Word).ok_or_else(|| self.expected(what))
    }

    pub fn literal(&mut self, what: &str) -> Parsed<String> {
        self.take(Kind::Literal).ok_or_else(|| self.expected(&format!("{what} in quotes")))
    }

    pub fn number(&mut self) -> Option<u32> {
        let number = self.peek().filter(|it| it.kind == Kind::Word)?.text.parse().ok()?;
        self.skip();
        Some(number)
    }

    /// One word, or a group of them with any connectors.
    pub fn words(&mut self, what: &str) -> Parsed<Vec<String>> {
        if !self.eat("(") {
            return Ok(vec![self.word(what)?]);
        }
        let mut words = vec![self.word(what)?];
        while self.one_of(&["|", ",", "&"]).is_some() {
            words.push(self.word(what)?);
        }
        self.expect(")").map(|()| words)
    }

    /// The entity that has brought those in `range`, and no others.
    pub fn entity_of(&self, range: Range<usize>) -> Option<Arc<str>> {
        let first = self.all.get(range.start)?;
        let is_of_it = |index: usize| self.all.get(index).is_some_and(|it| it.at == first.at);
        let is_exact = is_of_it(range.end - 1)
            && !is_of_it(range.end)
            && !is_of_it(range.start.wrapping_sub(1));
        first.entity.clone().filter(|_| is_exact)
    }

    /// Where the next one is.
    pub fn position(&self) -> usize {
        self.peek().map_or(self.end, |next| next.at)
    }

    pub fn fault(&self, error: Error) -> Fault {
        let note = self
            .peek()
            .and_then(|next| next.entity.as_ref())
            .map(|it| format!("in the text of %{it};"));
        Fault { error: note.into_iter().fold(error, Error::with_note), offset: self.position() }
    }

    pub fn expected(&self, what: &str) -> Fault {
        let found = match self.peek() {
            None => "the end of the declaration".to_owned(),
            Some(Parameter { kind: Kind::Literal, text, .. }) => quoted(text),
            Some(Parameter { text, .. }) if text.starts_with('#') && text.len() < 16 => {
                format!("`{text}`")
            }
            Some(Parameter { text, .. }) => found(text),
        };
        self.fault(Error::syntax(format!("found {found}, expected {what}")))
    }

    /// Fails unless all have been taken.
    pub fn finish(&self) -> Parsed<()> {
        self.peek().map_or(Ok(()), |_| Err(self.expected("the end of the declaration")))
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.all.iter().try_for_each(|Parameter { kind, text, .. }| match kind {
            Kind::Literal if text.contains('"') => write!(f, "'{text}' "),
            Kind::Literal => write!(f, "\"{text}\" "),
            _ => write!(f, "{text} "),
        })
    }
}
