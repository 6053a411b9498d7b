//! Generated code compiles wherever it is put, whatever its DTD and its neighbours are called.
#![deny(warnings)]

use dtd_xml::prelude::*;

mod beside_user_types {
    #![allow(dead_code, non_camel_case_types)]
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct String;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Default;
    struct Into;
    struct From;
    struct str;
    struct bool;
    struct usize;
    mod std {}
    mod core {}

    ::dtd_xml::dtd!(
        inline = "<!ENTITY % g 'g1 CDATA #IMPLIED g2 (x|y) \"x\" g3 ID #IMPLIED g4 CDATA #FIXED \"4\"'>
                  <!ELEMENT a (#PCDATA | a | t)*> <!ATTLIST a %g;>
                  <!ELEMENT t (a?, (t, s)*, t2?, any)> <!ATTLIST t %g;>
                  <!ELEMENT t2 (t)> <!ELEMENT s (#PCDATA)> <!ELEMENT any ANY>",
        types = { "s" => u8 },
        serde = true,
    );
}

mod named_like_std {
    dtd_xml::dtd!(
        inline = "<!ELEMENT result (option*, vec+, box?, (string | some | none | ok | err | default | into | from)*)>
                  <!ATTLIST result value CDATA #IMPLIED map CDATA #IMPLIED key CDATA #IMPLIED reader (Err | self | a-l-l) #IMPLIED>
                  <!ELEMENT option EMPTY> <!ELEMENT vec (#PCDATA)> <!ELEMENT box (result)> <!ELEMENT string (#PCDATA)>
                  <!ELEMENT some EMPTY> <!ELEMENT none EMPTY> <!ELEMENT ok EMPTY> <!ELEMENT err EMPTY>
                  <!ELEMENT default EMPTY> <!ELEMENT into EMPTY> <!ELEMENT from EMPTY> <!ELEMENT debug EMPTY>
                  <!ELEMENT M EMPTY> <!ELEMENT S EMPTY> <!ELEMENT D EMPTY> <!ELEMENT T EMPTY> <!ELEMENT any-element EMPTY>
                  <!ELEMENT 名前 (а?, ο?, ชื่อ?)> <!ELEMENT ο EMPTY> <!ELEMENT ชื่อ EMPTY> <!ELEMENT а EMPTY>",
        rename = { "а" => "first_letter", "ο" => "omicron" },
        derives = [Eq, Hash, PartialOrd, Ord, std::clone::Clone],
        serde = true,
    );
}

mod renamed_crate {
    pub(crate) use dtd_xml as xml;
    xml::dtd!(inline = "<!ELEMENT a (#PCDATA)>", crate = crate::hygiene::renamed_crate::xml);
}

#[test]
fn beside_types_that_hide_the_prelude() {
    let xml = "<t g2=\"y\" g4=\"4\"><any>x</any></t>";
    assert_eq!(beside_user_types::T::from_xml(xml).unwrap().to_xml().unwrap(), xml);
}

#[test]
fn with_elements_that_hide_the_prelude() {
    use named_like_std as types;
    let result = types::Result::new("v").with_choice(types::String::new("s"));
    let any = types::AnyElement2::from_xml(&result.to_xml().unwrap()).unwrap();
    assert_eq!(std::collections::HashSet::from([any]), [result.into()].into());
    assert!(types::名前::from_xml("<名前><а/></名前>").unwrap().first_letter.is_some());
}

#[test]
fn inside_a_function_with_a_local_type() {
    type Count = u32;
    dtd_xml::dtd!(inline = "<!ELEMENT n (#PCDATA)>", types = { "n" => Count });
    assert_eq!(N::from_xml("<n>7</n>").unwrap().text, 7);
}

#[test]
fn through_another_macro_and_a_renamed_crate() {
    macro_rules! wrapped {
        ($dtd:literal, $type:ty) => {
            dtd_xml::dtd!(inline = $dtd, types = { "n" => $type });
        };
    }
    wrapped!("<!ELEMENT n (#PCDATA)>", std::net::Ipv4Addr);
    assert!(N::from_xml("<n>127.0.0.1</n>").unwrap().text.is_loopback());
    assert_eq!(renamed_crate::A::new("x").to_xml().unwrap(), "<a>x</a>");
}
