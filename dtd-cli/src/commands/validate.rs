//! `dtd validate`.

use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;

use dtd_core::internal::files::open_file;
use dtd_xml::{Error, ErrorKind, Loader, Validator};
use serde_json::json;

use crate::gzip;
use crate::limits::LimitFlags;
use crate::parallel::in_order;
use crate::progress::Progress;
use crate::render::{self, count};
use crate::status::{Failure, Status};

const EXAMPLES: &str = "\
Examples:
  dtd validate book.xml
  dtd validate --catalog dtd/catalog.xml articles/*.xml
  dtd validate --dtd pubmed.dtd --format json baseline/*.xml.gz
  some-export | dtd validate --dtd feed.dtd -

Files are read only through catalogs (--catalog, then XML_CATALOG_FILES or else the system's),
and under the document's folder, the working folder and each --allow-files. The network is never used.";

/// Validate documents against their DOCTYPE, or against one DTD
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The documents, plain or gzip; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Use this DTD in place of each document's external subset
    #[arg(long)]
    dtd: Option<PathBuf>,
    /// An OASIS XML catalog, which maps identifiers and URLs to files (repeatable)
    #[arg(long, value_name = "FILE")]
    catalog: Vec<PathBuf>,
    /// Let documents read files under this folder too (repeatable)
    #[arg(long, value_name = "DIR")]
    allow_files: Vec<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// How many validity errors to show for each document
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_errors: usize,
    /// How many documents to read at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Errors on standard error, and a line for each document
    Human,
    /// One object a line: each error, then the document's result
    Json,
}

/// What came of one document.
struct Outcome {
    errors: Vec<Error>,
    omitted: u64,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Result<Status, Failure> {
    let validator = validator(args)?;
    let size =
        |path: &PathBuf| (!is_stdin(path)).then(|| path.metadata().map_or(0, |file| file.len()));
    let progress = Progress::new(args.files.iter().map(size).sum());
    let jobs =
        args.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let mut status = Status::Fine;
    in_order(
        &args.files,
        jobs,
        |path| validate(&validator, path, &progress),
        |path, outcome| {
            status = status.max(Status::of_all(&outcome.errors));
            progress.suspend(|| match args.format {
                Format::Human => print_human(path, &outcome, out),
                Format::Json => print_json(path, &outcome, out),
            })
        },
    )?;
    Ok(status)
}

fn validator(args: &Args) -> Result<Validator, Error> {
    let limits = args.limits.0;
    let validator =
        Validator::new().limits(limits).max_errors(args.max_errors).allow_document_folder(true);
    let validator =
        args.allow_files.iter().fold(validator.allow_files_in("."), Validator::allow_files_in);
    let validator = args.catalog.iter().try_fold(validator, Validator::catalog)?.system_catalogs();
    let Some(dtd) = &args.dtd else { return Ok(validator) };
    let loader = args
        .catalog
        .iter()
        .fold(Loader::new().limits(limits).system_catalogs(true), Loader::catalog);
    Ok(validator.dtd(loader.load_file(dtd)?))
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name(path: &Path) -> &Path {
    if is_stdin(path) { Path::new("<stdin>") } else { path }
}

fn validate(validator: &Validator, path: &Path, progress: &Progress) -> Outcome {
    let report =
        open(path, progress).map(|source| validator.validate_reader(source, Some(name(path))));
    match report {
        Ok(report) => Outcome { errors: report.errors().to_vec(), omitted: report.omitted() },
        Err(error) => Outcome { errors: vec![error], omitted: 0 },
    }
}

fn open<'a>(path: &Path, progress: &'a Progress) -> Result<Box<dyn Read + 'a>, Error> {
    let source: Box<dyn Read> =
        if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(open_file(path)?) };
    gzip::inflated(progress.watch(source))
        .map_err(|cause| Error::io("read the file", cause).in_file(name(path)))
}

fn verdict(outcome: &Outcome) -> &'static str {
    outcome.errors.last().map_or("valid", kind)
}

fn kind(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::Invalid => "invalid",
        ErrorKind::NotWellFormed => "not-well-formed",
        ErrorKind::Limit => "limit",
        ErrorKind::Refused => "refused",
        _ => "io",
    }
}

fn print_human(path: &Path, outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    outcome.errors.iter().for_each(render::error);
    let verdict = match verdict(outcome) {
        "not-well-formed" => "not well-formed",
        "limit" => "refused by a limit",
        "io" => "not read",
        plain => plain,
    };
    let errors = match (outcome.errors.len() as u64, outcome.omitted) {
        (0, _) => String::new(),
        (shown, 0) => format!(", {}", count(shown, "error")),
        (shown, more) => {
            format!(", {} ({more} not shown; see --max-errors)", count(shown + more, "error"))
        }
    };
    writeln!(out, "{}: {verdict}{errors}", render::path(name(path)))
}

fn print_json(path: &Path, outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let document = name(path).to_string_lossy();
    for error in &outcome.errors {
        let error = json!({
            "type": "error",
            "document": document,
            "kind": kind(error),
            "file": error.file().map(Path::to_string_lossy),
            "line": error.line(),
            "column": error.column(),
            "path": error.path(),
            "message": error.message(),
            "help": error.help(),
            "notes": Vec::from_iter(error.notes()),
        });
        writeln!(out, "{}", render::json(&error))?;
    }
    let result = json!({
        "type": "result",
        "file": document,
        "valid": outcome.errors.is_empty(),
        "verdict": verdict(outcome),
        "errors": outcome.errors.len() as u64 + outcome.omitted,
    });
    writeln!(out, "{}", render::json(&result))
}
