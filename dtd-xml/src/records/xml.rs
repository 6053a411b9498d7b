//! A whole document as plain XML, which needs no DTD to be read.

use std::io::{Read, Write};

use dtd_core::internal::limits::Limit;
use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::{Version, for_forbidden};

use crate::read::events::{Blame, Event, Events, Sink, Stop};
use crate::write::{Context, cannot_write, escape};
use crate::{Error, Repair};

/// How much is gathered before it is written.
const CHUNK: usize = 32 << 10;

/// Writes elements, attributes with their defaults, and text. It writes no more after an error.
pub struct XmlSink<'w> {
    out: &'w mut dyn Write,
    xml: String,
    open: Vec<String>,
}

impl<'w> XmlSink<'w> {
    /// One that writes UTF-8 to `out`.
    pub fn new(out: &'w mut dyn Write) -> Self {
        Self { out, xml: String::new(), open: Vec::new() }
    }

    /// False at the end of the document.
    fn step(&mut self, events: &mut Events<'_>, source: &mut dyn Read) -> Result<bool, Stop> {
        let (event, mut forbidden) = (events.next(source)?, Vec::new());
        match event {
            Event::Start(_) => {
                self.xml.extend(["<", events.name()]);
                for (name, value) in events.attributes() {
                    self.xml.extend([" ", name, "=\""]);
                    append(value, Context::Attribute, &mut self.xml, &mut forbidden);
                    self.xml.push('"');
                }
                self.xml.push('>');
                self.open.push(events.name().to_owned());
                if events.is_lenient() {
                    events.put_in_order(source, events.bound(Limit::RecordSize), false)?;
                }
            }
            Event::Text => append(events.text(), Context::Text, &mut self.xml, &mut forbidden),
            Event::Finished => self.xml.push('\n'),
            _ => self.xml.extend(["</", &self.open.pop().unwrap_or_default(), ">"]),
        }
        for c in forbidden {
            let error = Error::invalid(format!(
                "the character U+{:04X} is not allowed in XML",
                u32::from(c)
            ));
            events.warn(error.with_repair(for_forbidden(c.into())));
        }
        if event == Event::Finished || self.xml.len() >= CHUNK {
            self.out.write_all(self.xml.as_bytes()).map_err(|cause| {
                events.fail(cannot_write(cause), Blame::Here);
                Stop::Fatal
            })?;
            self.xml.clear();
        }
        Ok(event != Event::Finished)
    }
}

impl Sink for XmlSink<'_> {
    const INSTRUCTIONS: Instructions = Instructions::Skip;

    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read) {
        (self.xml, self.open) =
            ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned(), Vec::new());
        loop {
            match self.step(events, source) {
                Ok(true) => {}
                Ok(false) | Err(Stop::Fatal) => return,
                Err(Stop::Invalid(_)) => return events.skip_to_end(source),
            }
        }
    }
}

/// Appends `text`, with what recovery would put for each `forbidden` character.
fn append(text: &str, context: Context, out: &mut String, forbidden: &mut Vec<char>) {
    let is_forbidden = |c| !Version::V1_0.allows(c);
    for piece in text.split_inclusive(is_forbidden) {
        let allowed = piece.strip_suffix(is_forbidden).unwrap_or(piece);
        let _all_are_allowed = escape(allowed, context, Version::V1_0, out);
        if let Some(c) = piece[allowed.len()..].chars().next() {
            forbidden.push(c);
            if let Repair::Replaced(text) = for_forbidden(c.into()) {
                out.push_str(&text);
            }
        }
    }
}
