//! The JSON shape of `serde = true`.

use dtd_xml::prelude::*;
use serde_json::{from_value, json, to_value};

use crate::CATALOG;
use crate::shop::{AnyElement, Book, Catalog, Img, P};

#[test]
fn the_shape_is_the_documented_one() {
    let catalog = Catalog::from_xml(CATALOG).unwrap();
    assert_eq!(
        to_value(&catalog.book[0]).unwrap(),
        json!({
            "id": "b1", "@title": "short", "type": "paper-back", "related": ["b1", "b2"], "shelf": "a1",
            "tags": ["old", "rare"], "used": "yes",
            "title": "Tides",
            "author": [{"born": "1901", "text": "A. Example"}, {"text": "Example & Sons"}],
            "isbn_or_issn": {"isbn": "1-2"},
            "contact": [{"phone": "555"}, {"postal-code": "X1"}, {"phone": "556"}],
            "key_and_value": [{"key": "pages", "value": "12"}],
            "choice": {"p": {"class": "lead", "dir": "ltr", "content": [
                {"text": "See "},
                {"b": {"xml:lang": "en", "dir": "ltr", "content": [
                    {"text": "this "}, {"img": {"src": "a.png", "print": "yes", "width": "40"}}
                ]}},
                {"text": "."}
            ]}},
            "cover": {"image": "logo", "format": "png", "text": "Front"}
        })
    );
    assert_eq!(from_value::<Catalog>(to_value(&catalog).unwrap()).unwrap(), catalog);
}

#[test]
fn clashing_keys_stay_apart() {
    let any = AnyElement::from_xml(
        "<self><string text='a'>b</string><string/><text>c<text/></text></self>",
    )
    .unwrap();
    let expected = json!({"self": {
        "string": {"@text": "a", "text": "b"}, "string2": {"text": ""}, "text": {"content": [{"#text": "c"}, {"text": {}}]}
    }});
    assert_eq!(to_value(&any).unwrap(), expected);
    assert_eq!(from_value::<AnyElement>(expected).unwrap(), any);
}

#[test]
fn absent_and_null_mean_the_default() {
    assert_eq!(from_value::<Img>(json!({"src": "a", "width": null})).unwrap(), Img::new("a"));
    assert_eq!(from_value::<P>(json!({})).unwrap(), P::new());
}

#[test]
fn deserialising_cannot_make_an_invalid_value() {
    let good = json!({"id": "b", "title": "", "author": [{}], "isbn_or_issn": {"isbn": ""}});
    assert!(from_value::<Book>(good.clone()).is_ok());
    for (key, value, words) in [
        ("author", json!([]), "at least one item"),
        ("id", json!("1 b"), "expected a name"),
        ("tags", json!(["a b"]), "NMTOKEN"),
        ("used", json!("maybe"), "not a valid"),
        ("titel", json!(""), "did you mean `title`?"),
        ("isbn_or_issn", json!({"isbn": "", "issn": ""}), "a choice has one key"),
        ("isbn_or_issn", json!({}), "expected \"isbn\" or \"issn\""),
        ("cover", json!({}), "missing field `image`"),
    ] {
        let mut bad = good.clone();
        bad[key] = value;
        let error = from_value::<Book>(bad).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn every_format_that_the_docs_name_reads_back_long_values() {
    let long = "n".repeat(100_000);
    let xml = CATALOG.replace("Tides", &long).replace("b1", &long).replace("lead", &long);
    let catalog = Catalog::from_xml(&xml).unwrap();

    let json = serde_json::to_vec(&catalog).unwrap();
    assert!(serde_json::from_reader::<_, Catalog>(&*json).unwrap() == catalog);
    let mut cbor = Vec::new();
    ciborium::into_writer(&catalog, &mut cbor).unwrap();
    assert!(ciborium::from_reader::<Catalog, _>(&*cbor).unwrap() == catalog);
    let message_pack = rmp_serde::to_vec(&catalog).unwrap();
    assert!(rmp_serde::from_read::<_, Catalog>(&*message_pack).unwrap() == catalog);
}

#[test]
fn a_key_given_twice_is_refused() {
    for (json, key) in [
        (r#"{"class": "a", "dir": "rtl", "class": "b"}"#, "class"),
        (r#"{"class": null, "class": "b"}"#, "class"),
        (r#"{"content": [], "content": []}"#, "content"),
    ] {
        let error = serde_json::from_str::<P>(json).unwrap_err().to_string();
        assert!(error.starts_with(&format!("duplicate field `{key}`")), "{error}");
    }
}
