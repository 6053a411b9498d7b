//! Which element a comment describes.

use std::path::PathBuf;

use dtd_core::{Dtd, Loader};

/// Checks every element that has a comment, each given as `name: comment`.
#[track_caller]
fn assert_described(text: &str, expected: &[&str]) {
    let dtd = Loader::new().load_str(text).unwrap();
    let described = dtd.elements().filter_map(|element| {
        let words = Vec::from_iter(element.comment.as_ref()?.split_whitespace());
        Some(format!("{}: {}", element.name, words.join(" ")))
    });
    assert_eq!(Vec::from_iter(described), expected);
}

#[test]
fn comments_before_declarations() {
    for gap in [" ", "\n", "\n\n"] {
        let text = [
            "<!-- The root element. -->",
            "<!ELEMENT shop (till)>",
            "<!-- Shop money goes here. -->",
            "<!ELEMENT till EMPTY>",
        ];
        let expected = ["shop: The root element.", "till: Shop money goes here."];
        assert_described(&text.join(gap), &expected);
    }
}

#[test]
fn comments_after_declarations() {
    let subset = "
<!-- Kept by the harbour office. -->
<!ELEMENT port (ship*)>
<!ELEMENT ship (hull, mast)>
    <!-- One vessel. -->
<!ELEMENT hull EMPTY>
<!-- What floats. -->
<!ATTLIST hull wood CDATA #IMPLIED>
    <!-- Oak, as a rule. -->
<!ELEMENT mast EMPTY>
<!ELEMENT sail EMPTY>
    <!-- What pulls. -->
";
    let expected = ["ship: One vessel.", "hull: What floats.", "sail: What pulls."];
    assert_described(subset, &expected);
    assert_described(&subset.replace('\n', "\r\n"), &expected);
    assert_described(&format!("<!DOCTYPE port [{subset}]><port/>"), &expected);
}

#[test]
fn blank_lines_show_the_side() {
    assert_described(
        "<!ELEMENT x EMPTY>\n<!-- First. -->\n\n<!ELEMENT y EMPTY>\n\n<!ELEMENT z EMPTY>",
        &["x: First."],
    );
}

#[test]
fn a_subject_outweighs_the_layout() {
    assert_described(
        "<!ELEMENT x EMPTY>\n\n<!-- The x element is first. -->\n<!ELEMENT y EMPTY>",
        &["x: The x element is first."],
    );
}

#[test]
fn a_split_vote_leaves_a_comment_between_two_declarations_to_neither() {
    let text = "
<!-- First. -->
<!ELEMENT w EMPTY>

<!ELEMENT x EMPTY>
<!-- Whose? -->
<!ELEMENT y EMPTY>

<!ELEMENT z EMPTY>
<!-- Last. -->";
    assert_described(text, &["w: First.", "z: Last."]);
}

#[test]
fn each_module_has_its_own_style() {
    let folder = tempfile::tempdir().unwrap();
    let module = "<!ELEMENT x EMPTY>\n<!-- One. -->\n<!ELEMENT y EMPTY>\n<!-- Two. -->";
    std::fs::write(folder.path().join("part.mod"), module).unwrap();
    let text = "<!ENTITY % part SYSTEM 'part.mod'>\n<!-- Loads a part. -->\n%part;
<!-- Three. -->\n<!ELEMENT z EMPTY>";
    let dtd = Loader::new().folder(folder.path()).load_str(text).unwrap();
    assert_eq!(["x", "y", "z"].map(|name| comment(&dtd, name)), ["One.", "Two.", "Three."]);
}

#[test]
fn a_comment_on_the_line_of_a_declaration() {
    let text = "
<!ELEMENT x EMPTY> <!-- First,
                        and long. -->
                   <!-- It goes on. -->
<!-- Second. -->
<!ELEMENT y EMPTY>
<!ELEMENT z EMPTY>
<!ATTLIST z id ID #IMPLIED> <!-- z needs no key. -->
<!ELEMENT w EMPTY>";
    assert_described(text, &["x: First, and long. It goes on.", "y: Second."]);
}

#[test]
fn headings_describe_nothing() {
    for heading in [
        "<!-- Elements -->\n",
        "<!-- Shapes -->",
        "<!-- Drawing -->",
        "<!-- The following are drawn in ink. -->",
        "<!-- ===== Everything else that we can draw today ===== -->",
        "<!-- ===== -->\n<!-- Drawing -->\n<!-- ===== -->",
    ] {
        let elements = "<!ELEMENT dot EMPTY>\n<!ELEMENT arc EMPTY>";
        assert_described(&format!("<!ELEMENT page ANY>\n\n{heading}\n{elements}"), &[]);
    }
}

#[test]
fn titles_and_banners_of_one_element_describe_it() {
    let text = "
<!-- ===== -->
<!-- Part two -->
<!-- ===== -->
<!--   WAY POINT   -->
<!--   Where to turn   -->
<!ELEMENT wpt EMPTY>

<!-- ===== Map key ===== -->
<!ELEMENT legend EMPTY>

<!-- ===== Other things ===== -->
<!-- Walking route -->
<!ELEMENT rte (leg)>
<!ELEMENT leg EMPTY>";
    assert_described(
        text,
        &["wpt: WAY POINT Where to turn", "legend: ===== Map key =====", "rte: Walking route"],
    );
}

#[test]
fn a_description_can_stand_above_a_heading() {
    assert_described(
        "<!-- A gate lets sheep through. -->\n\n<!-- Elements -->\n\n<!ELEMENT gate EMPTY>",
        &["gate: A gate lets sheep through."],
    );
}

#[test]
fn file_headers_describe_nothing() {
    for header in ["<!-- Copyright the farm. -->", "<!-- Farm DTD -->", "<!-- Ask Jo. -->\n"] {
        assert_described(&format!("{header}\n<!ELEMENT farm EMPTY>"), &[]);
    }
}

#[test]
fn comments_on_other_things_describe_nothing() {
    for other in [
        "<!-- Two answers. -->\n<!ENTITY % answer 'yes | no'>",
        "<!ENTITY % answer 'yes | no'>\n<!-- The answer entity has two values. -->",
        "<!-- The id attribute is a key. -->",
        "<!-- Retired. -->\n<!-- <!ELEMENT old EMPTY> -->",
        "<!-- Retired:\n<!ELEMENT old EMPTY> -->",
        "<!-- Not ready. -->\n<![IGNORE[ <!ELEMENT draft EMPTY> ]]>",
        "<!--@HIDDEN-->",
        "<!-- TODO: split this. -->",
        "<!-- 2020-01-31 made empty -->",
        "<!-- end of first.module -->",
    ] {
        assert_described(&format!("<!ELEMENT x EMPTY>\n\n{other}\n<!ELEMENT y EMPTY>"), &[]);
    }
}

#[test]
fn a_comment_after_an_attribute_list_must_name_the_element() {
    let text = "
<!ELEMENT pen EMPTY>
<!ATTLIST pen ink CDATA #IMPLIED>
<!-- A pen writes. -->

<!ELEMENT cap EMPTY>
<!ATTLIST cap fit CDATA #IMPLIED>
<!-- Loose or tight. -->

<!ELEMENT nib EMPTY>";
    assert_described(text, &["pen: A pen writes."]);
}

#[test]
fn conditional_sections() {
    let text = "
<!-- Either way. -->
<![IGNORE[ <!ELEMENT x ANY> ]]>
<![INCLUDE[ <!ELEMENT x EMPTY> ]]>
<![INCLUDE[
<!-- Inside. -->
<!ELEMENT y EMPTY>
<!-- that was y -->]]>
<!ELEMENT z EMPTY>";
    assert_described(text, &["x: Either way.", "y: Inside."]);
}

#[test]
#[ignore = "needs DTD_TEST_DATA"]
fn real_dtds() {
    let data = std::env::var_os("DTD_TEST_DATA").expect("DTD_TEST_DATA names the test data");
    let corpus = PathBuf::from(data).join("corpus");
    let loader = Loader::new().catalog(corpus.join("musicxml/dtd/catalog.xml"));
    let load = |path| loader.load_file(corpus.join(path)).unwrap();

    for jmdict in ["jmdict/dtd/JMdict.dtd", "jmdict/docs/jmdict-sample.xml"].map(load) {
        assert!(comment(&jmdict, "ent_seq").contains("sequence number"));
        assert!(comment(&jmdict, "k_ele").contains("kanji element"));
        assert!(comment(&jmdict, "dial").contains("dialects"));
    }

    let kanjidic = load("jmdict/dtd/kanjidic2.dtd");
    assert!(comment(&kanjidic, "literal").contains("UTF8"));
    assert_eq!(["kanjidic2", "radical"].map(|name| comment(&kanjidic, name)), ["", ""]);

    let musicxml = load("musicxml/dtd/partwise.dtd");
    assert!(comment(&musicxml, "barline").contains("single barline"));
    assert!(comment(&musicxml, "repeat").contains("repeat marks"));
    assert!(comment(&musicxml, "score-partwise").contains("root"));
}

fn comment<'a>(dtd: &'a Dtd, name: &str) -> &'a str {
    dtd.element(name).unwrap().comment.as_deref().unwrap_or_default().trim()
}
