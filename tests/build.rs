//! Generates the types of the seeded random DTDs that `suite/models.rs` tests, those that the docs
//! include, and literals that are too many or too large to write.

#[allow(dead_code, reason = "only the test matches models")]
#[path = "suite/random_models.rs"]
mod random_models;

use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=suite/random_models.rs");
    let out = std::env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
    for seed in 0..random_models::DTD_COUNT {
        let generated = dtd_codegen::Config::inline(random_models::dtd(seed)).generate()?;
        generated.write(Path::new(&out).join(format!("random{seed}.rs")))?;
        fs::write(Path::new(&out).join(format!("literals{seed}.rs")), random_literals(seed))?;
    }
    let rows = r#"<tr><th>"a"</th><td title="t">"b" <th/></td></tr>"#.repeat(250);
    fs::write(
        Path::new(&out).join("wide_literal.rs"),
        format!("xml!(page => <table>{rows}</table>)"),
    )?;
    let [open, close] = ["<b>", "</b>"].map(|tag| tag.repeat(1000));
    fs::write(Path::new(&out).join("deep_literal.rs"), format!("xml!(shop => {open}{close})"))?;
    long_names()?.write(Path::new(&out).join("long_names.rs"))?;
    Ok(dtd_codegen::Config::new("people.dtd").write_to_out_dir("people.rs")?)
}

/// For each model, an assertion that a literal of it is what a reader gives. Some children are holes.
fn random_literals(seed: u64) -> String {
    let random = &mut fastrand::Rng::with_seed(seed);
    let each = random_models::models(seed).into_iter().enumerate().map(|(number, model)| {
        let (mut literal, mut xml) = (String::new(), String::new());
        for child in model.sample(random).chars() {
            let hole = format!(" {{random::{}::new()}}", child.to_ascii_uppercase());
            literal += &format!("<{child}{}/>", if random.u8(..8) == 0 { &hole } else { "" });
            xml += &format!("<{child}/>");
        }
        let [literal, xml] =
            [literal, xml].map(|inside| format!("<m{number}>{inside}</m{number}>"));
        format!("assert_is(dtd_xml::xml!(random => {literal}), {xml:?});\n")
    });
    format!("{{ {} }}", String::from_iter(each))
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
