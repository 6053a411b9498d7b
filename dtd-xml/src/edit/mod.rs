//! Saves a changed document by copying all of its source that still says the same.
//!
//! ```text
//! read:  bytes ──> map (where each element is)      value ──> prints (a hash of each)
//! save:  value ──> prints ──> matching ──> patch ──> splices ──> bytes
//! ```
//!
//! Values carry no trace of their source, so a save works out which element was which from hashes.
//! Elements are numbered in document order throughout.

mod align;
mod asides;
mod expansion;
mod guests;
mod links;
mod map;
mod matching;
mod patch;
mod places;
mod prints;
mod recorder;

use std::fmt;
use std::io::{BufWriter, Write};
use std::panic::AssertUnwindSafe;

use dtd_core::internal::text::{Original, Splice};

use crate::doctype::Subset;
use crate::read::typed::Trace;
use crate::write::cannot_write;
use crate::{ElementRef, Error, ErrorKind, Location, ReadOptions};
pub use asides::Aside;
use expansion::Expanded;
use links::Faults;
use map::Map;
use matching::Matching;
use patch::Patch;
use places::Places;
use prints::Prints;
pub(crate) use recorder::Recorder;

/// What a document was when it was read.
pub(crate) struct Source {
    original: Original,
    /// A caller's resolver is only ever called, so a panic leaves nothing here half changed.
    options: AssertUnwindSafe<ReadOptions>,
    subset: Subset,
    trace: Trace,
    map: Map,
    prints: Prints,
    /// What lenient reading let pass.
    faults: Faults,
    places: Places,
}

impl Source {
    pub fn new(
        original: Original,
        trace: Trace,
        options: &ReadOptions,
        subset: &Subset,
        root: ElementRef<'_>,
    ) -> Result<Self, Error> {
        let (prints, faults) = Prints::of(root, None)?;
        let map =
            Map::of(original.text(), original.origin(), options, root.schema(), &prints, &trace)?;
        let (options, subset) = (AssertUnwindSafe(options.clone()), subset.clone());
        Ok(Self {
            original,
            options,
            subset,
            trace,
            map,
            prints,
            faults,
            places: Places::default(),
        })
    }

    pub fn original(&self) -> &Original {
        &self.original
    }

    /// The document that has `root`, as pieces of the original and new text.
    pub fn splices(&self, root: ElementRef<'_>) -> Result<Vec<Splice>, Error> {
        let (prints, faults) = Prints::of(root, Some(&self.prints))?;
        let locate = |error: Error, node| error.with_path(prints.path(node, root.schema()));
        faults.check_against(&self.faults).map_err(|(error, node)| locate(error, node))?;
        let matching = Matching::of(&self.prints, &prints);
        guests::check_none_is_rewritten(&self.map, &self.prints, &prints, &matching)
            .map_err(|(error, node)| locate(error, node))?;

        // A change inside an entity is made in a copy of the text that has that reference expanded.
        let (mut expansions, mut map) = (Vec::<Expanded>::new(), None);
        loop {
            let text = expansions.last().map_or(self.original.text(), Expanded::text);
            let patch = Patch {
                text,
                map: map.as_ref().unwrap_or(&self.map),
                old: &self.prints,
                new: &prints,
                matching: &matching,
                subset: &self.subset,
                schema: root.schema(),
                codec: self.original.codec(),
                has_entity_codes: self.options.gives_entity_codes(),
            };
            let (splices, in_the_way) =
                patch.run(root).map_err(|(error, node)| locate(error, node))?;
            if in_the_way.is_empty() {
                let codec = self.original.codec();
                return expansions.iter().try_rfold(splices, |splices, it| it.undo(splices, codec));
            }
            let expanded = Expanded::new(text, in_the_way, &self.subset, root.schema());
            let (origin, schema) = (self.original.origin(), root.schema());
            map = Some(Map::of(
                expanded.text(),
                origin,
                &self.options,
                schema,
                &self.prints,
                &self.trace,
            )?);
            expansions.push(expanded);
        }
    }

    pub fn write(&self, root: ElementRef<'_>, out: &mut dyn Write) -> Result<(), Error> {
        let (splices, mut out) = (self.splices(root)?, BufWriter::new(out));
        self.original.write(&splices, &mut out).and_then(|()| out.flush()).map_err(cannot_write)
    }

    pub fn location(&self, root: ElementRef<'_>, element: ElementRef<'_>) -> Option<Location> {
        let node = self.places.find(&self.prints, root, element)?;
        Some(self.map.location(node, &self.original))
    }

    pub fn asides<'a>(&'a self, root: ElementRef<'a>) -> Vec<Aside<'a>> {
        asides::all(&self.original, &self.map, &self.prints, root)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").finish_non_exhaustive()
    }
}

/// An element's number, or a count of them, as it is stored.
fn narrow(number: usize) -> Result<u32, Error> {
    u32::try_from(number).map_err(|_| {
        Error::new(
            ErrorKind::Limit,
            "the document has too many elements or attributes to be edited",
        )
        .with_help("read it as a stream, and write its records with a `StreamWriter`")
    })
}
