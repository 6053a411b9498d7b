dtd_xml::dtd!(
    inline = "<!ELEMENT year (#PCDATA)> <!ATTLIST year until CDATA '2000'>",
    types = { "year" => Yaer, "year@until" => Yaer },
    serde = true,
);

fn main() {}
