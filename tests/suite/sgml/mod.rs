//! SGML, as users use it. `opensp` compares it with another parser.

mod declarations;
mod documents;
mod limits;
mod skimming;
mod statements;
mod types;

use dtd_xml::{Error, Sgml, Validator};

/// The golden file, which `types` checks is what the generator writes today.
#[path = "../../golden/memo.rs"]
mod memo;

fn validator() -> Validator {
    Validator::new().sgml(Sgml::new())
}

/// The errors in a document that carries its own DTD.
fn errors_in(sgml: &str) -> Vec<Error> {
    validator().validate_reader(sgml.as_bytes(), None).errors().to_vec()
}

/// The document as XML, without its declaration, or else its first error.
fn as_xml(validator: &Validator, mut sgml: impl std::io::Read) -> Result<String, Error> {
    let mut xml = Vec::new();
    let report =
        validator.validate_into(&mut sgml, None, &mut dtd_xml::internal::XmlSink::new(&mut xml));
    report.errors().first().cloned().map_or(Ok(()), Err)?;
    Ok(String::from_utf8(xml).unwrap().split_once('\n').unwrap().1.trim_end().to_owned())
}
