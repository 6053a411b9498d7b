//! DITA.

mod harness;

include!(concat!(env!("OUT_DIR"), "/group_dita.rs"));

#[test]
fn the_default_depth_fits_an_ordinary_stack() {
    harness::check_depth::<concept::P>("p", &["ph"]);
}
