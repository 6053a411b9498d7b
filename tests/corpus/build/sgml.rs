//! A module and a test for each SGML DTD, under each declaration that it is used with.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::{Result, module_for};

pub fn tests(data: &Path) -> Result<String> {
    let folder = data.join("sgml");
    let manifest = fs::read_to_string(folder.join("manifest.tsv"))?;
    let rows = manifest.lines().skip(1).map(|row| Vec::from_iter(row.split('\t').skip(1).take(3)));
    let mut code = String::new();
    for files in BTreeSet::from_iter(rows) {
        let [dtd, declaration, catalog] = files[..] else { return Err("a short row".into()) };
        let module =
            module_for(&format!("{dtd}/{}", declaration.rsplit('/').next().unwrap_or_default()));
        dtd_codegen::Config::new(folder.join(dtd))
            .sgml_declaration(folder.join(declaration))
            .catalogs([folder.join(catalog)])
            .write_to_out_dir(format!("{module}.rs"))?;
        code += &format!(
            "pub mod {module} {{ include!(\"{module}.rs\"); }}
            #[test] fn {module}_documents() {{ check::<{module}::AnyElement>({dtd:?}, {declaration:?}); }}\n"
        );
    }
    Ok(code)
}
