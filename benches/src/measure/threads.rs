//! One large file on two threads, plain and as gzip.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::thread;

use super::process::build_command;
use super::{Effort, Table, Task, medians, output};
use crate::Result;
use crate::inputs::Input;

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let (dtd, folder, mut table) = (build_command()?, tempfile::tempdir()?, Table::default());
    let [file, copy, packed] = ["a.xml", "b.xml", "a.xml.gz"].map(|name| folder.path().join(name));
    for input in inputs.iter().filter(|input| input.peer.is_some()) {
        fs::write(&file, input.enlarged(2 * effort.large)?)?;
        fs::copy(&file, &copy)?;
        output(Command::new("gzip").args(["--keep", "--force"]).arg(&file))?;

        let allowed = input.dtd.parent().ok_or("no folder")?;
        let validate = |jobs: &str, file: &Path| {
            let mut command = Command::new(&dtd);
            command.args(["validate", "--jobs", jobs, "--allow-files"]).args([allowed, file]);
            Ok(output(&mut command)?.len())
        };
        let (stream, shared_stream) = (input.typed.stream, input.typed.shared_stream);
        let stream = |file: &Path| stream(&mut File::open(file)?);
        let tasks: [Task<'_>; 8] = [
            Box::new(|| validate("1", &file)),
            Box::new(|| at_once([&file, &copy], &|file| validate("1", file))),
            Box::new(|| validate("2", &file)),
            Box::new(|| stream(&file)),
            Box::new(|| at_once([&file, &copy], &stream)),
            Box::new(|| shared_stream(&mut File::open(&file)?, 2)),
            Box::new(|| validate("2", &packed)),
            Box::new(|| Ok(output(Command::new("gzip").arg("-t").arg(&packed))?.len())),
        ];
        if tasks[3]()? != tasks[5]()? {
            return Err(format!("{}: two threads find other records", input.name).into());
        }
        let seconds = medians(&tasks, effort.rounds.min(9))?;

        table.column(input.name);
        for (job, seconds) in ["dtd validate", "stream"].iter().zip(seconds.chunks(3)) {
            let (apart, shared) = (2.0 * seconds[0] / seconds[1], seconds[0] / seconds[2]);
            table.cell(&format!("{job}, speed on two files at once"), format!("{apart:.2}×"));
            table.cell(&format!("{job}, speed on one file"), format!("{shared:.2}×"));
            let share = (shared - 1.0) / (apart - 1.0);
            table.cell(&format!("{job}, share of the gain"), format!("{share:.2}"));
        }
        table.cell(
            "dtd validate on gzip, time ÷ that of gzip -t",
            format!("{:.2}", seconds[6] / seconds[7]),
        );
    }
    table.print(&format!("Two threads, {} MB", 2 * effort.large / 1_000_000));
    Ok(())
}

fn at_once(files: [&Path; 2], job: &(dyn Fn(&Path) -> Result<usize> + Sync)) -> Result<usize> {
    thread::scope(|scope| {
        let other = scope.spawn(|| job(files[1]).map_err(|error| error.to_string()));
        Ok(job(files[0])? + other.join().map_err(|_| "a job has panicked")??)
    })
}
