//! Runs the samples in the README and the docs as doctests. Those in `recipes.md` need real DTDs,
//! and are run by `corpus`.

macro_rules! pages {
    ($($page:ident)*) => {
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            mod $page {}
        )*

        #[test]
        fn every_page_is_tested_and_listed_in_the_readme() {
            for entry in std::fs::read_dir("../docs").unwrap() {
                let file = entry.unwrap().file_name().into_string().unwrap();
                let Some(page) = file.strip_suffix(".md") else { continue };
                assert!(["recipes", $(stringify!($page)),*].contains(&page), "{page}");
                assert!(include_str!("../README.md").contains(&format!("(docs/{file})")), "{page}");
            }
        }
    };
}

pages! {
    architecture command comparison compatibility conformance editing literals mapping options performance
    reading security serde sgml tables troubleshooting tutorial writing
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

/// The fixture's comments hold a code block that fails if rustdoc runs it.
#[cfg(doctest)]
#[path = "golden/mapping.rs"]
pub mod generated_docs_are_not_doctests;

#[test]
fn the_readme_shows_the_dtd_that_its_sample_uses() {
    assert!(include_str!("../README.md").contains(include_str!("people.dtd")));
}

/// Types that `suite` uses from another crate.
pub mod people {
    dtd_xml::dtd!("people.dtd");
}

/// Types for the mistakes in `ui`.
pub mod page {
    dtd_xml::dtd!("fixtures/page.dtd", types = { "born" => u16, "host" => std::net::IpAddr });
}
