//! The types of every DTD in the corpus.
#![warn(missing_docs, clippy::pedantic)]

include!(concat!(env!("OUT_DIR"), "/modules.rs"));
