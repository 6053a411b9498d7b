//! Generates the types. Cargo runs this again when the DTD or its module changes.

fn main() -> Result<(), dtd_codegen::Error> {
    dtd_codegen::Config::new("schemas/weather.dtd")
        .types([("reading", "f64"), ("reading@hour", "u8")])
        .write_to_out_dir("weather.rs")
}
