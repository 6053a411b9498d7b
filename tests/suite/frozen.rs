//! Code and data that releases have written. Never regenerate or edit these files.

use dtd_xml::prelude::*;
use dtd_xml::xml;

use crate::{CATALOG, assert_says};

/// From the first release, with every option.
#[path = "../golden/frozen_v1.rs"]
mod first;

/// The second form of `v1`'s calls, which has what `xml!` and SGML need.
#[path = "../golden/frozen/catalog.rs"]
mod catalog;
#[path = "../golden/frozen/memo.rs"]
mod memo;

#[test]
fn code_and_data_from_the_first_release_still_work() {
    let (xml, json) =
        (include_str!("../golden/frozen_v1.xml"), include_str!("../golden/frozen_v1.json"));
    let catalog = first::Catalog::from_xml(CATALOG).unwrap();
    assert_eq!(catalog.book[0].author[0].born, Some(1901));
    assert_eq!(
        catalog.book[0].isbn_or_issn,
        first::Isbn::new("1-2".parse::<String>().unwrap()).into()
    );
    assert_eq!(first::Catalog::from_xml(xml).unwrap(), catalog);
    assert_eq!(serde_json::from_str::<first::Catalog>(json).unwrap(), catalog);
    assert_says(&dtd_xml::check_defaults::<first::Catalog>().unwrap_err(), "generate it again");
    assert_eq!(catalog.to_xml().unwrap(), xml.trim_end());
    assert_eq!(serde_json::to_string(&catalog).unwrap(), json.trim_end());
}

#[test]
fn the_second_form_reads_the_same_data_and_builds_literals() {
    let read = catalog::Catalog::from_xml(include_str!("../golden/frozen_v1.xml")).unwrap();
    assert_eq!(read.book[0].author[0].born, Some(1901));
    let json = include_str!("../golden/frozen_v1.json");
    assert_eq!(serde_json::from_str::<catalog::Catalog>(json).unwrap(), read);
    assert!(dtd_xml::check_defaults::<catalog::Catalog>().is_ok());

    let chain = xml!(catalog => <chain><key/><chain><key>"k"</key></chain></chain>);
    assert_eq!(chain.to_xml().unwrap(), "<chain><key></key><chain><key>k</key></chain></chain>");
}

#[test]
fn sgml_and_its_json_still_read() {
    let (sgml, json) =
        (include_str!("../golden/frozen/memo.sgm"), include_str!("../golden/frozen/memo.json"));
    let read = memo::Memo::from_sgml(sgml).unwrap();
    assert_eq!((&*read.head.from.text, read.descendants::<memo::Mark>().count()), ("René", 1));
    assert_eq!(serde_json::from_str::<memo::Memo>(json).unwrap(), read);
    assert_eq!(read.to_sgml().unwrap(), sgml);
    assert_eq!(serde_json::to_string(&read).unwrap(), json.trim_end());
}
