dtd_xml::dtd!(
    inline = "<!ELEMENT list (title, item+)> <!ELEMENT title (#PCDATA)> <!ELEMENT item (#PCDATA | link)*>
              <!ELEMENT link EMPTY> <!ATTLIST link href CDATA #REQUIRED open (here | away) #IMPLIED>"
);

fn main() {
    let _ = Link { open: None };
}
