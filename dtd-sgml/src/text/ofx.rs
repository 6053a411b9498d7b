//! The plain-text header of an OFX 1.x statement, which stands before the SGML.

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

pub(super) struct Header(String);

impl Header {
    /// The header that `bytes` begin with, if they do.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let text = String::from_utf8_lossy(&bytes[..memchr::memchr(b'<', bytes)?]);
        text.contains(KEYS[0]).then(|| Self(text.into_owned()))
    }

    /// The label of the encoding that it declares, unless that is UTF-8.
    pub fn encoding(&self) -> Option<String> {
        if self.0.starts_with('\u{FEFF}') || matches!(self.value("ENCODING"), "UTF-8" | "UNICODE") {
            return None;
        }
        Some(match self.value("CHARSET") {
            // Banks that promise ASCII send Windows' letters all the same.
            "" | "NONE" => "windows-1252".to_owned(),
            page if page.bytes().all(|byte| byte.is_ascii_digit()) => format!("cp{page}"),
            part if part.starts_with("8859") => format!("ISO-{part}"),
            label => label.to_owned(),
        })
    }

    /// Some headers are on one line, with nothing between a value and the next key.
    fn value(&self, key: &str) -> &str {
        let after = self.0.split_once(&format!("{key}:")).map_or("", |(_, after)| after);
        let word = after.trim_start_matches(' ').split(char::is_whitespace).next().unwrap_or("");
        let next_key = KEYS.iter().filter_map(|key| word.find(&format!("{key}:"))).min();
        &word[..next_key.unwrap_or(word.len())]
    }

    /// Its text, for a statement in ASCII.
    pub fn into_text(self) -> String {
        self.0.replace(|c: char| !matches!(c, ' '..='~' | '\t' | '\r' | '\n'), "")
    }
}
