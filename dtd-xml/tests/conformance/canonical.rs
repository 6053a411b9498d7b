//! A sink that writes a document in the suite's second canonical form.

use std::fmt::Write;
use std::io::Read;

use dtd_core::internal::subset::Instructions;
use dtd_core::internal::text::Version;
use dtd_xml::internal::{Event, Events, Sink, Stop};

#[derive(Default)]
pub struct Canonical {
    out: String,
    is_1_1: bool,
    open: Vec<String>,
}

impl Sink for Canonical {
    const INSTRUCTIONS: Instructions = Instructions::Keep;

    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read) {
        self.prolog(events);
        loop {
            match events.next_verbatim(source) {
                Ok(Event::Start(_)) => self.start_tag(events),
                Ok(Event::Text | Event::Space) => self.escaped(events.text()),
                Ok(Event::Instruction) => self.instruction(events.text()),
                Ok(Event::End | Event::Withdrawn) => self.out.extend(self.open.pop()),
                Ok(Event::Finished) | Err(Stop::Fatal) => break,
                // Only valid cases have a canonical form.
                Err(Stop::Invalid(_)) => {}
            }
        }
        events.epilog().iter().for_each(|text| self.instruction(text));
    }
}

impl Canonical {
    pub fn text(&self) -> &str {
        &self.out
    }

    fn prolog(&mut self, events: &Events<'_>) {
        let (prolog, dtd) = (events.prolog(), events.declarations());
        self.is_1_1 = prolog.version == Some(Version::V1_1);
        if self.is_1_1 {
            self.out.push_str("<?xml version=\"1.1\"?>");
        }
        for text in prolog.before_doctype.iter().chain(dtd.processing_instructions()) {
            self.instruction(text);
        }
        let notations = dtd.notations().iter().map(|notation| format!("{notation}\n"));
        let mut notations = Vec::from_iter(notations.map(|line| line.replace('"', "'")));
        notations.sort();
        if let Some(doctype) = prolog.doctype.as_ref().filter(|_| !notations.is_empty()) {
            writeln!(self.out, "<!DOCTYPE {} [\n{}]>", doctype.root, notations.concat()).unwrap();
        }
        prolog.after_doctype.iter().for_each(|text| self.instruction(text));
    }

    fn start_tag(&mut self, events: &Events<'_>) {
        let mut attributes = Vec::from_iter(events.attributes());
        attributes.sort();
        write!(self.out, "<{}", events.name()).unwrap();
        for (name, value) in attributes {
            write!(self.out, " {name}=\"").unwrap();
            self.escaped(value);
            self.out.push('"');
        }
        self.out.push('>');
        self.open.push(format!("</{}>", events.name()));
    }

    fn instruction(&mut self, text: &str) {
        let inside = &text["<?".len()..text.len() - "?>".len()];
        let (target, data) = inside.split_once([' ', '\t', '\n']).unwrap_or((inside, ""));
        write!(self.out, "<?{target} {}?>", data.trim_ascii_start()).unwrap();
    }

    fn escaped(&mut self, text: &str) {
        for c in text.chars() {
            match c {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '"' => self.out.push_str("&quot;"),
                _ if c < ' ' || (c.is_control() && self.is_1_1) => {
                    write!(self.out, "&#{};", u32::from(c)).unwrap();
                }
                _ => self.out.push(c),
            }
        }
    }
}
