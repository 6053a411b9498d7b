//! Version 1 of what generated code uses. It is not for calling by hand.
//!
//! Users check generated files in, so every later release must serve what this version's generator
//! writes: the grammar of the macros, the functions that it calls by name, and the strings in
//! `schema!`. What the macros expand to is free to change.

pub mod choice;
mod fields;
mod item;
mod macros;
mod parts;
#[cfg(feature = "reuse")]
mod refill;
#[cfg(feature = "serde")]
pub mod serde;
#[cfg(feature = "sgml")]
pub mod sgml;
mod user_types;
mod values;
#[cfg(feature = "macros")]
pub mod xml;

pub use choice::{Choice, from as choice_of, mixed_content};
#[cfg(feature = "macros")]
pub use dtd_macros::vocabulary;
pub use fields::{FieldViewer, Parsed, debug};
pub(crate) use item::Object;
pub use item::{Compiled, Item, Single, Visit, Visited};
pub(crate) use parts::{Class, Part};
pub use parts::{Parts, Value};
#[cfg(feature = "reuse")]
pub use refill::Refill;
pub use user_types::{Cause, Checked, Then, check_default, describe, parsed_literal};
pub use values::{AttributeValue, SharedAttributes, literal, parse_enumeration};

#[cfg(not(feature = "macros"))]
pub use crate::__v1_vocabulary as vocabulary;
pub use crate::read::typed::attributes::Given;
pub use crate::read::typed::{Reader, TEXT, Token};
pub use crate::schema::Schema;
pub use crate::{
    __v1_attributes as attributes, __v1_choice as choice, __v1_element as element,
    __v1_enumeration as enumeration, __v1_equality as equality, __v1_imports as imports,
    __v1_locals as locals, __v1_schema as schema, __v1_sequence as sequence, __v1_serde as serde,
    __v1_sgml as sgml, __v1_text as text, __v1_user_type as user_type,
};

/// How each kind of field is read.
pub mod read {
    pub use crate::read::typed::attributes::{attribute, optional_attribute, shared};
    pub use crate::read::typed::text::{text, text_run};
    pub use crate::read::typed::user_types::{
        parsed_attribute, parsed_text, unless_blank, without_blanks,
    };
}

/// What `imports!` can name.
pub mod imports {
    pub use std::convert::{From, Into};
    pub use std::default::Default;
    pub use std::option::Option::{None, Some};

    pub use crate::Text;
}

/// Every name that the macros and the generator's own templates bind. See `locals!`.
pub mod locals {
    macro_rules! functions {
        ($($name:ident)*) => { $(pub use std::process::abort as $name;)* };
    }
    functions! {
        cause deserializer element f first given item key map other parts reader serializer text
        this token value visit _map _source _viewer _visit
    }
}
