//! The names and shapes of generated code.
//!
//! A *witness* is a program that uses everything that a release generated for a DTD. It must
//! compile against today's code for that DTD, however that code is laid out.

mod impls;
mod items;
mod macros;
#[cfg(test)]
mod tests;
mod witness;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

use anyhow::{Context, Result};

use crate::process::cargo;

/// A workspace with a package for each DTD: today's code is its library, and the witness of each
/// release is a program. From another crate, privacy and `#[non_exhaustive]` count.
pub struct Witnesses {
    root: PathBuf,
    dtd_xml: PathBuf,
}

impl Witnesses {
    pub fn new(root: PathBuf, repository: &Path) -> Result<Self> {
        fs::create_dir_all(&root)?;
        let manifest = "[workspace]\nresolver = \"3\"\nmembers = [\"dtds/*\"]\n";
        fs::write(root.join("Cargo.toml"), manifest)?;
        fs::copy(repository.join("Cargo.lock"), root.join("Cargo.lock"))?;
        Ok(Self { root, dtd_xml: repository.join("dtd-xml") })
    }

    pub fn add_library(&self, dtd: &Path, code: &str) -> Result<()> {
        let (name, folder) = (package_name(dtd), self.folder(dtd));
        fs::create_dir_all(self.root.join("dtds"))?;
        fs::create_dir(&folder).with_context(|| format!("cannot make a new package {name}"))?;
        fs::create_dir_all(folder.join("src/bin"))?;
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n\n\
             [lib]\nname = \"generated\"\n\n\
             [dependencies]\ndtd-xml = {{ path = {:?} }}\n",
            self.dtd_xml
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        Ok(fs::write(folder.join("src/lib.rs"), code)?)
    }

    pub fn add_witness(&self, dtd: &Path, release: &str, released_code: &str) -> Result<()> {
        let witness = items::witness(released_code)
            .with_context(|| format!("cannot read what {release} makes of {}", dtd.display()))?;
        let file = self.folder(dtd).join(format!("src/bin/release-{release}.rs"));
        Ok(fs::write(file, witness.to_string())?)
    }

    /// Compiles every witness, and lets rustc report.
    pub fn check(&self, target: &Path) -> Result<ExitStatus> {
        eprintln!("compatibility: checking the witnesses in {}", self.root.display());
        Ok(cargo(&self.root, target).args(["check", "--quiet", "--keep-going"]).status()?)
    }

    fn folder(&self, dtd: &Path) -> PathBuf {
        self.root.join("dtds").join(package_name(dtd))
    }
}

fn package_name(dtd: &Path) -> String {
    let stem = dtd.file_stem().unwrap_or_default().to_string_lossy();
    format!("from-{}", stem.replace(|c: char| !c.is_ascii_alphanumeric(), "-"))
}
