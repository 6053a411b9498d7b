dtd_xml::dtd!(
    inline = "<!ELEMENT list (title, item+)> <!ELEMENT title (#PCDATA)> <!ELEMENT item (#PCDATA | link)*>
              <!ELEMENT link EMPTY> <!ATTLIST link href CDATA #REQUIRED open (here | away) #IMPLIED>"
);

fn main() {
    let _ = List { title: Link::new("x"), item: Item::new().into() };
}
