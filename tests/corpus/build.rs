//! Generates a module and a test for each DTD in the corpus's manifest, and a module for each recipe.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Each has a test program of its own, so that they compile side by side.
const LARGE_FAMILIES: [&str; 3] = ["dita", "docbook", "jats"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=DTD_TEST_DATA");
    let corpus =
        PathBuf::from(env::var_os("DTD_TEST_DATA").ok_or("set DTD_TEST_DATA")?).join("corpus");
    let manifest = fs::read_to_string(corpus.join("manifest.tsv"))?;
    let dtds: BTreeSet<&str> =
        manifest.lines().skip(1).filter_map(|row| row.split('\t').nth(1)).collect();

    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("recipes.rs"), recipes(&corpus, &dtds)?)?;

    let is_plain = env::var_os("CARGO_FEATURE_PLAIN").is_some();
    if !is_plain {
        fs::write(out.join("strays.rs"), strays(corpus.parent().ok_or("no data")?)?)?;
    }
    let mut groups = BTreeMap::<&str, (String, String)>::new();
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
        }
    }
    for (group, (modules, cases)) in groups {
        fs::write(out.join(format!("group_{group}.rs")), modules + &cases)?;
    }
    Ok(())
}

/// A module and a test for each DTD of `drift`, and for each of the cases that are to be saved.
fn strays(data: &Path) -> Result<String, Box<dyn Error>> {
    let manifest = fs::read_to_string(data.join("drift/manifest.tsv"))?;
    let mut families = BTreeMap::<String, Vec<String>>::new();
    for row in manifest.lines().skip(1) {
        if let [_, dtd, document, "strict" | "lenient"] = row.split('\t').collect::<Vec<_>>()[..] {
            families.entry(format!("drift/{dtd}")).or_default().push(format!("drift/{document}"));
        }
    }
    for (dtd, document) in [
        ("corpus/dbus/dtd/introspect.dtd", "dbus-signal/a.xml"),
        ("corpus/fontconfig/dtd/fonts.dtd", "comments/fonts.conf"),
        ("corpus/plist/dtd/PropertyList-1.0.dtd", "layout/a.plist"),
        ("cases/layout/ts.dtd", "layout/app.ts"),
        ("cases/entities/book.dtd", "entities/book.xml"),
        ("cases/latin1/tmx.dtd", "latin1/latin1.tmx"),
        ("cases/markers/s.dtd", "markers/doc.xml"),
        ("cases/older-doctype/job-2.dtd", "older-doctype/doc.xml"),
    ] {
        families.insert(dtd.to_owned(), vec![format!("cases/{document}")]);
    }
    let mut code = String::new();
    for (dtd, documents) in families {
        let module = dtd.to_lowercase().replace(['-', '.', '/'], "_");
        dtd_codegen::Config::new(data.join(&dtd)).write_to_out_dir(format!("{module}.rs"))?;
        code += &format!(
            "mod {module} {{ include!(\"{module}.rs\"); }}
            #[test] fn {module}() {{ harness::editing::all_come_back::<{module}::AnyElement>(&{documents:?}); }}\n"
        );
    }
    Ok(code)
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
