use dtd_tests::page;
use dtd_xml::xml;

fn main() {
    xml!(<td/>);
    xml!(page => <td>bare words</td>);
    xml!(page => <tr><td></th></tr>);
    xml!(page => <tr><td/>);
    xml!(page => <td/><td/>);
    xml!(page => <td title/>);
    xml!(page => <col width=3/>);
    xml!(page => <td title={..titles}/>);
    xml!(page => <td>{}</td>);
    xml!(page => <td><!-- note --></td>);
    xml!(page => <td>&nbsp</td>);
}
