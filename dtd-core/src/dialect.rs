//! What another crate needs to read a DTD that is not XML's into the same model.

use std::any::Any;
use std::fmt::{Debug, Display};
use std::io::Read;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::resolve::Files;
use crate::text::Origin;
use crate::{Dtd, Error, Limits};

/// Reads DTDs for a [`Loader`](crate::Loader), in the place of XML's parser.
pub trait Syntax: Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// The DTD, and the files that were read for it.
    fn read(&self, request: Request<'_>) -> Result<(Dtd, Files), Error>;
}

/// A DTD to be read, with the loader's options.
#[allow(missing_docs, reason = "they are the loader's")]
pub struct Request<'a> {
    pub source: &'a mut dyn Read,
    pub origin: &'a Origin,
    pub files: Files,
    pub limits: Limits,
    pub uses_system_catalogs: bool,
    pub parameters: &'a [(String, String)],
    pub optional: &'a [String],
}

/// All of a DTD of which the model holds only what XML can say. It displays in its own syntax.
pub trait Dialect: Any + Debug + Display + Send + Sync {
    /// The element that `name` means, however it is spelled.
    fn spelling(&self, name: &str) -> Option<&str>;

    /// What a DOCTYPE would name it by. Empty if that is not known.
    fn identifier(&self) -> &str;

    /// What the element `name` may hold, and the type and default of each attribute, in its own syntax.
    fn declarations(&self, name: &str) -> Option<(String, Vec<String>)>;

    /// Whether the element `name` may run on to the next tag, and so have the white space before that.
    fn omits_end_tag(&self, name: &str) -> bool;

    /// Each rule that the model cannot hold, after what it is about. To compare two DTDs.
    fn further_rules(&self) -> Vec<(String, String)>;
}
