dtd_xml::dtd!("/no/such/file.dtd");

fn main() {}
