//! The work behind `dtd infer` and `dtd diff`.
//!
//! Use it through the command. Its items are not promised to stay, and any release may change them.

#[doc(hidden)]
pub mod diff;
#[doc(hidden)]
pub mod infer;
