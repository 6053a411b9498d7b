//! With the feature `plain`, the types of every DTD in the corpus.
#![warn(missing_docs, clippy::pedantic)]

#[cfg(feature = "plain")]
include!(concat!(env!("OUT_DIR"), "/group_plain.rs"));
