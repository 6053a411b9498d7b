//! Writes a document one record at a time.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::Write;
use std::marker::PhantomData;

use super::writer::{Writer, cannot_write};
use crate::schema::Rules;
use crate::v1::{Compiled, Parts, Value};
use crate::validity::messages;
use crate::{Element, Error, Record, WriteOptions};

/// Writes a document one record at a time, in flat memory, and checks order, completeness and IDs
/// as it goes. Make one with [`Element::stream_writer`] or [`WriteOptions::stream_writer`].
///
/// A call that fails a check writes nothing, so the caller may skip that record and go on. The
/// document is complete only once [`finish`](Self::finish) has succeeded.
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(inline = r#"
///     <!ELEMENT log (entry+)> <!ATTLIST log host CDATA #REQUIRED>
///     <!ELEMENT entry (#PCDATA)>
/// "#);
///
/// let mut log = Log::stream_writer(Vec::new());
/// log.set_attribute("host", "a")?;
/// log.write(&Entry::new("up"))?;
/// assert_eq!(log.finish()?, br#"<log host="a"><entry>up</entry></log>"#);
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[must_use = "the document is incomplete until `finish` is called"]
pub struct StreamWriter<Root, W> {
    writer: Writer,
    out: W,
    /// The element that was opened last, while its attributes may still be set.
    unwritten: Option<(&'static Rules, BTreeMap<usize, String>)>,
    /// After this, nothing more can be written.
    broken: Option<Error>,
    root: PhantomData<fn(Root)>,
}

impl<Root: Element, W: Write> StreamWriter<Root, W> {
    pub(super) fn new(options: &WriteOptions, out: W) -> Self {
        let writer = Writer::new(Root::Dtd::schema(), options, None);
        let mut stream = Self { writer, out, unwritten: None, broken: None, root: PhantomData };
        stream.broken = stream.open::<Root>().err();
        stream
    }

    /// Sets an attribute, by its XML name, of the root or of the element opened last. That must be
    /// done before its first child is written.
    pub fn set_attribute(&mut self, name: &str, value: impl Display) -> Result<(), Error> {
        let Some((rules, attributes)) = &mut self.unwritten else {
            return Err(Error::usage(
                "attributes must be set before the element's content is written",
            ));
        };
        let attribute = rules.attribute(name).ok_or_else(|| {
            messages::undeclared_attribute(name, rules)
                .with_optional_help(messages::near_attribute(name, rules))
        })?;
        let value = value.to_string();
        attribute.accept(&value).ok_or_else(|| messages::bad_value(attribute, &value))?;
        attributes.insert(attribute.index, value);
        Ok(())
    }

    /// Writes an element, or an item of content, as the next child of the open element.
    pub fn write(&mut self, record: &impl Record<Root>) -> Result<(), Error> {
        let mut parts = Parts::default();
        record.parts(&mut parts);
        self.write_start_tag()?;
        self.writer.all_or_nothing(|writer| writer.content(parts, &mut None))?;
        self.send_if_full()
    }

    /// Opens an element inside the open one, for records that lie deeper.
    pub fn open<T: Element<Dtd = Root::Dtd>>(&mut self) -> Result<(), Error> {
        let &[id] = T::FIRST else {
            return Err(Error::usage("name the element to open: `AnyElement` could be any"));
        };
        let rules = Root::Dtd::schema().rules(id);
        self.write_start_tag()?;
        self.writer.check_place(rules)?;
        self.unwritten = Some((rules, BTreeMap::new()));
        Ok(())
    }

    /// Ends the element opened last with [`open`](Self::open).
    pub fn close(&mut self) -> Result<(), Error> {
        self.write_start_tag()?;
        if self.writer.depth() == 1 {
            return Err(Error::usage("only the root is open, and `finish` ends that"));
        }
        self.writer.end()?;
        self.send_if_full()
    }

    /// Ends every open element, checks the IDREFs, flushes the output and gives it back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.write_start_tag()?;
        while self.writer.depth() > 0 {
            self.writer.end()?;
        }
        self.writer.finish(&[])?;
        self.writer.flush(&mut self.out)?;
        self.out.flush().map_err(cannot_write)?;
        Ok(self.out)
    }

    fn write_start_tag(&mut self) -> Result<(), Error> {
        self.broken.clone().map_or(Ok(()), Err)?;
        let Some((rules, given)) = &self.unwritten else { return Ok(()) };
        if let Some(missing) =
            rules.attributes.iter().find(|a| a.is_required && !given.contains_key(&a.index))
        {
            let error =
                messages::missing_attribute(missing, rules).with_help("call `set_attribute` first");
            return Err(self.writer.locate(error));
        }
        let attributes: Vec<_> =
            given.iter().map(|(&index, value)| (index, Value::Text(value))).collect();
        self.writer.all_or_nothing(|writer| writer.start(rules, &attributes, true))?;
        self.unwritten = None;
        Ok(())
    }

    fn send_if_full(&mut self) -> Result<(), Error> {
        if !self.writer.is_full() {
            return Ok(());
        }
        self.writer.flush(&mut self.out).inspect_err(|error| self.broken = Some(error.clone()))
    }
}

impl<Root, W> fmt::Debug for StreamWriter<Root, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamWriter").finish_non_exhaustive()
    }
}
