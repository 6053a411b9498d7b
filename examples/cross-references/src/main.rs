//! Follows each reference in a manual to the section or figure that it names.
//!
//! `cargo run -p example-cross-references`

use dtd_xml::ReadOptions;
use dtd_xml::prelude::*;
use manual::{Figure, Manual, Section, See};

mod manual {
    // The document carries its DTD in its DOCTYPE.
    dtd_xml::dtd!("manual.xml");
}

fn main() -> Result<(), dtd_xml::Error> {
    let document = ReadOptions::new().read_str::<Manual>(include_str!("../manual.xml"))?;
    let index = document.root.id_index();
    for see in document.root.descendants::<See>() {
        if let Some(section) = index.get::<Section>(&see.to) {
            println!("{}: the section \"{}\"", see.to, section.title);
        } else if let Some(image) =
            index.get::<Figure>(&see.to).and_then(|figure| document.unparsed_entity(&figure.image))
        {
            println!("{}: the {} image {}", see.to, image.notation(), image.system_id());
        }
    }
    Ok(())
}
