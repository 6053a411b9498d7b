//! From bytes to checked text, and the lexical rules that DTDs and documents share.

pub mod attribute_value;
pub mod chars;
mod clean;
mod codec;
mod declaration;
mod decode;
mod feed;
mod input;
mod label;
pub(crate) mod mark;
pub mod markup;
mod original;
pub mod reference;
mod sniff;

pub use chars::Version;
pub use codec::Codec;
pub use declaration::{Declaration, Role};
pub use input::{Input, Marked, Origin};
pub use original::{Original, Splice};
