mod list {
    dtd_xml::dtd!(inline = "<!ELEMENT item - O (#PCDATA)>", sgml = true);
}

fn main() {
    dtd_xml::xml!(list => <item>"tea"</item>);
}
