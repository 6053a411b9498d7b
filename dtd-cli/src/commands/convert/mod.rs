//! `dtd convert`.

mod destination;
mod format;
mod inputs;
mod ledger;
mod pipeline;
mod schema;
mod tally;
mod xml;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use dtd_arrow::{TableOptions, ValueType};
use dtd_core::internal::limits::Limit;
use dtd_xml::{Error, Validator};

use crate::gzip::Inflating;
use crate::output::Output;
use crate::parallel::{cores, in_order};
use crate::progress::Progress;
use crate::reading::Reading;
use crate::status::{Failure, Status};
use crate::{limits, render};
use destination::{Destination, Job};
use format::{FormatFlags, Terminal};
use inputs::Inputs;
use ledger::Ledger;
use pipeline::Pipeline;
use tally::Tally;

const EXAMPLES: &str = "\
Examples:
  dtd convert --dtd pubmed.dtd --record PubmedArticle --schema
  dtd convert --dtd pubmed.dtd --record PubmedArticle --to parquet -o tables/ baseline/*.xml.gz
  dtd convert --record article,inproceedings --type year=int -o dblp.parquet dblp.xml.gz
  dtd convert --record article --select title=front//article-title --to csv *.nxml
  dtd convert --sgml --catalog dtd/catalog --to xml -o howto.xml howto.sgml

A path leads from the record: names joined by /, with // for any depth and @ for an attribute.
A bad record is reported and skipped, and the exit status is then 1. With -o DIR, the same command
goes on after an interruption.";

/// Write the records of documents as a table, whose columns come from the DTD, or SGML as XML
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("files", |files| files.required(false)))]
pub struct Args {
    /// Use this DTD, and not the first document's own
    #[arg(long)]
    dtd: Option<PathBuf>,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    format: FormatFlags,
    /// Write to this file or, if it is a folder or ends in /, one file for each input
    #[arg(short, long, value_name = "FILE|DIR")]
    output: Option<PathBuf>,
    /// Print the columns, and read no data
    #[arg(long)]
    schema: bool,
    /// How many errors to show for each file, and how many warnings
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_errors: usize,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    reading: Reading,
    /// How much memory one record may take [default: 512M]
    #[arg(long, value_name = "SIZE", value_parser = limits::parse, help_heading = "Limits")]
    max_record_size: Option<usize>,
}

#[derive(clap::Args, Default, Hash, PartialEq)]
struct TableFlags {
    /// Make a row of each element of this name (repeatable)
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    record: Vec<String>,
    /// Give only these columns (repeatable)
    #[arg(long, value_name = "[COLUMN=]PATH")]
    select: Vec<String>,
    /// Parse the values at a path or in a selected column as int, float, bool or date (repeatable)
    #[arg(long = "type", value_name = "PATH=TYPE", value_parser = typed_path)]
    types: Vec<(String, ValueType)>,
    /// Give the content at a path or in a selected column as inner XML (repeatable)
    #[arg(long, value_name = "PATH")]
    markup: Vec<String>,
    /// Where a text element is one entity reference, give the entity's name: n for <pos>&n;</pos>
    #[arg(long)]
    entity_codes: bool,
    /// The budget of columns; what would go beyond it is inner XML [default: 1000]
    #[arg(long, value_name = "N")]
    max_columns: Option<usize>,
}

fn typed_path(text: &str) -> Result<(String, ValueType), String> {
    let (path, name) = text.rsplit_once('=').ok_or("expected PATH=TYPE")?;
    Ok((path.to_owned(), name.parse().map_err(|error: Error| error.message().to_owned())?))
}

impl TableFlags {
    fn options(&self) -> TableOptions {
        let select = |options: TableOptions, text: &String| match text.split_once('=') {
            Some((column, path)) => options.select_as(column, path),
            None => options.select(text),
        };
        let options = self.record.iter().fold(TableOptions::new(), TableOptions::record);
        let options = self.select.iter().fold(options, select);
        let options = self.types.iter().fold(options, |all, (path, to)| all.value_type(path, *to));
        let options = self.markup.iter().fold(options, TableOptions::markup);
        self.max_columns
            .into_iter()
            .fold(options, TableOptions::max_columns)
            .entity_codes(self.entity_codes)
    }
}

pub fn run(mut args: Args) -> Result<Status, Failure> {
    if let Some(size) = args.max_record_size {
        args.reading.limits.0 = Limit::RecordSize.set(args.reading.limits.0, size);
    }
    args.format.fall_back_on(args.output.as_deref());
    let (files, progress) = (&args.reading.files, args.reading.progress());
    let jobs = args.jobs.map_or_else(cores, NonZeroUsize::get);
    let threads_a_file = (jobs / files.len().max(1)).max(1);
    let mut inputs = Inputs::new(files, &progress, Inflating::with(threads_a_file));

    if args.format.is_xml() {
        if args.schema || args.table != TableFlags::default() {
            return Err(Error::usage("`--to xml` writes whole documents, and no table")
                .with_help("leave out the flags for records and columns")
                .into());
        }
        let reader = args.reading.validator(args.dtd.as_deref())?.max_errors(args.max_errors);
        let destination =
            Destination::new(args.output.as_deref(), files, "xml", &dtd_files(&reader))?;
        return xml::convert(&reader, &inputs, destination, jobs);
    }
    let reader = reader(&args, &mut inputs)?;
    let (settings, dtd_files) = (settings(&args, &reader), dtd_files(&reader));
    let table = args.table.options().flat(args.format.is_flat()).build(reader)?;
    if args.schema {
        schema::print(&table, &mut Output(io::stdout().lock()))?;
        return Ok(Status::Fine);
    }
    let format = args.format.resolve(&table)?;
    let destination =
        Destination::new(args.output.as_deref(), files, format.extension(), &dtd_files)?;
    schema::note(&table, &format);

    let pipeline = Pipeline::new(&table, &format, &inputs, args.max_errors);
    let all = 0..files.len();
    let tally = match destination {
        Destination::Standard if io::stdout().is_terminal() => {
            format.check_is_text()?;
            pipeline.to_stream(all, jobs, &mut Terminal(Output(io::stdout().lock())))
        }
        Destination::Standard => pipeline.to_stream(all, jobs, &mut Output(io::stdout().lock())),
        Destination::File(path) => pipeline.to_file(all, jobs, path),
        Destination::Folder(folder, each) => {
            let ledger = Ledger::open(folder, settings, &each)?;
            to_folder(&pipeline, &each, &ledger, (jobs, threads_a_file), &progress)?
        }
    };
    progress.suspend(|| render::line(&tally.to_string()));
    Ok(tally.status())
}

/// One whose DTD is that of `--dtd`, or else the first document's.
fn reader(args: &Args, inputs: &mut Inputs<'_>) -> Result<Validator, Error> {
    let reader = args.reading.validator(args.dtd.as_deref())?.max_errors(args.max_errors);
    if args.dtd.is_some() {
        return Ok(reader);
    }
    let dtd = inputs.peek_at_first(|source, path| reader.dtd_of(source, Some(path)))?;
    Ok(reader.dtd(dtd))
}

fn dtd_files(reader: &Validator) -> Vec<PathBuf> {
    reader.given_dtd().map(|dtd| dtd.files().to_vec()).unwrap_or_default()
}

/// A hash of all that an output depends on beside its input.
fn settings(args: &Args, reader: &Validator) -> u64 {
    let (mut hasher, dtd) = (DefaultHasher::new(), reader.given_dtd().map(ToString::to_string));
    (env!("CARGO_PKG_VERSION"), dtd, &args.table, &args.format, &args.reading.modes)
        .hash(&mut hasher);
    hasher.finish()
}

/// Converts each input that an earlier run has not. One that fails does not stop the others.
fn to_folder(
    pipeline: &Pipeline<'_>,
    each: &[Job<'_>],
    ledger: &Ledger,
    (jobs, threads_a_file): (usize, usize),
    progress: &Progress,
) -> io::Result<Tally> {
    let convert = |job: &Job<'_>| match ledger.earlier(job) {
        Some(earlier) => {
            progress.pass(job.input);
            earlier
        }
        None => ledger
            .keep(job, || pipeline.to_file(job.index..job.index + 1, threads_a_file, &job.output)),
    };
    let mut total = Tally::default();
    in_order(each, jobs, convert, |_, tally| {
        total += tally;
        Ok(())
    })?;
    Ok(total)
}
