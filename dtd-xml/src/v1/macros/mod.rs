//! The macros that generated code calls, once for each type, to say how its fields map to XML.

mod auto_traits;
mod enums;
mod fields;
mod schema;
mod serde;
mod structs;
