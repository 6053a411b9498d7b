//! Whole processes on large files: their time and their peak memory, as GNU time reports it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use dtd_xml::Validator;

use super::{Effort, Table, Task, medians, output, small};
use crate::Result;
use crate::inputs::Input;

/// The flag with which the benchmark runs itself, to measure one job in a new process.
pub const CHILD: &str = "--child";
pub const GNU_TIME: &str = "/usr/bin/time";

pub fn child(job: &str, input: &Input, file: &str) -> Result {
    match job {
        "validate" => match Validator::new().dtd(input.load_dtd()?).validate_file(file).errors() {
            [] => Ok(()),
            [error, ..] => Err(error.clone().into()),
        },
        "tree" => (input.typed.tree)(&mut File::open(file)?).map(drop),
        "edit" => (input.typed.change)(Path::new(file), true).map(drop),
        "stream" => (input.typed.stream)(&mut File::open(file)?).map(drop),
        _ => small::child(input, file),
    }
}

pub fn child_command(job: &str, input: &Input, file: &Path) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args([CHILD, job, input.name]).arg(file);
    Ok(command)
}

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let (dtd, folder) = (build_command()?, tempfile::tempdir()?);
    let (file, huge) = (folder.path().join("large.xml"), folder.path().join("huge.xml"));
    let (mut speeds, mut memory) = (Table::default(), Table::default());
    for input in inputs.iter().filter(|input| input.peer.is_some()) {
        fs::write(&file, input.enlarged(effort.large)?)?;
        fs::write(&huge, input.enlarged(10 * effort.large)?)?;
        let command = |program: &Path, arguments: &[&str], file: &Path| {
            let mut command = Command::new(program);
            command.args(arguments).arg(file);
            command
        };
        let dtd_folder = input.dtd.parent().ok_or("no folder")?.to_string_lossy();
        let validate = |file: &Path| {
            command(&dtd, &["validate", "--jobs=1", "--allow-files", &dtd_folder], file)
        };
        let tools = [
            (
                "xmllint --stream --valid",
                "xmllint",
                &["--nonet", "--noout", "--stream", "--valid"][..],
            ),
            ("Xerces-C SAXCount -v=always", "SAXCount", &["-v=always"]),
        ];
        let tools =
            Vec::from_iter(tools.into_iter().filter(|(_, program, _)| is_installed(program)));

        let (base, inferred) = (input.dtd.to_string_lossy(), folder.path().join("inferred.dtd"));
        let inferred = inferred.to_string_lossy();
        let ours = [
            (
                "dtd validate --lenient --recover",
                vec![
                    "validate",
                    "--jobs=1",
                    "--lenient",
                    "--recover",
                    "--allow-files",
                    &dtd_folder,
                ],
            ),
            ("dtd infer --dtd", vec!["infer", "--dtd", &base, "-o", &inferred]),
        ];
        let mut tasks: Vec<Task<'_>> = vec![Box::new(|| Ok(output(&mut validate(&file))?.len()))];
        for (_, arguments) in &ours {
            tasks.push(Box::new(|| Ok(output(&mut command(&dtd, arguments, &file))?.len())));
        }
        for (_, program, arguments) in &tools {
            tasks.push(Box::new(|| {
                Ok(output(&mut command(Path::new(program), arguments, &file))?.len())
            }));
        }
        let (seconds, megabytes) =
            (medians(&tasks, effort.long_rounds)?, file.metadata()?.len() as f64 / 1e6);
        speeds.column(input.name);
        speeds.cell("dtd validate, MB/s", format!("{:.0}", megabytes / seconds[0]));
        for ((name, _), own) in ours.iter().zip(&seconds[1..]) {
            speeds.cell(&format!("{name} ÷ dtd validate"), format!("{:.2}×", seconds[0] / own));
        }
        for ((name, ..), theirs) in tools.iter().zip(&seconds[1 + ours.len()..]) {
            speeds.cell(&format!("{name}, MB/s"), format!("{:.0}", megabytes / theirs));
            speeds.cell(&format!("dtd validate ÷ {name}"), format!("{:.1}×", theirs / seconds[0]));
        }

        if !is_installed(GNU_TIME) {
            continue;
        }
        memory.column(input.name);
        let mut peak = |name: &str, command: Command| {
            peak_megabytes(&command).inspect(|peak| memory.cell(name, format!("{peak:.1}")))
        };
        peak("dtd validate", validate(&file))?;
        peak("dtd validate, ten times the size", validate(&huge))?;
        peak("stream", child_command("stream", input, &file)?)?;
        peak("stream, ten times the size", child_command("stream", input, &huge)?)?;
        let ours = peak("typed tree", child_command("tree", input, &file)?)?;
        if is_installed("xmllint") {
            let theirs = peak(
                "libxml2's tree",
                command(Path::new("xmllint"), &["--nonet", "--noout", "--valid"], &file),
            )?;
            memory.cell("typed tree ÷ libxml2's tree", format!("{:.2}", ours / theirs));
        }
    }
    speeds.print(&format!("Whole process, {} MB", effort.large / 1_000_000));
    memory.print(&format!("Peak memory in MB, {} MB of input", effort.large / 1_000_000));
    Ok(())
}

pub fn build_command() -> Result<PathBuf> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let target = workspace.join("target");
    output(
        Command::new(env!("CARGO"))
            .current_dir(&workspace)
            .args(["build", "--release", "-p", "dtd-cli", "--target-dir"])
            .arg(&target),
    )?;
    Ok(target.join("release/dtd"))
}

pub fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok()
}

pub fn peak_megabytes(command: &Command) -> Result<f64> {
    let report = output(
        Command::new(GNU_TIME)
            .args(["-f", "%M"])
            .arg(command.get_program())
            .args(command.get_args()),
    )?;
    Ok(report.lines().last().ok_or("no report")?.parse::<f64>()? * 1024.0 / 1e6)
}
