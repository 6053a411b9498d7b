//! The shapes of the generated types, and their constructors.

use dtd_xml::prelude::*;
use dtd_xml::{EntityName, Id, IdRef, NmToken, NonEmpty, Text};

use std::option::Option;

use crate::CATALOG;
use crate::shop::{self, *};

#[test]
fn fields_have_the_types_of_the_mapping() {
    let Catalog { title, book, note, extra } = Catalog::from_xml(CATALOG).unwrap();
    let (_, _, _, _): (Title, &Vec<Book>, &Option<Note>, &Option<Extra>) =
        (title, &book, &note, &extra);
    let first = &book[0];
    let (_, _, _): (&Id, &Option<IdRef>, &Option<NonEmpty<NmToken>>) =
        (&first.id, &first.sequel, &first.tags);
    let (_, _, _): (&NonEmpty<Author>, &Option<Text>, Option<BookUsed>) =
        (&first.author, &first.title_attr, first.used);

    assert_eq!((first.r#type, book[1].r#type), (BookType::PaperBack, BookType::V1_1d3));
    assert_eq!((&*first.shelf, first.related.as_ref().unwrap().len()), ("a1", 2));
    assert_eq!(first.isbn_or_issn, BookIsbnOrIssn::Isbn("1-2".into()));
    assert!(matches!(
        first.contact[..],
        [Contact::Phone(_), Contact::PostalCode(_), Contact::Phone(_)]
    ));
    assert_eq!(first.key_and_value, [BookKeyAndValue::new("pages", "12")]);
    assert!(matches!((&first.choice, &first.group), (Some(BookChoice::P(_)), None)));
    assert_eq!(first.cover.as_ref().unwrap().format, Some(CoverFormat::Png));
    assert!(matches!(
        note.unwrap().content[..],
        [NoteContent2::TitleGroup(_), NoteContent2::Img(_)]
    ));
    assert!(matches!(extra.unwrap().content[..], [AnyContent::Text(_), AnyContent::Element(_), _]));
    assert_eq!(Catalog::VERSION, "1.1");
}

#[test]
fn equal_choices_and_enumerations_are_one_type() {
    let (item, answer): (BContent, ImgPrint) = (PContent::from("x"), BookUsed::Yes);
    assert_eq!((item, answer), (Inline::Text("x".into()), YesNo::Yes));
    assert_eq!(Img::from_xml("<img src='' print='no'/>").unwrap().print, YesNo::No);
    assert_eq!(
        ("no".parse::<YesNo>().unwrap(), BookType::X.to_string()),
        (YesNo::No, "-x".to_owned())
    );
    assert!("maybe".parse::<YesNo>().is_err());
}

#[test]
fn boxes_are_only_for_recursion_and_large_variants() {
    let chain = Chain::new("a").with_chain(Chain::new("b"));
    let inner: Option<Box<Chain>> = chain.chain;
    assert_eq!(inner.unwrap().key.text, "b");
    let _large = |book: Box<Book>| EitherContent::Book(book);
    let _small = |b: B| PContent::B(b);
}

#[test]
fn shared_attributes_cost_one_pointer_and_act_like_a_struct() {
    let mut p = P::from("x");
    assert_eq!(size_of_val(&p.attrs), size_of::<usize>());
    assert_eq!((p.attrs.dir, &p.attrs.class), (PDir::Ltr, &None));
    p.attrs.class = Some("lead".into());
    assert_eq!(p, P::from("x").with_class("lead"));
    p.attrs.class = None;
    assert_eq!(p, P::from("x"));
}

#[test]
fn constructors_take_what_is_required_and_builders_the_rest() {
    let id = Id::new("b1").unwrap();
    let book = Book::new(&id, "Tides", "A. Example", Isbn::new("1-2"))
        .with_author("B. Example")
        .with_related(IdRef::from(&id))
        .with_contact(Phone::new("555"))
        .with_choice(P::new().with_content("See ").with_content(B::from("this")))
        .with_cover(Cover::new(EntityName::new("logo").unwrap(), ""));
    assert_eq!(
        book.to_xml().unwrap(),
        "<book id=\"b1\" type=\"paper-back\" related=\"b1\" shelf=\"a1\"><title>Tides</title>\
         <author>A. Example</author><author>B. Example</author><isbn>1-2</isbn><phone>555</phone>\
         <p dir=\"ltr\">See <b dir=\"ltr\">this</b></p><cover image=\"logo\"></cover></book>"
    );
    assert_eq!(Pick::new(Key::new("k")).content, PickKeyGroup::new("k").into());
    assert_eq!(Note::new(Img::new("a")).content.len(), 1);
    assert_eq!(
        Extra::default().with_content(Key::new("k")).to_xml().unwrap(),
        "<extra><key>k</key></extra>"
    );
    assert_eq!(Title::from("T".to_owned()).to_string(), "T");
}

#[test]
fn clashing_names_are_settled_by_the_documented_rules() {
    let value = Self_ {
        content: None,
        self_: Some("me".into()),
        string: shop::String { text_attr: Some("t".into()), text: "one".into() },
        string2: "two".into(),
        option: Some(shop::Option {}),
        full_text: Some(FullText {}),
        fulltext: Some(Fulltext {}),
        text: Some(shop::Text::new().with_content(TextContent::Text2(shop::Text::new()))),
        größe: Some(Größe {}),
    };
    assert_eq!(Self_::from_xml(&value.to_xml().unwrap()).unwrap(), value);
}

#[test]
fn entities_inside_other_entities_still_give_their_names() {
    dtd_xml::dtd!(
        inline = r#"<!ENTITY % on-off "(on | off)">
                    <!ENTITY % look "w CDATA #IMPLIED h CDATA #IMPLIED x CDATA #IMPLIED lit %on-off; #IMPLIED">
                    <!ENTITY % common " %look; "> <!ENTITY % block "a | b">
                    <!ENTITY % a-atts "name CDATA #REQUIRED %common;"> <!ENTITY % b-atts "%look; more CDATA #IMPLIED">
                    <!ENTITY % a-model "(c, ( %block; )*)">
                    <!ELEMENT a %a-model;> <!ATTLIST a %a-atts;>
                    <!ELEMENT b EMPTY> <!ATTLIST b %b-atts;> <!ELEMENT c EMPTY>"#
    );
    let a = A::from_xml("<a name='' lit='on'><c/><b w='1'/></a>").unwrap();
    assert_eq!(a.look.lit, Some(OnOff::On));
    assert!(matches!(&a.block[..], [Block::B(b)] if b.look.w.is_some()));
}

#[test]
fn tokens_are_checked_when_made() {
    assert!(
        ["", "1a", "a b", "a\n"]
            .iter()
            .all(|bad| Id::new(bad).is_err() && EntityName::new(bad).is_err())
    );
    assert_eq!(NmToken::new("1a").unwrap(), "1a");
    assert!(NmToken::new("a b").is_err());
    let mut list = NonEmpty::from([1, 2]);
    assert_eq!((list.pop(), list.pop(), list.into_vec()), (Some(2), None, vec![1]));
}

#[test]
fn values_and_errors_cross_threads() {
    fn check<T: Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    check::<dtd_xml::Document<AnyElement>>();
    assert_eq!(check::<dtd_xml::Error>(), size_of::<usize>());
}

#[test]
fn a_choice_prints_and_clones_as_if_derived() {
    let item = crate::shop::Contact::from(crate::shop::Phone::new("5"));
    assert_eq!(format!("{:?}", Clone::clone(&item)), r#"Phone(Phone { text: "5" })"#);
    assert_eq!(format!("{:#?}", crate::shop::PContent::from("a")), "Text(\n    \"a\",\n)");
}

#[test]
fn an_element_prints_as_if_derived() {
    dtd_xml::dtd!(
        inline = "<!ENTITY % g 'g1 CDATA #IMPLIED g2 CDATA #IMPLIED g3 CDATA #IMPLIED g4 CDATA #IMPLIED'>
                  <!ELEMENT a (n, br?)> <!ATTLIST a type (x|y) 'x' %g; size CDATA #IMPLIED>
                  <!ELEMENT n (#PCDATA)> <!ATTLIST n %g;> <!ELEMENT br EMPTY>",
        types = { "n" => u8, "a@size" => u8 },
    );
    mod derived {
        #[derive(Debug)]
        #[expect(dead_code, reason = "it is only printed")]
        pub struct A {
            pub r#type: super::Shown,
            pub g: super::Shown,
            pub size: Option<u8>,
            pub n: super::Shown,
            pub br: Option<Br>,
        }
        #[derive(Debug)]
        pub struct Br {}
    }
    let a = A::new(7).with_size(2).with_br(Br::new());
    let twin = derived::A {
        r#type: Box::new(a.r#type),
        g: Box::new(a.g.clone()),
        size: a.size,
        n: Box::new(a.n.clone()),
        br: Some(derived::Br {}),
    };
    assert_eq!(format!("{a:?} {a:#?}"), format!("{twin:?} {twin:#?}"));
    assert_eq!(format!("{:?}", a.n), "N { g: .., text: 7 }");
}

type Shown = Box<dyn std::fmt::Debug>;

#[test]
fn choices_are_equal_by_variant_and_value() {
    dtd_xml::dtd!(
        inline = "<!ELEMENT p (#PCDATA | b | i)*> <!ELEMENT b (#PCDATA)> <!ELEMENT i (#PCDATA)>"
    );
    let all = || -> [PContent; 5] {
        ["1".into(), "2".into(), B::new("1").into(), B::new("2").into(), I::new("1").into()]
    };
    for (row, one) in all().iter().enumerate() {
        for (column, other) in all().iter().enumerate() {
            assert_eq!(one == other, row == column, "{one:?} and {other:?}");
        }
    }
}

#[test]
fn a_constant_of_a_choice_is_a_pattern() {
    dtd_xml::dtd!(
        inline = "<!ELEMENT p (#PCDATA | br)*> <!ELEMENT br EMPTY> <!ATTLIST br id ID #IMPLIED>
                  <!ELEMENT r (n | t)> <!ELEMENT t (#PCDATA)> <!ELEMENT n (#PCDATA)>",
        types = { "n" => u8 },
    );
    const BREAK: PContent = PContent::Br(Br { id: None });
    const ONE: RContent = RContent::N(N { text: 1 });
    assert!(matches!(PContent::from(Br::new()), BREAK));
    assert!(matches!(RContent::from(N::new(1)), ONE));
}
