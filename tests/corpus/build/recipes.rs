//! The samples in the docs, each in a module named for its heading, with the real DTD.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::Result;

const PAGE: &str = "../../docs/recipes.md";
const NOT_IN_CORPUS: [&str; 2] =
    ["drift/uspto-grant/dtd/v47-2022-02-17.dtd", "sgml/ofx/dtd/ofx160.dtd"];

pub fn modules(data: &Path, in_corpus: &BTreeSet<&str>) -> Result<String> {
    println!("cargo::rerun-if-changed={PAGE}");
    let mut modules = String::new();
    for section in fs::read_to_string(PAGE)?.split("\n## ").skip(1) {
        let between =
            |start: &str, end: &str| Some(section.split_once(start)?.1.split_once(end)?.0);
        let (code, file) = between("```rust", "```")
            .zip(between("\"dtd/", "\""))
            .ok_or("a recipe without code")?;
        let mut dtds = in_corpus
            .iter()
            .map(|dtd| format!("corpus/{dtd}"))
            .chain(NOT_IN_CORPUS.map(String::from));
        let dtd = dtds.find(|dtd| file.ends_with(dtd.rsplit('/').next().unwrap_or_default()));
        let dtd = data.join(dtd.ok_or("a DTD that is not in the data")?);
        let code = code.replace(&format!("\"dtd/{file}\""), &format!("{dtd:?}"));
        modules += &format!(
            "mod {} {{{code}}}\n",
            section.lines().next().unwrap_or_default().to_lowercase()
        );
    }
    Ok(modules)
}
