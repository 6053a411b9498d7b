//! Turns a valid document of each DTD, picked by a seed, into an `xml!` literal.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use dtd_core::internal::subset::Instructions;
use dtd_xml::internal::{Event, Events, Sink};
use dtd_xml::{Loader, Validator};

use crate::Result;

/// A document with more bytes takes too long to compile.
const LARGEST: u64 = 30_000;

/// A test that the literal is the value that a reader gives. It is empty if no document is small enough.
pub fn test(corpus: &Path, manifest: &str, dtd: &str, module: &str) -> Result<String> {
    let rows = manifest.lines().map(|row| Vec::from_iter(row.split('\t')));
    let is_small = |bytes: &str| bytes.parse::<u64>().is_ok_and(|bytes| bytes <= LARGEST);
    let fit =
        Vec::from_iter(rows.filter(|row| row[1] == dtd && row[6] == "valid" && is_small(row[5])));
    let Some(row) = fastrand::Rng::with_seed(13).choice(fit) else { return Ok(String::new()) };

    let (path, mut literal) = (corpus.join(row[4]), Literal::default());
    let validator =
        Validator::new().dtd(Loader::new().load_file(corpus.join(dtd))?).allow_files_in(corpus);
    let report = validator.validate_into(&mut File::open(&path)?, Some(&path), &mut literal);
    if let Some(error) = report.errors().first() {
        return Err(error.clone().into());
    }
    let (markup, name) = (literal.0, row[4]);
    Ok(format!(
        "#[test] fn {module}_literal() {{ harness::literals::is_read({name:?}, dtd_xml::xml!({module} => {markup})); }}\n"
    ))
}

#[derive(Default)]
struct Literal(String);

impl Sink for Literal {
    const INSTRUCTIONS: Instructions = Instructions::Skip;

    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read) {
        let (quoted, mut open) =
            (|text: &str| format!("{:?}", text.replace('&', "&amp;")), Vec::new());
        loop {
            match events.next_verbatim(source) {
                Ok(Event::Start(_)) => {
                    let attributes = events
                        .attributes()
                        .map(|(name, value)| format!(" {name}={}", quoted(value)));
                    self.0 += &format!("\n<{}{}>", events.name(), String::from_iter(attributes));
                    open.push(format!("</{}>", events.name()));
                }
                Ok(Event::Text) => self.0 += &(quoted(events.text()) + " "),
                Ok(Event::End) => self.0.extend(open.pop()),
                Ok(Event::Finished) | Err(_) => return,
                Ok(_) => {}
            }
        }
    }
}
