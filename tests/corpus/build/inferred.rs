//! Widens the DTD of each family of `drift`, and of the corpus's invalid documents, to fit them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::Path;

use dtd_analysis::infer::Inference;
use dtd_xml::{Limits, Loader, Validator};

use crate::{Result, module_for, strays};

pub fn tests(data: &Path, out: &Path) -> Result<String> {
    let mut families = BTreeMap::<String, Vec<String>>::new();
    for ((_, dtd), documents) in strays::families(data)? {
        families.insert(dtd, documents);
    }
    for row in fs::read_to_string(data.join("corpus/manifest.tsv"))?.lines().skip(1) {
        let row = Vec::from_iter(row.split('\t'));
        if row[6] != "valid" {
            families
                .entry(format!("corpus/{}", row[1]))
                .or_default()
                .push(format!("corpus/{}", row[4]));
        }
    }

    let mut code = String::new();
    for (base, documents) in families {
        let reader = Validator::new().recover(true).concatenated(true).allow_document_folder(true);
        let reader = reader.dtd(Loader::new().load_file(data.join(&base))?);
        let mut inference = Inference::new(&reader, &Limits::new());
        for path in documents.iter().map(|document| data.join(document)) {
            // The test tells which cannot be read.
            let _report = inference.read(&mut File::open(&path)?, Some(&path))?;
        }
        let name = format!("inferred_{}", module_for(&base));
        let (dtd, inferred) = (out.join(format!("{name}.dtd")), inference.finish());
        fs::write(&dtd, inferred.text)?;
        dtd_codegen::Config::new(&dtd).generate()?.write(out.join(format!("{name}.rs")))?;
        code += &format!(
            "mod {name} {{ include!(\"{name}.rs\"); }}
            #[test] fn {name}() {{ harness::inferred::check::<{name}::AnyElement>({base:?}, {dtd:?}, &{documents:?}); }}\n"
        );
    }
    Ok(code)
}
