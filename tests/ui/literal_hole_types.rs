use dtd_tests::page;
use dtd_xml::xml;

fn main() {
    let (cell, head) = (page::Td::new, page::Th::default);
    xml!(page => <tbody>{cell()}</tbody>);
    xml!(page => <td>{head()}</td>);
    xml!(page => <th>{head()}</th>);
    xml!(page => <person>{"Ada"}</person>);
    xml!(page => <tr>{..vec![cell()]}</tr>);
    xml!(page => <table>{..vec![page::Tr::new(cell())]}</table>);
    xml!(page => <tr><td/>{..cell()}</tr>);
    xml!(page => <tr><td/>{..["text"]}</tr>);
    xml!(page => <person><name/><born {..vec![page::Born::new(1)]}/></person>);
    xml!(page => <td id={"x"}/>);
    xml!(page => <td title?={"x"}/>);
    xml!(page => <table align={"left"}><tr><td/></tr></table>);
    xml!(page => <born>{"1999"}</born>);
}
