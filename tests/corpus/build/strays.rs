//! A module and tests for each DTD of `drift`, and for each of the cases that are to be saved.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use dtd_codegen::Config;

use crate::{Result, module_for};

/// What the errors of each family's documents suggest.
const OPTIONAL: [(&str, &str); 5] = [
    ("ead", "ead/archdesc ead/eadheader list/item userestrict/address"),
    ("ncx", "navPoint@playOrder pageTarget@playOrder"),
    ("onix", "SupplyDetail/AvailabilityCode"),
    ("tmx", "tuv@xml:lang"),
    ("uspto-grant", "us-bibliographic-data-grant/us-parties us-patent-grant/us-claim-statement"),
];

const SAVED: [(&str, &str); 8] = [
    ("corpus/dbus/dtd/introspect.dtd", "dbus-signal/a.xml"),
    ("corpus/fontconfig/dtd/fonts.dtd", "comments/fonts.conf"),
    ("corpus/plist/dtd/PropertyList-1.0.dtd", "layout/a.plist"),
    ("cases/layout/ts.dtd", "layout/app.ts"),
    ("cases/entities/book.dtd", "entities/book.xml"),
    ("cases/latin1/tmx.dtd", "latin1/latin1.tmx"),
    ("cases/markers/s.dtd", "markers/doc.xml"),
    ("cases/older-doctype/job-2.dtd", "older-doctype/doc.xml"),
];

/// By each family's name and DTD, its documents.
pub type Families = BTreeMap<(String, String), Vec<String>>;

pub fn families(data: &Path) -> Result<Families> {
    let mut families = Families::new();
    for row in fs::read_to_string(data.join("drift/manifest.tsv"))?.lines().skip(1) {
        let [family, dtd, document, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err("a row without four columns".into());
        };
        let documents = families.entry((family.to_owned(), format!("drift/{dtd}"))).or_default();
        documents.push(format!("drift/{document}"));
    }
    Ok(families)
}

pub fn tests(data: &Path) -> Result<String> {
    let module = |dtd: &str, optional: &str| -> Result<(String, String)> {
        let name = module_for(dtd);
        let config = Config::new(data.join(dtd)).optional(optional.split_whitespace());
        config.write_to_out_dir(format!("{name}.rs"))?;
        Ok((format!("mod {name} {{ include!(\"{name}.rs\"); }}\n"), name))
    };
    let mut code = String::new();
    for ((family, dtd), documents) in families(data)? {
        let optional = OPTIONAL.iter().find(|(known, _)| *known == family).map_or("", |it| it.1);
        let (module, name) = module(&dtd, optional)?;
        code += &format!(
            "{module}#[test] fn {name}() {{ harness::drift::check::<{name}::AnyElement>({family:?}, &{documents:?}); }}\n"
        );
    }
    for (dtd, document) in SAVED {
        let (module, name) = module(dtd, "")?;
        let path = data.join("cases").join(document);
        code += &format!(
            "{module}#[test] fn {name}() {{ harness::editing::comes_back::<{name}::AnyElement>({path:?}.as_ref()).unwrap(); }}\n"
        );
    }
    Ok(code)
}
