//! What fifty `xml!` literals add to the compile time of a program that reads and writes JATS.

use super::project::{self, Project};
use super::{Effort, Table, median};
use crate::Result;
use crate::inputs::Input;

/// Twelve elements and four holes.
const SECTION: &str = r#"
    <sec sec-type="results">
        <title>"Part " {name}</title>
        <p>"It has " <bold>{count}</bold> "&nbsp;items, as in " <xref ref-type="fig" rid="f1">"the figure"</xref></p>
        <list list-type="bullet"><list-item><p><italic>{name}</italic></p></list-item></list>
        <fig id="f1"><caption><p>{..name.split(' ')}</p></caption></fig>
    </sec>"#;

fn program(jats: &Input, literals: usize) -> String {
    let functions = (0..literals).map(|number| {
        format!("fn section{number}(name: &str, count: usize) -> jats::Sec {{ dtd_xml::xml!(jats => {SECTION}) }}\n")
    });
    let calls = (0..literals)
        .map(|number| format!("section{number}(\"a\", 1).write_xml(std::io::stdout())?;"));
    format!(
        "mod jats {{ dtd_xml::dtd!({:?}); }}
        use dtd_xml::prelude::*;
        {}
        fn main() -> Result<(), dtd_xml::Error> {{
            {}
            jats::Article::from_xml_reader(std::io::stdin())?.write_xml(std::io::stdout())
        }}",
        jats.dtd,
        String::from_iter(functions),
        String::from_iter(calls),
    )
}

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let jats = inputs.iter().find(|input| input.name == "JATS");
    let Some(jats) = jats else {
        println!("The section `literals` needs the JATS DTD in DTD_TEST_DATA.\n");
        return Ok(());
    };
    let folder = tempfile::tempdir()?;
    let user = Project::new(folder.path().join("user"), &project::today("dtd-xml"))?;
    let yardstick = Project::new(folder.path().join("yardstick"), project::YARDSTICK)?;

    let mut table = Table::default();
    for (name, arguments) in [("`cargo check`", "check"), ("debug build", "build")] {
        let round = |_| {
            let [without, with] =
                [0, 50].map(|literals| user.rebuild(&program(jats, literals), arguments));
            Ok((with? - without?) / yardstick.clean_build("fn main() {}")?)
        };
        let added = median((0..effort.long_rounds).map(round).collect::<Result<_>>()?);
        table.column(name);
        table.cell("fifty literals against JATS", format!("{added:.2}"));
    }
    table.print("Yardsticks added");
    Ok(())
}
