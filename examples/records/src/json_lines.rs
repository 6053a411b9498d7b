//! From gzip files of XML records to JSON Lines, which DuckDB and Spark load.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use dtd_xml::{Element, ErrorKind, ReadAhead, Record};
use flate2::read::MultiGzDecoder;
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde::Serialize;

use crate::Result;

/// Writes `NAME.jsonl` beside each `NAME.xml.gz`, one file on each core, and gives the number of
/// records. An invalid record is reported and skipped.
pub fn convert_all<Root: Element, T: Record<Root> + Serialize>(files: &[PathBuf]) -> Result<usize> {
    let sizes = files.iter().filter_map(|file| file.metadata().ok()).map(|file| file.len());
    let progress = ProgressBar::new(sizes.sum());
    let convert = |file: &PathBuf| {
        convert::<Root, T>(file, &progress)
            .map_err(|error| format!("{}: {error}", file.display()).into())
    };
    let count = files.par_iter().map(convert).sum();
    progress.finish_and_clear();
    count
}

fn convert<Root: Element, T: Record<Root> + Serialize>(
    file: &Path,
    progress: &ProgressBar,
) -> Result<usize> {
    let xml = ReadAhead::new(MultiGzDecoder::new(progress.wrap_read(File::open(file)?)));
    let mut out = BufWriter::new(File::create(file.with_extension("").with_extension("jsonl"))?);
    let mut count = 0;
    for record in Root::stream::<T>(xml) {
        match record {
            Ok(record) => {
                serde_json::to_writer(&mut out, &record)?;
                out.write_all(b"\n")?;
                count += 1;
            }
            Err(error) if error.kind() == ErrorKind::Invalid => {
                progress.suspend(|| eprintln!("{}:{error}", file.display()))
            }
            Err(error) => return Err(error.into()),
        }
    }
    out.flush()?;
    Ok(count)
}
