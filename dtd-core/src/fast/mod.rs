//! The only `unsafe` code that the project runs: 16-byte vector compares and a 16-byte string.
//!
//! Each has a safe interface, and a safe twin that its tests compare it with.
//! `docs/performance.md` gives what each one earns.
#![allow(unsafe_code)]

pub mod block;
mod small_str;

pub use small_str::SmallStr;
