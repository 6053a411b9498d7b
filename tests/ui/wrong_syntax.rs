dtd_xml::dtd!(inline = "<!ELEMENT a EMPTY>", rename = { "a": "B" });

fn main() {}
