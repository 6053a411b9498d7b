//! A document whose source is kept changes only where its value does.

use dtd_xml::prelude::*;
use dtd_xml::{Document, Id, IdRef, ReadOptions};

dtd_xml::dtd!(
    inline = "<!ELEMENT box (box | item | n | p | br | guess)*>
              <!ATTLIST box name CDATA #IMPLIED mode (a | b) 'a' size CDATA #IMPLIED id ID #IMPLIED
                            xml:space (default | preserve) #IMPLIED>
              <!ELEMENT item (#PCDATA)> <!ATTLIST item key CDATA #IMPLIED to IDREF #IMPLIED>
              <!ELEMENT n (#PCDATA)> <!ATTLIST n unit CDATA #IMPLIED>
              <!ELEMENT p (#PCDATA | item | br)*> <!ELEMENT br EMPTY>
              <!ELEMENT guess ((br, item) | (br, n))>",
    types = { "n" => u32, "box@size" => u32 },
);

pub fn kept(xml: &str) -> Document<Box> {
    ReadOptions::new().keep_source(true).lenient(true).read_str(xml).unwrap()
}

/// The document after `change`, which must read back as the changed value.
#[track_caller]
fn edited(xml: &str, change: impl FnOnce(&mut Box)) -> String {
    let mut file = kept(xml);
    assert_eq!(file.to_xml().unwrap(), xml);
    change(&mut file.root);
    let saved = file.to_xml().unwrap();
    assert_eq!(kept(&saved).root, file.root, "{saved}");
    saved
}

/// Checks that `change` replaces `from` with `to`, and does nothing else.
#[track_caller]
fn assert_replaces(xml: &str, (from, to): (&str, &str), change: impl FnOnce(&mut Box)) {
    assert_eq!(xml.matches(from).count(), 1, "{from}");
    assert_eq!(edited(xml, change), xml.replace(from, to));
}

fn nth<T: dtd_xml::Element<Dtd = AnyElement>>(
    root: &mut Box,
    mut n: usize,
    change: impl Fn(&mut T),
) {
    root.for_each_descendant_mut(|element| {
        if n == 0 {
            change(element);
        }
        n = n.wrapping_sub(1);
    });
}

fn set_item(n: usize, text: &str) -> impl FnOnce(&mut Box) {
    move |root| nth(root, n, |item: &mut Item| item.text = text.into())
}

const LIST: &str = "<?xml version='1.0'?>\n<!-- top -->\n<box  name = 'x'>\n  <!-- first -->\n  \
                    <item>&#97;</item> <!-- beside -->\n\n  <item >b</item>\n  <?mark?>\n  \
                    <item key='k'>c</item>\n</box >\n<!-- end -->";

#[test]
fn a_changed_attribute_replaces_only_itself() {
    assert_replaces(LIST, ("'x'", "'&apos;\"&lt;&#10;'"), |root| root.name = Some("'\"<\n".into()));
    assert_replaces(LIST, ("  name = 'x'", ""), |root| root.name = None);
    assert_replaces(LIST, ("'x'", "'x'  mode='b'"), |root| root.mode = BoxMode::B);
    assert_replaces("<box mode='b'/>", ("'b'", "'a'"), |root| root.mode = BoxMode::A);
    assert_replaces("<box/>", ("/", " size=\"1\"/"), |root| root.size = Some(1));
}

#[test]
fn a_value_of_a_users_type_keeps_its_spelling() {
    let xml = "<box size='007' name='a'><n unit='m'>007</n><n>01</n></box>";
    assert_replaces(xml, ("'a'", "'b'"), |root| root.name = Some("b".into()));
    assert_replaces(xml, ("'m'", "'s'"), |root| {
        nth(root, 0, |n: &mut N| n.unit = Some("s".into()))
    });
    assert_replaces(xml, (">01<", ">2<"), |root| nth(root, 1, |n: &mut N| n.text = 2));
}

#[test]
fn changed_text_keeps_the_comments_references_and_sections_in_it() {
    let xml = "<!DOCTYPE box [<!ENTITY co 'Acme'>]><box><item>one<!--c--> &co; &#x41;>two</item>\
               <item><![CDATA[a<b]]></item><item/><item>]]x></item></box>";
    assert_replaces(xml, ("one", "1"), set_item(0, "1 Acme A>two"));
    assert_replaces(xml, ("two", "2 &amp;"), set_item(0, "one Acme A>2 &"));
    assert_replaces(xml, (" &co; ", " Acne "), set_item(0, "one Acne A>two"));
    assert_eq!(edited(xml, set_item(0, "1 Acme A>2")), xml.replace("one", "1").replace("two", "2"));
    assert_replaces(xml, ("one<!--c--> &co; &#x41;>two", "<!--c-->"), set_item(0, ""));
    assert_replaces(xml, ("a<b", "a<b]]]]><![CDATA[>"), set_item(1, "a<b]]>"));
    assert_replaces(xml, ("<item/>", "<item>new</item>"), set_item(2, "new"));
    assert_replaces(xml, ("]]x>", "]]&gt;"), set_item(3, "]]>"));
}

#[test]
fn a_new_element_takes_its_neighbours_layout() {
    let new = || Box::new().with_content(Br::new()).into();
    let lines = "\n  <box>\n    <br/>\n  </box>";
    assert_replaces(LIST, ("'x'>", &format!("'x'>{lines}")), |root| root.content.insert(0, new()));
    assert_replaces(LIST, ("beside -->", &format!("beside -->{lines}")), |root| {
        root.content.insert(1, new())
    });
    assert_replaces(LIST, ("c</item>", &format!("c</item>{lines}")), |root| {
        root.content.push(new())
    });
    assert_replaces("<box><br/></box>", ("<br/>", "<br/><box><br/></box>"), |root| {
        root.content.push(new())
    });

    let add = |root: &mut Box| nth(root, 0, |inner: &mut Box| inner.content.push(Br::new().into()));
    assert_replaces(
        "<box>\r\n\t<box/>\r\n</box>",
        ("<box/>", "<box>\r\n\t\t<br/>\r\n\t</box>"),
        add,
    );
    assert_replaces("<box>\n <box>\n  <!--c-->\n </box>\n</box>", ("-->", "-->\n  <br/>"), add);
    assert_replaces(
        "<box xml:space='preserve'>\n <box/></box>",
        ("<box/>", "<box><br/></box>"),
        add,
    );
}

#[test]
fn a_removed_element_takes_its_line_and_no_comment() {
    let remove = |at| move |root: &mut Box| drop(root.content.remove(at));
    assert_replaces(LIST, ("<item>&#97;</item> ", ""), remove(0));
    assert_replaces(LIST, ("  <item >b</item>\n", ""), remove(1));
    assert_replaces(LIST, ("  <item key='k'>c</item>\n", ""), remove(2));
    assert_replaces("<box><br/> <n>1</n> <p/></box>", (" <n>1</n>", ""), remove(1));
}

#[test]
fn a_moved_element_keeps_its_text() {
    let (a, b, c) = ("<item>&#97;</item>", "<item >b</item>", "<item key='k'>c</item>");
    let swapped =
        |one: &str, other: &str| LIST.replace(one, "\0").replace(other, one).replace('\0', other);
    assert_eq!(edited(LIST, |root| root.content.swap(0, 1)), swapped(a, b));
    assert_eq!(edited(LIST, |root| root.content.reverse()), swapped(a, c));

    let xml = "<box><box><p>a<!--1--></p></box><box name=''><p>b<!--2--></p></box></box>";
    let (one, two) = ("<p>a<!--1--></p>", "<p>b<!--2--></p>");
    let both = |root: &mut Box, change: fn(&mut Vec<BoxContent>, &mut Vec<BoxContent>)| {
        let [BoxContent::Box(first), BoxContent::Box(second)] = &mut root.content[..] else {
            panic!()
        };
        change(&mut first.content, &mut second.content);
    };
    assert_eq!(
        edited(xml, |root| both(root, |first, second| second.append(first))),
        format!("<box><box></box><box name=''>{two}{one}</box></box>")
    );
    assert_eq!(
        edited(xml, |root| both(root, std::mem::swap)),
        format!("<box><box>{two}</box><box name=''>{one}</box></box>")
    );
}

#[test]
fn equal_siblings_stay_where_they_are() {
    let xml = "<box><n>1</n><n>01</n><n>001</n><n>0001</n><n>00001</n></box>";
    let saved =
        edited(xml, |root| [1, 3].into_iter().for_each(|at| nth(root, at, |n: &mut N| n.text = 2)));
    assert_eq!(saved, "<box><n>1</n><n>2</n><n>001</n><n>2</n><n>00001</n></box>");
}

#[test]
fn a_changed_record_is_found_beside_a_removed_one() {
    let record = |name: &str, n: u32| format!("<box name='{name}'><!--{name}--><n>{n}</n></box>");
    let xml = format!("<box>{}{}</box>", record("a", 1), record("b", 2));
    let saved = edited(&xml, |root| {
        root.content.remove(0);
        nth(root, 0, |n: &mut N| n.text = 3);
    });
    assert_eq!(saved, format!("<box>{}</box>", record("b", 3)));
}

#[test]
fn mixed_content_gains_and_loses_elements_among_its_text() {
    let xml = "<box><p>caf&#233; <!--c-->au <item >lait</item>&#33;</p></box>";
    let content = |items: Vec<PContent>| {
        move |root: &mut Box| nth(root, 0, |p: &mut P| p.content = items.clone())
    };
    assert_replaces(xml, ("<item >lait</item>", ""), content(vec!["café au !".into()]));
    let split =
        vec!["café a".into(), Br::new().into(), "u ".into(), Item::new("lait").into(), "!".into()];
    assert_replaces(xml, ("au", "a<br/>u"), content(split));
}

#[test]
fn a_change_in_an_internal_entity_expands_that_one_reference() {
    let xml = "<!DOCTYPE box [<!ENTITY in '<item>b</item>'><!ENTITY t 'x<br/>y'>\
               <!ENTITY out '<item >a</item><!--c-->&in;'>]><box>&out;\r\n&out; <p>&t;z</p></box>";
    assert_replaces(xml, (">&out;", "><item >A</item><!--c-->&in;"), set_item(0, "A"));
    assert_replaces(xml, ("&out; ", "<item >a</item><!--c--><item>B</item> "), set_item(3, "B"));
    let set_text = |at: usize, text: &'static str| {
        move |root: &mut Box| nth(root, 0, |p: &mut P| p.content[at] = text.into())
    };
    assert_replaces(xml, ("&t;z", "&t;Z"), set_text(2, "yZ"));
    assert_replaces(xml, ("&t;z", "X<br/>yz"), set_text(0, "X"));
    assert_replaces(xml, ("<box>", "<box><br/>"), |root| root.content.insert(0, Br::new().into()));
}

#[test]
fn a_change_in_an_external_entity_is_an_error_that_names_the_file() {
    let xml = "<!DOCTYPE box [<!ENTITY e SYSTEM 'part.xml'>]><box><br/>&e;</box>";
    let folder = crate::folder_with(&[("main.xml", xml), ("part.xml", "\n<item>a</item>\n")]);
    let options = ReadOptions::new().keep_source(true).allow_files_in(folder.path());
    let mut file = options.read_file::<Box>(folder.path().join("main.xml")).unwrap();
    let location = file.location(file.root.child::<Item>().unwrap()).unwrap();
    assert!(location.to_string().ends_with("part.xml:2:1"), "{location}");

    file.root.content.reverse();
    assert_eq!(file.to_xml().unwrap(), xml.replace("<br/>&e;", "&e;<br/>"));
    set_item(0, "b")(&mut file.root);
    for _ in ["moved", "where it was"] {
        crate::assert_says(&file.to_xml().unwrap_err(), "part.xml");
        file.root.content.reverse();
    }

    let item = file.root.content.remove(0);
    assert_eq!(file.to_xml().unwrap(), xml.replace("&e;", ""));
    file.root.content.push(Box::new().with_content(item).into());
    crate::assert_says(&file.to_xml().unwrap_err(), "part.xml");
}

#[test]
fn what_lenient_reading_passed_over_stays_and_does_not_stop_a_save() {
    let xml = "<box new='1' mode='z'><odd><item>0</item></odd>stray<item to='nowhere'>a <em>b</em> c</item></box>";
    assert_replaces(xml, (" c<", " d<"), set_item(0, "a b d"));
    assert_replaces(xml, (">b<", ">B<"), set_item(0, "a B c"));
    assert_replaces(xml, ("'z'", "'b'"), |root| root.mode = BoxMode::B);
}

#[test]
fn what_is_new_or_changed_is_validated() {
    let fails = |change: fn(&mut Box), words: &str| {
        let mut file = kept("<box id='a'><item to='a'/><item/><guess><br/><item/></guess></box>");
        change(&mut file.root);
        crate::assert_says(&file.validate().unwrap_err(), words);
    };
    fails(
        |root| set_item(1, "\0")(root),
        "U+0000 is not allowed in XML\n  = note: in /box/item[2]",
    );
    fails(|root| root.id = None, "the IDREF \"a\" matches no");
    fails(
        |root| root.content.push(Box::new().with_id(Id::new("a").unwrap()).into()),
        "duplicate ID",
    );
    fails(|root| nth(root, 1, |item: &mut Item| item.to = IdRef::new("b").ok()), "\"b\"");
    fails(
        |root| nth(root, 0, |guess: &mut Guess| guess.content.reverse()),
        "found <item>, expected <br>",
    );
}

#[test]
fn the_internal_subsets_defaults_are_overridden_where_they_differ() {
    let xml = "<!DOCTYPE box [<!ATTLIST box mode (a|b) 'b'><!ATTLIST item key CDATA 'k'>]><box><item/></box>";
    assert_replaces(xml, ("<item/>", "<item/><box mode=\"a\"></box>"), |root| {
        root.content.push(Box::new().into())
    });
    let mut file = kept(xml);
    nth(&mut file.root, 0, |item: &mut Item| item.key = None);
    crate::assert_says(&file.to_xml().unwrap_err(), "the internal subset gives it a default");
}

#[test]
fn a_root_of_another_name_renames_the_doctype() {
    let options = ReadOptions::new().keep_source(true);
    let mut file = options.read_str::<AnyElement>("<!--box--><!DOCTYPE box><box/>\n").unwrap();
    file.root = Item::new("a").into();
    assert_eq!(file.to_xml().unwrap(), "<!--box--><!DOCTYPE item><item>a</item>\n");
}

#[test]
fn a_code_stays_a_reference() {
    let xml = "<!DOCTYPE box [<!ENTITY n 'noun'><!ENTITY v 'verb'>]><box><item>&n;</item></box>";
    let mut file = ReadOptions::new().keep_source(true).entity_codes(true).read_str(xml).unwrap();
    set_item(0, "v")(&mut file.root);
    assert_eq!(file.to_xml().unwrap(), xml.replace("&n;", "&v;"));
}

#[test]
fn elements_know_where_they_were_read() {
    let mut file = kept(LIST);
    let places = |file: &Document<Box>| {
        Vec::from_iter(
            file.root.children::<Item>().map(|item| Some(file.location(item)?.to_string())),
        )
    };
    assert_eq!(file.location(&file.root).unwrap().to_string(), "3:1");
    assert_eq!(places(&file), ["5:3", "7:3", "9:3"].map(|place| Some(place.to_owned())));
    file.root.content.swap(0, 2);
    file.root.content.push(Item::new("new").into());
    assert_eq!(places(&file), [Some("9:3".into()), Some("7:3".into()), Some("5:3".into()), None]);
    assert_eq!(file.location(&Item::new("b")), None);
    let plain = ReadOptions::new().read_str::<Box>(LIST).unwrap();
    assert_eq!(plain.location(&plain.root), None);
}

#[test]
fn a_stream_knows_where_its_last_record_began() {
    let long = format!("<item>{}</item>", "line\n".repeat(40_000));
    let xml =
        format!("<!DOCTYPE box [<!ENTITY e '<item/>'>]><box>\n {long}<item bad=''/>\n&e;</box>");
    let mut stream = Box::stream::<Item>(xml.as_bytes());
    assert_eq!(stream.location(), None);
    let places =
        std::iter::from_fn(|| Some((stream.next()?.is_ok(), stream.location()?.to_string())));
    let expected = [(true, "2:2"), (false, "40002:8"), (true, "40003:1")];
    assert_eq!(Vec::from_iter(places), expected.map(|(is_ok, place)| (is_ok, place.to_owned())));
}

#[test]
fn comments_and_instructions_can_be_read_in_their_places() {
    let file = kept(LIST);
    let show = |aside: dtd_xml::Aside<'_>| {
        let name = |element: Option<dtd_xml::ElementRef<'_>>| {
            element.map_or("-".into(), |it| it.plain_text())
        };
        let [parent, previous, next] =
            [aside.parent(), aside.previous_element(), aside.next_element()].map(name);
        format!(
            "{}|{}|{parent}|{previous}|{next}",
            aside.location(),
            aside.target().unwrap_or(aside.text())
        )
    };
    assert_eq!(
        Vec::from_iter(file.comments().chain(file.processing_instructions()).map(show)),
        [
            "2:1| top |-|-|a b c",
            "4:3| first |a b c|-|a",
            "5:22| beside |a b c|a|b",
            "11:1| end |-|a b c|-",
            "8:3|mark|a b c|b|c"
        ]
    );
}

#[test]
fn many_siblings_can_be_reversed() {
    let lines = Vec::from_iter((0..100_000).map(|n| format!("<n>0{n}</n>\n")));
    let saved = edited(&format!("<box>\n{}</box>", lines.concat()), |root| root.content.reverse());
    assert!(saved == format!("<box>\n{}</box>", String::from_iter(lines.into_iter().rev())));
}
