//! From bytes to checked text, and the lexical rules that DTDs and documents share.

pub mod attribute_value;
pub mod chars;
mod clean;
mod codec;
mod declaration;
mod decode;
mod feed;
mod head;
mod input;
mod label;
mod landmarks;
pub(crate) mod mark;
pub mod markup;
mod mend;
mod origin;
mod original;
pub mod reference;
mod sniff;
mod split;

pub use chars::Version;
pub use codec::Codec;
pub use declaration::{Declaration, Role};
pub use input::{Input, Marked};
pub use mend::for_forbidden;
pub use origin::Origin;
pub use original::{Original, Splice};
pub use split::Splitter;
