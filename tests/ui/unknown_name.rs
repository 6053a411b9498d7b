dtd_xml::dtd!(inline = "<!ELEMENT Year (#PCDATA)>", types = { "year" => u16 });

fn main() {}
