//! The XML declaration of a document, and the text declaration of an external entity.

use super::chars::{Version, is_space, space_length};
use crate::error::suggest::{found, quoted};
use crate::error::{Error, Fault};

/// What a file is, which decides what its declaration must say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A document: the version is required.
    Document,
    /// An external entity of a document with this version: the encoding is required.
    Entity(Version),
    /// A document that another includes.
    Included,
    /// Text that a document includes. It has no declaration, whatever it begins with.
    Text,
    /// A DTD read by itself. Real ones begin with either form.
    Schema,
}

/// What `<?xml … ?>` says.
#[derive(Clone, Debug, Default)]
pub struct Declaration {
    /// The declared version.
    pub version: Version,
    /// Whether it says `standalone="yes"`.
    pub standalone: bool,
    pub(super) encoding: Option<String>,
    /// Its length in bytes. 0 where the file has none.
    pub length: usize,
}

impl Declaration {
    pub(super) fn begins(text: &[u8]) -> bool {
        text.starts_with(b"<?xml") && text.get(5).is_some_and(|&byte| is_space(byte))
    }

    /// Parses the declaration that `text` [`begins`](Self::begins) with.
    pub(super) fn parse(text: &str, role: Role, is_label: fn(&str) -> bool) -> Result<Self, Fault> {
        let mut fields = Fields { text, at: "<?xml".len() };
        let version = fields.take("version", "a version such as \"1.0\"", |value| {
            let minor = value.strip_prefix("1.").unwrap_or_default();
            !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
        })?;
        if version.is_none() && matches!(role, Role::Document | Role::Included) {
            return Err(fields.expected("`version=\"1.0\"`"));
        }
        let encoding = fields.take("encoding", "the name of an encoding", is_label)?;
        let standalone = match role {
            Role::Entity(_) if encoding.is_none() => {
                return Err(fields.expected("`encoding=\"…\"`, which an entity must declare,"));
            }
            Role::Entity(_) => None,
            _ => fields.take("standalone", "\"yes\" or \"no\"", |v| matches!(v, "yes" | "no"))?,
        };
        fields.skip_space();
        if !fields.rest().starts_with("?>") {
            return Err(fields.expected("`?>`"));
        }
        let version = if version == Some("1.1") { Version::V1_1 } else { Version::V1_0 };
        if role == Role::Entity(Version::V1_0) && version == Version::V1_1 {
            return Err(
                Error::syntax("an XML 1.0 document cannot use an XML 1.1 entity").at_offset(0)
            );
        }
        Ok(Self {
            version,
            standalone: standalone == Some("yes"),
            encoding: encoding.map(str::to_owned),
            length: fields.at + "?>".len(),
        })
    }
}

struct Fields<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Fields<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_space(&mut self) {
        self.at += space_length(self.rest());
    }

    fn expected(&mut self, what: &str) -> Fault {
        self.skip_space();
        let found = found(self.rest());
        Error::syntax(format!("expected {what} in the XML declaration, found {found}"))
            .at_offset(self.at)
    }

    /// The value of the field `name`, if that comes next.
    fn take(
        &mut self,
        name: &str,
        wanted: &str,
        is_legal: fn(&str) -> bool,
    ) -> Result<Option<&'a str>, Fault> {
        let space = space_length(self.rest());
        if space == 0 || !self.rest()[space..].starts_with(name) {
            return Ok(None);
        }
        self.at += space + name.len();
        self.skip_space();
        if !self.rest().starts_with('=') {
            return Err(self.expected("`=`"));
        }
        self.at += 1;
        self.skip_space();
        let quote = self.rest().chars().next().filter(|c| matches!(c, '"' | '\''));
        let Some((value, _)) = quote.and_then(|quote| self.rest()[1..].split_once(quote)) else {
            return Err(self.expected("a value in quotes"));
        };
        if !is_legal(value) {
            let message = format!("expected {wanted}, found {}", quoted(value));
            return Err(Error::syntax(message).at_offset(self.at));
        }
        self.at += value.len() + 2;
        Ok(Some(value))
    }
}
