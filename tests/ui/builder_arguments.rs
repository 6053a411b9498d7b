use dtd_tests::page;
use dtd_xml as _;

fn main() {
    let _ = page::Td::new().with_lang("en");
    let _ = page::Td::new().with_id("x");
    let _ = page::Table::new(vec![page::Tr::new(page::Td::new())]);
    let _ = page::Tbody::new(vec![page::Tr::new(page::Td::new())]);
    let _ = page::Tr::new([page::Th::from("Name"), page::Th::from("Age")]);
    let _ = page::Person::new(5);
    let _: page::TrContent = page::Em::default().into();
}
