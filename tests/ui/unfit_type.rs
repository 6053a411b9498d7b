pub struct Century(std::rc::Rc<u16>);

dtd_xml::dtd!(
    inline = "<!ELEMENT year (#PCDATA)> <!ATTLIST year until CDATA '2000'>",
    types = { "year" => crate::Century, "year@until" => crate::Century },
    derives = [Eq, Hash],
    serde = true,
);

fn main() {}
