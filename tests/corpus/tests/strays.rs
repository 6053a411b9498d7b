//! Documents that stray from their DTD, or that a round trip would damage: how much of them is read,
//! and that they are saved as they were.

mod harness;

include!(concat!(env!("OUT_DIR"), "/strays.rs"));
