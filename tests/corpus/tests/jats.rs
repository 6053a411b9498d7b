//! JATS.

mod harness;

include!(concat!(env!("OUT_DIR"), "/group_jats.rs"));

#[test]
fn the_default_depth_fits_an_ordinary_stack() {
    use jats_archivearticle1_3_mathml3::{MmlMath, P, Sec};
    harness::check_depth::<P>("p", &["bold"]);
    harness::check_depth::<P>("p", &["boxed-text", "p"]);
    harness::check_depth::<Sec>("sec", &["sec"]);
    harness::check_depth::<MmlMath>("mml:math", &["mml:mrow"]);
}
