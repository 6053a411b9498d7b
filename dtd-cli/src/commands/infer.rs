//! `dtd infer`.

use std::io::Write;
use std::path::{Path, PathBuf};

use dtd_analysis::infer::{Inference, Inferred};
use dtd_core::internal::files::{real_path, replace_file};
use dtd_core::internal::wording::printable;
use dtd_xml::Error;

use crate::gzip::Inflating;
use crate::parallel::cores;
use crate::progress::Progress;
use crate::reading::{Reading, name, open};
use crate::render::{self, count};
use crate::status::{Failure, Status};

const EXAMPLES: &str = "\
Examples:
  dtd infer export/*.xml.gz -o export.dtd
  dtd infer --dtd onix.dtd --recover feeds/*.xml -o onix-as-used.dtd

What was changed goes to standard error. If a document cannot be read, the DTD is written for the
others, and the exit status tells.";

/// Write a DTD under which all the documents are valid
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Widen this DTD as little as possible, and keep its groups and comments. With --sgml, only read by it
    #[arg(long, value_name = "BASE")]
    dtd: Option<PathBuf>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Result<Status, Failure> {
    args.output
        .as_deref()
        .map_or(Ok(()), |output| check_is_no_document(output, &args.reading.files))?;
    let reader = args.reading.validator(args.dtd.as_deref())?;
    let (mut inference, progress) =
        (Inference::new(&reader, &args.reading.limits.0), args.reading.progress());
    let mut status = Status::Fine;
    for path in &args.reading.files {
        status = status.max(read(&mut inference, path, &progress)?);
    }
    drop(progress);

    let inferred = inference.finish();
    match &args.output {
        _ if inferred.documents == 0 || inferred.elements == 0 => return Ok(status),
        Some(path) => replace_file(path, &mut |file| file.write_all(inferred.text.as_bytes()))
            .map_err(|cause| Error::io("write the file", cause).in_file(path))?,
        None => out.write_all(inferred.text.as_bytes())?,
    }
    let _unreportable = anstream::stderr().write_all(
        summary(&inferred, args.dtd.is_some() && args.reading.syntax.sgml().is_none()).as_bytes(),
    );
    Ok(status)
}

fn check_is_no_document(output: &Path, documents: &[PathBuf]) -> Result<(), Error> {
    let Some(real) = real_path(output) else { return Ok(()) };
    if documents.iter().any(|path| real_path(path).is_some_and(|path| path == real)) {
        return Err(Error::usage("the output is one of the documents")
            .in_file(output)
            .with_help("name another file"));
    }
    Ok(())
}

fn read(inference: &mut Inference<'_>, path: &Path, progress: &Progress) -> Result<Status, Error> {
    let (warnings, errors) = match open(path, progress, Inflating::with(cores())) {
        Ok(mut source) => {
            let report = inference.read(&mut source, Some(name(path)))?;
            (report.warnings().to_vec(), report.errors().to_vec())
        }
        Err(error) => (Vec::new(), vec![error]),
    };
    progress.suspend(|| {
        warnings.iter().for_each(render::warning);
        errors.iter().for_each(render::error);
    });
    Ok(Status::of_all(&errors))
}

fn summary(Inferred { changes, documents, elements, .. }: &Inferred, has_base: bool) -> String {
    let lines = changes
        .iter()
        .map(|it| format!("{} ({})\n", printable(&it.what), count(it.documents, "document")));
    let outcome = if has_base {
        count(changes.len() as u64, "change")
    } else {
        count(*elements as u64, "element")
    };
    String::from_iter(lines) + &format!("{outcome} for {}\n", count(*documents, "document"))
}
