//! Records as tables.

use std::io::Read;

use dtd_arrow::arrow_array::RecordBatchReader;
use dtd_arrow::arrow_schema::{DataType, FieldRef};
use dtd_arrow::{CsvOptions, Cut, Table, TableOptions, ValueType, Writer};
use dtd_xml::prelude::*;
use dtd_xml::{Error, ErrorKind, Limits, Loader, Validator};
use serde_json::{Value, json};

const DTD: &str = include_str!("../fixtures/tables.dtd");
const AUTHOR: &str = "<author><family>F</family></author>";

mod typed {
    dtd_xml::dtd!("fixtures/tables.dtd");
}

fn reader(dtd: &str) -> Validator {
    Validator::new().dtd(Loader::new().load_str(dtd).unwrap())
}

fn papers() -> TableOptions {
    TableOptions::new().record("paper")
}

fn table(options: TableOptions) -> Table {
    options.build(reader(DTD)).unwrap()
}

fn paper(title: &str, rest: &str) -> String {
    format!("<paper><title>{title}</title>{AUTHOR}{rest}</paper>")
}

fn archive(records: &[&str]) -> String {
    format!("<archive>\n{}\n</archive>", records.join("\n"))
}

/// The rows as JSON and the problems, or what has ended the reading.
fn read(table: &Table, xml: impl Read) -> Result<(Vec<Value>, Vec<String>), Error> {
    let (mut problems, mut writer) = (Vec::new(), Writer::json_lines(Vec::new()));
    let mut batches = table.read(xml, None).on_problem(|it| problems.push(it.to_string()));
    while let Some(batch) = batches.next_batch()? {
        assert_eq!(batch.schema(), batches.schema());
        batch.columns().iter().for_each(|column| column.to_data().validate_full().unwrap());
        writer.write(&batch)?;
    }
    drop(batches);
    let lines = String::from_utf8(writer.finish()?).unwrap();
    Ok((lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect(), problems))
}

fn rows(options: TableOptions, xml: &str) -> Value {
    let (rows, problems) = read(&table(options), xml.as_bytes()).unwrap();
    assert_eq!(problems, [""; 0]);
    rows.into()
}

fn titles(reader: Validator, xml: &str) -> Result<(Vec<Value>, Vec<String>), Error> {
    let (rows, problems) = read(&papers().select("title").build(reader)?, xml.as_bytes())?;
    Ok((rows.into_iter().map(|row| row["title"].clone()).collect(), problems))
}

/// Arrow's own `Display` may change.
fn shown(field: &FieldRef) -> String {
    assert!(field.is_nullable());
    let data_type = match field.data_type() {
        DataType::List(item) => format!("[{}]", shown(item)),
        DataType::Struct(fields) => {
            format!("{{{}}}", Vec::from_iter(fields.iter().map(shown)).join(", "))
        }
        plain => format!("{plain:?}"),
    };
    format!("{}: {data_type}", field.name())
}

#[test]
fn schemas_are_as_they_were_stored() {
    let all = [
        papers(),
        papers().record("map").value_type("@id", ValueType::Int).markup("title"),
        papers().max_columns(22),
        TableOptions::new().record("open"),
        TableOptions::new().record("extra").record("note").record("part"),
        (papers().select("//family").select("author").select("price/@amount").select("note"))
            .select_as("names", "author/text()")
            .select("editor/family")
            .select("open")
            .select("extra")
            .value_type("amount", ValueType::Float),
    ];
    let each = all
        .map(|it| String::from_iter(table(it).schema().fields().iter().map(|it| shown(it) + "\n")));
    assert_eq!(each.join("\n"), include_str!("../golden/tables.txt"));
}

#[test]
fn a_row_has_all_of_its_record() {
    let xml = r#"<archive><header>h</header><paper id="a" title="T" cites="a a">
        <title> On <i>H<i>2</i></i>O,
            <link x:to="u">see</link></title>
        <editor><family>E</family></editor><author role="r"><family> F  &amp; G</family></author>
        <open/><flag/><flag/><price amount="3"/><note text="t">&rev;</note><note/>
        <part n="1"><part/><part n="3"><title>x &lt; <link x:to="v"/></title></part></part>
        <extra>a<open/></extra></paper></archive>"#;
    let expected = json!([{
        "id": "a", "@title": "T", "lang": "en", "version": "2", "element": null, "cites": "a a",
        "title": "On H2O, see",
        "author": [{ "role": "r", "given": null, "family": " F  & G" }],
        "editor": [{ "family": "E" }],
        "year": null, "open": true, "flag": [true, true],
        "price": { "amount": "3", "net": null },
        "note": [{ "@text": "t", "text": "revised edition" }, { "@text": null, "text": "" }],
        "part": [{ "n": "1", "title": null,
            "part": ["", r#"<title>x &lt; <link x:to="v" xmlns:x="urn:x"></link></title>"#] }],
        "extra": "a<open/>",
        "other_attributes": [
            { "path": "title/link/@x:to", "value": "u" },
            { "path": "part/part[2]/@n", "value": "3" },
        ],
    }]);
    assert_eq!(rows(papers(), xml), expected);
}

#[test]
fn text_and_markup_are_what_the_types_give() {
    let pieces = "a| |\n\t|b  c|&amp;|&#13;|<i> d</i>|<i/>|<![CDATA[<e> ]]>|<!---->|\
        <list><i>f</i> <i/><i>g<i>h</i></i></list>|<link x:to='&quot;'>é\u{A0}</link>";
    let (pieces, mut random) = (Vec::from_iter(pieces.split('|')), fastrand::Rng::with_seed(15));
    let table = table(papers().select("title").select_as("xml", "title").markup("xml"));
    for _ in 0..500 {
        let title =
            String::from_iter((0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]));
        let xml = paper(&title, "");
        let typed = typed::Paper::from_xml(&xml).unwrap().title;
        let expected = json!({ "title": typed.plain_text(), "xml": typed.inner_xml().unwrap() });
        assert_eq!(read(&table, xml.as_bytes()).unwrap().0, [expected], "{title}");
    }
}

#[test]
fn kinds_of_record_share_their_columns() {
    let xml = archive(&["<map drawn='d'><title>M</title><scale>9</scale></map>", &paper("P", "")]);
    let all = rows(papers().record("map"), &xml);
    let picked = |row: &Value| {
        json!([row["element"], row["title"], row["drawn"], row["author"], row["lang"]])
    };
    assert_eq!(picked(&all[0]), json!(["map", "M", "d", [], null]));
    let author = json!({ "role": null, "given": null, "family": "F" });
    assert_eq!(picked(&all[1]), json!(["paper", "P", null, [author], "en"]));
    let expected = json!([
        { "element": "map", "scale": "9", "title": null },
        { "element": "paper", "scale": null, "title": "P" },
    ]);
    assert_eq!(rows(papers().record("map").select("scale").select("paper/title"), &xml), expected);
}

#[test]
fn a_selection_reaches_anything() {
    let parts = "<part n='1'><part><title>B</title><part n='3'/></part></part>";
    let xml = paper("A <i>b<i>c</i></i> <i>d</i>", &format!("<note text='t'>&rev;</note>{parts}"));
    for (path, expected) in [
        ("title", json!("A bc d")),
        ("/paper/title/text", json!("A bc d")),
        ("//i", json!(["bc", "d"])),
        ("title/i/i", json!(["c"])),
        ("part//title", json!(["B"])),
        ("//part/@n", json!(["1", "3"])),
        ("part//@n", json!(["1", "3"])),
        ("@lang", json!("en")),
        ("note", json!(["revised edition"])),
        ("author", json!([{ "role": null, "given": null, "family": "F" }])),
        ("author/text()", json!(["F"])),
        ("open", json!(false)),
        (".", json!("A bc d F revised edition B")),
    ] {
        assert_eq!(
            rows(papers().select_as("it", path), &xml),
            json!([{ "it": expected }]),
            "{path}"
        );
    }
    assert_eq!(
        rows(papers().select("note").entity_codes(true), &xml),
        json!([{ "note": ["rev"] }])
    );
}

#[test]
fn a_mistaken_option_gets_a_cure() {
    for (options, expected) in [
        (TableOptions::new(), "try `paper` or `map`; or `archive` for a row from each document"),
        (TableOptions::new().record("papr"), "did you mean `paper`?"),
        (
            papers().select("author/famly"),
            "<author> holds no <famly> (help: did you mean `family`?",
        ),
        (papers().select("family"), "write `//family`"),
        (papers().select("lang"), "did you mean `@lang`?"),
        (papers().select("author/@rol"), "did you mean `role`?"),
        (papers().select("author.family"), "join the names by `/`"),
        (papers().select("@id/title"), "must come last"),
        (papers().select("title//"), "a name is missing"),
        (papers().select(""), "a name is missing"),
        (papers().select("part/".repeat(70) + "title"), "too many steps"),
        (papers().select("year").select("year"), "no name of its own"),
        (papers().value_type("author", ValueType::Int), "`--type author` is not all of any column"),
        (papers().value_type("title/i", ValueType::Int), "select it"),
        (papers().select("//family").value_type("author/family", ValueType::Int), "not all of"),
        (papers().markup("@id"), "`--markup @id`"),
    ] {
        let error = options.build(reader(DTD)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert!(error.to_string().contains(expected), "{error}");
    }
    assert!(papers().build(Validator::new()).is_err());
}

#[test]
fn values_are_parsed_or_reported() {
    use ValueType::{Bool, Date, Float, Int};
    for (value_type, text, expected) in [
        (Int, " -12\n", Some(json!(-12))),
        (Int, "1.0", None),
        (Int, "", None),
        (Int, "9223372036854775808", None),
        (Float, "1.5e3", Some(json!(1500.0))),
        (Float, "1e999", None),
        (Float, "NaN", None),
        (Bool, "Y", Some(json!(true))),
        (Bool, "False", Some(json!(false))),
        (Bool, "maybe", None),
        (Date, "2024-02-29", Some(json!("2024-02-29"))),
        (Date, "19691231", Some(json!("1969-12-31"))),
        (Date, "2023-02-29", None),
        (Date, "2024-1-1", None),
    ] {
        let options = papers().select("year").select("price/@net");
        let options = options.value_type("year", value_type).value_type("net", value_type);
        let xml =
            archive(&[&paper("", &format!("<year>{text}</year><price amount='' net='{text}'/>"))]);
        let (rows, problems) = read(&table(options.clone()), xml.as_bytes()).unwrap();
        let Some(expected) = expected else {
            assert!(rows.is_empty() && problems.len() == 1, "{text}");
            assert!(
                problems[0].starts_with("2:58: in /archive/paper/year: found the text"),
                "{problems:?}"
            );
            let lenient = options.build(reader(DTD).lenient(true)).unwrap();
            let (rows, warnings) = read(&lenient, xml.as_bytes()).unwrap();
            assert_eq!((rows, warnings.len()), (vec![json!({ "year": null, "net": null })], 2));
            assert!(warnings[0].starts_with("2:58: in /archive/paper/year:"), "{warnings:?}");
            continue;
        };
        assert_eq!(rows, [json!({ "year": expected, "net": expected })]);
    }
}

#[test]
fn a_bad_record_leaves_nothing_behind_in_any_batch() {
    let faults = [
        ("<paper", "<paper bad=''"),
        ("<link", "<link bad=''"),
        ("<family>", "<family><i/>"),
        ("<part/>", "<part><open/></part>"),
        ("</paper>", "<year/></paper>"),
    ];
    let (mut random, table) = (fastrand::Rng::with_seed(3), table(papers()));
    let (mut all, mut good) = (Vec::new(), Vec::new());
    for number in 0..1500 {
        let notes =
            format!("<note>{}</note>", "n".repeat(random.usize(..9000))).repeat(random.usize(..3));
        let record =
            paper(&format!("<link x:to='{number}'/>"), &(notes + "<part n='1'><part/></part>"));
        let ((spot, spoiled), is_bad) = (faults[random.usize(..faults.len())], random.u8(..4) == 0);
        all.push(if is_bad { record.replacen(spot, spoiled, 1) } else { record.clone() });
        good.extend((!is_bad).then_some(record));
    }
    let [all_xml, good_xml] = [&all, &good].map(|records| archive(&[&records.concat()]));
    assert!(table.read(good_xml.as_bytes(), None).count() > 1);
    let (rows, problems) = read(&table, all_xml.as_bytes()).unwrap();
    assert_eq!((rows.len(), problems.len()), (good.len(), all.len() - good.len()));
    assert!(rows == read(&table, good_xml.as_bytes()).unwrap().0);
}

#[test]
fn without_a_handler_the_first_error_is_the_last_item() {
    fn items(reader: impl RecordBatchReader + Send + 'static) -> Vec<Result<usize, String>> {
        reader.map(|batch| batch.map(|it| it.num_rows()).map_err(|it| it.to_string())).collect()
    }
    let xml = archive(&[&paper("a", ""), "<paper/>", &paper("c", "")]);
    let items = items(table(papers()).read(std::io::Cursor::new(xml), None));
    assert!(
        matches!(&items[..], [Ok(1), Err(it)] if it.contains("3:1: in /archive/paper[2]")),
        "{items:?}"
    );
}

#[test]
fn documents_that_stray_are_read_as_the_options_say() {
    let (a, c) = (paper("a", ""), paper("c", ""));
    let disordered =
        format!("<paper>{AUTHOR}<new>x</new><title>b <u>u</u></title><title>more</title></paper>");
    let (found, warnings) =
        titles(reader(DTD).lenient(true), &archive(&[&a, &disordered, &c])).unwrap();
    assert_eq!(found, ["a", "b u", "c"]);
    assert!(
        warnings.iter().all(|it| it.contains("; it was ")) && warnings.len() >= 3,
        "{warnings:?}"
    );

    let broken = archive(&[&a, "<paper><title>b</i></paper>", &c]);
    assert_eq!(titles(reader(DTD), &broken).unwrap_err().kind(), ErrorKind::NotWellFormed);
    let (found, problems) = titles(reader(DTD).recover(true), &broken).unwrap();
    assert_eq!((found, problems.len()), (vec![json!("a"), json!("c")], 1));
    assert!(titles(reader(DTD).recover(true), &format!("<archive>{a}<paper>")).is_err());

    let dangling = paper("b", "").replace("<paper", "<paper cites='none'");
    let documents = ["", &a, &dangling, "<paper><title>", &c].join("<?xml version='1.0'?>");
    let (found, problems) = titles(reader(DTD).concatenated(true), &documents).unwrap();
    assert_eq!((found, problems.len()), (vec![json!("a"), json!("c")], 2));
}

#[test]
fn a_record_is_within_its_limit() {
    let small = || reader(DTD).limits(Limits::new().max_record_size(1000));
    assert!(titles(small(), &archive(&[&*paper(&"a".repeat(900), ""); 3])).is_ok());
    for xml in [paper(&"a".repeat(1001), ""), paper("", &"<part/>".repeat(100))] {
        let error = read(&papers().build(small()).unwrap(), xml.as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}

#[test]
fn any_dtd_gives_a_table_of_bounded_size() {
    let level =
        |n: usize| format!("<!ELEMENT a{n} (a{0}*, b{0}*)><!ELEMENT b{n} (a{0}, b{0})>", n + 1);
    let doubling = String::from_iter((0..2000).map(level));
    let chain = String::from_iter((0..2000).map(|n| format!("<!ELEMENT a{n} (a{}*)>", n + 1)));
    for (dtd, cut) in [(doubling, Cut::Budget), (chain, Cut::Depth)] {
        let options = TableOptions::new().record("a0");
        let table = options.build(reader(&dtd)).unwrap();
        let columns = table.columns();
        assert!(columns.len() <= 1000 && columns.iter().any(|it| it.cut == Some(cut)));
        assert!(Writer::parquet(Vec::new(), &table).unwrap().finish().is_ok());
        assert!(options.select("//a1999").build(reader(&dtd)).is_ok());
    }
}

#[test]
fn csv_joins_lists_and_runs_no_formula() {
    let options = papers().flat(true).select("title").select("author").select_as("=year", "year");
    let flat = table(options.select("note").value_type("year", ValueType::Int));
    let xml = paper(r#"=1+"2""#, r"<year>-5</year><note> @a|b</note><note>c\,</note>");
    let csv = |options| {
        let mut writer = Writer::csv(Vec::new(), &flat, options).unwrap();
        flat.read(xml.as_bytes(), None).for_each(|batch| writer.write(&batch.unwrap()).unwrap());
        Vec::from_iter(
            String::from_utf8(writer.finish().unwrap()).unwrap().lines().map(String::from),
        )
    };
    assert_eq!(
        csv(CsvOptions::new()),
        ["title,author,'=year,note", r#""'=1+""2""",F,-5,"' @a\|b|c\\,""#]
    );
    let raw = CsvOptions::new().guard_formulas(false).list_separator(';');
    assert_eq!(csv(raw), ["title,author,=year,note", r#""=1+""2""",F,-5," @a|b;c\\,""#]);
    let error = Writer::csv(Vec::new(), &table(papers()), CsvOptions::new()).unwrap_err();
    assert!(error.to_string().contains("nested column `author`"), "{error}");
}
