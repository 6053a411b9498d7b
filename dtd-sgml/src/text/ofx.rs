//! The plain-text header of an OFX 1.x statement, which stands before the SGML.

use dtd_core::internal::text::Codec;

const KEYS: [&str; 9] = [
    "OFXHEADER",
    "DATA",
    "VERSION",
    "SECURITY",
    "ENCODING",
    "CHARSET",
    "COMPRESSION",
    "OLDFILEUID",
    "NEWFILEUID",
];

pub(super) struct Header {
    text: String,
    has_byte_order_mark: bool,
}

impl Header {
    /// The header that `bytes` begin with, if they do.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let before = bytes[..memchr::memchr(b'<', bytes)?].iter().map(|&byte| char::from(byte));
        // That also makes ASCII of UTF-16.
        let text =
            String::from_iter(before.filter(|c| matches!(c, ' '..='~' | '\t' | '\r' | '\n')));
        let has_byte_order_mark =
            matches!(bytes, [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        text.contains(KEYS[0]).then_some(Self { text, has_byte_order_mark })
    }

    /// The label of the encoding that it declares, unless that is UTF-8 or a byte-order mark overrules it.
    pub fn encoding(&self) -> Option<String> {
        let [encoding, charset] = ["ENCODING", "CHARSET"].map(|key| self.value(key));
        if self.has_byte_order_mark || matches!(&*encoding, "UTF8" | "UNICODE") {
            return None;
        }
        let label = match &*charset {
            "65001" | "UTF8" => return None,
            // Banks that promise ASCII or Latin-1 send Windows' letters all the same.
            "" | "NONE" | "ANSI" | "ASCII" | "USASCII" | "88591" | "ISO88591" => {
                "cp1252".to_owned()
            }
            part if part.starts_with("8859") => format!("ISO{part}"),
            page if page.bytes().all(|byte| byte.is_ascii_digit()) => format!("cp{page}"),
            label => label.to_owned(),
        };
        // Under a label that is not known, most statements are ASCII. Any other byte is then an error.
        let is_known = Codec::named(&label).is_some_and(|codec| !codec.is_utf_16());
        Some(if is_known { label } else { "US-ASCII".to_owned() })
    }

    /// In upper case, and without hyphens. Some headers have nothing between a value and the next key.
    fn value(&self, key: &str) -> String {
        let text = self.text.to_ascii_uppercase().replace([' ', '\t', '-'], "");
        let after = text.split_once(&format!("{key}:")).map_or("", |(_, after)| after);
        let word = after.split(['\r', '\n']).next().unwrap_or("");
        let next_key = KEYS.iter().filter_map(|key| word.find(&format!("{key}:"))).min();
        word[..next_key.unwrap_or(word.len())].to_owned()
    }

    /// Its text, for a statement in ASCII.
    pub fn into_text(self) -> String {
        self.text
    }
}
