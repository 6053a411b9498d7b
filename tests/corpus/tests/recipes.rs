//! The samples of `docs/recipes.md`, on real files.

mod harness;

use std::fs::{self, File};

use harness::corpus;

include!(concat!(env!("OUT_DIR"), "/recipes.rs"));

fn count_in(name: &str, markup: &str) -> usize {
    String::from_utf8_lossy(&fs::read(corpus(name)).unwrap()).matches(markup).count()
}

#[test]
fn pubmed() {
    let rows =
        pubmed::abstracts(File::open(corpus("pubmed/docs/bench-merged.xml")).unwrap()).unwrap();
    assert_eq!((rows.len(), rows[0].0), (842, 11_618_220));
    let with_abstract = rows.iter().filter(|(.., summary)| !summary.is_empty()).count();
    assert_eq!(with_abstract, count_in("pubmed/docs/bench-merged.xml", "<Abstract>"));
}

#[test]
fn jats() {
    let name = "jats/docs/pone.0234687.nxml";
    assert_eq!(jats::cited(&corpus(name)).unwrap().len(), count_in(name, "ref-type=\"bibr\""));
}

#[test]
fn dblp() {
    let name = "dblp/docs/dblp-soc-papers.xml";
    let works = dblp::works_by("Chen Zhou", File::open(corpus(name)).unwrap()).unwrap();
    assert_eq!((works.len(), works[0].0), (count_in(name, ">Chen Zhou</author>"), 2003));
}

#[test]
fn jmdict() {
    let name = "jmdict/docs/jmdict-sample.xml";
    let rows = jmdict::parts_of_speech(File::open(corpus(name)).unwrap()).unwrap();
    let nouns = rows.iter().flat_map(|(_, codes)| codes).filter(|code| *code == "n").count();
    assert!(nouns > 0 && nouns == count_in(name, "<pos>&n;</pos>"));
}

#[test]
fn docbook() {
    let chapters = docbook::contents(&corpus("docbook/docs/portage"), "portage.docbook").unwrap();
    assert!(chapters.len() > 5 && chapters.iter().all(|title| !title.is_empty()));
    let name = "docbook/docs/xmlwf.xml";
    assert_eq!(docbook::contents(&corpus(""), name).unwrap().len(), count_in(name, "</refsect1>"));
}

#[test]
fn musicxml() {
    let name = "musicxml/docs/Saltarello.xml";
    let copy = tempfile::NamedTempFile::new().unwrap();
    fs::copy(corpus(name), &copy).unwrap();
    musicxml::octave_up(copy.path()).unwrap();
    let before = fs::read_to_string(corpus(name)).unwrap();
    let up = |text: String, n: u8| {
        text.replace(&format!("<octave>{n}<"), &format!("<octave>{}<", n + 1))
    };
    assert!(
        before.contains("<octave>4<")
            && fs::read_to_string(&copy).unwrap() == (0..9).rev().fold(before, up)
    );
}

#[test]
fn uspto() {
    let week = harness::data().join("drift/uspto-grant/docs/go-uspto-test-data_test.xml");
    let titles = uspto::titles(File::open(&week).unwrap());
    let text = fs::read_to_string(week).unwrap();
    assert!(titles.len() > 1 && titles.len() == text.matches("</us-patent-grant>").count());
    assert!(
        titles.iter().all(|(number, title)| text.contains(number) && text.contains(title)),
        "{titles:?}"
    );
}

#[test]
fn ofx() {
    let (mut statements, mut transactions) = (0, 0);
    for entry in fs::read_dir(harness::data().join("sgml/ofx/docs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "esis") {
            continue;
        }
        let rows = ofx::transactions(File::open(&path).unwrap()).unwrap();
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let value = |record: &str, tag: &str| {
            Some(record.split_once(tag)?.1.split('<').next()?.trim().to_owned())
        };
        let expected = text.split("<STMTTRN>").skip(1).map(|record| {
            (
                value(record, "<DTPOSTED>").unwrap(),
                value(record, "<TRNAMT>").unwrap().parse().unwrap(),
            )
        });
        let found = rows.iter().map(|(date, amount, _)| (date.clone(), *amount));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{path:?}");
        assert!(rows.iter().all(|(.., payee)| text.contains(payee.split(' ').next().unwrap())));
        (statements, transactions) = (statements + 1, transactions + rows.len());
    }
    assert!(statements == 14 && transactions > 200, "{statements} {transactions}");
}
