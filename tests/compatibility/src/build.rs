//! What the checks need from one version of the project.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::api::{self, Api};
use crate::process::{cargo, output};

const LIBRARIES: [&str; 5] = ["dtd-core", "dtd-xml", "dtd-codegen", "dtd-sgml", "dtd-arrow"];

/// The libraries that `source` has. An early release lacks some.
pub fn libraries_in(source: &Path) -> Vec<&'static str> {
    LIBRARIES.into_iter().filter(|library| source.join(library).is_dir()).collect()
}

/// A version that is to be built.
pub struct Version<'a> {
    pub name: &'a str,
    pub source: &'a Path,
    /// Those whose API is wanted.
    pub libraries: &'a [&'a str],
    /// Its `dtd` program, if that is built already.
    pub command: Option<PathBuf>,
}

pub struct Build {
    pub api: Api,
    /// The `dtd` program.
    pub command: PathBuf,
}

impl Build {
    /// Builds `version` in `target`, and keeps the results in `folder`.
    pub fn new(version: Version<'_>, target: &Path, folder: &Path) -> Result<Self> {
        let Version { name, source, libraries, command } = version;
        eprintln!("compatibility: building {name}");
        fs::create_dir_all(folder)?;
        // Versions share `target` so that dependencies are built once. Cargo tells two copies of a
        // workspace apart only by file times, and would take one's crates for the other's.
        output(cargo(source, target).args(["clean", "--workspace"]))?;
        let command = command.map_or_else(|| build_command(source, target, folder), Ok)?;

        output(
            cargo(source, target)
                .args(["doc", "--locked", "--no-deps", "--all-features"])
                .args(libraries.iter().map(|library| format!("--package={library}")))
                .env("RUSTC_BOOTSTRAP", "1")
                .env("RUSTDOCFLAGS", api::RUSTDOC_FLAGS.join(" ")),
        )?;
        let mut files = Vec::new();
        for library in libraries {
            let name = format!("{}.json", library.replace('-', "_"));
            fs::rename(target.join("doc").join(&name), folder.join(&name))?;
            files.push(folder.join(name));
        }
        Ok(Self { api: Api::read(&files)?, command })
    }

    /// The code that this version generates for `dtd`.
    pub fn generate(&self, dtd: &Path) -> Result<String> {
        output(Command::new(&self.command).arg("generate").arg(dtd))
    }
}

fn build_command(source: &Path, target: &Path, folder: &Path) -> Result<PathBuf> {
    let program = format!("dtd{EXE_SUFFIX}");
    output(cargo(source, target).args(["build", "--locked", "--package=dtd-cli"]))?;
    fs::copy(target.join("debug").join(&program), folder.join(&program))?;
    Ok(folder.join(program))
}
