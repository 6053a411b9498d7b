//! The families that have no test program of their own.

mod harness;

include!(concat!(env!("OUT_DIR"), "/group_others.rs"));

#[test]
fn the_corpus_is_whole() {
    let (valid, invalid): (Vec<_>, Vec<_>) =
        harness::cases().into_iter().partition(|case| case.is_valid);
    assert_eq!((valid.len(), invalid.len()), (137, 19));
}
