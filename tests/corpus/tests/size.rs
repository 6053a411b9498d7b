//! rust-analyzer drops a macro's expansion that has too many tokens.

use proc_macro2::{TokenStream, TokenTree};

const MOST_TOKENS: usize = 2_097_152;

fn count(tokens: TokenStream) -> usize {
    let each = tokens.into_iter().map(|token| match token {
        TokenTree::Group(group) => 2 + count(group.stream()),
        _ => 1,
    });
    each.sum()
}

#[test]
fn every_dtd_fits_rust_analyzer_even_with_serde() {
    let files = std::fs::read_dir(env!("OUT_DIR"))
        .unwrap()
        .map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    let counts = Vec::from_iter(
        files
            .filter(|code| code.starts_with("// @generated"))
            .map(|code| count(code.parse().unwrap())),
    );
    println!("the most is {:?}", counts.iter().max());
    assert!(counts.len() >= 17 && counts.iter().all(|&count| count < MOST_TOKENS), "{counts:?}");
}
