//! Crates outside the checkout, which use today's dtd-xml or the first release.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use super::output;
use crate::Result;

pub const YARDSTICK: &str = r#"syn = { version = "2", features = ["full", "extra-traits"] }"#;
const RELEASES: &str = include_str!("../../../tests/compatibility/releases.txt");

/// A manifest's line that makes the working tree's dtd-xml the dependency `name`.
pub fn today(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../dtd-xml");
    format!("{name} = {{ package = \"dtd-xml\", path = {path:?} }}\n")
}

/// The same for the first release, from the checkout's history.
pub fn first_release(name: &str) -> Result<String> {
    let commit = RELEASES.lines().find(|line| !line.starts_with('#')).ok_or("no release")?;
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?;
    let url = format!("file://{}", checkout.display());
    Ok(format!("{name} = {{ package = \"dtd-xml\", git = {url:?}, rev = {commit:?} }}\n"))
}

pub struct Project(PathBuf);

impl Project {
    pub fn new(folder: PathBuf, dependencies: &str) -> Result<Self> {
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependencies}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        let project = Self(folder);
        project.set_main("fn main() {}")?;
        project.cargo("fetch")?;
        Ok(project)
    }

    pub fn set_main(&self, source: &str) -> Result {
        Ok(fs::write(self.0.join("src/main.rs"), source)?)
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_TARGET_DIR", "target");
        command
    }

    /// Runs Cargo, and gives the seconds that it took.
    pub fn cargo(&self, arguments: &str) -> Result<f64> {
        let start = Instant::now();
        output(&mut self.command(arguments))?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// The time of this crate alone, with its dependencies built.
    pub fn rebuild(&self, source: &str, arguments: &str) -> Result<f64> {
        self.set_main("fn main() {}")?;
        self.cargo(arguments)?;
        self.set_main(source)?;
        self.cargo(arguments)
    }

    pub fn clean_build(&self, source: &str) -> Result<f64> {
        self.set_main(source)?;
        self.cargo("clean")?;
        self.cargo("build")
    }

    pub fn release_binary(&self) -> PathBuf {
        self.0.join("target/release/user")
    }
}
