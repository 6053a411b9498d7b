//! Where the output goes, and the checks that it replaces nothing that it must not.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf, is_separator};

use dtd_core::internal::files::real_path;
use dtd_xml::Error;

use crate::reading::is_stdin;
use crate::render;

pub enum Destination<'a> {
    Standard,
    File(&'a Path),
    Folder(&'a Path, Vec<Job<'a>>),
}

/// An input that has an output of its own.
pub struct Job<'a> {
    pub index: usize,
    pub input: &'a Path,
    pub output: PathBuf,
}

impl<'a> Destination<'a> {
    /// `also_read` are the DTD's files.
    pub fn new(
        output: Option<&'a Path>,
        inputs: &'a [PathBuf],
        extension: &str,
        also_read: &[PathBuf],
    ) -> Result<Self, Error> {
        if inputs.is_empty() {
            return Err(Error::usage("no document is named").with_help("`-` is standard input"));
        }
        let Some(output) = output else { return Ok(Self::Standard) };
        let read =
            inputs.iter().map(|path| if is_stdin(path) { Path::new("/dev/stdin") } else { path });
        let read = BTreeSet::from_iter(
            read.chain(also_read.iter().map(PathBuf::as_path)).filter_map(real_path),
        );
        let check = |output: &Path| match real_path(output).is_some_and(|real| read.contains(&real))
        {
            true => Err(Error::usage("the output is one of the inputs")
                .in_file(output)
                .with_help("name another")),
            false => Ok(()),
        };
        if !is_folder(output, inputs.len()) {
            return check(output).map(|()| Self::File(output));
        }
        let jobs = jobs(output, inputs, extension)?;
        jobs.iter().try_for_each(|job| check(&job.output))?;
        Ok(Self::Folder(output, jobs))
    }
}

fn is_folder(output: &Path, inputs: usize) -> bool {
    output.is_dir()
        || output.to_string_lossy().ends_with(is_separator)
        || (inputs > 1 && output.extension().is_none() && !output.exists())
}

fn jobs<'a>(folder: &Path, inputs: &'a [PathBuf], extension: &str) -> Result<Vec<Job<'a>>, Error> {
    let mut earlier = BTreeMap::new();
    let job = |(index, input): (usize, &'a PathBuf)| {
        if is_stdin(input) {
            return Err(Error::usage("standard input has no name to give to a file in a folder")
                .with_help("name a file with `-o`"));
        }
        let name = output_name(input, extension);
        let output = folder.join(&name);
        // Many file systems ignore case.
        match earlier.insert(name.to_string_lossy().to_lowercase(), input) {
            Some(other) => Err(same_output(other, input, &output)),
            None => Ok(Job { index, input, output }),
        }
    };
    inputs.iter().enumerate().map(job).collect()
}

pub fn same_output(one: &Path, other: &Path, output: &Path) -> Error {
    let [one, other, output] = [one, other, output].map(render::path);
    Error::usage(format!("{one} and {other} would both be written to {output}"))
        .with_help("convert them to different folders, or to one file")
}

/// `a.xml.gz` as `a.parquet`. The `.2` of `part.2` is no extension.
fn output_name(input: &Path, extension: &str) -> OsString {
    let without = |path: &Path, is_dropped: fn(&str) -> bool| match path.extension() {
        Some(extension) if extension.to_str().is_some_and(is_dropped) => path.with_extension(""),
        _ => path.to_owned(),
    };
    let plain = without(input, |extension| extension.eq_ignore_ascii_case("gz"));
    let stem =
        without(&plain, |extension| extension.bytes().all(|byte| byte.is_ascii_alphabetic()));
    OsString::from_iter([stem.file_name().unwrap_or_default(), ".".as_ref(), extension.as_ref()])
}
