//! Wording that messages share: near names, lists of alternatives, quoted input and wrapping.

/// Bounds the work for one message, so that many errors still take linear time.
const MOST_CANDIDATES: usize = 5000;
const LONGEST_NAME: usize = 64;
const MOST_LISTED: usize = 12;

/// "did you mean `x`?", if one of the candidates is close to `name`.
pub fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    let folded = name.to_lowercase();
    let tolerance = ((folded.chars().count() + 1) / 4).min(3);
    let (_, nearest) = candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter(|&candidate| candidate != name && candidate.len().abs_diff(name.len()) <= 3)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()?;
    Some(format!("did you mean `{nearest}`?"))
}

/// "a, b or c", cut short if there are many.
pub fn alternatives(mut items: impl Iterator<Item = String>) -> String {
    let mut listed: Vec<String> = items.by_ref().take(MOST_LISTED).collect();
    // Every caller's iterator knows its length, so the rest need not be formatted.
    match items.size_hint().0 {
        0 | 1 => listed.extend(items),
        more => listed.push(format!("one of {more} more")),
    }
    match listed.pop() {
        None => "nothing".to_owned(),
        Some(only) if listed.is_empty() => only,
        Some(last) => format!("{} or {last}", listed.join(", ")),
    }
}

/// Input in quotes, escaped and cut to a length that fits a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_NAME) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// Names what `rest` begins with, for "found …".
pub fn found(rest: &str) -> String {
    let word = &rest[..crate::text::chars::name_token_length(rest)];
    match rest.chars().next() {
        None => "the end of the input".to_owned(),
        Some(' ' | '\t' | '\n' | '\r') => "white space".to_owned(),
        Some(_) if !word.is_empty() && word.len() <= LONGEST_NAME => format!("`{word}`"),
        Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
        Some(c) => format!("{c:?} (U+{:04X})", u32::from(c)),
    }
}

/// `words` in lines of about `width`.
pub fn wrapped<'a>(words: impl IntoIterator<Item = &'a str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() < width) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
