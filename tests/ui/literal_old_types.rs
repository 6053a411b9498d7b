#[path = "../golden/frozen_v1.rs"]
mod frozen;

fn main() {
    dtd_xml::xml!(frozen => <title/>);
}
