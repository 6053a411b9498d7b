//! `dtd convert --to xml`: whole documents, as XML that needs no DTD.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use dtd_core::internal::files::replace_file;
use dtd_xml::internal::XmlSink;
use dtd_xml::{Error, Report, Validator};

use super::destination::{Destination, Job};
use super::format::Terminal;
use super::inputs::Inputs;
use crate::output::Output;
use crate::parallel::in_order;
use crate::render::{self, count};
use crate::status::{Failure, Status};

pub fn convert(
    reader: &Validator,
    inputs: &Inputs<'_>,
    destination: Destination<'_>,
    jobs: usize,
) -> Result<Status, Failure> {
    let show = |outcome| inputs.progress().suspend(|| show(outcome));
    Ok(match destination {
        Destination::Folder(folder, each) => {
            std::fs::create_dir_all(folder)
                .map_err(|cause| Error::io("make the folder", cause).in_file(folder))?;
            let (mut status, convert) =
                (Status::Fine, |job: &Job<'_>| to_file(reader, inputs, job.index, &job.output));
            in_order(&each, jobs, convert, |_, outcome| {
                status = status.max(show(outcome));
                Ok(())
            })?;
            status
        }
        _ if inputs.count() > 1 => {
            return Err(Error::usage("one XML file holds one document")
                .with_help("name a folder with `-o DIR/`")
                .into());
        }
        Destination::File(path) => show(to_file(reader, inputs, 0, path)),
        Destination::Standard if io::stdout().is_terminal() => {
            show(write(reader, inputs, 0, &mut Terminal(Output(io::stdout().lock()))))
        }
        Destination::Standard => show(write(reader, inputs, 0, &mut Output(io::stdout().lock()))),
    })
}

fn write(
    reader: &Validator,
    inputs: &Inputs<'_>,
    index: usize,
    out: &mut dyn Write,
) -> Result<Report, Error> {
    let (mut source, path) = inputs.open(index)?;
    Ok(reader.validate_into(&mut source, Some(path), &mut XmlSink::new(out)))
}

/// The file is replaced only by a whole document.
fn to_file(
    reader: &Validator,
    inputs: &Inputs<'_>,
    index: usize,
    path: &Path,
) -> Result<Report, Error> {
    let mut outcome = None;
    let replaced =
        replace_file(path, &mut |out| match outcome.insert(write(reader, inputs, index, out)) {
            Ok(report) if report.is_valid() => Ok(()),
            _ => Err(io::ErrorKind::InvalidData.into()),
        });
    match (outcome, replaced) {
        (Some(Ok(report)), Err(_)) if !report.is_valid() => Ok(report),
        (Some(Err(error)), _) => Err(error),
        (Some(Ok(report)), Ok(())) => Ok(report),
        (_, replaced) => {
            let cause = replaced.err().unwrap_or(io::ErrorKind::Other.into());
            Err(Error::io("write the file", cause).in_file(path))
        }
    }
}

fn show(outcome: Result<Report, Error>) -> Status {
    let report = match outcome {
        Ok(report) => report,
        Err(error) => {
            render::error(&error);
            return Status::of(&error);
        }
    };
    report.warnings().iter().for_each(render::warning);
    report.errors().iter().for_each(render::error);
    for (omitted, noun) in
        [(report.omitted_warnings(), "more warning"), (report.omitted(), "more error")]
    {
        if omitted > 0 {
            render::line(&format!("{} not shown; see --max-errors", count(omitted, noun)));
        }
    }
    Status::of_all(report.errors())
}
