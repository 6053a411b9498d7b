//! JATS.

mod harness;

use dtd_xml::prelude::*;

include!(concat!(env!("OUT_DIR"), "/group_jats.rs"));

#[test]
fn the_default_depth_fits_an_ordinary_stack() {
    use jats_archivearticle1_3_mathml3::{MmlMath, P, Sec};
    harness::check_depth::<P>("p", &["bold"]);
    harness::check_depth::<P>("p", &["boxed-text", "p"]);
    harness::check_depth::<Sec>("sec", &["sec"]);
    harness::check_depth::<MmlMath>("mml:math", &["mml:mrow"]);
}

#[test]
fn a_citation_is_plain_words() {
    use jats_archivearticle1_3_mathml3::{AnyElement, ElementCitation};
    let root = AnyElement::from_xml_file(harness::data().join("cases/words/a.xml")).unwrap();
    let citation = root.walk().find_map(|element| element.downcast::<ElementCitation>()).unwrap();
    assert_eq!(citation.plain_text(), "Roe A Cell Notes 2001 12 34 56");
}

#[test]
fn every_paragraph_is_a_fragment_that_a_namespace_aware_parser_takes() {
    use jats_archivearticle1_3_mathml3::{Article, P};
    let cases =
        harness::cases().into_iter().filter(|case| case.is_valid && case.name.starts_with("jats"));
    let files = cases
        .map(|case| harness::corpus(&case.name))
        .chain([harness::data().join("cases/fragment/a.xml")]);
    let mut fragments = Vec::new();
    for file in files {
        let article =
            dtd_xml::ReadOptions::new().lenient(true).read_file::<Article>(file).unwrap().root;
        fragments.extend(
            article
                .descendants::<P>()
                .flat_map(|p| [p.to_xml_fragment(), p.inner_xml()])
                .map(Result::unwrap),
        );
    }
    assert!(fragments.len() > 2 * 695);
    let all = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&all, format!("<all>{}</all>", fragments.concat())).unwrap();
    let code = "import sys, xml.etree.ElementTree as tree; tree.parse(sys.argv[1])";
    let judge =
        std::process::Command::new("python3").args(["-c", code]).arg(all.path()).output().unwrap();
    assert!(judge.status.success(), "{judge:?}");
}

#[test]
fn an_article_as_a_literal() {
    use jats_archivearticle1_3_mathml3 as jats;
    let authors = dtd_xml::NonEmpty::from([("Roe", "A"), ("Doe", "B")]).map(|(surname, given)| {
        dtd_xml::xml!(jats =>
            <contrib contrib-type="author">
                <name><surname>{surname}</surname><given-names>{given}</given-names></name>
            </contrib>
        )
    });
    let article = dtd_xml::xml!(jats =>
        <article article-type="research-article">
            <front>
                <article-meta>
                    <title-group><article-title>"Moss on " <italic>"north"</italic> " walls"</article-title></title-group>
                    <contrib-group>{..authors}</contrib-group>
                </article-meta>
            </front>
            <body>
                <sec id="growth">
                    <title>"Growth"</title>
                    <p>
                        "It covers " <inline-formula><mml:math><mml:mi>&pi;</mml:mi></mml:math></inline-formula>
                        " of the wall " <xref ref-type="bibr" rid="r1">"[1]"</xref> "."
                    </p>
                </sec>
            </body>
            <back>
                <ref-list>
                    <ref id="r1"><mixed-citation><ext-link xlink:href="https://example.org/moss">"Moss"</ext-link></mixed-citation></ref>
                </ref-list>
            </back>
        </article>
    );
    let xml = harness::literals::accepted("jats/dtd/JATS-archivearticle1-3-mathml3.dtd", &article);
    assert!(xml.contains(">π</mml:mi>") && xml.contains("<surname>Doe</surname>"), "{xml}");
}
