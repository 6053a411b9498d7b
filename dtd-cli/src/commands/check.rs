//! `dtd check`.

use std::io::Write;

use crate::flags::Source;
use crate::render::{self, count};
use crate::status::{Failure, Status};

/// Check a DTD: its syntax, XML's rules for DTDs, and what is legal but suspect
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  dtd check docbookx.dtd\n\nWarnings alone leave the exit status 0."
)]
pub struct Args {
    #[command(flatten)]
    source: Source,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Result<Status, Failure> {
    let dtd = args.source.load()?;
    let (errors, warnings) = (dtd.errors(), dtd.warnings());
    errors.iter().for_each(render::error);
    warnings.iter().for_each(render::warning);
    let mut summary = count(dtd.elements().len() as u64, "element");
    match [(errors.len(), "error"), (warnings.len(), "warning")] {
        [(0, _), (0, _)] => summary.push_str(", no problems"),
        problems => summary.extend(
            problems
                .iter()
                .filter(|(n, _)| *n > 0)
                .map(|&(n, noun)| format!(", {}", count(n as u64, noun))),
        ),
    }
    writeln!(out, "{}: {summary}", render::path(&args.source.dtd))?;
    Ok(Status::of_all(errors))
}
