//! `dtd validate --sgml` beside OpenSP, as whole processes on large files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::process::{GNU_TIME, build_command, is_installed, peak_megabytes};
use super::{Effort, Table, Task, medians, output};
use crate::Result;

struct Input {
    name: &'static str,
    /// Its folder in the test data, which the two files are in.
    family: &'static str,
    dtd: &'static str,
    document: &'static str,
    /// How a record begins and ends.
    record: [&'static str; 2],
}

const INPUTS: [Input; 2] = [
    Input {
        name: "Reuters",
        family: "reuters",
        dtd: "lewis.dtd",
        document: "reut2-000-first300.sgm",
        record: ["<REUTERS ", "</REUTERS>"],
    },
    Input {
        name: "OFX",
        family: "ofx",
        dtd: "ofx160.dtd",
        document: "annacruz-bb.ofx",
        record: ["<STMTTRN>", "</STMTTRN>"],
    },
];

impl Input {
    /// The document with its records repeated up to `size`, and less any header, which OpenSP cannot read.
    fn enlarged(&self, folder: &Path, size: usize) -> Result<Vec<u8>> {
        let bytes = fs::read(folder.join("docs").join(self.document))?;
        let places = |text: &str| {
            let windows = bytes.windows(text.len()).enumerate();
            Vec::from_iter(windows.filter(|(_, it)| *it == text.as_bytes()).map(|(at, _)| at))
        };
        let [start_tag, end_tag] = self.record;
        let start = *places("<").first().ok_or("no markup")?;
        let first = *places(start_tag).first().ok_or("no record")?;
        let end = places(end_tag).last().ok_or("no record")? + end_tag.len();
        let records = bytes[first..end].repeat(size.div_ceil(end - first));
        Ok([&bytes[start..first], &records, &bytes[end..]].concat())
    }
}

pub fn run(effort: Effort) -> Result {
    let data = std::env::var_os("DTD_TEST_DATA").filter(|_| is_installed("onsgmls"));
    let Some(data) = data.map(PathBuf::from) else {
        println!("The section `sgml` needs onsgmls, and the SGML files in DTD_TEST_DATA.\n");
        return Ok(());
    };
    let (program, scratch, mut table) = (build_command()?, tempfile::tempdir()?, Table::default());
    let (file, huge) = (scratch.path().join("large.sgm"), scratch.path().join("huge.sgm"));
    let size = effort.large / 4;
    for input in INPUTS {
        let folder = data.join("sgml").join(input.family);
        fs::write(&file, input.enlarged(&folder, size)?)?;
        fs::write(&huge, input.enlarged(&folder, 10 * size)?)?;
        let [dtd, declaration, catalog] =
            [input.dtd, "default.dcl", "catalog"].map(|name| folder.join("dtd").join(name));
        let ours = |file: &Path| {
            let mut command = Command::new(&program);
            command.args(["validate", "--encoding=latin1", "--declaration"]).arg(&declaration);
            command.arg("--dtd").args([&dtd, file]);
            command
        };
        let theirs = || {
            let mut command = Command::new("onsgmls");
            command.envs([("SP_CHARSET_FIXED", "YES"), ("SP_ENCODING", "iso-8859-1")]);
            command.args(["-s", "-D"]).arg(folder.join("dtd")).arg("-c").arg(&catalog);
            // A statement has no DOCTYPE, and its DTD is one.
            command.arg(&declaration).args((input.family == "ofx").then_some(&dtd)).arg(&file);
            command
        };
        let tasks: [Task<'_>; 2] = [
            Box::new(|| Ok(output(&mut ours(&file))?.len())),
            Box::new(|| Ok(output(&mut theirs())?.len())),
        ];
        let seconds = medians(&tasks, effort.rounds)?;
        let megabytes = file.metadata()?.len() as f64 / 1e6;
        table.column(input.name);
        table.cell("dtd validate --sgml, MB/s", format!("{:.0}", megabytes / seconds[0]));
        table.cell("onsgmls -s, MB/s", format!("{:.1}", megabytes / seconds[1]));
        table.cell("dtd validate --sgml ÷ onsgmls -s", format!("{:.1}×", seconds[1] / seconds[0]));
        if is_installed(GNU_TIME) {
            for (row, file) in [("our peak memory, MB", &file), ("at ten times the size", &huge)] {
                table.cell(row, format!("{:.1}", peak_megabytes(&ours(file))?));
            }
        }
    }
    table.print(&format!("SGML, {} MB", size / 1_000_000));
    Ok(())
}
