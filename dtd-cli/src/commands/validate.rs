//! `dtd validate`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use dtd_xml::{Error, ErrorKind, Repair, Validator};
use serde_json::{Value, json};

use crate::gzip::{Inflating, Source};
use crate::parallel::{cores, in_order};
use crate::reading::{Reading, name, open};
use crate::render::{self, count};
use crate::status::{Failure, Status};

const EXAMPLES: &str = "\
Examples:
  dtd validate book.xml
  dtd validate --catalog dtd/catalog.xml articles/*.xml
  dtd validate --dtd pubmed.dtd --format json baseline/*.xml.gz
  dtd validate --dtd grant.dtd --concatenated --recover week.xml
  dtd validate --sgml --dtd ofx160.dtd --lenient october.ofx
  some-export | dtd validate --dtd feed.dtd -

Files are read only through catalogs (--catalog, then XML_CATALOG_FILES or else the system's),
and under the document's folder, the working folder and each --allow-files. The network is never used.
Warnings alone leave the exit status 0.";

/// Validate documents against their DOCTYPE, or against one DTD
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Use this DTD in place of each document's external subset
    #[arg(long)]
    dtd: Option<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// How many validity errors to show for each file, and how many warnings
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_errors: usize,
    /// How many threads to read on, even for one file of records [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Errors on standard error, and a line for each document
    Human,
    /// One object a line: each warning and error, then the document's result
    Json,
}

/// What came of one file.
struct Outcome {
    errors: Found,
    warnings: Found,
}

#[derive(Default)]
struct Found {
    shown: Vec<Error>,
    omitted: u64,
}

impl Found {
    fn total(&self) -> u64 {
        self.shown.len() as u64 + self.omitted
    }

    /// What follows the verdict.
    fn summary(&self, noun: &str) -> String {
        match (self.total(), self.omitted) {
            (0, _) => String::new(),
            (total, 0) => format!(", {}", count(total, noun)),
            (total, more) => {
                format!(", {} ({more} not shown; see --max-errors)", count(total, noun))
            }
        }
    }
}

pub fn run(args: &Args, out: &mut dyn Write) -> Result<Status, Failure> {
    let jobs = args.jobs.map_or_else(cores, NonZeroUsize::get);
    let threads = (jobs / args.reading.files.len()).max(1);
    let validator = args.reading.validator(args.dtd.as_deref())?;
    let validator = validator.max_errors(args.max_errors).threads(threads);
    let progress = args.reading.progress();
    let mut status = Status::Fine;
    in_order(
        &args.reading.files,
        jobs,
        |path| validate(&validator, path, open(path, &progress, Inflating::with(threads))),
        |path, outcome| {
            status = status.max(Status::of_all(&outcome.errors.shown));
            progress.suspend(|| match args.format {
                Format::Human => print_human(path, &outcome, out),
                Format::Json => print_json(path, &outcome, out),
            })
        },
    )?;
    Ok(status)
}

fn validate(validator: &Validator, path: &Path, source: Result<Source, Error>) -> Outcome {
    match source.map(|source| validator.validate_reader(source, Some(name(path)))) {
        Ok(report) => Outcome {
            errors: Found { shown: report.errors().to_vec(), omitted: report.omitted() },
            warnings: Found {
                shown: report.warnings().to_vec(),
                omitted: report.omitted_warnings(),
            },
        },
        Err(error) => {
            Outcome { errors: Found { shown: vec![error], omitted: 0 }, warnings: Found::default() }
        }
    }
}

fn verdict(outcome: &Outcome) -> &'static str {
    outcome.errors.shown.iter().max_by_key(|error| Status::of(error)).map_or("valid", kind)
}

fn kind(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::Invalid => "invalid",
        ErrorKind::NotWellFormed => "not-well-formed",
        ErrorKind::Limit => "limit",
        ErrorKind::Refused => "refused",
        ErrorKind::Usage => "usage",
        _ => "io",
    }
}

fn print_human(path: &Path, outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    outcome.warnings.shown.iter().for_each(render::warning);
    outcome.errors.shown.iter().for_each(render::error);
    let verdict = match verdict(outcome) {
        "not-well-formed" => "not well-formed",
        "limit" => "refused by a limit",
        "io" | "usage" => "not read",
        plain => plain,
    };
    let (errors, warnings) = (outcome.errors.summary("error"), outcome.warnings.summary("warning"));
    writeln!(out, "{}: {verdict}{errors}{warnings}", render::path(name(path)))
}

fn print_json(path: &Path, outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let document = name(path).to_string_lossy();
    for problem in outcome.warnings.shown.iter().chain(&outcome.errors.shown) {
        writeln!(out, "{}", render::json(&problem_as_json(problem, &document)))?;
    }
    let mut result = json!({
        "type": "result",
        "file": document,
        "valid": outcome.errors.total() == 0,
        "verdict": verdict(outcome),
        "errors": outcome.errors.total(),
    });
    if outcome.warnings.total() > 0 {
        result["warnings"] = outcome.warnings.total().into();
    }
    writeln!(out, "{}", render::json(&result))
}

fn problem_as_json(problem: &Error, document: &str) -> Value {
    let mut object = json!({
        "type": if problem.repair().is_some() { "warning" } else { "error" },
        "document": document,
        "kind": kind(problem),
        "file": problem.file().map(Path::to_string_lossy),
        "line": problem.line(),
        "column": problem.column(),
        "path": problem.path(),
        "message": problem.message(),
        "help": problem.help(),
        "notes": Vec::from_iter(problem.notes()),
    });
    let (repair, text) = match problem.repair() {
        None => return object,
        Some(Repair::Dropped) => ("dropped", None),
        Some(Repair::Unwrapped) => ("unwrapped", None),
        Some(Repair::Moved) => ("moved", None),
        Some(Repair::Replaced(text)) => ("replaced", Some(text)),
        Some(Repair::Decoded(encoding)) => ("decoded", Some(encoding)),
        Some(Repair::Ended) => ("ended", None),
        Some(_) => ("kept", None),
    };
    (object["repair"], object["with"]) = (repair.into(), json!(text));
    object
}
