//! Version 1 of what generated code uses. It is not for calling by hand.
//!
//! Users check generated files in, so every later release must serve what this version's generator
//! writes: the grammar of the macros, [`literal`] and [`parsed_literal`], and the DTD
//! text in `schema!`. What the macros expand to is free to change.

mod item;
mod macros;
mod parts;
#[cfg(feature = "serde")]
pub mod serde;
mod values;

pub use item::{Compiled, Item, Object, Single, Visit, clone_variant, read_variant};
pub(crate) use parts::Part;
pub use parts::{Class, Parts, Value};
pub use values::{
    AttributeValue, Cause, DescribeAny, DescribeDisplay, SharedAttributes, literal,
    parse_enumeration, parsed_literal,
};

pub use crate::read::typed::attributes::Given;
pub use crate::read::typed::{Reader, TEXT, Token};
pub use crate::schema::{Layout, Schema};
pub use crate::{
    __v1_attributes as attributes, __v1_choice as choice, __v1_element as element,
    __v1_enumeration as enumeration, __v1_schema as schema, __v1_sequence as sequence,
    __v1_serde as serde, __v1_text as text,
};

/// How each kind of field is read.
pub mod read {
    pub use crate::read::typed::attributes::{attribute, optional_attribute, shared};
    pub use crate::read::typed::text::{text, text_run};
    pub use crate::read::typed::user_types::{parsed_attribute, parsed_text};
}
