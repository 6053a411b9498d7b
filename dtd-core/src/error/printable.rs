//! Text from the input or a file name, made safe to show.

use std::borrow::Cow;

/// Whether `c` could steer a terminal, end a line, or change the direction of the text around it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` with each [unprintable](is_unprintable) character as a Rust escape.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_unprintable(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown.into()
}

/// `text` as one printable line. The input chooses the length of a name, and a program may keep
/// many errors, so the middle of a very long line is left out.
pub(super) fn one_line(text: String) -> String {
    const KEPT_AT_EACH_END: usize = 1000;
    if text.len() <= KEPT_AT_EACH_END && !text.contains(is_unprintable) {
        return text;
    }
    let head_end = text.char_indices().nth(KEPT_AT_EACH_END);
    match head_end.zip(text.char_indices().nth_back(KEPT_AT_EACH_END)) {
        Some(((head, _), (tail, _))) if head < tail => {
            format!("{}…{}", printable(&text[..head]), printable(&text[tail..]))
        }
        _ => printable(&text).into_owned(),
    }
}
