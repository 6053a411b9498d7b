dtd_xml::dtd!(inline = "<!ELEMENT a EMPTY>\n<!ELEMENT b (a, b | c)>");

fn main() {}
