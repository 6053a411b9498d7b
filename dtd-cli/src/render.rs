//! Diagnostics for people: on standard error, in colour where that is wanted.

use std::io::Write;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use dtd_core::Error;
use dtd_core::internal::wording::{is_unprintable, printable};

const WIDEST_LINE: usize = 100_000;

pub fn error(error: &Error) {
    print(Level::ERROR, error);
}

pub fn warning(warning: &Error) {
    print(Level::WARNING, warning);
}

fn print(level: Level<'_>, error: &Error) {
    let mut group = Group::with_title(level.primary_title(error.message()));
    if let Some(location) = error.location() {
        let (before, after) = location.source_line();
        // A snippet counts the column itself, so a line that was cut is padded back out.
        let cut = (location.column() - 1).saturating_sub(before.chars().count());
        if cut > WIDEST_LINE {
            group = group.element(Origin::path(location.to_string()));
        } else {
            let before = " ".repeat(cut) + &before;
            let marked =
                AnnotationKind::Primary.span(before.len()..before.len() + marked_length(&after));
            let file = location.file().map(path);
            let source = Snippet::source(before + &after).path(file).line_start(location.line());
            group = group.element(source.annotation(marked));
        }
    } else if let Some(file) = error.file() {
        group = group.element(Origin::path(path(file)));
    }
    let notes = error
        .path()
        .map(|path| format!("in {}", printable(path)))
        .into_iter()
        .chain(error.notes().map(str::to_owned));
    group = group.elements(notes.map(|note| Level::NOTE.message(note)));
    group = group.elements(error.help().map(|help| Level::HELP.message(help)));
    // With standard error gone, the exit status is the only way left to tell.
    let _unreportable = writeln!(anstream::stderr(), "{}\n", Renderer::styled().render(&[group]));
}

/// A note or a summary, on standard error.
#[cfg(feature = "convert")]
pub fn line(text: &str) {
    let _unreportable = writeln!(anstream::stderr(), "{}", printable(text));
}

/// The tag or word that `text` begins with.
fn marked_length(text: &str) -> usize {
    let rest = text.trim_start_matches(['<', '/', '!', '&', '%', '#']);
    text.len() - rest.len() + dtd_core::internal::text::chars::name_token_length(rest)
}

/// A file's name, which must not be able to steer the terminal.
pub fn path(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

/// One line of JSON. serde_json escapes only the control characters that JSON requires it to.
pub fn json(value: &serde_json::Value) -> String {
    let mut line = String::new();
    for c in value.to_string().chars() {
        if is_unprintable(c) {
            line.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            line.push(c);
        }
    }
    line
}

/// "1 error", "2 errors".
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
