//! What a comment's own text tells about its purpose.

use std::cell::OnceCell;

/// How many words at the start of a comment can say what it is about.
const OPENING: usize = 12;
/// The most words that a title has.
const LONGEST_TITLE: usize = 6;
/// Longer names are not looked for, as one name can be held against many comments.
const LONGEST_NAME: usize = 100;

const ARTICLES: &[&str] = &["a", "an", "the", "this", "each"];
/// What follows a name that is a comment's subject.
const PREDICATES: &[&str] = &["element", "tag", "entity", "is", "contains", "holds", "-", ":"];
/// What a title calls a part of a DTD.
const SECTION_WORDS: &[&str] = &["elements", "entities", "declarations", "definitions", "module"];
const HEADER_WORDS: &[&str] = &["dtd", "doctype", "copyright", "licence", "license", "licensed"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Text,
    /// Text that a rule sets off, as in `==== Lists ====`.
    Banner,
    /// No text at all.
    Rule,
    /// A commented-out declaration.
    Disabled,
    /// A note for a tool or a maintainer.
    Aside,
}

pub(super) fn kind(text: &str) -> Kind {
    let text = text.trim_ascii();
    if !text.contains(char::is_alphanumeric) {
        Kind::Rule
    } else if is_declaration(text) {
        Kind::Disabled
    } else if is_aside(text) {
        Kind::Aside
    } else if is_rule(text.bytes()) || is_rule(text.bytes().rev()) {
        Kind::Banner
    } else {
        Kind::Text
    }
}

fn is_declaration(text: &str) -> bool {
    let keyword = text.trim_start_matches(['<', '!']);
    let has_keyword = ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"].map(|k| keyword.starts_with(k));
    has_keyword.contains(&true) && (keyword.len() < text.len() || text.contains(['(', '#', '"']))
}

fn is_aside(text: &str) -> bool {
    let is_date = |word: &str| word.split(['-', '/']).filter(|part| is_number(part)).count() == 3;
    let is_file_name = |word: &str| word.trim_end_matches('.').contains('.');
    match Vec::from_iter(text.split_ascii_whitespace().take(4))[..] {
        [first, ..] if ["@", "$Id", "TODO", "FIXME"].iter().any(|m| first.starts_with(m)) => true,
        ["start" | "Start" | "end" | "End", "of", name] => is_file_name(name),
        [first, second, ..] => (is_date(first) || is_date(second)) && !text.contains('\n'),
        _ => false,
    }
}

fn is_number(text: &str) -> bool {
    text.trim_end_matches([':', ',']).parse::<u16>().is_ok()
}

/// Whether `bytes` begin with four of one punctuation mark, which an ellipsis does not.
fn is_rule(mut bytes: impl Iterator<Item = u8>) -> bool {
    let mark = bytes.next().filter(u8::is_ascii_punctuation);
    mark.is_some() && (0..3).all(|_| bytes.next() == mark)
}

/// A comment's text.
pub(super) struct Wording {
    text: String,
    opening: OnceCell<Vec<String>>,
}

impl Wording {
    pub fn new(text: String) -> Self {
        Self { text, opening: OnceCell::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn push_line(&mut self, line: &str) {
        self.text.extend(["\n", line]);
        self.opening.take();
    }

    /// Its first words, in lower case.
    fn opening(&self) -> &[String] {
        self.opening
            .get_or_init(|| words(&self.text).take(OPENING).map(str::to_lowercase).collect())
    }

    /// Whether its opening has `name` in any case, punctuation or inflection: "Page lists" has `pageList`.
    pub fn mentions(&self, name: &str) -> bool {
        self.position_of(name).is_some()
    }

    /// Whether it mentions `name` in its first three words.
    pub fn opens_with(&self, name: &str) -> bool {
        self.position_of(name).is_some_and(|position| position < 3)
    }

    /// Whether it mentions `name` in its first two words.
    pub fn leads_with(&self, name: &str) -> bool {
        self.position_of(name).is_some_and(|position| position < 2)
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        if name.len() > LONGEST_NAME {
            return None;
        }
        let local_name = name.rsplit_once(':').map_or(name, |(_, local)| local);
        let name = String::from_iter(words(local_name)).to_lowercase();
        (usize::from(self.has_article())..self.opening().len()).find(|&position| {
            let mut rest = name.as_str();
            for word in &self.opening()[position..] {
                if matches!(word.strip_prefix(rest), Some("" | "s" | "es" | "ing")) {
                    return true;
                }
                let Some(shorter) = rest.strip_prefix(word) else { break };
                rest = shorter;
            }
            false
        })
    }

    /// The name that it plainly sets out to describe: "The x element", "x: …" or "`<x>` …".
    pub fn subject(&self) -> Option<&str> {
        let mut tokens = self.text.split_whitespace().skip(usize::from(self.has_article()));
        let token = tokens.next()?;
        let is_marked = token.starts_with(['<', '\'', '"', '`', '%']) || token.ends_with(':');
        (is_marked || tokens.next().is_some_and(|next| PREDICATES.contains(&next)))
            .then(|| token.trim_matches(|c: char| !c.is_alphanumeric()))
    }

    /// Whether it begins like "The x attribute", "x attribute:" or "Attributes".
    pub fn is_about_attributes(&self) -> bool {
        let token = |index| self.text.split_whitespace().nth(index);
        let noun = token(if self.has_article() { 2 } else { 0 }).and_then(|t| words(t).next());
        noun.is_some_and(|noun| is_among(noun, &["attribute", "attributes"]))
            || token(1) == Some("attribute:")
    }

    /// Whether it is a few words, and no sentence.
    pub fn is_title(&self) -> bool {
        self.opening().len() <= LONGEST_TITLE && !self.has_article() && !self.has_full_stop()
    }

    pub fn has_full_stop(&self) -> bool {
        let ends_sentence = |token: &str| {
            token.trim_end_matches(')').ends_with(['.', '。']) && words(token).next().is_some()
        };
        self.text.split_whitespace().any(ends_sentence)
    }

    /// Whether it is a title such as "Inline elements".
    pub fn is_section_title(&self) -> bool {
        self.is_title() && self.opening().iter().any(|word| is_among(word, SECTION_WORDS))
    }

    /// Whether it is a title such as "Lists".
    pub fn is_plural_title(&self) -> bool {
        let is_plural = |word: &String| word.ends_with('s') && !word.ends_with("ss");
        self.is_title() && self.opening().last().is_some_and(is_plural)
    }

    /// Whether it begins like "The following".
    pub fn looks_ahead(&self) -> bool {
        self.opening().iter().take(2).any(|word| word == "following")
    }

    /// Whether it opens with words that a file's header uses.
    pub fn opens_like_header(&self) -> bool {
        self.opening().iter().any(|word| is_among(word, HEADER_WORDS))
            || self.mentions("document type definition")
    }

    /// Whether it has anywhere what a file's header has.
    pub fn has_header_words(&self) -> bool {
        ["©", "Author:", "Version:"].iter().any(|mark| self.text.contains(mark))
            || words(&self.text).any(|word| is_among(word, HEADER_WORDS))
    }

    pub fn speaks_of_entity(&self) -> bool {
        self.text.trim_start().starts_with('%') || self.mentions("entity")
    }

    pub fn quotes_element_declaration(&self) -> bool {
        self.text.contains("<!ELEMENT")
    }

    fn has_article(&self) -> bool {
        self.text.split_whitespace().next().is_some_and(|word| is_among(word, ARTICLES))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|listed| listed.eq_ignore_ascii_case(word))
}
