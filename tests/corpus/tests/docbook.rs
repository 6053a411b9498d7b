//! DocBook.

mod harness;

include!(concat!(env!("OUT_DIR"), "/group_docbook.rs"));

#[test]
fn the_default_depth_fits_an_ordinary_stack() {
    harness::check_depth::<docbookx::Para>("para", &["emphasis"]);
    harness::check_depth::<docbookx::Para>("para", &["footnote", "para"]);
    harness::check_depth::<docbookx::Para>("para", &["itemizedlist", "listitem", "para"]);
}
