//! XML's character classes and names (fifth edition, which XML 1.1 shares).

/// The version of XML that a document declares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    /// XML 1.0, and any later 1.x that is not 1.1.
    #[default]
    V1_0,
    /// XML 1.1.
    V1_1,
}

impl Version {
    /// Whether a character reference may stand for `c`.
    pub fn allows(self, c: char) -> bool {
        match c {
            '\0' | '\u{FFFE}' | '\u{FFFF}' => false,
            '\t' | '\n' | '\r' | ' '.. => true,
            _ => self == Self::V1_1,
        }
    }
}

/// Whether `byte` is XML white space.
#[inline]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// The length of the white space that `text` begins with.
#[inline]
pub fn space_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| is_space(byte)).count()
}

fn is_name_start(c: char) -> bool {
    matches!(c,
        'a'..='z' | 'A'..='Z' | '_' | ':'
        | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}'
        | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}'
        | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

static ASCII_NAME_CHARS: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// The length of the name token that `text` begins with, or 0.
#[inline]
pub fn name_token_length(text: &str) -> usize {
    let ascii = text.bytes().take_while(|&byte| ASCII_NAME_CHARS[usize::from(byte)]).count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|c| !is_name_char(c)).unwrap_or(text.len())
}

/// The name that `text` begins with, if any.
#[inline]
pub fn leading_name(text: &str) -> Option<&str> {
    text.starts_with(is_name_start).then(|| &text[..name_token_length(text)])
}

/// Whether `text` is one name.
pub fn is_name(text: &str) -> bool {
    leading_name(text).is_some_and(|name| name.len() == text.len())
}

/// Whether `text` is one name token: a name that may begin with a digit, `-` or `.`.
pub fn is_name_token(text: &str) -> bool {
    !text.is_empty() && name_token_length(text) == text.len()
}

/// Whether a public identifier may hold `c`.
pub fn is_public_id_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c)
}
