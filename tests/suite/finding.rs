//! Text, children, descendants, attributes and IDs.

use dtd_xml::Child;
use dtd_xml::prelude::*;

use crate::CATALOG;
use crate::shop::{AnyElement, B, Book, Catalog, Img, Key, P, Phone, Title};

#[test]
fn children_are_found_through_groups_and_in_order() {
    let catalog = Catalog::from_xml(CATALOG).unwrap();
    let book = &catalog.book[0];
    assert_eq!(Vec::from_iter(book.children::<Phone>().map(|phone| &phone.text)), ["555", "556"]);
    assert_eq!((book.child::<Key>().unwrap().text.as_str(), book.child::<B>()), ("pages", None));
    assert_eq!(
        Vec::from_iter(catalog.descendants::<Key>().map(|key| &key.text)),
        ["pages", "thing", "k"]
    );
    assert_eq!(catalog.descendants::<Catalog>().count(), 0);
    assert_eq!(catalog.book.children::<Book>().count(), 2);
    assert_eq!(catalog.note.text_content(), "HoursNineto five");
}

#[test]
fn an_enum_stands_for_the_element_that_it_holds() {
    let any = AnyElement::from_xml(CATALOG).unwrap();
    assert_eq!(any.child::<Title>().unwrap().text, "Spring & summer");
    let paragraph = any.child::<Book>().unwrap().choice.as_ref().unwrap();
    assert_eq!(
        (paragraph.attribute("class").as_deref(), &*paragraph.text_content()),
        (Some("lead"), "See this .")
    );
}

#[test]
fn attributes_are_found_by_their_xml_names() {
    let catalog = Catalog::from_xml(CATALOG).unwrap();
    let values =
        ["id", "type", "related", "sequel", "nonsense"].map(|name| catalog.book[0].attribute(name));
    assert_eq!(
        values.each_ref().map(Option::as_deref),
        [Some("b1"), Some("paper-back"), Some("b1 b2"), None, None]
    );
    assert_eq!(
        (catalog.attribute("version").unwrap(), P::new().attribute("dir").unwrap()),
        ("1.1".into(), "ltr".into())
    );
}

#[test]
fn a_walk_needs_no_types() {
    let p = P::from_xml("<p>a<b class='x'><img src='s'/></b><img src='t'/></p>").unwrap();
    assert_eq!(Vec::from_iter(p.walk().map(|element| element.name())), ["p", "b", "img", "img"]);
    let b = p.walk().nth(1).unwrap();
    assert_eq!(Vec::from_iter(b.attributes()), [("class", "x".into()), ("dir", "ltr".into())]);
    assert_eq!(b.children().next().unwrap().downcast::<Img>().unwrap().src, "s");
    assert!(
        matches!(&Vec::from_iter(p.as_element().unwrap().content())[..], [Child::Text(a), Child::Element(_), _] if a == "a")
    );
}

#[test]
fn every_descendant_of_a_type_can_be_changed() {
    let mut b = B::from_xml("<b><b><b/></b><b/></b>").unwrap();
    let mut count = 0;
    b.for_each_descendant_mut(|inner: &mut B| {
        count += 1;
        inner.content.insert(0, count.to_string().into());
    });
    assert_eq!(b.to_xml().unwrap().replace(" dir=\"ltr\"", ""), "<b><b>1<b>2</b></b><b>3</b></b>");
}

#[test]
fn an_index_follows_references() {
    let catalog = Catalog::from_xml(&CATALOG.replace("<p>Nine", "<p id='shared'>Nine")).unwrap();
    let index = catalog.id_index();
    assert_eq!(
        index.get::<Book>(catalog.book[1].sequel.as_ref().unwrap()).unwrap().title.text,
        "Tides"
    );
    assert_eq!((index.get::<Book>("shared"), index.element("shared").unwrap().name()), (None, "p"));
    assert!(index.element("missing").is_none());
}
