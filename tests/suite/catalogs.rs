//! OASIS XML catalogs.

use dtd_xml::{ErrorKind, Loader, Validator};

use crate::{assert_says, folder_with};

const MAIN: &str = r#"<?xml version="1.0"?>
<!DOCTYPE c:catalog PUBLIC "-//OASIS//DTD XML Catalogs V1.1//EN" "http://example.org/catalog.dtd" [<!ENTITY d "dtd">]>
<c:catalog xmlns:c="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <!-- <c:public publicId="-//X//Public" uri="wrong.dtd"/> -->
  <c:public publicId=" -//X//Public " uri="&d;/public.dtd"/>
  <c:system systemId="http://example.org/s.dtd" uri="dtd/system.dtd"/>
  <c:rewriteSystem systemIdStartString="http://example.org/r/" rewritePrefix="wrong/"/>
  <c:rewriteSystem systemIdStartString="http://example.org/r/v1/" rewritePrefix="dtd/"/>
  <c:systemSuffix systemIdSuffix="/end.dtd" uri="dtd/suffix.dtd"/>
  <c:group xml:base="dtd/" prefer="system">
    <c:public publicId="-//X//Unpreferred" uri="public.dtd"/>
    <c:system systemId="urn:based" uri="based.dtd"/>
  </c:group>
  <c:delegatePublic publicIdStartString="-//Delegated" catalog="more/other.xml"/>
  <c:delegateSystem systemIdStartString="urn:delegated" catalog="more/other.xml"/>
  <c:nextCatalog catalog="missing.xml"/>
  <c:nextCatalog catalog="more/other.xml"/>
</c:catalog>"#;

const OTHER: &str = r#"<catalog>
  <public publicId="-//Delegated//A" uri="../dtd/delegated.dtd"/>
  <system systemId="urn:delegated:a" uri="../dtd/delegated.dtd"/>
  <system systemId="urn:next" uri="../dtd/next.dtd"/>
  <nextCatalog catalog="../main.xml"/>
</catalog>"#;

#[test]
fn every_kind_of_entry_resolves() {
    let names = ["public", "system", "rewrite", "suffix", "based", "delegated", "next"];
    let dtds = names.map(|name| (format!("dtd/{name}.dtd"), format!("<!ELEMENT {name} EMPTY>")));
    let mut files = vec![("main.xml", MAIN), ("more/other.xml", OTHER)];
    files.extend(dtds.iter().map(|(path, text)| (&**path, &**text)));
    let folder = folder_with(&files);
    let loader = Loader::new().catalog(folder.path().join("main.xml"));
    for (id, expected) in [
        ("PUBLIC '-//X//Public' 'urn:other'", Some("public")),
        ("PUBLIC '-//X//Public' 'http://example.org/s.dtd'", Some("system")),
        ("SYSTEM 'http://example.org/r/v1/rewrite.dtd'", Some("rewrite")),
        ("SYSTEM 'http://example.org/any/end.dtd'", Some("suffix")),
        ("SYSTEM 'urn:based'", Some("based")),
        ("PUBLIC '-//Delegated//A' 'urn:other'", Some("delegated")),
        ("SYSTEM 'urn:delegated:a'", Some("delegated")),
        ("SYSTEM 'urn:next'", Some("next")),
        ("PUBLIC '-//X//Unpreferred' 'urn:other'", None),
        ("SYSTEM 'http://example.org/r/v1/../dtd/rewrite.dtd'", None),
        ("SYSTEM 'urn:in-no-catalog-of-the-cycle'", None),
    ] {
        let found = loader
            .load_str(&format!("<!ENTITY % m {id}> %m;"))
            .map(|dtd| dtd.elements().next().unwrap().name.clone());
        assert_eq!(
            found.map_err(|error| error.kind()),
            expected.map(String::from).ok_or(ErrorKind::Refused),
            "{id}"
        );
    }
}

#[test]
fn a_dtd_from_a_catalog_may_load_its_own_modules() {
    let folder = folder_with(&[
        ("catalog.xml", "<catalog><system systemId='urn:a' uri='shell/a.dtd'/></catalog>"),
        ("shell/a.dtd", "<!ENTITY % m SYSTEM '../base/a.mod'> %m;"),
        ("base/a.mod", "<!ELEMENT a EMPTY>"),
    ]);
    let validator = Validator::new().catalog(folder.path().join("catalog.xml")).unwrap();
    for subset in ["", "[<!ENTITY own ''>]"] {
        assert!(
            validator
                .validate_reader(
                    format!("<!DOCTYPE a SYSTEM 'urn:a' {subset}><a/>").as_bytes(),
                    None
                )
                .is_valid()
        );
    }
}

#[test]
fn a_catalog_that_the_caller_names_must_be_one() {
    let folder =
        folder_with(&[("other.xml", "<list/>"), ("cut.xml", "<catalog><public publicId='a")]);
    for (name, words) in [
        ("other.xml", "expected an XML <catalog>"),
        ("cut.xml", "malformed"),
        ("missing.xml", "cannot open"),
    ] {
        assert_says(&Validator::new().catalog(folder.path().join(name)).unwrap_err(), words);
    }
}
