//! Generates one module for each DTD in the corpus's manifest.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=DTD_TEST_DATA");
    let corpus = PathBuf::from(env::var_os("DTD_TEST_DATA").ok_or("set DTD_TEST_DATA")?).join("corpus");
    let manifest = fs::read_to_string(corpus.join("manifest.tsv"))?;
    let dtds: BTreeSet<&str> = manifest.lines().skip(1).filter_map(|row| row.split('\t').nth(1)).collect();

    let (mut modules, mut arms) = (String::new(), String::new());
    for dtd in dtds {
        let path = corpus.join(dtd);
        let stem = path.file_stem().ok_or("a DTD without a name")?.to_string_lossy();
        let module = stem.to_lowercase().replace(['-', '.'], "_");
        let config = dtd_codegen::Config::new(&path).serde(env::var_os("CARGO_FEATURE_SERDE").is_some());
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
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("modules.rs"), modules)?)
}
