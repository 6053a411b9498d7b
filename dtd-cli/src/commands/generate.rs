//! `dtd generate`.

use std::io::Write;
use std::path::PathBuf;

use dtd_core::Error;

use crate::flags::{Source, pair};
use crate::render;
use crate::status::{Failure, Status};

const EXAMPLES: &str = "\
Examples:
  dtd generate people.dtd -o src/people.rs
  dtd generate people.dtd -o src/people.rs --check      in CI
  dtd generate pubmed.dtd --root PubmedArticleSet --type Year=u16 --derive Eq,Hash --serde";

/// Generate Rust types from a DTD, as the dtd! macro does
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    /// Write to this file, only if it changes, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the file is not up to date
    #[arg(long, requires = "output")]
    check: bool,
    /// Generate only what these elements can reach
    #[arg(long, alias = "roots", value_name = "ELEMENT", value_delimiter = ',')]
    root: Vec<String>,
    /// Your own Rust name for ELEMENT or ELEMENT@ATTRIBUTE (repeatable)
    #[arg(long, value_name = "XML=RUST", value_parser = pair)]
    rename: Vec<(String, String)>,
    /// A FromStr + Display type for ELEMENT or ELEMENT@ATTRIBUTE (repeatable)
    #[arg(long = "type", alias = "types", value_name = "XML=TYPE", value_parser = pair)]
    types: Vec<(String, String)>,
    /// More derives for every type
    #[arg(long, alias = "derives", value_name = "TRAIT", value_delimiter = ',')]
    derive: Vec<String>,
    /// Implement Serialize and Deserialize
    #[arg(long)]
    serde: bool,
    /// The path of the dtd_xml crate, if it is renamed or re-exported
    #[arg(long = "crate", value_name = "PATH")]
    crate_path: Option<String>,
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Status, Failure> {
    let config = args.source.config().roots(args.root).rename(args.rename).types(args.types);
    let config = args
        .crate_path
        .into_iter()
        .fold(config.derives(args.derive).serde(args.serde), |config, path| {
            config.crate_path(path)
        });
    let generated = config.generate()?;
    generated.warnings().iter().for_each(render::warning);
    match args.output {
        None => out.write_all(generated.code().as_bytes())?,
        Some(path) if !args.check => generated.write(path)?,
        Some(path) if generated.is_written(&path) => {}
        Some(path) => {
            let stale = Error::invalid("the generated file is stale or missing").in_file(&path);
            return Err(stale.with_help("run the same command without `--check`").into());
        }
    }
    Ok(Status::Fine)
}
