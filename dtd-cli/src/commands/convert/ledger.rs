//! What has been converted into a folder, so that a later run can go on from there.
//!
//! It is a hidden file of JSON lines, which Spark, DuckDB and pyarrow pass over. A line that cannot be
//! read only has its input converted again.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::time::UNIX_EPOCH;

use dtd_core::internal::files::remove_unfinished;
use dtd_xml::Error;
use serde_json::{Value, json};

use super::destination::{Job, same_output};
use super::tally::Tally;

const NAME: &str = ".dtd-convert";

pub struct Ledger {
    file: File,
    settings: u64,
    /// The latest line for each output, by its name.
    lines: BTreeMap<String, Value>,
}

impl Ledger {
    /// Fails if one of the `jobs` would replace the output of another input that still exists.
    pub fn open(folder: &Path, settings: u64, jobs: &[Job<'_>]) -> Result<Self, Error> {
        let path = folder.join(NAME);
        let text = fs::read(&path).unwrap_or_default();
        let lines = text.split(|&byte| byte == b'\n').flat_map(serde_json::from_slice::<Value>);
        let lines = BTreeMap::from_iter(
            lines.filter_map(|line| Some((line["output"].as_str()?.to_owned(), line))),
        );
        for job in jobs.iter().filter(|job| job.output.exists()) {
            let earlier = lines.get(&name_of(job)).and_then(|line| line["input"].as_str());
            if let Some(other) =
                earlier.filter(|it| **it != real(job.input) && Path::new(it).is_file())
            {
                return Err(same_output(other.as_ref(), job.input, &job.output));
            }
        }
        remove_unfinished(folder, jobs.iter().filter_map(|job| job.output.file_name()));
        let file = fs::create_dir_all(folder)
            .and_then(|()| File::options().append(true).create(true).open(&path));
        Ok(Self {
            file: file.map_err(|cause| Error::io("write to the folder", cause).in_file(folder))?,
            settings,
            lines,
        })
    }

    /// What came of `job`, if neither its input, its output nor the settings have changed since.
    pub fn earlier(&self, job: &Job<'_>) -> Option<Tally> {
        let line = self.lines.get(&name_of(job))?;
        let now = self.stamp(stamp_of(job.input)?, job)?;
        (line["stamp"] == now && line["input"] == real(job.input))
            .then(|| Tally::earlier(&line["counts"]))?
    }

    /// Notes what comes of `convert`, unless it fails.
    pub fn keep(&self, job: &Job<'_>, convert: impl FnOnce() -> Tally) -> Tally {
        let (input, tally) = (stamp_of(job.input), convert());
        if !tally.has_failed() {
            let stamp = input.and_then(|input| self.stamp(input, job));
            let line = json!({ "output": name_of(job), "input": real(job.input), "stamp": stamp, "counts": tally.to_json() });
            // The line end comes first, as the last line may have been cut off.
            let _redone_if_lost = (&self.file).write_all(format!("\n{line}").as_bytes());
        }
        tally
    }

    fn stamp(&self, input: String, job: &Job<'_>) -> Option<String> {
        Some(format!("{:x} {input} {}", self.settings, stamp_of(&job.output)?))
    }
}

/// The size and the time of a regular file.
fn stamp_of(path: &Path) -> Option<String> {
    let file = path.metadata().ok().filter(|file| file.is_file())?;
    Some(format!(
        "{}@{}",
        file.len(),
        file.modified().ok()?.duration_since(UNIX_EPOCH).ok()?.as_nanos()
    ))
}

fn name_of(job: &Job<'_>) -> String {
    job.output.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn real(path: &Path) -> String {
    path.canonicalize().as_deref().unwrap_or(path).to_string_lossy().into_owned()
}
