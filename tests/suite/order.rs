//! Lenient reading keeps a declared child wherever the type has room for it.

use dtd_xml::Repair::{Dropped, Moved};
use dtd_xml::prelude::*;
use dtd_xml::{Document, ErrorKind, Limits, Loader, ReadOptions, Validator};

use crate::{assert_says, random_models, repairs, trickle};

dtd_xml::dtd!(
    inline = r#"
    <!ENTITY pair "<length>9</length><title>in an entity</title>">
    <!ENTITY n "noun">
    <!ELEMENT guide (station*, show*)>
    <!ELEMENT station (title+, link?)>
    <!ELEMENT show (title, (guest | host)*, length?, link?, pairs?)> <!ATTLIST show at CDATA #IMPLIED>
    <!ELEMENT pairs (title, (guest | host))*>
    <!ELEMENT title (#PCDATA)> <!ELEMENT guest (#PCDATA)> <!ELEMENT host (#PCDATA)>
    <!ELEMENT length (#PCDATA)> <!ELEMENT link EMPTY> <!ATTLIST link to CDATA #REQUIRED>"#,
    types = { "length" => u16, "show@at" => u8 },
);

fn lenient() -> ReadOptions {
    ReadOptions::new().lenient(true)
}

fn show(inside: &str) -> Document<Show> {
    lenient().read_str(&format!("<show>{inside}</show>")).unwrap()
}

#[test]
fn children_go_to_their_places_and_keep_their_own_order() {
    let (title, link) = ("<title>T</title>", "<link to=\"&amp;\"/>");
    let (guest, host) = ("<guest>G</guest>", "<host>H</host>");
    for (written, kept, done) in [
        (&[link, title][..], &[title, link][..], &[Moved][..]),
        (
            &[title, link, host, guest, host],
            &[title, host, guest, host, link],
            &[Moved, Moved, Moved],
        ),
        (&[guest, title, host], &[title, guest, host], &[Moved]),
        (&[title, "<title>again</title>", link, guest], &[title, guest, link], &[Dropped, Moved]),
        (&[link, "<link to='b'/>", title], &[title, link], &[Moved, Dropped]),
    ] {
        let document = show(&written.concat());
        assert_eq!(document.to_xml().unwrap().trim(), format!("<show>{}</show>", kept.concat()));
        assert_eq!(repairs(&document.warnings), done, "{written:?}");
        let strict = Show::from_xml(&format!("<show>{}</show>", written.concat())).unwrap_err();
        assert_says(&strict, "lenient(true)");
    }
}

#[test]
fn a_child_without_its_partner_is_dropped_and_the_pairs_stay() {
    let pair = "<title>k</title><guest>v</guest><title>l</title><host>w</host>";
    let document =
        show(&format!("<title/><pairs>{0}<guest>alone</guest>{0}</pairs>", pair.repeat(600)));
    assert_eq!(document.root, show(&format!("<title/><pairs>{}</pairs>", pair.repeat(1200))).root);
    assert_eq!(repairs(&document.warnings), [Dropped]);
}

#[test]
fn a_moved_child_that_is_invalid_is_dropped() {
    let document = show("<link/><link to='b'/><title>T</title>");
    assert_eq!(document.root.link.as_ref().unwrap().to, "b");
    assert_eq!(repairs(&document.warnings), [Dropped, Dropped, Moved]);
}

#[test]
fn an_error_names_the_child_that_is_missing_and_not_one_that_moved() {
    let error = lenient().read_str::<Show>("<show><link to=''/><guest/></show>").unwrap_err();
    assert_eq!(error.message(), "<show> lacks the required child <title>");
}

#[test]
fn errors_of_a_users_type_keep_their_places() {
    let filler = "<station><title>s</title></station>\n".repeat(2000);
    let xml = format!(
        "<guide>\n<show at='x'><title/></show>\n{filler}<show>\n <length>long</length><title/></show></guide>"
    );
    let error = lenient().read_from::<Guide>(trickle(xml.as_bytes(), 100)).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(2004), Some(2)));
    assert_eq!(error.path(), Some("/guide/show[2]/length"));

    let warnings = lenient().read_str::<Guide>(&xml.replace("long", "1")).unwrap().warnings;
    assert!(warnings.len() == 2002 && warnings.is_sorted_by_key(|warning| warning.line()));
}

#[test]
fn entities_and_their_codes_are_put_in_order_too() {
    let document = show("<guest>&n;</guest>&pair;");
    assert_eq!(document.root.text_content(), "in an entitynoun9");
    let coded = lenient()
        .entity_codes(true)
        .read_str::<Show>("<show><guest>&n;</guest><title>&n;!</title></show>");
    assert_eq!(coded.unwrap().root.text_content(), "noun!n");
}

const INTERLEAVED: &str = "<guide>
  <station><link to='a'/><title>A</title></station>
  <show><title>One</title></show>
  <!-- the second -->
  <station><title>B</title></station>
  <show><title>Two</title></show>
</guide>";

#[test]
fn a_stream_gives_records_that_come_out_of_order() {
    let mut stations = lenient().stream::<Guide, Station>(INTERLEAVED.as_bytes());
    let read = Vec::from_iter(stations.by_ref().map(Result::unwrap));
    assert_eq!(read, lenient().read_str::<Guide>(INTERLEAVED).unwrap().root.station);
    assert_eq!((read.len(), repairs(&stations.take_warnings())), (2, vec![Moved, Moved]));
}

#[test]
fn a_record_is_put_in_order_within_its_limit() {
    let xml = format!("<guide><show><!--{}--><title/></show></guide>", " ".repeat(200_000));
    let options = lenient().limits(Limits::new().max_record_size(50_000));
    let error = options.stream::<Guide, Show>(xml.as_bytes()).next().unwrap().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn editing_leaves_children_in_the_order_that_they_were_written() {
    let mut document = lenient().keep_source(true).read_str::<Guide>(INTERLEAVED).unwrap();
    assert_eq!(document.to_xml().unwrap(), INTERLEAVED);
    assert_eq!(document.location(&document.root.station[1]).unwrap().line(), 5);
    let comment = document.comments().next().unwrap();
    let neighbours = [comment.previous_element(), comment.next_element()];
    assert_eq!(neighbours.map(|element| element.unwrap().text_content()), ["One", "B"]);

    document.root.station[0].title[0].text = "Z".into();
    document.root.show.remove(0);
    let expected =
        INTERLEAVED.replace(">A<", ">Z<").replace("  <show><title>One</title></show>\n", "");
    assert_eq!(document.to_xml().unwrap(), expected);

    document.root.station.reverse();
    document.root.show.push(Show::new("Three"));
    assert_eq!(
        lenient().read_str::<Guide>(&document.to_xml().unwrap()).unwrap().root,
        document.root
    );
}

#[test]
fn any_shuffle_of_a_dozen_valid_children_is_kept_whole() {
    let (random, mut moved) = (&mut fastrand::Rng::with_seed(11), 0);
    for seed in 0..random_models::DTD_COUNT {
        let dtd = Loader::new().load_str(&random_models::dtd(seed)).unwrap();
        let validator = Validator::new().dtd(dtd).lenient(true);
        for (number, model) in random_models::models(seed).iter().enumerate() {
            for _ in 0..20 {
                let mut children = Vec::from_iter(model.sample(random).chars());
                // The search is bounded, and these models are far more tangled than real ones.
                if children.len() > 12 {
                    continue;
                }
                random.shuffle(&mut children);
                let inside = String::from_iter(children.iter().map(|child| format!("<{child}/>")));
                let xml = format!("<m{number}>{inside}</m{number}>");
                let report = validator.validate_reader(xml.as_bytes(), None);
                // Each child came in turn, as in `b b c` for `(b+, c, b)`, so one is missing.
                if !report.is_valid() && report.warnings().is_empty() {
                    continue;
                }
                assert!(report.is_valid(), "{xml} in {}: {report:?}", model.text());
                assert!(
                    repairs(report.warnings()).iter().all(|repair| *repair == Moved),
                    "{xml} in {}",
                    model.text()
                );
                moved += report.warnings().len();

                let kept = (crate::models::RANDOM[seed as usize].leniently)(&xml);
                let mut kept = Vec::from_iter(kept.chars());
                assert!(model.matches(&String::from_iter(&kept)));
                kept.sort_unstable();
                children.sort_unstable();
                assert_eq!(kept, children, "{xml} in {}", model.text());
            }
        }
    }
    assert!(moved > 1000, "{moved}");
}
