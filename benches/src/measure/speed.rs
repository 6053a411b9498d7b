//! Throughput from memory, on one thread.

use dtd_xml::Validator;

use super::{Effort, Table, Task, medians};
use crate::Result;
use crate::inputs::Input;
use crate::peers::pugixml::Pugixml;
use crate::peers::{self, Entities};

#[derive(Clone, Copy, PartialEq)]
pub enum Job {
    Validate,
    Stream,
    Reusing,
    Skipping,
    Tree,
    Events,
    Simdxml,
    Pugixml,
    Roxmltree,
    Serde,
    Write,
    SerdeWrite,
}

impl Job {
    pub fn name(self) -> &'static str {
        match self {
            Self::Validate => "dtd-xml, validate only",
            Self::Stream => "dtd-xml, stream of typed records",
            Self::Tree => "dtd-xml, whole typed tree",
            Self::Events => "quick-xml, bare events",
            Self::Reusing => "dtd-xml, stream into one record",
            Self::Skipping => "dtd-xml, stream without reference lists",
            Self::Simdxml => "simdxml, index",
            Self::Pugixml => "pugixml, tree",
            Self::Roxmltree => "roxmltree",
            Self::Serde => "quick-xml with serde",
            Self::Write => "dtd-xml, writing",
            Self::SerdeWrite => "quick-xml with serde, writing",
        }
    }

    pub fn is_ours(self) -> bool {
        matches!(
            self,
            Self::Validate
                | Self::Stream
                | Self::Reusing
                | Self::Skipping
                | Self::Tree
                | Self::Write
        )
    }

    pub fn is_writing(self) -> bool {
        matches!(self, Self::Write | Self::SerdeWrite)
    }
}

/// A job on the document with this number.
type OnDocument<'a> = Box<dyn Fn(usize) -> Result<usize> + 'a>;

const RATIOS: [(&str, Job, Job); 10] = [
    ("validate only ÷ bare events", Job::Validate, Job::Events),
    ("stream ÷ bare events", Job::Stream, Job::Events),
    ("validate only ÷ simdxml", Job::Validate, Job::Simdxml),
    ("stream ÷ simdxml", Job::Stream, Job::Simdxml),
    ("stream into one record ÷ stream", Job::Reusing, Job::Stream),
    ("stream without reference lists ÷ stream", Job::Skipping, Job::Stream),
    ("typed tree ÷ pugixml", Job::Tree, Job::Pugixml),
    ("typed tree ÷ quick-xml with serde", Job::Tree, Job::Serde),
    ("typed tree ÷ roxmltree", Job::Tree, Job::Roxmltree),
    ("writing ÷ quick-xml with serde", Job::Write, Job::SerdeWrite),
];

/// MB/s of the input, for writing too.
pub struct Speeds {
    pub input: &'static str,
    pub is_records: bool,
    pub rates: Vec<(Job, f64)>,
}

pub fn run(inputs: &[Input], effort: Effort) -> Result<Vec<Speeds>> {
    let all = inputs.iter().map(|input| measure(input, effort)).collect::<Result<Vec<_>>>()?;
    let (mut rates, mut ratios) = (Table::default(), Table::default());
    for speeds in &all {
        rates.column(speeds.input);
        ratios.column(speeds.input);
        speeds.rates.iter().for_each(|(job, rate)| rates.cell(job.name(), format!("{rate:.0}")));
        let rate =
            |wanted| speeds.rates.iter().find(|(job, _)| *job == wanted).map(|(_, rate)| rate);
        for (name, ours, theirs) in RATIOS {
            rate(ours)
                .zip(rate(theirs))
                .inspect(|(ours, theirs)| ratios.cell(name, format!("{:.2}×", *ours / *theirs)));
        }
    }
    rates.print("MB/s");
    ratios.print("Ratio");
    Ok(all)
}

fn measure(input: &Input, effort: Effort) -> Result<Speeds> {
    let (documents, dtd) = ((input.documents)()?, input.load_dtd()?);
    let entities =
        documents.iter().map(|xml| Entities::used_in(xml, &dtd)).collect::<Result<Vec<_>>>()?;
    let declared = Vec::from_iter(
        documents.iter().zip(&entities).map(|(xml, entities)| entities.declared_in(xml)),
    );
    let validator = Validator::new().dtd(dtd);
    check_counts(input, &documents, &entities, &declared)?;

    let pugixml = Pugixml::load(&documents).inspect_err(|why| eprintln!("no pugixml: {why}")).ok();
    if let Some(pugixml) = &pugixml {
        let expected = documents.iter().map(|xml| peers::events(xml, input.counted));
        if pugixml.parse(input.counted)? != expected.sum::<Result<usize>>()? {
            return Err(format!("{}: pugixml finds other records", input.name).into());
        }
    }

    let writers =
        documents.iter().map(|xml| (input.typed.writer)(xml)).collect::<Result<Vec<_>>>()?;
    let mut jobs: Vec<(Job, OnDocument<'_>)> = vec![
        (Job::Validate, Box::new(|n| validate(&validator, &documents[n]))),
        (Job::Stream, Box::new(|n| (input.typed.stream)(&mut documents[n].as_bytes()))),
        (Job::Reusing, Box::new(|n| (input.typed.reusing)(&mut documents[n].as_bytes()))),
        (
            Job::Tree,
            Box::new(|n| (input.typed.tree)(&mut documents[n].as_bytes()).map(|_dropped| 0)),
        ),
        (Job::Events, Box::new(|n| peers::events(&documents[n], input.counted))),
        (Job::Simdxml, Box::new(|n| peers::simdxml(&documents[n], ""))),
        (Job::Roxmltree, Box::new(|n| peers::roxmltree(&declared[n]).map(|_dropped| 0))),
    ];
    if let Some(skipping) = &input.typed.skipping {
        jobs.insert(3, (Job::Skipping, Box::new(|n| skipping(&mut documents[n].as_bytes()))));
    }
    if let Some(pugixml) = &pugixml {
        jobs.push((
            Job::Pugixml,
            Box::new(move |n| if n == 0 { pugixml.parse("") } else { Ok(0) }),
        ));
    }
    jobs.extend(input.peer.iter().map(|peer| {
        (Job::Serde, Box::new(|n: usize| (peer.read)(&documents[n], &entities[n])) as _)
    }));
    jobs.push((Job::Write, Box::new(|n| writers[n]())));
    if let Some(peer) = &input.peer {
        let writer = (peer.writer)(&documents[0], &entities[0])?;
        jobs.push((Job::SerdeWrite, Box::new(move |_| writer())));
    }
    // A stream of one JATS record is no stream.
    jobs.retain(|(job, _)| !matches!(job, Job::Stream | Job::Reusing) || input.peer.is_some());

    let tasks = Vec::from_iter(
        jobs.iter().map(|(_, run)| Box::new(|| (0..documents.len()).map(&**run).sum()) as Task<'_>),
    );
    let megabytes = documents.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let rates = jobs
        .iter()
        .zip(medians(&tasks, effort.rounds)?)
        .map(|((job, _), seconds)| (*job, megabytes / seconds));
    Ok(Speeds { input: input.name, is_records: input.peer.is_some(), rates: rates.collect() })
}

fn validate(validator: &Validator, xml: &str) -> Result<usize> {
    validator
        .validate_reader(xml.as_bytes(), None)
        .errors()
        .first()
        .map_or(Ok(0), |error| Err(error.clone().into()))
}

/// Every side must find the same records.
fn check_counts(
    input: &Input,
    documents: &[String],
    entities: &[Entities],
    declared: &[String],
) -> Result {
    for ((xml, entities), declared) in documents.iter().zip(entities).zip(declared) {
        let expected = peers::events(xml, input.counted)?;
        let tree = peers::roxmltree(declared)?;
        let mut counts = vec![
            tree.descendants().filter(|node| node.tag_name().name() == input.counted).count(),
            (input.typed.tree)(&mut xml.as_bytes())?()?,
            peers::simdxml(xml, input.counted)?,
        ];
        if let Some(peer) = &input.peer {
            counts.push((peer.read)(xml, entities)?);
            // A stream of every kind of record has one item for each child of the root.
            let (streamed, children) = (
                (input.typed.stream)(&mut xml.as_bytes())?,
                tree.root_element().children().filter(roxmltree::Node::is_element).count(),
            );
            let reused = (input.typed.reusing)(&mut xml.as_bytes())?;
            counts.extend([streamed, reused].map(|n| if n == children { expected } else { n }));
        }
        if expected == 0 || counts.iter().any(|&count| count != expected) {
            return Err(format!(
                "{}: expected {expected} <{}>, but counted {counts:?}",
                input.name, input.counted
            )
            .into());
        }
    }
    Ok(())
}
