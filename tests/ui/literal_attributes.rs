use dtd_tests::page;
use dtd_xml::xml;

fn main() {
    xml!(page => <td titel="x"/>);
    xml!(page => <th class="x"/>);
    xml!(page => <col/>);
    xml!(page => <col width="1" width="2"/>);
    xml!(page => <col width?={Some(1)}/>);
    xml!(page => <table version="3"/>);
    xml!(page => <table version={2}/>);
    xml!(page => <table align="centre"/>);
    xml!(page => <td id="1st"/>);
    xml!(page => <td lang="en us"/>);
    xml!(page => <tr><td id="a"/><td id="a"/></tr>);
}
