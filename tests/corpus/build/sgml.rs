//! A module and a test for each SGML DTD.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::{Result, module_for};

pub fn tests(data: &Path) -> Result<String> {
    let folder = data.join("sgml");
    let manifest = fs::read_to_string(folder.join("manifest.tsv"))?;
    // DocBook takes long to compile, so only the wider of its two declarations gets types.
    let mut dtds = BTreeMap::new();
    for row in manifest.lines().skip(1).map(|row| Vec::from_iter(row.split('\t'))) {
        let [_, dtd, declaration, catalog, ..] = row[..] else { return Err("a short row".into()) };
        if !dtds.contains_key(dtd) || declaration.ends_with("default.dcl") {
            dtds.insert(dtd, (declaration, catalog));
        }
    }
    let mut code = String::new();
    for (dtd, (declaration, catalog)) in dtds {
        let module = module_for(dtd);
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
