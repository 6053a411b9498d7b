//! Writes a document as a literal. Leave out the title, or all of a bar's notes, and it does not
//! compile.
//!
//! `cargo run -p example-score`

use dtd_xml::prelude::*;
use dtd_xml::{WriteOptions, xml};
use tune::NoteStep;

mod tune {
    dtd_xml::dtd!("tune.dtd", types = { "tune@tempo" => u16, "note@beats" => u8 });
}

fn main() -> Result<(), dtd_xml::Error> {
    let rising = [NoteStep::C, NoteStep::E].map(|step| xml!(tune => <note step={step}/>));
    let tune = xml!(tune =>
        <tune tempo="90">
            <title>"Rise & hold"</title>
            <bar>{..rising} <rest/></bar>
            <bar><note step="G" beats="3"/></bar>
        </tune>
    );

    let options = WriteOptions::new().indent(2).doctype_system("tune.dtd").omit_defaults(true);
    tune.write_xml_with(std::io::stdout(), &options)
}
