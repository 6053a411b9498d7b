dtd_xml::dtd!(inline = "<!ELEMENT a EMPTY>", root = ["a"]);

fn main() {}
