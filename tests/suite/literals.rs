//! `xml!`: each literal is the value that a reader gives for the same markup.
#![deny(warnings)]

use std::net::IpAddr;

use dtd_xml::prelude::*;
use dtd_xml::{Element, Id, NmToken, NonEmpty, xml};

use crate::shop;

#[track_caller]
fn assert_reads<T: Element + PartialEq + std::fmt::Debug>(literal: T, markup: &str) {
    assert_eq!(literal, T::from_xml(markup).unwrap());
}

mod page {
    dtd_xml::dtd!(
        inline = r#"
        <!ELEMENT table (caption?, (col* | colgroup*), (tbody+ | tr+))> <!ELEMENT caption (#PCDATA)>
        <!ELEMENT col EMPTY> <!ELEMENT colgroup (col*)> <!ELEMENT tbody (tr+)> <!ELEMENT tr (th | td)+>
        <!ELEMENT th (#PCDATA)> <!ELEMENT td (#PCDATA | th)*>
        <!ATTLIST td title CDATA #IMPLIED span CDATA "1" host CDATA #IMPLIED>
        <!ELEMENT entry (caption, td*, year?)> <!ELEMENT year (#PCDATA)> <!ELEMENT ratio (#PCDATA)>
        <!ELEMENT server (#PCDATA)> <!ATTLIST server via CDATA #REQUIRED up CDATA #IMPLIED>
        <!ELEMENT tangle ((th+, col) | (th+, td?))>
        <!ELEMENT x:a.1-b (fn | z-)*> <!ATTLIST x:a.1-b type CDATA #IMPLIED v1.2 CDATA #IMPLIED>
        <!ELEMENT fn EMPTY> <!ELEMENT z- EMPTY>
        <!ENTITY nbsp "&#160;"> <!ENTITY two-lines "a&#10;&nbsp;b&#38;#60;">"#,
        optional = ["entry/caption"],
        rename = { "td" => "Cell", "td@title" => "tip" },
        types = {
            "td@span" => u8, "year" => i16, "ratio" => f32, "server@up" => bool,
            "td@host" => std::net::IpAddr, "server" => std::net::IpAddr, "server@via" => std::net::IpAddr,
        },
    );
}

#[test]
fn every_row_of_the_mapping_can_be_written_out() {
    let catalog = xml!(shop =>
        <catalog version="1.1">
            <title>"Spring & summer"</title>
            <book id="b1" title="short" related="b1  b2" tags="old rare" used="yes">
                <title>"Tides"</title>
                <author born="1901">"A. Example"</author>
                <author>&press;</author>
                <isbn>"1-2"</isbn>
                <phone>"555"</phone><postal-code>"X1"</postal-code><phone>"556"</phone>
                <key>"pages"</key><value>"12"</value>
                <p class="lead">"See " <b xml:lang="en">"this " <img src="a.png" width="40"/></b> "."</p>
                <cover image="logo" format="png">"Front"</cover>
            </book>
            <book id="b2" type="1.1d3" sequel="b1">
                <title>"Moss"</title>
                <author>"B. Example"</author>
                <issn>"3-4"</issn>
            </book>
            <note><title>"Hours"</title><p>"Nine"</p><p>"to five"</p><img src="b.png"/></note>
            <extra>"Any " <key>"thing"</key><pairs><key>"k"</key><value>"v"</value></pairs></extra>
        </catalog>
    );
    assert_reads(catalog, crate::CATALOG);
    assert_reads(
        xml!(shop => <chain><key/><chain><key>"k"</key></chain></chain>),
        "<chain><key/><chain><key>k</key></chain></chain>",
    );
    assert_reads(xml!(shop => <guess><key/><title/></guess>), "<guess><key/><title/></guess>");
}

#[test]
fn names_need_not_be_rust() {
    assert_reads(
        xml!(page => <x:a.1-b type="t" v1.2="v"><fn/><r#fn/><z-/><"z-"></"z-"></x:a.1-b>),
        "<x:a.1-b type='t' v1.2='v'><fn/><fn/><z-/><z-/></x:a.1-b>",
    );
    assert_reads(
        xml!(shop => <self self="s"><string text="t"/><string/><text>"a"<text/></text><größe/></self>),
        "<self self='s'><string text='t'/><string/><text>a<text/></text><größe/></self>",
    );
}

#[test]
fn references_are_expanded_in_quotes_and_between_them() {
    assert_reads(
        xml!(page => <td title="&two-lines;&#10;">"a&nbsp;" &nbsp; &#233; &#xE9; &two-lines; "" "&amp;lt;"</td>),
        "<td title='&two-lines;&#10;'>a&nbsp;&nbsp;éé&two-lines;&amp;lt;</td>",
    );
    assert_eq!(xml!(page => <th>"1 < 2 & ?a=1&b=2;"</th>).text, "1 < 2 & ?a=1&b=2;");
}

#[test]
fn text_from_a_hole_is_always_text() {
    let cell = xml!(page => <td title={"\"&nbsp;"}>{"<b>&"}<th>{"]]>"}</th></td>);
    assert_eq!(
        cell.to_xml_fragment().unwrap(),
        r#"<td title="&quot;&amp;nbsp;">&lt;b&gt;&amp;<th>]]&gt;</th></td>"#
    );
}

#[test]
fn a_hole_takes_strings_numbers_and_elements_and_its_text_joins_its_neighbours() {
    let (owned, words, none) = (String::from("s"), ["x", "y"], None::<&str>);
    let head = page::Th::from("h");
    assert_reads(
        xml!(page => <td>{&owned} " " {1 + 1} {'c'} {..&words} {head} {""} {..none} <th>{2.5} "," {..words}</th> {owned}</td>),
        "<td>s 2cxy<th>h</th><th>2.5,xy</th>s</td>",
    );
    assert_reads(
        xml!(shop => <extra>{shop::YesNo::Yes} {format_args!("{:02}", 7)} {shop::Key::from("k")}</extra>),
        "<extra>yes07<key>k</key></extra>",
    );
    assert_reads(xml!(page => <td>"a" <th {..None::<page::Th>}/> "b"</td>), "<td>ab</td>");
    assert_eq!(xml!(page => <th>{5.to_string().as_str()} { let n = 6; n + 1 }</th>).text, "57");
}

#[test]
fn attributes_take_their_types_and_may_be_absent() -> Result<(), dtd_xml::Error> {
    let (id, english, absent) = (Id::new("a")?, Some(NmToken::new("en")?), None::<String>);
    assert_reads(
        xml!(shop => <p id={&id} class?={absent} xml:lang?={&english} dir?={None::<shop::PDir>}><b dir={shop::PDir::Rtl} class={7}/></p>),
        "<p id='a' xml:lang='en'><b dir='rtl' class='7'/></p>",
    );
    let book = xml!(shop => <book related={&id} id={id} tags={[NmToken::new("x")?, NmToken::new("y")?]}><title/><author/><isbn/></book>);
    assert_reads(book, "<book id='a' related='a' tags='x y'><title/><author/><isbn/></book>");
    Ok(())
}

#[test]
fn types_of_the_users_are_parsed_while_compiling_or_given_in_holes() {
    let host = IpAddr::from([10, 0, 0, 1]);
    assert_reads(
        xml!(page => <entry><td span=" 2" host={host}/><td span={3} host?={Some([10, 0, 0, 2])}/><year>"-44"</year></entry>),
        "<entry><td span='2' host='10.0.0.1'/><td span='3' host='10.0.0.2'/><year>-44</year></entry>",
    );
    assert_reads(
        xml!(page => <server up="true" via={host}>{host}</server>),
        "<server up='true' via='10.0.0.1'>10.0.0.1</server>",
    );
    assert_eq!(xml!(page => <year>{1999}</year>).text, 1999);
    assert_eq!(xml!(page => <ratio>"-inf"</ratio>).text, f32::NEG_INFINITY);
}

#[test]
fn a_splice_fills_a_list_or_an_option_wherever_it_stands() {
    let cells = |text: &str| Vec::from_iter(text.chars().map(|c| xml!(page => <td>{c}</td>)));
    assert_reads(
        xml!(page => <tr>{..cells("ab")} {..cells("c")} <th/> {..cells("")} {..Some(page::Th::from("d"))}</tr>),
        "<tr><td>a</td><td>b</td><td>c</td><th/><th>d</th></tr>",
    );
    let some = NonEmpty::from(['a', 'b']).map(|c| xml!(page => <th>{c}</th>));
    assert_reads(
        xml!(page => <tr>{..some} {..cells("c")}</tr>),
        "<tr><th>a</th><th>b</th><td>c</td></tr>",
    );

    let (caption, year) = (None::<page::Caption>, Some(page::Year::new(1)));
    assert_reads(
        xml!(page => <entry><caption {..caption}/> {..cells("a")} <year {..year}/></entry>),
        "<entry><td>a</td><year>1</year></entry>",
    );
    let inner = Some(xml!(shop => <chain><key/></chain>));
    assert_reads(
        xml!(shop => <chain><key/>{..inner}</chain>),
        "<chain><key/><chain><key/></chain></chain>",
    );

    let pairs = ["a", "b"].map(|key| shop::PairsContent::new(key, "v"));
    assert_reads(
        xml!(shop => <pairs>{..pairs} {shop::Key::from("c")} {shop::Value::from("w")}</pairs>),
        "<pairs><key>a</key><value>v</value><key>b</key><value>v</value><key>c</key><value>w</value></pairs>",
    );
    assert_reads(
        xml!(shop => <extra><key {..[shop::Key::default()]}/></extra>),
        "<extra><key/></extra>",
    );
}

#[test]
fn a_type_picks_the_branch_of_a_choice() {
    let row = || xml!(page => <tr><th/></tr>);
    let table = |count: usize| format!("<table>{}</table>", "<tr><th/></tr>".repeat(count));
    assert_reads(xml!(page => <table>{row()}</table>), &table(1));
    assert_reads(xml!(page => <table>{..NonEmpty::from([row(), row()])}</table>), &table(2));
    assert_reads(xml!(page => <table><tr {row()}/> {row()} {..vec![row()]}</table>), &table(3));
    assert_reads(xml!(page => <table><tr {..vec![row()]}/> <tr><th/></tr></table>), &table(2));
}

#[test]
fn a_non_deterministic_model_takes_the_splices_that_are_sure_to_fit() {
    let (head, cell) = (page::Th::default, Some(page::Cell::new()));
    assert_reads(
        xml!(page => <tangle>{..NonEmpty::new(head())} <td {..cell}/></tangle>),
        "<tangle><th/><td/></tangle>",
    );
    assert_reads(
        xml!(page => <tangle>{head()} {..[head()]} <col/></tangle>),
        "<tangle><th/><th/><col/></tangle>",
    );
}

#[test]
fn holes_are_evaluated_once_and_in_order() {
    let mut count = 0;
    let mut next = || {
        count += 1;
        count
    };
    assert_reads(
        xml!(shop => <p class={next()}>{next()} <img width={next()} src={next()}/> {next()}</p>),
        "<p class='1'>2<img width='3' src='4'/>5</p>",
    );
}

#[test]
fn a_macro_can_hand_it_a_path_names_and_values() {
    macro_rules! wrap {
        ($module:path, $name:ident, $text:literal, $hole:expr) => {
            xml!($module => <$name>$text {$hole}</$name>)
        };
    }
    let (hole, __value) = ("b", "c");
    assert_eq!(wrap!(self::page, th, "a", hole.to_owned() + __value).text, "abc");
}

mod beside_another_dtd {
    #[allow(unused_imports, reason = "it brings another DTD's macro in")]
    use super::page::*;
    dtd_xml::dtd!(inline = "<!ELEMENT th (th*)>");
}

#[test]
fn types_may_come_from_any_route_and_any_crate() {
    mod built {
        include!(concat!(env!("OUT_DIR"), "/people.rs"));
    }
    assert_eq!(xml!(built => <name>"&club;"</name>).text, "the Chess & Go Club");
    assert_eq!(xml!(::dtd_tests::people => <name>"&club;"</name>).text, "the Chess & Go Club");
    assert_eq!(xml!(beside_another_dtd => <th><th/></th>).th.len(), 1);
}

#[test]
fn a_thousand_elements_need_no_more_stack_and_no_higher_limit() {
    let make = || -> [page::Table; 1] { [include!(concat!(env!("OUT_DIR"), "/wide_literal.rs"))] };
    let [wide] =
        std::thread::Builder::new().stack_size(64 << 10).spawn(make).unwrap().join().unwrap();
    assert_eq!(wide.walk().count(), 1001);

    let deep: shop::B = include!(concat!(env!("OUT_DIR"), "/deep_literal.rs"));
    assert_eq!(deep.walk().count(), 1000);
}

#[test]
fn lists_of_elements_become_lists_of_their_choice() {
    use page::{Cell, Table, Th, Tr};
    let row = xml!(page => <tr><th>"a"</th><th>"b"</th></tr>);
    assert_eq!(Tr::new((Th::from("a"), Th::from("b"))), row);
    assert_eq!(Tr::new([Th::from("a"), Th::from("b")].map(Into::into)), row);
    assert_eq!(Tr::new([Th::from("a").into(), Th::from("b").into()]), row);
    assert_eq!(Tr::new(NonEmpty::from(["a", "b"]).map(Th::from).map(Into::into)), row);
    assert_eq!(Tr::new((Th::default(), Cell::new())), xml!(page => <tr><th/><td/></tr>));
    assert_eq!(Table::new([row.clone()]), Table::new(row));
}
