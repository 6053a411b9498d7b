//! Generates a module and a test for each DTD in the corpus's manifest, and a module for each recipe.

mod inferred;
mod literals;
mod recipes;
mod sgml;
mod strays;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Each has a test program of its own, so that they compile side by side.
const LARGE_FAMILIES: [&str; 3] = ["dita", "docbook", "jats"];

fn main() -> Result<()> {
    println!("cargo::rerun-if-env-changed=DTD_TEST_DATA");
    let data = PathBuf::from(env::var_os("DTD_TEST_DATA").ok_or("set DTD_TEST_DATA")?);
    let corpus = data.join("corpus");
    let manifest = fs::read_to_string(corpus.join("manifest.tsv"))?;
    let dtds: BTreeSet<&str> =
        manifest.lines().skip(1).filter_map(|row| row.split('\t').nth(1)).collect();

    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("recipes.rs"), recipes::modules(&data, &dtds)?)?;

    let is_plain = env::var_os("CARGO_FEATURE_PLAIN").is_some();
    if !is_plain {
        fs::write(out.join("strays.rs"), strays::tests(&data)?)?;
        fs::write(out.join("sgml.rs"), sgml::tests(&data)?)?;
        fs::write(out.join("inferred.rs"), inferred::tests(&data, &out)?)?;
    }
    let mut groups = BTreeMap::<&str, (String, String)>::new();
    let mut with_literals = BTreeSet::new();
    for dtd in dtds {
        let path = corpus.join(dtd);
        let stem = path.file_stem().ok_or("a DTD without a name")?.to_string_lossy();
        let module = stem.to_lowercase().replace(['-', '.'], "_");
        dtd_codegen::Config::new(&path)
            .serde(!is_plain)
            .write_to_out_dir(format!("{module}.rs"))?;

        let large = LARGE_FAMILIES.into_iter().find(|family| dtd.starts_with(family));
        let (modules, cases) =
            groups.entry(if is_plain { "plain" } else { large.unwrap_or("others") }).or_default();
        *modules += &format!("/// `{dtd}`\npub mod {module} {{ include!(\"{module}.rs\"); }}\n");
        if !is_plain {
            *cases += &format!(
                "#[test] fn {module}_documents() {{ harness::check::<{module}::AnyElement>({dtd:?}); }}\n"
            );
            let literal = literals::test(&corpus, &manifest, dtd, &module)?;
            with_literals.extend(dtd.split('/').next().filter(|_| !literal.is_empty()));
            *cases += &literal;
        }
    }
    assert!(is_plain || with_literals.len() >= 12, "too few families: {with_literals:?}");
    for (group, (modules, cases)) in groups {
        fs::write(out.join(format!("group_{group}.rs")), modules + &cases)?;
    }
    Ok(())
}

/// The name of the module for the DTD at `path`.
fn module_for(path: &str) -> String {
    path.to_lowercase().replace(['-', '.', '/'], "_")
}
