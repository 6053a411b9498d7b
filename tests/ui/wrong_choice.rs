dtd_xml::dtd!(inline = "<!ELEMENT row (th | td)*> <!ELEMENT th (#PCDATA)> <!ELEMENT td (#PCDATA)>");

fn main() {
    let _ = Row::new().with_content(Row::new());
    let _ = Td::from(5);
}
