use dtd_tests::page;
use dtd_xml::xml;

fn main() {
    xml!(page => <th>"bell \u{7}"</th>);
    xml!(page => <td title="&#0;"/>);
    xml!(page => <th>&nbps;</th>);
    xml!(page => <th>"AT&T;"</th>);
    xml!(page => <td>&stress;</td>);
    xml!(page => <born>"soon"</born>);
    xml!(page => <born>"19" {99}</born>);
    xml!(page => <host>"10.0.0.1"</host>);
}
