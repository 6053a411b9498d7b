//! The names that files give their encodings.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

/// What a label names. Browsers, and so encoding_rs, read several labels as the Windows code page
/// that extends them; XML does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Charset {
    Ascii,
    Latin1,
    /// An ISO 8859 part that encoding_rs has only as this Windows code page.
    IsoPartOf(&'static Encoding),
    /// UTF-16 in either byte order.
    Utf16,
    Exactly(&'static Encoding),
}

/// A label that encoding_rs knows, then the names from IANA, Python, Java and Windows that it does
/// not. Those are without punctuation, and without IANA's prefix `cs`.
const ALIASES: [(&str, &[&str]); 18] = [
    ("ascii", &["usascii", "us", "646", "iso646us", "isoir6", "ansix341986", "ibm367", "cp367"]),
    ("iso-8859-13", &["latin7", "l7"]),
    ("iso-8859-14", &["latin8", "l8", "isoceltic", "isoir199"]),
    ("iso-8859-15", &["latin9", "latin0"]),
    ("iso-8859-16", &["latin10", "l10", "isoir226"]),
    ("tis-620", &["tis620"]),
    ("windows-874", &["windows874", "cp874", "ms874"]),
    ("koi8-u", &["koi8u"]),
    ("macintosh", &["macroman"]),
    ("x-mac-cyrillic", &["maccyrillic"]),
    ("shift_jis", &["shiftjis", "cp932", "windows31j"]),
    ("euc-jp", &["eucjp", "ujis"]),
    ("euc-kr", &["euckr", "cp949", "ms949"]),
    ("gbk", &["cp936", "ms936", "windows936", "euccn"]),
    ("big5", &["big5hkscs", "cp950", "ms950"]),
    ("utf-8", &["utf8sig"]),
    ("utf-16le", &["utf16le"]),
    ("utf-16be", &["utf16be"]),
];

impl Charset {
    pub fn of(label: &str) -> Option<Self> {
        let label = label.to_ascii_lowercase();
        let bare = label.replace(['-', '_', '.'], "");
        let bare = bare.strip_prefix("cs").unwrap_or(&bare);
        let alias = ALIASES.iter().find(|(_, names)| names.contains(&bare));
        // Families of numbered names, which encoding_rs knows in only one spelling.
        let numbered = ["windows", "iso8859", "utf"].into_iter().find_map(|family| {
            Some(format!("{family}-{}", bare.strip_prefix(family)?).replace("iso", "iso-"))
        });
        let spellings = [&*label, &label.replace('_', "-"), bare];
        let mut names = alias.map(|(known, _)| *known).into_iter().chain(spellings);
        names.find_map(Self::known_as).or_else(|| Self::known_as(&numbered?))
    }

    fn known_as(label: &str) -> Option<Self> {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
        let names_windows = label.contains("125") || label.contains("874");
        Some(match encoding {
            _ if label.contains("ascii") || label.starts_with("ansi_") => Self::Ascii,
            _ if encoding == WINDOWS_1252 && !names_windows => Self::Latin1,
            _ if [WINDOWS_1254, WINDOWS_874].contains(&encoding) && !names_windows => {
                Self::IsoPartOf(encoding)
            }
            _ if encoding == UTF_16LE && label != "utf-16le" => Self::Utf16,
            _ => Self::Exactly(encoding),
        })
    }

    pub fn is_utf_16(self) -> bool {
        [Self::Utf16, Self::Exactly(UTF_16LE), Self::Exactly(UTF_16BE)].contains(&self)
    }
}

/// Whether a declaration can hold `name`.
pub(super) fn is_label(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_name_means_the_same() {
        for (labels, expected) in [
            ("US-ASCII csASCII ISO646-US IBM367 ANSI_X3.4-1986 us", Charset::Ascii),
            ("ISO-8859-1 ISO_8859_1 Latin-1 latin_1 csISOLatin1 CP819", Charset::Latin1),
            ("Latin-9 ISO8859_15 csISO885915", Charset::Exactly(encoding_rs::ISO_8859_15)),
            ("latin8 iso-celtic csISO885914", Charset::Exactly(encoding_rs::ISO_8859_14)),
            ("latin10 csISO885916", Charset::Exactly(encoding_rs::ISO_8859_16)),
            ("Windows1252 cswindows1252 Cp1252 CP-1252", Charset::Exactly(WINDOWS_1252)),
            ("latin5 Latin-5", Charset::IsoPartOf(WINDOWS_1254)),
            ("UTF-16 utf16 csUTF16 Unicode UCS-2", Charset::Utf16),
            ("UTF-16LE utf_16_le csUTF16LE", Charset::Exactly(UTF_16LE)),
            ("UTF8 utf_8 csUTF8 utf-8-sig", Charset::Exactly(encoding_rs::UTF_8)),
        ] {
            for label in labels.split(' ') {
                assert_eq!(Charset::of(label), Some(expected), "{label}");
            }
        }
        for label in ["UTF-7", "UTF-32", "latin11", "cs", "ISO-2022-KR"] {
            assert_eq!(Charset::of(label), None, "{label}");
        }
        for (known, _) in ALIASES {
            assert!(Charset::known_as(known).is_some(), "{known}");
        }
    }
}
