//! The document character set: which characters may be written, and what their numbers are.

use dtd_core::internal::text::Codec;

#[derive(Debug, Default)]
pub(crate) struct Characters(Vec<Run>);

/// Numbers that follow each other.
#[derive(Debug)]
struct Run {
    first: u32,
    count: u32,
    /// The first one's code point. `None` for `UNUSED`: such a character can only be referred to.
    unicode: Option<u32>,
}

/// The registration numbers of the right halves of ISO 8859, each with its part.
const RIGHT_HALVES: [(u32, u8); 11] = [
    (100, 1),
    (101, 2),
    (109, 3),
    (110, 4),
    (144, 5),
    (127, 6),
    (126, 7),
    (138, 8),
    (148, 9),
    (157, 10),
    (203, 15),
];

impl Characters {
    pub(super) fn unicode() -> Self {
        let mut all = Self::default();
        let edges = [0, 9, 11, 13, 14, 32, 127, 160, 0xD800, 0xE000, 0x11_0000];
        for (index, pair) in edges.windows(2).enumerate() {
            all.describe("", pair[0], pair[1] - pair[0], (index % 2 == 1).then_some(pair[0]));
        }
        all
    }

    /// Adds `count` numbers from `first` on, for those of `base_set` from `base` on. A set that is no
    /// half of ISO 8859 is taken to agree with Unicode, as ASCII does.
    pub(super) fn describe(&mut self, base_set: &str, first: u32, count: u32, base: Option<u32>) {
        let registered = |(number, _): &(u32, u8)| base_set.contains(&format!("Number {number}//"));
        let part = RIGHT_HALVES.into_iter().find(registered).map(|(_, part)| part);
        let codec = part.and_then(|part| Codec::named(&format!("ISO-8859-{part}")));
        let Some((codec, base)) = codec.zip(base) else {
            return self.add(Run { first, count, unicode: base });
        };
        for step in 0..count.min(128) {
            let decoded = codec.decode(&[base.wrapping_add(step) as u8 | 0x80]);
            let unicode = decoded.chars().next().map(u32::from);
            self.add(Run { first: first.saturating_add(step), count: 1, unicode });
        }
    }

    fn add(&mut self, run: Run) {
        let goes_on = |last: &Run| {
            let after = |start: u32| start.checked_add(last.count);
            after(last.first) == Some(run.first) && last.unicode.map(after) == run.unicode.map(Some)
        };
        match self.0.last_mut() {
            Some(last) if goes_on(last) => last.count = last.count.saturating_add(run.count),
            _ => self.0.push(run),
        }
    }

    /// How long a search for a character can be.
    pub(super) fn range_count(&self) -> usize {
        self.0.len()
    }

    /// The character that `&#number;` stands for.
    pub fn numbered(&self, number: u32) -> Option<char> {
        let run = self.0.iter().find(|run| number.wrapping_sub(run.first) < run.count)?;
        let code = run.unicode.map_or(Some(number), |it| it.checked_add(number - run.first))?;
        char::from_u32(code).filter(|&c| c != '\0')
    }

    /// The number by which `c` can be referred to.
    pub fn number_of(&self, c: char) -> Option<u32> {
        let own = || (self.numbered(c.into()) == Some(c)).then_some(c.into());
        self.number_if_used(c).or_else(own)
    }

    fn number_if_used(&self, c: char) -> Option<u32> {
        self.0.iter().find_map(|run| {
            let step = u32::from(c).checked_sub(run.unicode?).filter(|&step| step < run.count)?;
            run.first.checked_add(step)
        })
    }

    /// The first character of `text` that may not be written as it is, with its offset.
    #[inline]
    pub fn first_stray(&self, text: &str) -> Option<(usize, char)> {
        if text.bytes().fold(0, u8::max) <= b'~' {
            return None;
        }
        text.char_indices().find(|&(_, c)| c > '~' && self.number_if_used(c).is_none())
    }
}
