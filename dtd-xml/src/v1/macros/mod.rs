//! The macros that generated code calls, once for each type, to say how its fields map to XML.

mod enums;
mod fields;
mod schema;
mod serde;
mod structs;
