//! Generates the types of the seeded random DTDs that `suite/models.rs` tests, and those that
//! the docs include.

#[allow(dead_code, reason = "only the test matches models")]
#[path = "suite/random_models.rs"]
mod random_models;

use std::path::Path;

fn main() -> Result<(), dtd_codegen::Error> {
    println!("cargo::rerun-if-changed=suite/random_models.rs");
    let out = std::env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
    for seed in 0..random_models::DTD_COUNT {
        let generated = dtd_codegen::Config::inline(random_models::dtd(seed)).generate()?;
        generated.write(Path::new(&out).join(format!("random{seed}.rs")))?;
    }
    dtd_codegen::Config::new("people.dtd").write_to_out_dir("people.rs")
}
