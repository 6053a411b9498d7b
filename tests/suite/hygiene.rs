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

/// Makes the types of one DTD in a module that has these attributes and items.
macro_rules! module {
    ($name:ident { $($surroundings:tt)* }) => {
        mod $name {
            $($surroundings)*

            ::dtd_xml::dtd!(
                inline = "<!ENTITY % g 'g1 CDATA #IMPLIED g2 (x|y) \"x\" g3 CDATA #IMPLIED g4 CDATA #IMPLIED'>
                          <!ELEMENT a (title, p*, (n, s)?, any?)> <!ATTLIST a %g; id ID #REQUIRED host CDATA '::1'>
                          <!ELEMENT title (#PCDATA)> <!ELEMENT p (#PCDATA | title)*> <!ATTLIST p %g;>
                          <!ELEMENT n (#PCDATA)> <!ELEMENT s (ghost | n+)> <!ELEMENT any ANY>",
                types = { "n" => u8, "a@host" => ::std::net::IpAddr },
                serde = true,
            );
        }
    };
}

module!(beside_lower_case_items {
    #![allow(dead_code, nonstandard_style)]
    const text: u8 = 0;
    struct value;
    const title: u8 = 0;
    static id: u8 = 0;
    const host: u8 = 0;
    const reader: u8 = 0;
    struct f;
    struct item;
    struct key;
    struct map;
    struct this;
});
module!(without_a_prelude { #![no_implicit_prelude] });
module!(under_strict_clippy { #![deny(clippy::pedantic, clippy::nursery)] });
module!(under_forbidden_lints { #![forbid(unused_imports, unused_qualifications, dead_code)] });

/// A checked-in file meets the same, without a macro's exemption from lints.
#[allow(clippy::duplicate_mod, reason = "each copy is under other rules")]
#[path = "."]
mod checked_in {
    #[no_implicit_prelude]
    #[path = "../golden/mapping.rs"]
    pub mod without_a_prelude;

    #[forbid(unused_imports, unused_qualifications)]
    #[allow(nonstandard_style, dead_code)]
    pub mod beside_lower_case_items {
        const text: u8 = 0;
        struct value;
        const title: u8 = 0;
        include!("../golden/mapping.rs");
    }
}

#[test]
fn types_may_be_local_to_a_function() {
    dtd_xml::dtd!(inline = "<!ELEMENT a EMPTY>");
    assert_eq!(A::new().to_xml().unwrap(), "<a/>");
}

#[test]
#[deny(unused, clippy::pedantic, clippy::nursery)]
fn a_literal_raises_no_lint() {
    let (id, words) = (dtd_xml::Id::new("i").unwrap(), ["a", "b"]);
    let a = dtd_xml::xml!(beside_lower_case_items =>
        <a id={id} g1?={Some(1)}><title>{..words}</title><p>{words[0]} <title/></p><n>{1}</n><s><n>"2"</n></s></a>
    );
    assert_eq!(a.text_content(), "aba12");
}

#[test]
fn whatever_the_surroundings_forbid_or_hide() {
    fn round_trip<T: dtd_xml::Element>(xml: &str) {
        assert_eq!(T::from_xml(xml).unwrap().to_xml().unwrap(), xml);
    }
    let xml = r#"<a g2="y" id="i" host="::2"><title>t</title><n>1</n><s><n>2</n></s></a>"#;
    round_trip::<beside_lower_case_items::A>(xml);
    round_trip::<without_a_prelude::A>(xml);
    round_trip::<under_strict_clippy::A>(xml);
    round_trip::<under_forbidden_lints::A>(xml);
    round_trip::<checked_in::without_a_prelude::Title>("<title>t</title>");
    round_trip::<checked_in::beside_lower_case_items::Title>("<title>t</title>");
}

#[test]
fn every_name_that_the_support_macros_bind_may_be_a_constant() {
    let listed =
        include_str!("../../dtd-xml/src/v1/mod.rs").split("functions! {\n        ").nth(1).unwrap();
    let listed = Vec::from_iter(listed.split_whitespace());
    let mut bound = Vec::new();
    for file in std::fs::read_dir("../dtd-xml/src/v1/macros").unwrap() {
        let code = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let openers = ["let ", "ref ", "ref mut ", "|", "Some("];
            let parameters = ["(", ", "].into_iter().filter(|_| line.contains("fn "));
            for after in
                openers.into_iter().chain(parameters).flat_map(|opener| line.split(opener).skip(1))
            {
                let (name, rest) = after
                    .split_at(after.find(|c: char| !c.is_lowercase() && c != '_').unwrap_or(0));
                let is_binding =
                    [": ", " = ", "|", ") =", ","].iter().any(|end| rest.starts_with(end));
                bound.extend(
                    (is_binding && name.len() > usize::from(name == "_")).then(|| name.to_owned()),
                );
            }
        }
    }
    assert!(bound.contains(&"reader".to_owned()));
    bound.retain(|name| !listed.contains(&name.as_str()));
    assert_eq!(bound, [""; 0], "add these to `v1::locals`");
}

pub(crate) use dtd_xml as xml;
pub(crate) type Year = std::num::NonZeroU16;

#[test]
fn dollar_crate_names_the_crate_and_a_type() {
    macro_rules! wrapped {
        () => {
            $crate::hygiene::xml::dtd!(
                inline = "<!ELEMENT a (#PCDATA)>",
                crate = $crate::hygiene::xml,
                types = { "a" => $crate::hygiene::Year },
            );
        };
    }
    wrapped!();
    assert_eq!(A::from_xml("<a>1999</a>").unwrap().text.get(), 1999);
}

#[test]
fn users_may_still_write_conversions_of_their_own() {
    dtd_xml::dtd!(inline = "<!ELEMENT p (#PCDATA | n)*> <!ELEMENT n (#PCDATA)>");
    macro_rules! from_a_number {
        ($($type:ident)*) => {$(
            impl From<u8> for $type {
                fn from(number: u8) -> Self {
                    number.to_string().into()
                }
            }
        )*};
    }
    from_a_number!(P PContent N);
    assert_eq!(
        P::from(1).with_content(2).with_content(N::from(3)).to_xml().unwrap(),
        "<p>12<n>3</n></p>"
    );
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

#[test]
fn a_type_may_be_named_like_what_the_impls_import() {
    mod own {
        dtd_xml::dtd!(
            inline = "<!ELEMENT from (some?, none*, into?, default?, text?)>
                <!ATTLIST from id CDATA #IMPLIED>
                <!ELEMENT some EMPTY> <!ELEMENT none EMPTY> <!ELEMENT into (#PCDATA)>
                <!ELEMENT default EMPTY> <!ELEMENT text (#PCDATA)>"
        );
    }
    mod users {
        pub type Text = std::net::Ipv4Addr;
        dtd_xml::dtd!(
            inline = "<!ELEMENT host EMPTY> <!ATTLIST host address CDATA #IMPLIED name CDATA #IMPLIED>",
            types = { "host@address" => Text },
        );
    }
    let from = own::From::new().with_id("a").with_some(own::Some::new()).with_text("b");
    assert_eq!(
        dtd_xml::Element::to_xml(&from).unwrap(),
        r#"<from id="a"><some/><text>b</text></from>"#
    );
    let host = users::Host::new().with_address([10, 0, 0, 1]).with_name("a");
    assert_eq!(dtd_xml::Element::to_xml(&host).unwrap(), r#"<host address="10.0.0.1" name="a"/>"#);
}
