//! Literals as people would write them. They are a part of `others`, which has their types.

use dtd_xml::xml;

use crate::harness::literals::accepted;
use crate::{partwise, svg11, xhtml1_strict as xhtml};

const HARVEST: [(&str, u32); 3] = [("Figs & dates", 12), ("Plums", 30), ("<Quince>", 7)];

#[test]
fn an_xhtml_page_with_a_table_from_data() {
    let rows = HARVEST.iter().map(
        |(fruit, crates)| xml!(xhtml => <tr><td>{fruit}</td><td class="number">{crates}</td></tr>),
    );
    let page = xml!(xhtml =>
        <html xmlns="http://www.w3.org/1999/xhtml" xml:lang="en">
            <head><title>"Harvest"</title></head>
            <body>
                <h1>"This year&rsquo;s&nbsp;harvest"</h1>
                <table summary="Crates of each fruit">
                    <tr><th scope="col">"Fruit"</th><th scope="col">"Crates"</th></tr>
                    {..rows}
                </table>
            </body>
        </html>
    );
    let xml = accepted("xhtml/dtd/xhtml1-strict.dtd", &page);
    assert!(xml.contains("year’s\u{A0}harvest") && xml.contains(">&lt;Quince&gt;</td>"), "{xml}");
}

#[test]
fn a_list_of_names_in_a_block() {
    let (names, title, user) = (["Ada", "Bo"], "All of us", String::from("Cy"));
    let items = names.iter().map(|name| xml!(xhtml => <li>{name}</li>));
    let block: xhtml::Div = xml!(xhtml =>
        <div class="people" title={title}>
            <p>"Hello, " <b>{user}</b> "!"</p>
            <ul><li>"first"</li> {..items}</ul>
        </div>
    );
    assert!(accepted("xhtml/dtd/xhtml1-strict.dtd", &block).contains("<li>first</li><li>Ada</li>"));
}

#[test]
fn a_score_of_two_bars() {
    let quarter = |step: char| {
        xml!(partwise =>
            <note>
                <pitch><step>{step}</step><octave>"4"</octave></pitch>
                <duration>"1"</duration>
                <type>"quarter"</type>
            </note>
        )
    };
    let score = xml!(partwise =>
        <score-partwise version="4.0">
            <part-list><score-part id="P1"><part-name>"Flute"</part-name></score-part></part-list>
            <part id="P1">
                <measure number="1">
                    <attributes>
                        <divisions>"1"</divisions>
                        <time><beats>"3"</beats><beat-type>"4"</beat-type></time>
                        <clef><sign>"G"</sign><line>"2"</line></clef>
                    </attributes>
                    {.."CEG".chars().map(quarter)}
                </measure>
                <measure number="2"><note><rest/><duration>"3"</duration></note></measure>
            </part>
        </score-partwise>
    );
    assert_eq!(accepted("musicxml/dtd/partwise.dtd", &score).matches("<note>").count(), 4);
}

#[test]
fn an_svg_chart() {
    let bars = HARVEST.iter().zip(0..).map(|(&(fruit, crates), row)| {
        xml!(svg11 =>
            <g transform={format!("translate(0 {})", 20 * row)}>
                <rect x="90" width={5 * crates} height="16" fill="teal"/>
                <text y="13" font-size="12">{fruit}</text>
            </g>
        )
    });
    let chart = xml!(svg11 => <svg viewBox="0 0 250 60"><title>"Harvest"</title>{..bars}</svg>);
    assert!(accepted("svg/dtd/svg11.dtd", &chart).contains(r#"width="150""#));
}
