use dtd_tests::page;
use dtd_xml::xml;

fn main() {
    xml!(page => <person><name/>{year}</person>);
    xml!(page => <table>{..rows}<tr><th/></tr></table>);
    xml!(page => <person>{..names}</person>);
    xml!(page => <guess><name/>{..more}</guess>);
    xml!(page => <col width="1">{text}</col>);
}
