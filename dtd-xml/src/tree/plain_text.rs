//! Text for a person or a search index.

use crate::schema::Holds;
use crate::v1::{Part, Parts};

/// The words of `parts`. Those are siblings, which a space sets apart unless they `may_be_text`.
pub(super) fn plain_text(mut parts: Parts<'_>, may_be_text: bool) -> String {
    let (mut words, mut owes_space) = (String::new(), false);
    // Each part with whether a space comes before it, last first.
    let mut pending = Vec::new();
    let mut are_apart = !may_be_text;
    loop {
        let siblings = parts.content.drain(..).enumerate().rev();
        pending.extend(siblings.map(|(place, part)| (part, are_apart && place > 0)));
        let Some((part, is_apart)) = pending.pop() else { return words };
        owes_space |= is_apart;
        match part {
            Part::Element(element) => {
                parts.attributes.clear();
                element.object.fields(&mut parts);
                are_apart = element.rules().holds == Holds::Children;
            }
            Part::Text(text) => {
                for (place, word) in text.to_cow().split([' ', '\t', '\n', '\r']).enumerate() {
                    owes_space |= place > 0;
                    if !word.is_empty() {
                        let needs_space = std::mem::take(&mut owes_space) && !words.is_empty();
                        words.extend([if needs_space { " " } else { "" }, word]);
                    }
                }
            }
        }
    }
}
