//! Generates one module for each DTD in the corpus's manifest, and one for each recipe.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=DTD_TEST_DATA");
    let corpus =
        PathBuf::from(env::var_os("DTD_TEST_DATA").ok_or("set DTD_TEST_DATA")?).join("corpus");
    let manifest = fs::read_to_string(corpus.join("manifest.tsv"))?;
    let dtds: BTreeSet<&str> =
        manifest.lines().skip(1).filter_map(|row| row.split('\t').nth(1)).collect();

    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("recipes.rs"), recipes(&corpus, &dtds)?)?;

    let (mut modules, mut arms) = (String::new(), String::new());
    for dtd in dtds {
        let path = corpus.join(dtd);
        let stem = path.file_stem().ok_or("a DTD without a name")?.to_string_lossy();
        let module = stem.to_lowercase().replace(['-', '.'], "_");
        let config =
            dtd_codegen::Config::new(&path).serde(env::var_os("CARGO_FEATURE_SERDE").is_some());
        config.write_to_out_dir(format!("{module}.rs"))?;
        modules += &format!("/// `{dtd}`\npub mod {module} {{ include!(\"{module}.rs\"); }}\n");
        arms += &format!("{dtd:?} => $function::<$crate::{module}::AnyElement>($argument),\n");
    }
    modules += &format!(
        "/// Calls a generic function with the `AnyElement` of a DTD.
        #[macro_export]
        macro_rules! with_any_element {{
            ($dtd:expr, $function:ident($argument:expr)) => {{ match $dtd {{ {arms} other => panic!(\"no {{other}}\") }} }};
        }}"
    );
    Ok(fs::write(out.join("modules.rs"), modules)?)
}

/// The samples in the docs, each in a module named for its heading, with the corpus's DTD.
fn recipes(corpus: &Path, dtds: &BTreeSet<&str>) -> Result<String, Box<dyn Error>> {
    const PAGE: &str = "../../docs/recipes.md";
    println!("cargo::rerun-if-changed={PAGE}");
    let mut modules = String::new();
    for section in fs::read_to_string(PAGE)?.split("\n## ").skip(1) {
        let between =
            |start: &str, end: &str| Some(section.split_once(start)?.1.split_once(end)?.0);
        let (code, file) = between("```rust", "```")
            .zip(between("\"dtd/", "\""))
            .ok_or("a recipe without code")?;
        let dtd =
            dtds.iter().find(|dtd| dtd.ends_with(file)).ok_or("a DTD that is not in the corpus")?;
        let code = code.replace(&format!("\"dtd/{file}\""), &format!("{:?}", corpus.join(dtd)));
        modules += &format!(
            "mod {} {{{code}}}\n",
            section.lines().next().unwrap_or_default().to_lowercase()
        );
    }
    Ok(modules)
}
