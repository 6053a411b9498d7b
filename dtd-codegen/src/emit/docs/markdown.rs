//! Markdown in which whatever the DTD says stays text: never markup, HTML or a doctest.

use std::borrow::Cow;

use dtd_core::internal::wording::{is_unprintable, wrapped};
use proc_macro2::TokenStream;
use quote::quote;

const WIDTH: usize = 84;
/// A code span is cut at the first space after this many bytes.
const LONGEST_SPAN: usize = 56;

/// An item's docs.
#[derive(Default)]
pub(super) struct Markdown {
    lines: Vec<String>,
}

impl Markdown {
    /// Adds a paragraph of `words`, which are Markdown already. No word is ever broken.
    pub fn paragraph(mut self, words: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let words = Vec::from_iter(words);
        let lines = wrapped(words.iter().map(AsRef::as_ref), WIDTH);
        self.add_block(lines.into_iter().map(without_block_marker));
        self
    }

    /// Adds `code`, broken at its spaces.
    pub fn code_block(mut self, code: &str) -> Self {
        let code = shown(code);
        let fence = "`".repeat(3.max(longest_backtick_run(&code) + 1));
        let mut lines = wrapped(code.split(' '), WIDTH - "    ".len());
        lines.iter_mut().skip(1).for_each(|line| line.insert_str(0, "    "));
        self.add_block([format!("{fence}text")].into_iter().chain(lines).chain([fence]));
        self
    }

    fn add_block(&mut self, lines: impl Iterator<Item = String>) {
        let mut lines = lines.peekable();
        if lines.peek().is_some() && !self.lines.is_empty() {
            self.lines.push(String::new());
        }
        self.lines.extend(lines);
    }

    /// One attribute for all of it: each costs the compiler time.
    pub fn finish(self) -> TokenStream {
        line(&self.lines.join("\n "))
    }
}

/// Docs that are `markdown` as it stands.
pub(in crate::emit) fn line(markdown: &str) -> TokenStream {
    let text = format!(" {markdown}");
    quote!(#[doc = #text])
}

/// One word of prose as Markdown.
pub(super) fn escaped(word: &str) -> String {
    if word.contains("://") {
        return code_span(word);
    }
    let mut markdown = String::new();
    for c in shown(word).chars() {
        // Two hyphens would become a dash.
        let is_special = "\\`*_[]<>&~|#!$".contains(c) || (c == '-' && markdown.ends_with('-'));
        markdown.extend(is_special.then_some('\\'));
        markdown.push(c);
    }
    markdown
}

/// `text` as one code span.
pub(super) fn code_span(text: &str) -> String {
    let text = shown(text);
    match longest_backtick_run(&text) {
        0 => format!("`{text}`"),
        run => format!("{0} {text} {0}", "`".repeat(run + 1)),
    }
}

/// As [`code_span`], for only the start of a long text.
pub(super) fn short_span(text: &str) -> String {
    match text.match_indices(' ').find(|&(at, _)| at > LONGEST_SPAN) {
        Some((cut, _)) => code_span(&format!("{} …", &text[..cut])),
        None => code_span(text),
    }
}

/// Keeps a line that begins like a list item or a heading's underline from being one.
fn without_block_marker(mut line: String) -> String {
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    let markers: &[char] = if digits == 0 { &['-', '+', '=', ':'] } else { &['.', ')'] };
    if line[digits..].starts_with(markers) {
        line.insert(digits, '\\');
    }
    line
}

fn longest_backtick_run(text: &str) -> usize {
    if text.contains('`') { text.split(|c| c != '`').map(str::len).max().unwrap_or(0) } else { 0 }
}

/// Without what would end a comment's line, or change the direction or look of source code.
fn shown(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.into();
    }
    let is_invisible =
        |c: char| matches!(c, '\u{AD}' | '\u{200B}'..='\u{200D}' | '\u{2060}'..='\u{2065}');
    text.replace(|c: char| is_unprintable(c) || is_invisible(c), " ").into()
}
