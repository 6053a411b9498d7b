use dtd_tests::page;
use dtd_xml::xml;

fn main() {
    xml!(page => <table><td/></table>);
    xml!(page => <tabel/>);
    xml!(page => <table><captoin/></table>);
    xml!(page => <person><name/><name/></person>);
    xml!(page => <table><caption/></table>);
    xml!(page => <tr/>);
    xml!(page => <tr>"loose"</tr>);
    xml!(page => <col width="1">"x"</col>);
    xml!(page => <th><em/></th>);
    xml!(page => <td><th/></td>);
    xml!(page => <guess><born>"1"</born></guess>);
    xml!(page => <guess><name/></guess>);
}
