//! A DTD's comment as a summary and paragraphs.

const LONGEST_SUMMARY: usize = 300;
const SHORTEST_RULE: usize = 4;

/// Words, in paragraphs.
pub(super) struct Prose<'a> {
    /// The first sentence, if that is fit to stand in an index.
    pub summary: Vec<&'a str>,
    /// All the rest.
    pub paragraphs: Vec<Vec<&'a str>>,
}

impl<'a> Prose<'a> {
    pub fn of(comment: &'a str) -> Self {
        let mut paragraphs = paragraphs(comment);
        // A heading in capitals only spells the element's name out.
        let is_heading =
            |words: &Vec<&str>| !words.iter().any(|word| word.contains(char::is_lowercase));
        let first = usize::from(paragraphs.len() > 1 && is_heading(&paragraphs[0]));
        let summary = match paragraphs.get_mut(first) {
            Some(words) => words.drain(..summary_length(words)).collect(),
            None => Vec::new(),
        };
        Self { summary, paragraphs }
    }
}

/// A paragraph ends at a blank line or a rule, after a line in capitals that begins it, and before
/// an item of a list or the line that announces an address.
fn paragraphs(comment: &str) -> Vec<Vec<&str>> {
    let mut paragraphs: Vec<Vec<&str>> = Vec::new();
    let mut is_open = false;
    for line in comment.lines() {
        let words = Vec::from_iter(line.split_whitespace().filter(|word| !is_rule(word)));
        let goes_on = is_open
            && words.first().is_some_and(|first| !is_bullet(first))
            && words.last() != Some(&"at:");
        is_open = !words.is_empty() && (goes_on || line.contains(char::is_lowercase));
        match paragraphs.last_mut() {
            Some(last) if goes_on => last.extend(words),
            _ => paragraphs.extend((!words.is_empty()).then_some(words)),
        }
    }
    paragraphs
}

fn is_rule(word: &str) -> bool {
    word.len() >= SHORTEST_RULE
        && word.bytes().all(|byte| byte == word.as_bytes()[0] && byte.is_ascii_punctuation())
}

fn is_bullet(word: &str) -> bool {
    let is_number =
        word.strip_suffix(['.', ')']).is_some_and(|digits| digits.parse::<u8>().is_ok());
    is_number || matches!(word, "-" | "*" | "•")
}

/// How many of a paragraph's `words` are its first sentence. None are, if that is long or an address.
fn summary_length(words: &[&str]) -> usize {
    // "e.g." ends no sentence.
    let ends_sentence = |word: &&str| word.ends_with('.') && word.matches('.').count() == 1;
    let sentence =
        &words[..words.iter().position(ends_sentence).map_or(words.len(), |last| last + 1)];
    let length: usize = sentence.iter().map(|word| word.len() + 1).sum();
    if length > LONGEST_SUMMARY || sentence.iter().any(|word| word.contains("://")) {
        0
    } else {
        sentence.len()
    }
}
