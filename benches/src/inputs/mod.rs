//! What is measured: the corpus's documents or, without it, generated ones.

#[cfg(corpus)]
mod corpus;
pub mod generated;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use dtd_xml::{Dtd, Element, Loader, Node, ReadOptions, Record};

use crate::Result;
use crate::measure::Task;
use crate::peers::Peer;

pub struct Input {
    pub name: &'static str,
    pub dtd: PathBuf,
    pub documents: fn() -> Result<Vec<String>>,
    /// The element that each side counts, to show that it has read the document.
    pub counted: &'static str,
    pub typed: Typed,
    /// The structs for serde. Only a file of records has them.
    pub peer: Option<Peer>,
}

/// Reads a stream, and counts its records.
type Count = fn(&mut dyn Read) -> Result<usize>;

/// Our jobs, for one root type and one record type.
pub struct Typed {
    pub root: fn(&str) -> Result<&'static str>,
    pub stream: Count,
    /// The same, on this many threads.
    pub shared_stream: fn(&mut dyn Read, usize) -> Result<usize>,
    /// The same, each record read over the last.
    pub reusing: Count,
    /// The same, without building its reference lists.
    pub skipping: Option<Count>,
    /// Reads a tree, and gives a function that counts its records.
    pub tree: fn(&mut dyn Read) -> Result<Task<'static>>,
    pub writer: fn(&str) -> Result<Task<'static>>,
    /// Changes one record of a file and writes the result beside it, with its source kept or not.
    pub change: fn(&Path, bool) -> Result<usize>,
}

impl Typed {
    fn of<Root: Element, Counted: Element<Dtd = Root::Dtd> + Record<Root> + Clone>() -> Self {
        Self {
            root: |xml| Ok(Root::from_xml(xml)?.as_element().ok_or("no root")?.name()),
            stream: count_records::<Root, Counted>,
            shared_stream: count_on_threads::<Root, Counted>,
            reusing: count_in_one_slot::<Root, Counted>,
            skipping: None,
            tree: |xml| {
                let root = Root::from_xml_reader(xml)?;
                Ok(Box::new(move || Ok(root.descendants::<Counted>().count())))
            },
            writer: |xml| {
                let root = Root::from_xml(xml)?;
                Ok(Box::new(move || Ok(root.to_xml()?.len())))
            },
            change: change::<Root, Counted>,
        }
    }

    /// Streams `Streamed`, which covers every kind of record, in place of the counted element.
    #[cfg(corpus)]
    fn streaming<Root: Element, Streamed: Record<Root>>(self) -> Self {
        let shared_stream = count_on_threads::<Root, Streamed>;
        let reusing = count_in_one_slot::<Root, Streamed>;
        Self { stream: count_records::<Root, Streamed>, shared_stream, reusing, ..self }
    }

    #[cfg(corpus)]
    fn skipping<Root: Element, T: Record<Root>, Skipped: Element>(self) -> Self {
        let skipping: Count = |xml| {
            let mut records = ReadOptions::new().skip::<Skipped>().stream::<Root, T>(xml);
            Ok(records.try_fold(0, |count, record| record.map(|_| count + 1))?)
        };
        Self { skipping: Some(skipping), ..self }
    }
}

fn count_records<Root: Element, T: Record<Root>>(xml: &mut dyn Read) -> Result<usize> {
    Ok(Root::stream::<T>(xml).try_fold(0, |count, record| record.map(|_| count + 1))?)
}

fn count_in_one_slot<Root: Element, T: Record<Root>>(xml: &mut dyn Read) -> Result<usize> {
    let (mut records, mut slot, mut count) = (Root::stream::<T>(xml), None, 0);
    while let Some(record) = records.next_into(&mut slot) {
        count += record.map(|_| 1)?;
    }
    Ok(count)
}

fn count_on_threads<Root: Element, T: Record<Root>>(
    xml: &mut dyn Read,
    threads: usize,
) -> Result<usize> {
    Ok(Root::stream::<T>(xml).par_map(threads, |_| 1).sum::<std::result::Result<usize, _>>()?)
}

/// Puts a copy of the second record in the place of the first.
fn change<Root: Element, T: Element<Dtd = Root::Dtd> + Clone>(
    path: &Path,
    keeps_source: bool,
) -> Result<usize> {
    let mut file = ReadOptions::new().keep_source(keeps_source).read_file::<Root>(path)?;
    let mut second = Some(file.root.descendants::<T>().nth(1).ok_or("no second record")?.clone());
    file.root.for_each_descendant_mut(|first: &mut T| {
        second.take().into_iter().for_each(|second| *first = second)
    });
    let out = File::create(path.with_extension("out"))?;
    file.write_xml(&out)?;
    Ok(out.metadata()?.len().try_into()?)
}

pub fn all() -> Vec<Input> {
    #[cfg(corpus)]
    return corpus::inputs();
    #[cfg(not(corpus))]
    vec![generated::input()]
}

impl Input {
    pub fn load_dtd(&self) -> Result<Dtd> {
        Ok(Loader::new().load_file(&self.dtd)?)
    }

    /// A file of records, with a DOCTYPE that any tool can follow, cut into what comes before the
    /// records, the records, and what comes after.
    pub fn split(&self) -> Result<[String; 3]> {
        let xml = (self.documents)()?.remove(0);
        let root = (self.typed.root)(&xml)?;
        let start = xml.find(&format!("<{root}>")).ok_or("no root tag")?;
        let first =
            start + 1 + xml[start + 1..].find(&format!("<{}", self.counted)).ok_or("no record")?;
        let end = xml.rfind("</").ok_or("no end tag")?;
        let head = format!(
            "<!DOCTYPE {root} SYSTEM {:?}>\n{}",
            self.dtd.canonicalize()?,
            &xml[start..first]
        );
        Ok([head, xml[first..end].to_owned(), xml[end..].to_owned()])
    }

    /// The file with its records repeated up to about `size` bytes.
    pub fn enlarged(&self, size: usize) -> Result<String> {
        let [head, records, tail] = self.split()?;
        Ok(head + &records.repeat(size.div_ceil(records.len())) + &tail)
    }
}
