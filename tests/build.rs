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
    long_names()?.write(Path::new(&out).join("long_names.rs"))?;
    dtd_codegen::Config::new("people.dtd").write_to_out_dir("people.rs")
}

/// Every kind of macro call, with names so long that each list in it is broken across lines.
fn long_names() -> Result<dtd_codegen::Generated, dtd_codegen::Error> {
    let long = |text: &str| text.replace('_', &"long-".repeat(20));
    let dtd = "<!ENTITY % _g '_g1 CDATA #IMPLIED _g2 (_x|_y) \"_x\" _g3 CDATA #IMPLIED _g4 CDATA \"_\"'>
               <!ELEMENT _a (_t, ((_p | _n)+ | (_y, _t)), _any?)> <!ATTLIST _a %_g; _o CDATA #IMPLIED _d CDATA '1' _r ID #REQUIRED>
               <!ELEMENT _p (#PCDATA | _t)*> <!ATTLIST _p %_g;> <!ELEMENT _t (#PCDATA)> <!ELEMENT _n (#PCDATA)>
               <!ELEMENT _y EMPTY> <!ELEMENT _any ANY>";
    let nested = format!("{}std::num::NonZero<u8>{}", "Same<".repeat(20), ">".repeat(20));
    let types = ["_n", "_a@_o", "_a@_d", "_a@_g1"].map(|key| (long(key), nested.clone()));
    dtd_codegen::Config::inline(long(dtd)).types(types).serde(true).generate()
}
