//! Compile time, in yardsticks: clean debug builds of syn with `full` and `extra-traits`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use super::{Effort, Table, median, output};
use crate::Result;
use crate::inputs::{Input, generated};

const SYN: &str = r#"syn = { version = "2", features = ["full", "extra-traits"] }"#;

/// A crate of its own, outside the checkout.
struct Project(PathBuf);

impl Project {
    fn new(folder: PathBuf, dependency: &str) -> Result<Self> {
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        let project = Self(folder);
        project.set_main("fn main() {}")?;
        project.cargo("fetch")?;
        Ok(project)
    }

    fn set_main(&self, source: &str) -> Result {
        Ok(fs::write(self.0.join("src/main.rs"), source)?)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_TARGET_DIR", "target");
        command
    }

    fn cargo(&self, arguments: &str) -> Result<f64> {
        let start = Instant::now();
        output(&mut self.command(arguments))?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// rustc's own time for expanding every macro, the support macros included.
    fn expansion(&self, source: &str, rounds: usize) -> Result<f64> {
        let times = (0..rounds).map(|_| {
            self.set_main(source)?;
            let mut command = self.command("rustc --profile check -- -Ztime-passes");
            let passes = output(command.env("RUSTC_BOOTSTRAP", "user"))?;
            let line = passes.lines().find(|line| line.ends_with("macro_expand_crate"));
            Ok(line
                .and_then(|line| line.split([':', ';']).nth(1))
                .ok_or("no time")?
                .trim()
                .parse()?)
        });
        Ok(median(times.collect::<Result<_>>()?))
    }

    fn clean_build(&self, rounds: usize) -> Result<f64> {
        Ok(median(
            (0..rounds)
                .map(|_| self.cargo("clean").and_then(|_| self.cargo("build")))
                .collect::<Result<_>>()?,
        ))
    }

    /// The time of this crate alone, with its dependencies built.
    fn rebuild(&self, source: &str, arguments: &str, rounds: usize) -> Result<f64> {
        self.set_main("fn main() {}")?;
        self.cargo(arguments)?;
        Ok(median(
            (0..rounds)
                .map(|_| self.set_main(source).and_then(|()| self.cargo(arguments)))
                .collect::<Result<_>>()?,
        ))
    }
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

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let (folder, rounds) = (tempfile::tempdir()?, effort.long_rounds);
    let yardstick = Project::new(folder.path().join("yardstick"), SYN)?.clean_build(rounds)?;
    let dependency = format!(
        "dtd-xml = {{ path = {:?} }}",
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../dtd-xml")
    );
    let user = Project::new(folder.path().join("user"), &dependency)?;

    let small = generated::input().dtd;
    user.set_main(&program(&small, "Shipments"))?;
    let clean = user.clean_build(rounds)?;
    println!(
        "The yardstick is {yardstick:.1} s. A clean debug build of the smallest crate is {clean:.1} s, or {:.1}.\n",
        clean / yardstick
    );

    let mut dtds = vec![("20 elements", small, "Shipments")];
    if let Some(jats) = inputs.iter().find(|input| input.name == "JATS") {
        let docbook = jats.dtd.with_file_name("../../docbook/dtd/docbookx.dtd");
        dtds.extend([
            ("JATS 1.3 with MathML", jats.dtd.clone(), "Article"),
            ("DocBook 4.5", docbook, "Book"),
        ]);
    }
    let mut table = Table::default();
    for (name, dtd, root) in dtds {
        table.column(name);
        let source = program(&dtd, root);
        let mut row =
            |name: &str, seconds: f64| table.cell(name, format!("{:.2}", seconds / yardstick));
        row("expansion", user.expansion(&source, rounds)?);
        row("`cargo check`", user.rebuild(&source, "check", rounds)?);
        row("debug build", user.rebuild(&source, "build", rounds)?);
        row("release build", user.rebuild(&source, "build --release", 1)?);
        table.cell(
            "release binary, MB",
            format!("{:.1}", user.0.join("target/release/user").metadata()?.len() as f64 / 1e6),
        );
    }
    table.print("Yardsticks");
    Ok(())
}
