//! From bytes to checked text, and the lexical rules that DTDs and documents share.

pub mod attribute_value;
pub mod chars;
mod clean;
mod declaration;
mod decode;
mod feed;
mod input;
mod label;
pub(crate) mod mark;
pub mod markup;
pub mod reference;
mod sniff;

pub use chars::Version;
pub use declaration::{Declaration, Role};
pub use input::{Input, Origin};
