//! The macros that generated code calls, once for each type, to say how its fields map to XML.
//!
//! Type parameters are not hygienic, so those here have names that no generated type can have. Each
//! name that they bind must be in [`locals`](super::locals).

mod enums;
mod fields;
mod first_form;
mod refill;
mod schema;
mod serde;
mod structs;
