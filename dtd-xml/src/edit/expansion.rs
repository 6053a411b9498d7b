//! A document's text with some references expanded, and the way back to the text that had them.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use dtd_core::internal::text::{Codec, Splice};
use dtd_core::model::EntityValue;

use crate::Error;
use crate::doctype::Subset;
use crate::schema::Schema;
use crate::write::{fit, needs_reference};

/// References, each from its start to its end.
pub(super) type References = BTreeMap<usize, usize>;

pub(super) struct Expanded {
    text: String,
    /// Where each entity's text is, and where its reference ended in the text before.
    inserts: Vec<(Range<usize>, usize)>,
}

impl Expanded {
    /// The `references` are to internal entities.
    pub fn new(before: &str, references: References, subset: &Subset, schema: &Schema) -> Self {
        let (mut text, mut inserts, mut copied) = (String::new(), Vec::new(), 0);
        for (start, end) in references {
            text.push_str(&before[std::mem::replace(&mut copied, end)..start]);
            let inserted = text.len();
            if let Some(EntityValue::Internal(value)) =
                value_of(&before[start..end], subset, schema)
            {
                // These came from character references, and would not survive as themselves.
                for c in value.chars() {
                    let _infallible = match needs_reference(c) {
                        true => write!(text, "&#{};", u32::from(c)),
                        false => text.write_char(c),
                    };
                }
            }
            inserts.push((inserted..text.len(), end));
        }
        text.push_str(&before[copied..]);
        Self { text, inserts }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// `splices` of this text, as splices of the text before.
    pub fn undo(&self, splices: Vec<Splice>, codec: Codec) -> Result<Vec<Splice>, Error> {
        let mut undone = Vec::new();
        for splice in splices {
            let Splice::Kept(Range { mut start, end }) = splice else {
                undone.push(splice);
                continue;
            };
            while start < end {
                let passed = self.inserts.partition_point(|(insert, _)| insert.end <= start);
                let next = self.inserts.get(passed).map_or(end..end, |(insert, _)| insert.clone());
                let stop = end.min(if start < next.start { next.start } else { next.end });
                undone.push(match self.inserts[..passed].last() {
                    _ if start >= next.start => {
                        Splice::New(fit(self.text[start..stop].to_owned(), codec)?)
                    }
                    Some((insert, was)) => {
                        Splice::Kept(was + (start - insert.end)..was + (stop - insert.end))
                    }
                    None => Splice::Kept(start..stop),
                });
                start = stop;
            }
        }
        Ok(undone)
    }
}

/// What `reference`, which is `&name;`, stands for.
pub(super) fn value_of<'a>(
    reference: &str,
    subset: &'a Subset,
    schema: &'a Schema,
) -> Option<&'a EntityValue> {
    let name = reference.strip_prefix('&')?.strip_suffix(';')?;
    Some(&subset.entity(name, schema).ok()??.value)
}
