//! Builds a document from typed values. Leave out the title, or a bar's first note, and it does
//! not compile.
//!
//! `cargo run -p example-score`

use dtd_xml::WriteOptions;
use dtd_xml::prelude::*;
use tune::{Bar, Note, NoteStep, Rest, Tune};

mod tune {
    dtd_xml::dtd!("tune.dtd", types = { "tune@tempo" => u16, "note@beats" => u8 });
}

fn main() -> Result<(), dtd_xml::Error> {
    let rising = Bar::new(Note::new(NoteStep::C))
        .with_content(Note::new(NoteStep::E))
        .with_content(Rest::new());
    let held = Bar::new(Note::new(NoteStep::G).with_beats(3));
    let tune = Tune::new("Rise & hold", [rising, held]).with_tempo(90);

    let options = WriteOptions::new().indent(2).doctype_system("tune.dtd").omit_defaults(true);
    tune.write_xml_with(std::io::stdout(), &options)
}
