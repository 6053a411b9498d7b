//! Compile time, against the first release and in yardsticks: clean debug builds of syn with `full`
//! and `extra-traits`. The two releases take turns, and each pair is printed.

use std::path::Path;

use super::project::{self, Project};
use super::{Effort, Table, median, output};
use crate::Result;
use crate::inputs::{Input, generated};

/// Builds a program in a project, and gives the seconds that count.
type Build = fn(&Project, &str) -> Result<f64>;

const BUILDS: [(&str, Build); 4] = [
    ("expansion", expansion),
    ("`cargo check`", |project, source| project.rebuild(source, "check")),
    ("debug build", |project, source| project.rebuild(source, "build")),
    ("release build", |project, source| project.rebuild(source, "build --release")),
];

/// rustc's own time for expanding every macro, the support macros included.
fn expansion(project: &Project, source: &str) -> Result<f64> {
    project.set_main(source)?;
    let mut command = project.command("rustc --profile check -- -Ztime-passes");
    let passes = output(command.env("RUSTC_BOOTSTRAP", "user"))?;
    let line = passes.lines().find(|line| line.ends_with("macro_expand_crate"));
    Ok(line.and_then(|line| line.split([':', ';']).nth(1)).ok_or("no time")?.trim().parse()?)
}

fn program(dtd: &Path, root: &str) -> String {
    format!(
        "mod types {{ dtd_xml::dtd!({dtd:?}); }}
        use dtd_xml::prelude::*;
        fn main() -> Result<(), dtd_xml::Error> {{
            types::{root}::from_xml_reader(std::io::stdin())?.write_xml(std::io::stdout())
        }}"
    )
}

struct Projects {
    today: Project,
    released: Project,
    yardstick: Project,
}

impl Projects {
    /// The seconds of one yardstick.
    fn yardstick(&self, rounds: usize) -> Result<f64> {
        let each = (0..rounds).map(|_| self.yardstick.clean_build("fn main() {}"));
        Ok(median(each.collect::<Result<_>>()?))
    }

    /// The median time of a build, in seconds and as a share of the first release's.
    fn measure(&self, build: Build, source: &str, rounds: usize) -> Result<(f64, f64)> {
        let round = |_| {
            let (released, today) = (build(&self.released, source)?, build(&self.today, source)?);
            eprintln!("{today:.2} s against {released:.2} s");
            Ok((today, today / released))
        };
        let (seconds, shares) = (0..rounds).map(round).collect::<Result<_>>()?;
        Ok((median(seconds), median(shares)))
    }
}

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let (folder, rounds) = (tempfile::tempdir()?, effort.long_rounds);
    let projects = Projects {
        today: Project::new(folder.path().join("today"), &project::today("dtd-xml"))?,
        released: Project::new(
            folder.path().join("released"),
            &project::first_release("dtd-xml")?,
        )?,
        yardstick: Project::new(folder.path().join("yardstick"), project::YARDSTICK)?,
    };

    let small = generated::input().dtd;
    let (seconds, share) =
        projects.measure(Project::clean_build, &program(&small, "Shipments"), rounds)?;
    let clean = seconds / projects.yardstick(rounds)?;
    println!(
        "A clean debug build of the smallest crate is {clean:.1} yardsticks, or {share:.2} of the first release's.\n"
    );

    // A short build is noisier, so it gets more rounds.
    let mut dtds = vec![("20 elements", small, "Shipments", 5 * rounds)];
    if let Some(jats) = inputs.iter().find(|input| input.name == "JATS") {
        let docbook = jats.dtd.with_file_name("../../docbook/dtd/docbookx.dtd");
        dtds.extend([
            ("JATS 1.3 with MathML", jats.dtd.clone(), "Article", rounds),
            ("DocBook 4.5", docbook, "Book", rounds),
        ]);
    }
    let mut table = Table::default();
    for (name, dtd, root, rounds) in dtds {
        table.column(name);
        let yardstick = projects.yardstick(effort.long_rounds)?;
        for (row, build) in BUILDS {
            let (seconds, share) = projects.measure(build, &program(&dtd, root), rounds)?;
            table.cell(row, format!("{:.2} ({share:.2})", seconds / yardstick));
        }
        let size = projects.today.release_binary().metadata()?.len();
        table.cell("release binary, MB", format!("{:.1}", size as f64 / 1e6));
    }
    table.print("Yardsticks (share of the first release's time)");
    Ok(())
}
