//! Speed against the first release. One program links both, so that they take turns closely enough
//! to show a difference of a few percent.

use std::fs;
use std::process::Command;

use super::project::{self, Project};
use super::{Effort, Table, output};
use crate::Result;
use crate::inputs::Input;

const PROGRAM: &str = include_str!("../../both_releases.rs");

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let folder = tempfile::tempdir()?;
    let dependencies = project::today("today") + &project::first_release("released")?;
    let project = Project::new(folder.path().join("both"), &dependencies)?;
    let mut table = Table::default();
    for input in inputs {
        let documents = (input.documents)()?;
        let (dtd, root, record) = (&input.dtd, (input.typed.root)(&documents[0])?, input.counted);
        project.set_main(&format!("{PROGRAM}\nprogram!({dtd:?}, {root:?}, {record:?});"))?;
        project.cargo("build --release")?;

        let mut command = Command::new(project.release_binary());
        command.arg((5 * effort.rounds).to_string());
        for (number, document) in documents.iter().enumerate() {
            let file = folder.path().join(format!("{number}.xml"));
            fs::write(&file, document)?;
            command.arg(file);
        }
        table.column(input.name);
        for line in output(&mut command)?.lines() {
            let (job, ratio) = line.split_once('\t').ok_or("no ratio")?;
            table.cell(job, ratio.to_owned());
        }
    }
    table.print("Speed ÷ the first release's");
    Ok(())
}
