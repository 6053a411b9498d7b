//! Text, joined from its pieces.

use dtd_core::internal::limits::Limit;

use super::{Reader, TEXT};
use crate::Text;
use crate::read::events::Blame;

/// A longer text takes the scratch buffer with it, and is not copied.
const LONGEST_COPY: usize = 64 << 10;

/// All of a `(#PCDATA)` element's text. Its end is then the next token.
#[inline(never)]
pub fn text(reader: &mut Reader<'_>) -> Text {
    reader.plain_text().unwrap_or_else(|| any_text(reader))
}

#[inline(never)]
fn any_text(reader: &mut Reader<'_>) -> Text {
    reader.entity_code().unwrap_or_else(|| text_run(reader))
}

/// The text up to the next tag, however many references, sections and comments break it up.
#[inline(never)]
pub fn text_run(reader: &mut Reader<'_>) -> Text {
    if reader.peek() != TEXT {
        return Text::new();
    }
    reader.consume();
    let longest = reader.events().bound(Limit::TextSize).value();
    let Some((buffer, range)) =
        reader.events().whole_text().filter(|(_, range)| range.len() <= longest)
    else {
        return joined(reader);
    };
    let (length, text) = (range.len(), Text::of_range(buffer, range));
    reader.hold_text(length);
    text
}

fn joined(reader: &mut Reader<'_>) -> Text {
    let (mut joined, bound) =
        (std::mem::take(reader.scratch()), reader.events().bound(Limit::TextSize));
    joined.clear();
    loop {
        let (piece, room) = (reader.events().text(), bound.value() - joined.len());
        if piece.len() > room {
            // The same place, however the text was cut into pieces.
            let fitting = (0..=room).rfind(|&at| piece.is_char_boundary(at)).unwrap_or(0);
            reader.fail(bound.exceeded(), Blame::Text(fitting));
            return Text::new();
        }
        let before = joined.len();
        joined.push_str(piece);
        reader.events_mut().append_text(&mut joined, bound.value());
        reader.hold(joined.len() - before);
        if reader.peek() != TEXT {
            break;
        }
        reader.consume();
    }
    if joined.len() > LONGEST_COPY {
        return joined.into();
    }
    let text = joined.as_str().into();
    *reader.scratch() = joined;
    text
}
