//! Fails if a program that works with a release in `releases.txt` would not work with the working
//! tree. The arguments are the DTDs whose generated code is checked.

mod api;
mod build;
mod flags;
mod generated;
mod process;
mod releases;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use build::{Build, Version, libraries_in};
use generated::Witnesses;

fn main() -> ExitCode {
    match run() {
        Ok(()) => {
            println!("compatibility: fine");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("compatibility: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let dtds = dtds()?;
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize()?;
    let commits = releases::commits(&repository, include_str!("../releases.txt"))?;

    let target = repository.join("target/compatibility/target");
    let scratch = repository.join("target/compatibility/scratch");
    if scratch.exists() {
        fs::remove_dir_all(&scratch)?;
    }

    let extract = |commit: &String| releases::extract(&repository, commit, &scratch.join(commit));
    let sources = commits.iter().map(extract).collect::<Result<Vec<_>>>()?;
    // Only a library that has been released has promises to keep.
    let libraries = &sources.last().map_or(Vec::new(), |latest| libraries_in(latest));
    let command = env::var_os("DTD_COMMAND").map(PathBuf::from);
    let version = Version { name: "the working tree", source: &repository, libraries, command };
    let current = Build::new(version, &target, &scratch.join("current"))?;
    let witnesses = Witnesses::new(scratch.join("witnesses"), &repository)?;
    for dtd in &dtds {
        witnesses.add_library(dtd, &current.generate(dtd)?)?;
    }

    let mut breaks = Vec::new();
    for (commit, source) in commits.iter().zip(&sources) {
        let libraries = &libraries_in(source);
        let version = Version { name: commit, source, libraries, command: None };
        let release = Build::new(version, &target, &scratch.join(commit))?;

        let items = release.api.missing_from(&current.api);
        breaks.extend(items.map(|item| format!("{commit}: missing or changed: {item}")));
        let calls = flags::refused(&release.command, &current.command)?;
        breaks.extend(calls.iter().map(|call| format!("{commit}: refused: dtd {call}")));
        for dtd in &dtds {
            witnesses.add_witness(dtd, commit, &release.generate(dtd)?)?;
        }
    }
    if !witnesses.check(&target)?.success() {
        breaks.push("generated names or shapes differ, as rustc reports above".to_owned());
    }
    ensure!(breaks.is_empty(), "the working tree breaks a release\n  {}", breaks.join("\n  "));
    Ok(())
}

fn dtds() -> Result<Vec<PathBuf>> {
    let paths: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    ensure!(!paths.is_empty(), "name the DTDs to check");
    paths
        .iter()
        .map(|path| path.canonicalize().with_context(|| format!("no DTD at {}", path.display())))
        .collect()
}
