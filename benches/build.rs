//! Generates the corpus's types, and sets `cfg(corpus)`, if `DTD_TEST_DATA` is set.

use std::path::PathBuf;

use dtd_codegen::{Config, Error};

fn main() -> Result<(), Error> {
    println!("cargo::rerun-if-env-changed=DTD_TEST_DATA");
    let Some(data) = std::env::var_os("DTD_TEST_DATA").map(PathBuf::from) else { return Ok(()) };
    println!("cargo::rustc-cfg=corpus");
    for (module, dtd) in [
        ("pubmed", "pubmed/dtd/pubmed_250101.dtd"),
        ("dblp", "dblp/dtd/dblp.dtd"),
        ("kanjidic", "jmdict/dtd/kanjidic2.dtd"),
        ("jats", "jats/dtd/JATS-archivearticle1-3-mathml3.dtd"),
        ("musicxml", "musicxml/dtd/partwise.dtd"),
    ] {
        Config::new(data.join("corpus").join(dtd)).write_to_out_dir(format!("{module}.rs"))?;
    }
    Ok(())
}
