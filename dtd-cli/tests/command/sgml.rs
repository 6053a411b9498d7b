//! Every command on SGML.

use crate::Folder;

const DTD: &str = "<!ELEMENT menu O O (dish+) +(note)>
<!ELEMENT dish - O (name & price)> <!ATTLIST dish heat (hot | cold) cold>
<!ELEMENT (name | price) - O (#PCDATA) -(note)> <!ELEMENT note - - (#PCDATA)>";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("menu.dtd", DTD);
    let doctype = "<!DOCTYPE menu SYSTEM 'menu.dtd'>\n";
    let dishes =
        "<DISH hot><price>4<name>fish & chips</name><note>new</note><dish><name>&#3;tea<price>2";
    folder.write("menu.sgm", [doctype, dishes].concat());
    folder.write("bad.sgm", [doctype, "<dish><name>tea</dish>"].concat());
    folder
}

#[test]
fn each_outcome_has_its_exit_status() {
    let folder = folder();
    folder.write("narrow.dtd", DTD.replace(" +(note)", ""));
    for (arguments, status, said) in [
        ("validate --sgml menu.sgm", 0, "menu.sgm: valid"),
        ("validate --sgml --dtd menu.dtd bad.sgm", 1, "<price>"),
        ("validate --sgml --max-depth 2 menu.sgm", 4, "max-depth"),
        ("validate --declaration missing.dcl menu.sgm", 2, "missing.dcl"),
        ("validate menu.sgm", 3, "--sgml"),
        ("check menu.dtd", 3, "--sgml"),
        ("check --sgml menu.dtd", 0, ""),
        ("explain --sgml menu.dtd DISH", 0, "- O (name & price)"),
        ("explain --sgml menu.dtd name", 0, "- O (#PCDATA) -(note)"),
        ("validate --sgml --xinclude --format json menu.sgm", 2, "\"kind\":\"usage\""),
        ("graph --sgml menu.dtd", 0, "\"dish\""),
        ("generate --sgml menu.dtd", 0, "Included<Note>"),
        ("diff --sgml menu.dtd menu.dtd", 0, "no differences"),
        ("diff --sgml menu.dtd narrow.dtd", 1, "<menu>"),
    ] {
        let run = folder.run(arguments);
        let printed = run.out + &run.err;
        assert!(
            run.status == status && printed.contains(said),
            "{arguments}: {} {printed}",
            run.status
        );
    }
}

#[test]
#[cfg(feature = "convert")]
fn it_becomes_xml_that_the_inferred_dtd_fits() {
    let folder = folder();
    let run = folder.run("convert --sgml --to xml -o menu.xml menu.sgm");
    assert!(run.status == 0 && run.err.contains("U+0003"), "{}", run.err);
    let xml = std::fs::read_to_string(folder.path("menu.xml")).unwrap();
    let dishes = "<dish heat=\"hot\"><price>4</price><name>fish &amp; chips</name><note>new</note></dish>\
                  <dish heat=\"cold\"><name>tea</name><price>2</price></dish>";
    assert!(xml.contains(&format!("<menu>{dishes}</menu>")), "{xml}");
    assert_eq!(folder.run("infer --sgml -o xml.dtd menu.sgm").status, 0);
    assert_eq!(folder.run("validate --dtd xml.dtd menu.xml").status, 0);
    assert_eq!(folder.run("convert --sgml --to xml -o bad.xml bad.sgm").status, 1);
    assert!(!folder.path("bad.xml").exists());
}

#[test]
#[cfg(feature = "convert")]
fn its_records_become_rows_with_what_they_include() {
    let run = folder().run("convert --sgml --record DISH --to jsonl menu.sgm");
    let first = run.out.lines().next().unwrap_or_default();
    assert!(run.status == 0 && run.out.lines().count() == 2, "{}", run.err);
    assert!(["hot", "fish & chips", "\"4\"", "new"].iter().all(|it| first.contains(it)), "{first}");
}

#[test]
#[cfg(feature = "convert")]
fn a_value_without_its_end_tag_loses_the_next_lines_indentation() {
    let folder = Folder::new();
    folder.write(
        "a.dtd",
        "<!ELEMENT r - - (d, m, t)> <!ELEMENT (d | m) - O (#PCDATA)> <!ELEMENT t - - (#PCDATA)>",
    );
    let convert = |date: &str| {
        folder.write("a.sgm", format!("<r>\n <d>{date}\n <m>a b\n <t> c </t></r>"));
        folder.run("convert --sgml --dtd a.dtd --record r --type d=date --to jsonl a.sgm").out
    };
    for date in ["20241231", "202412311200", "20241231120000.000[-5:EST]", "20241231120000[0:GMT]"]
    {
        assert_eq!(convert(date), "{\"d\":\"2024-12-31\",\"m\":\"a b\",\"t\":\" c \"}\n");
    }
    for date in ["202412311", "20241231120000[", "20241231120000.x"] {
        assert_eq!(convert(date), "");
    }
}

#[test]
fn a_change_to_how_documents_are_parsed_is_breaking() {
    let folder = Folder::new();
    for (old, new, status) in [
        ("<!ELEMENT a - - (b)> <!ELEMENT b O O (#PCDATA)>", ("(b)", "(b?)"), 1),
        ("<!ELEMENT a - O (b)> <!ELEMENT b - - (#PCDATA)>", ("(b)", "(b+)"), 1),
        ("<!ELEMENT a - - (b)> <!ELEMENT b - O (#PCDATA)>", ("(b)", "(b?)"), 0),
        ("<!ELEMENT a - - ANY> <!ENTITY e CDATA '<b>'>", ("CDATA", ""), 1),
        ("<!ELEMENT a - - ANY> <!ENTITY #DEFAULT ''>", ("#DEFAULT", "e"), 1),
    ] {
        folder.write("old.dtd", old);
        folder.write("new.dtd", old.replace(new.0, new.1));
        assert_eq!(folder.run("diff --sgml old.dtd new.dtd").status, status, "{old}");
    }
}
