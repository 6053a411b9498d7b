//! `dtd diff`.

use std::io::{self, Write};
use std::path::PathBuf;

use dtd_analysis::diff::{Difference, TypeChange, differences, types};
use dtd_core::internal::wording::printable;
use serde_json::json;

use crate::flags::Loading;
use crate::render::{self, count};
use crate::status::{Failure, Status};

const EXAMPLES: &str = "\
Example:
  dtd diff tmx13.dtd tmx14.dtd

The exit status is 0 if every document that is valid under OLD is valid under NEW, and otherwise 1.";

/// Tell what a new version of a DTD adds, removes, widens and narrows
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The old DTD, or a document whose DOCTYPE supplies it
    old: PathBuf,
    /// The new one
    new: PathBuf,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    #[command(flatten)]
    loading: Loading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A line for each difference, and the verdict
    Human,
    /// One object
    Json,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Result<Status, Failure> {
    let loader = args.loading.loader();
    let (old, new) = (loader.load_file(&args.old)?, loader.load_file(&args.new)?);
    let (differences, types) = (differences(&old, &new)?, types(&old, &new));
    let breaking = differences.iter().filter(|difference| difference.is_breaking()).count();
    match args.format {
        Format::Human => print_human(&differences, &types, breaking, out)?,
        Format::Json => print_json(&differences, &types, breaking, out)?,
    }
    Ok(if breaking == 0 { Status::Fine } else { Status::Invalid })
}

fn print_human(
    differences: &[Difference],
    types: &[TypeChange],
    breaking: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    for Difference { kind, subject, detail, witness } in differences {
        let colon = if detail.is_empty() { "" } else { ": " };
        writeln!(out, "{:8} {}", kind.as_str(), printable(&format!("{subject}{colon}{detail}")))?;
        witness
            .iter()
            .try_for_each(|it| writeln!(out, "{:10} no longer valid: {}", "", printable(it)))?;
    }
    if !types.is_empty() {
        writeln!(out, "\nGenerated types:")?;
    }
    for TypeChange { kind, name, lost, gained } in types {
        writeln!(out, "{:8} {}", kind.as_str(), printable(name))?;
        let members = lost.iter().map(|it| ('-', it)).chain(gained.iter().map(|it| ('+', it)));
        members
            .into_iter()
            .try_for_each(|(sign, member)| writeln!(out, "{sign:>12} {}", printable(member)))?;
    }
    match (differences.len() + types.len(), breaking) {
        (0, _) => writeln!(out, "no differences"),
        (_, 0) => writeln!(out, "\nThe new DTD accepts every document that the old one does."),
        _ => writeln!(
            out,
            "\n{} can make a valid document invalid.",
            count(breaking as u64, "difference")
        ),
    }
}

fn print_json(
    differences: &[Difference],
    types: &[TypeChange],
    breaking: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let differences = differences.iter().map(|Difference { kind, subject, detail, witness }| {
        json!({ "kind": kind.as_str(), "subject": subject, "detail": detail, "witness": witness })
    });
    let types = types.iter().map(|TypeChange { kind, name, lost, gained }| {
        json!({ "kind": kind.as_str(), "name": name, "lost": lost, "gained": gained })
    });
    let all = json!({
        "compatible": breaking == 0,
        "differences": Vec::from_iter(differences),
        "types": Vec::from_iter(types),
    });
    writeln!(out, "{}", render::json(&all))
}
