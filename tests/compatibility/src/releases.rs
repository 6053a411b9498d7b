//! The released commits, and their sources.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::output;

/// The short names of the commits in `list`, all of which must be in the repository.
pub fn commits(repository: &Path, list: &str) -> Result<Vec<String>> {
    let listed = list.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let commits: Vec<_> =
        listed.map(|commit| short_name(repository, commit)).collect::<Result<_>>()?;
    ensure!(!commits.is_empty(), "no release is listed");
    Ok(commits)
}

/// Writes the files of `commit` beneath `folder`, and returns their root.
pub fn extract(repository: &Path, commit: &str, folder: &Path) -> Result<PathBuf> {
    let archive = folder.join("source.tar");
    fs::create_dir_all(folder)?;
    output(git(repository).args(["archive", "--prefix=source/", commit, "-o"]).arg(&archive))?;
    output(Command::new("tar").current_dir(folder).arg("-xf").arg(&archive))?;
    Ok(folder.join("source"))
}

fn short_name(repository: &Path, commit: &str) -> Result<String> {
    let revision = format!("{commit}^{{commit}}");
    let name = output(git(repository).args(["rev-parse", "--verify", "--short", &revision]))
        .with_context(|| format!("release {commit} is not in this clone; fetch all history"))?;
    Ok(name.trim().to_owned())
}

fn git(repository: &Path) -> Command {
    let mut git = Command::new("git");
    git.current_dir(repository);
    git
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(list: &str) -> String {
        commits(Path::new(env!("CARGO_MANIFEST_DIR")), list).unwrap_err().to_string()
    }

    #[test]
    fn a_missing_commit_is_an_error() {
        assert!(error(&"1".repeat(40)).contains("is not in this clone"));
    }

    #[test]
    fn an_empty_list_is_an_error() {
        assert_eq!(error("# Nothing yet.\n"), "no release is listed");
    }
}
