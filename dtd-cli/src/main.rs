//! The `dtd` command.

mod commands;
mod flags;
mod gzip;
mod limits;
mod output;
mod parallel;
mod progress;
mod reading;
mod render;
mod status;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{check, diff, explain, generate, graph, infer, validate};
use output::Output;
use status::{Failure, Status};

const EXAMPLES: &str = "\
Examples:
  dtd validate article.xml                 follow the document's DOCTYPE
  dtd validate --dtd dblp.dtd *.xml.gz     use one DTD for many files
  dtd convert --record book -o books.parquet library.xml
  dtd infer --dtd a.dtd -o b.dtd *.xml     widen a DTD to fit the documents
  dtd explain people.dtd person            show an element and its Rust type
  dtd generate people.dtd -o src/people.rs

Exit status:
  0 fine   1 invalid, stale or narrowed   2 usage or I/O   3 not well-formed
  4 refused by a limit or the file policy. Of several, the highest.";

/// Validate XML, convert it to tables, check and explore DTDs, and generate Rust types from them
#[derive(Parser)]
#[command(name = "dtd", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Args),
    Check(check::Args),
    Validate(validate::Args),
    #[cfg(feature = "convert")]
    Convert(Box<commands::convert::Args>),
    Infer(infer::Args),
    Diff(diff::Args),
    Explain(explain::Args),
    Graph(graph::Args),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  dtd completions bash > ~/.local/share/bash-completion/completions/dtd"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let status = run(arguments().command).unwrap_or_else(|failure| match failure {
        Failure::Output(error) => fail(&dtd_core::Error::io("write the output", error)),
        Failure::Input(error) => fail(&error),
    });
    ExitCode::from(status as u8)
}

/// clap quotes a wrong argument as it is, and a shell's `*` can make a file's name one.
fn arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let shown = std::env::args_os().map(|argument| render::path(argument.as_ref()));
        Cli::try_parse_from(shown).err().unwrap_or(error).exit()
    })
}

fn run(command: Command) -> Result<Status, Failure> {
    let out = &mut Output(anstream::stdout().lock());
    let status = match command {
        Command::Generate(args) => generate::run(args, out)?,
        Command::Check(args) => check::run(&args, out)?,
        Command::Validate(args) => validate::run(&args, out)?,
        #[cfg(feature = "convert")]
        Command::Convert(args) => commands::convert::run(*args)?,
        Command::Infer(args) => infer::run(&args, out)?,
        Command::Diff(args) => diff::run(&args, out)?,
        Command::Explain(args) => explain::run(&args, out)?,
        Command::Graph(args) => graph::run(&args, out)?,
        Command::Completions { shell } => {
            // clap_complete panics if a write fails.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "dtd", &mut script);
            out.write_all(&script)?;
            Status::Fine
        }
    };
    out.flush()?;
    Ok(status)
}

fn fail(error: &dtd_core::Error) -> Status {
    render::error(error);
    Status::of(error)
}
