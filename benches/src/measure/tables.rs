//! PubMed to Parquet, as whole processes on one core. The peers are in `tables/peers.py`, and run under
//! the `python3` on the `PATH`.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::process::{build_command, peak_megabytes};
use super::{Effort, Table, Task, medians, output};
use crate::Result;
use crate::inputs::Input;

/// As in `xml2arrow.yaml`.
const SELECTED: [&str; 5] = [
    "--select=MedlineCitation/PMID",
    "--select=MedlineCitation/@Status",
    "--select=MedlineCitation/Article/ArticleTitle",
    "--select=MedlineCitation/Article/Journal/Title",
    "--select=MedlineCitation/Article/Journal/JournalIssue/PubDate/Year",
];

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let Some(input) = inputs.iter().find(|input| input.name == "PubMed") else {
        println!("`tables` needs PubMed from the data, and was not run.\n");
        return Ok(());
    };
    let (dtd, folder) = (build_command()?, tempfile::tempdir()?);
    let [plain, packed, huge] = ["a.xml", "a.xml.gz", "b.xml"].map(|name| folder.path().join(name));
    fs::write(&plain, input.enlarged(effort.large)?)?;
    output(Command::new("gzip").arg("--keep").arg(&plain))?;

    let convert = &|file: &Path, flags: &[&str]| {
        let mut command = on_one_core(&dtd);
        command.args(["convert", "--record=PubmedArticle", "--dtd"]).arg(&input.dtd).args(flags);
        command.arg("-o").arg(folder.path().join("ours.parquet")).arg(file);
        command
    };
    let peer = &|name: &str, file: &Path| {
        let mut command = on_one_core("python3".as_ref());
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tables/peers.py")).arg(name);
        command.arg(file).arg(folder.path().join(name)).current_dir(folder.path());
        command
    };
    output(&mut peer("spark_schema", &plain))?;
    let expected = fs::read_to_string(&plain)?.matches("<PubmedArticle>").count();
    let cases = [
        ("Spark, all columns", "spark", &plain, &[][..]),
        ("pubmed_parser, from gzip", "pubmed_parser", &packed, &[]),
        ("xml2arrow, five columns", "xml2arrow", &plain, &SELECTED),
    ];
    let mut tasks: Vec<Task<'_>> = Vec::new();
    for (_, name, file, flags) in cases {
        tasks.push(Box::new(move || rows(convert(file, flags), expected)));
        tasks.push(Box::new(move || rows(peer(name, file), expected)));
    }
    let (seconds, mut table) = (medians(&tasks, effort.long_rounds)?, Table::default());
    for ((title, ..), pair) in cases.iter().zip(seconds.chunks(2)) {
        table.column(title);
        table.cell("dtd convert, seconds", format!("{:.2}", pair[0]));
        table.cell("the peer, seconds", format!("{:.2}", pair[1]));
        table.cell("speed ÷ the peer's", format!("{:.1}×", pair[1] / pair[0]));
    }
    table.print(&format!("{} MB of PubMed to Parquet", plain.metadata()?.len() / 1_000_000));

    fs::write(&huge, input.enlarged(10 * effort.large)?)?;
    let [small, large] = [&plain, &huge].map(|file| peak_megabytes(&convert(file, &[])));
    println!("Peak memory is {:.0} MB, and {:.0} MB at ten times the size.\n", small?, large?);
    Ok(())
}

fn on_one_core(program: &Path) -> Command {
    let mut command = Command::new("taskset");
    command.args(["--cpu-list", "0"]).arg(program);
    command
}

/// Some peers make rows of other records too.
fn rows(mut command: Command, least: usize) -> Result<usize> {
    let text = output(&mut command)?;
    let count = text.lines().find_map(|line| line.split_once(" rows")?.0.parse().ok());
    Ok(count.filter(|&count| count >= least).ok_or(format!("rows are missing: {text}"))?)
}
