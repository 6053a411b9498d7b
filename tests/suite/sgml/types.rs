//! The mapping's rows for SGML, and writing.

use dtd_codegen::Config;
use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, Id, IdRef, ReadOptions, Repair};

use super::memo::*;
use crate::{assert_says, fixture, repairs};

const MEMO: &str = "<!DOCTYPE memo SYSTEM 'memo.dtd' [<!ENTITY plan SYSTEM 'plan.png' NDATA png>]>
<MEMO high pages=2><head><From>Ren&eacute;<to>Kim<to>Lou</head>
<p>R&amp;D <em/first/ &logo;<ref to=End>

Second<note>aside</note>
<list style=dash><mark id=m1><item>one<note>late</note><item><label>2</label>two</list>
<list><item></list><figure file=plan><script>a < b && c</script><sample>&amp;<p></sample>
<dated>today<signed>R</signed><mark id=end>";

const XML: &str = "<memo urgency=\"high\" pages=\"2\"><head><from>René</from><to>Kim</to><to>Lou</to></head><body>\
    <p>R&amp;D <em>first</em> [our logo]<ref to=\"END\"/></p><p>Second<note>aside</note></p>\
    <list style=\"DASH\"><mark id=\"M1\"/><item>one<note>late</note></item><item><label>2</label>two</item></list>\
    <list style=\"DASH\"><item></item></list><figure file=\"plan\"></figure><script>a &lt; b &amp;&amp; c</script>\
    <sample>&amp;&lt;p&gt;</sample><dated>today</dated><signed>R</signed><mark id=\"END\"/></body></memo>";

fn plain(body: &str) -> Memo {
    Memo::from_sgml(&format!("<head><to>a<from>b</head>{body}")).unwrap()
}

#[test]
fn names_and_shapes_match_the_golden_file() {
    let generated = Config::new(fixture("memo.dtd")).sgml(true).serde(true).generate().unwrap();
    let golden = fixture("../golden/memo.rs");
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        generated.write(&golden).unwrap();
    }
    assert!(generated.warnings().is_empty(), "{:?}", generated.warnings());
    assert!(
        generated.is_written(golden),
        "run with UPDATE_GOLDEN=1, and check that no name or shape has changed"
    );
}

#[test]
fn members_have_fields_and_everything_keeps_its_place() {
    for lenient in [false, true] {
        let document = ReadOptions::new().lenient(lenient).read_str::<Memo>(MEMO).unwrap();
        assert!(document.warnings.is_empty());
        assert_eq!(document.to_xml().unwrap(), XML);
        assert_eq!(document.system_id(), Some("memo.dtd"));
        assert_eq!(document.unparsed_entity("plan").unwrap().system_id(), "plan.png");

        let Memo { head, body, urgency, .. } = &document.root;
        assert_eq!(
            (*urgency, head.to.len(), &*head.from.text, &head.subject),
            (MemoUrgency::High, 2, "René", &None)
        );
        assert_eq!(body.signed_and_dated.as_ref().unwrap().signed.text, "R");
        assert_eq!(Vec::from_iter(body.included.with_places().map(|(place, _)| place)), [9]);
        assert_eq!(document.root.descendants::<Mark>().count(), 2);
    }
}

#[test]
fn sgml_xml_and_serde_read_back_as_the_same() {
    let document = ReadOptions::new().read_str::<Memo>(MEMO).unwrap();
    let sgml = document.to_sgml().unwrap();
    assert!(
        sgml.starts_with("<!DOCTYPE memo SYSTEM \"memo.dtd\" [\n<!ENTITY plan SYSTEM"),
        "{sgml}"
    );
    assert!(
        sgml.contains("<from>Ren&eacute;</from>")
            && sgml.contains("<figure file=\"plan\">\n<script>"),
        "{sgml}"
    );
    assert_eq!(Memo::from_sgml(&sgml).unwrap(), document.root);
    assert_says(&document.root.to_sgml().unwrap_err(), "a declared unparsed entity");

    let json = serde_json::to_string(&document.root).unwrap();
    assert!(
        json.contains(r##""#order":[1,0]"##) && json.contains(r##""#included":[[9,"##),
        "{json}"
    );
    assert_eq!(serde_json::from_str::<Memo>(&json).unwrap(), document.root);

    let xml = format!("<!DOCTYPE memo [<!ENTITY plan SYSTEM 'p' NDATA png>]>{XML}");
    assert_eq!(Memo::from_xml(&xml).unwrap(), document.root);
}

#[test]
fn any_text_is_written_so_that_it_reads_back() {
    let pieces = [
        "\n", "\n", " ", "\t", "a", "<", "</", "&", "&amp;", "]]>", "é", "漢", "\u{3}", "\"", "/",
        "--",
    ];
    let random = &mut fastrand::Rng::with_seed(5);
    for _ in 0..500 {
        let text = String::from_iter(
            (0..random.usize(1..7)).map(|_| pieces[random.usize(..pieces.len())]),
        );
        let mut memo = plain("<p><mark id=m>");
        let reference = Ref::new(IdRef::new("M").unwrap()).with_title(&*text);
        memo.head.from = (&*text).into();
        memo.body.choice.push(
            P::from(&*text)
                .with_content(Note::new(&*text))
                .with_content(&*text)
                .with_content(reference)
                .into(),
        );
        memo.body.choice.push(Sample::new(&*text).into());
        if !text.contains("</a") && !text.contains('\u{3}') {
            memo.body.choice.push(Script::new(&*text).into());
        }
        let sgml = memo.to_sgml().unwrap();
        assert_eq!(Memo::from_sgml(&sgml).unwrap(), memo, "{sgml:?}");
    }
}

#[test]
fn a_changed_value_keeps_its_order_and_its_inclusions() {
    let mut head = Head::from_sgml("<head><from>b<to>a").unwrap();
    head.subject = Some("c".into());
    assert_eq!(head.to_xml().unwrap(), "<head><from>b</from><to>a</to><subject>c</subject></head>");
    head.order = Default::default();
    assert_eq!(head, Head::new(To::new("a"), "b").with_subject("c"));

    let mut body =
        plain("<list style=s><item>1</item><mark id=a><item>2</item><note>n</note></list>").body;
    body.for_each_descendant_mut(|mark: &mut Mark| mark.id = Id::new("b").unwrap());
    body.for_each_descendant_mut(|list: &mut List| {
        list.item.pop();
        list.included.insert(0, Mark::new(Id::new("c").unwrap()));
        list.included.retain(|it| matches!(it, ListIncluded::Mark(_)));
    });
    assert_eq!(
        body.inner_xml().unwrap(),
        r#"<list style="S"><mark id="c"/><item>1</item><mark id="b"/></list>"#
    );
}

#[test]
fn what_the_types_cannot_hold_is_checked_on_writing() {
    let refused = |change: fn(&mut Memo), words: &str, path: &str| {
        let mut memo = plain("<p>x");
        change(&mut memo);
        for error in [memo.to_sgml().unwrap_err(), memo.validate().unwrap_err()] {
            assert_says(&error, words);
            assert_eq!((error.kind(), error.path()), (ErrorKind::Invalid, Some(path)));
        }
    };
    fn add(memo: &mut Memo, item: impl Into<BodyChoice>) {
        memo.body.choice.push(item.into());
    }
    fn list(item: Item) -> List {
        List::new(dtd_xml::NmToken::new("s").unwrap(), item)
    }
    refused(
        |it| add(it, P::new().with_content(Em::new().with_content(Em::new()))),
        "excludes it",
        "/memo/body/p[2]/em/em",
    );
    refused(
        |it| add(it, list(Item::from("x").with_content(Label::new()))),
        "found <label>, expected text",
        "/memo/body/list/item/label",
    );
    refused(|it| add(it, Figure::new()), "expected <label>", "/memo/body/figure");
    refused(|it| it.pages = Some("two".parse().unwrap()), "expected digits (NUMBER)", "/memo");

    let mut memo = plain("<p><mark id=a>");
    memo.body.included.insert(0, Mark::new(Id::new("a").unwrap()));
    assert_says(&memo.to_sgml().unwrap_err(), "duplicate ID");
    assert_says(&Script::new("</p>").to_sgml().unwrap_err(), "declared CDATA");
    // Only <body> includes it.
    assert_says(
        &P::new().with_content(Mark::new(Id::new("a").unwrap())).to_sgml().unwrap_err(),
        "found <mark>",
    );
}

#[test]
fn exclusions_and_groups_are_checked_on_reading() {
    for (sgml, words, repair) in [
        (
            "<head><to>a<from>b</head><p><em>a<em>b</em></em>",
            "inside <em>, which excludes it",
            Some(Repair::Kept),
        ),
        (
            "<head><to>a<from>b<from>c</head><p>",
            "found <from>, expected <subject> or </head>",
            Some(Repair::Dropped),
        ),
        ("<head><to>a</head><p>", "found the end of <head>, expected", None),
    ] {
        assert_says(&Memo::from_sgml(sgml).unwrap_err(), words);
        let lenient = ReadOptions::new().lenient(true).read_str::<Memo>(sgml);
        assert_eq!(
            lenient.ok().map(|document| repairs(&document.warnings)),
            repair.map(|it| vec![it]),
            "{sgml}"
        );
    }
}

#[test]
fn a_stream_has_the_records_of_the_tree_and_goes_on_after_a_bad_one() {
    let lists = Vec::from_iter(
        ReadOptions::new().read_str::<Memo>(MEMO).unwrap().root.descendants::<List>().cloned(),
    );
    assert_eq!(
        Memo::stream::<List>(MEMO.as_bytes()).collect::<Result<Vec<_>, _>>().unwrap(),
        lists
    );
    assert_eq!(
        Memo::stream::<List>(MEMO.as_bytes())
            .par_map(2, |it| it)
            .collect::<Result<Vec<_>, _>>()
            .unwrap(),
        lists
    );

    let sgml = MEMO.replace("<item>one", "<item bad>one");
    let (mut stream, mut slot) = (Memo::stream::<List>(sgml.as_bytes()), Some(lists[0].clone()));
    assert_eq!(stream.next().unwrap().unwrap_err().line(), Some(6));
    assert_eq!(*stream.next_into(&mut slot).unwrap().unwrap(), lists[1]);
    assert_eq!(stream.location().unwrap().line(), 7);
    assert!(stream.next().is_none());
}

#[test]
fn options_that_are_only_for_xml_say_so() {
    for options in [ReadOptions::new().keep_source(true), ReadOptions::new().xinclude(true)] {
        let error = options.read_str::<Memo>(MEMO).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert_says(&error, "only for XML");
    }
    assert_says(&Memo::documents(MEMO.as_bytes()).next().unwrap().unwrap_err(), "only for XML");
}

mod relaxed {
    dtd_xml::dtd!(
        inline = "<!ELEMENT Pair O O (Key & Value)> <!ELEMENT (Key | Value | Other) - O (#PCDATA)>",
        sgml = true,
        roots = ["PAIR"],
        optional = ["pair/Key"],
        types = { "value" => u8 },
        derives = [Eq, Hash, PartialOrd, Ord],
    );
}

#[test]
fn the_generators_options_work_and_take_an_element_in_any_case() {
    assert_eq!(relaxed::Pair::from_sgml("<value> 7\n").unwrap(), relaxed::Pair::new(7));
}
