//! The corpus's three files of records, and its JATS and MusicXML documents.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Input, Typed};
use crate::Result;
use crate::peers::{self, Peer};

macro_rules! modules {
    ($($name:ident)*) => {$(
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}
modules!(pubmed dblp kanjidic jats musicxml);

fn path(name: &str) -> PathBuf {
    Path::new(env!("DTD_TEST_DATA")).join("corpus").join(name)
}

fn one(name: &str) -> Result<Vec<String>> {
    Ok(vec![fs::read_to_string(path(name))?])
}

/// The documents that the manifest calls valid against `dtd`, and that are UTF-8.
fn valid(dtd: &str) -> Result<Vec<String>> {
    let manifest = fs::read_to_string(path("manifest.tsv"))?;
    let rows = manifest.lines().map(|row| Vec::from_iter(row.split('\t')));
    let files =
        rows.filter(|row| row[1] == dtd && row[6] == "valid").map(|row| fs::read(path(row[4])));
    Ok(files
        .collect::<std::io::Result<Vec<_>>>()?
        .into_iter()
        .flat_map(String::from_utf8)
        .collect())
}

const JATS: &str = "jats/dtd/JATS-archivearticle1-3-mathml3.dtd";
const MUSICXML: &str = "musicxml/dtd/partwise.dtd";

pub fn inputs() -> Vec<Input> {
    vec![
        Input {
            name: "PubMed",
            dtd: path("pubmed/dtd/pubmed_250101.dtd"),
            documents: || one("pubmed/docs/bench-merged.xml"),
            counted: "PubmedArticle",
            typed: Typed::of::<pubmed::PubmedArticleSet, pubmed::PubmedArticle>()
                .skipping::<pubmed::PubmedArticleSet, pubmed::PubmedArticle, pubmed::ReferenceList>(
            ),
            peer: Some(Peer::of::<peers::pubmed::PubmedArticleSet>()),
        },
        Input {
            name: "dblp",
            dtd: path("dblp/dtd/dblp.dtd"),
            documents: || one("dblp/docs/dblp-soc-papers.xml"),
            counted: "inproceedings",
            typed: Typed::of::<dblp::Dblp, dblp::Inproceedings>()
                .streaming::<dblp::Dblp, dblp::DblpContent>(),
            peer: Some(Peer::of::<peers::dblp::Dblp>()),
        },
        Input {
            name: "KANJIDIC2",
            dtd: path("jmdict/dtd/kanjidic2.dtd"),
            documents: || one("jmdict/docs/kanjidic2-first1000.xml"),
            counted: "character",
            typed: Typed::of::<kanjidic::Kanjidic2, kanjidic::Character>(),
            peer: Some(Peer::of::<peers::kanjidic::Kanjidic2>()),
        },
        Input {
            name: "JATS",
            dtd: path(JATS),
            documents: || valid(JATS),
            counted: "front",
            typed: Typed::of::<jats::Article, jats::Front>(),
            peer: None,
        },
        Input {
            name: "MusicXML",
            dtd: path(MUSICXML),
            documents: || valid(MUSICXML),
            counted: "measure",
            typed: Typed::of::<musicxml::ScorePartwise, musicxml::Measure>(),
            peer: None,
        },
    ]
}
