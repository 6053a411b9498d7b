//! Prints readings in Celsius, through types that `build.rs` generates.
//!
//! `cargo run -p example-build-script`

use dtd_xml::prelude::*;
use weather::{Station, Unit};

mod weather {
    include!(concat!(env!("OUT_DIR"), "/weather.rs"));
}

const XML: &str = r#"
<station name="Harbour">
  <reading hour="6">11.5</reading>
  <reading hour="14" unit="fahrenheit">68</reading>
</station>"#;

fn main() -> Result<(), dtd_xml::Error> {
    let station = Station::from_xml(XML)?;
    for reading in &station.reading {
        let celsius = match reading.unit {
            Unit::Celsius => reading.text,
            Unit::Fahrenheit => (reading.text - 32.0) / 1.8,
        };
        println!("{} {:02}:00 {celsius:.1} °C", station.name, reading.hour);
    }
    Ok(())
}
