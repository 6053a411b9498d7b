//! `dtd explain`.

use std::io::{self, Write};

use clap::builder::styling::Style;
use dtd_codegen::Generated;
use dtd_core::Dtd;
use dtd_core::internal::wording::{self, printable};
use dtd_core::model::{Content, Element};

use crate::flags::{self, Source};
use crate::render::count;
use crate::status::{Failure, Status};

const WIDTH: usize = 100;
const MOST_ROOTS: usize = 10;

/// Describe a DTD, or one of its elements and the Rust type that it becomes
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  dtd explain partwise.dtd\n  dtd explain partwise.dtd note")]
pub struct Args {
    #[command(flatten)]
    source: Source,
    /// The element; without one, a summary with the likely roots
    element: Option<String>,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Result<Status, Failure> {
    match &args.element {
        None => summary(&args.source.load()?, out)?,
        Some(name) => {
            let generated = args.source.config().generate()?;
            element(&generated, flags::element(generated.dtd(), name)?, out)?;
        }
    }
    Ok(Status::Fine)
}

fn summary(dtd: &Dtd, out: &mut dyn Write) -> io::Result<()> {
    let attributes = dtd.elements().map(|element| element.attributes.len()).sum();
    let counts = [
        ("elements", dtd.elements().len()),
        ("attributes", attributes),
        ("general entities", dtd.entities().len()),
        ("parameter entities", dtd.parameter_entities().len()),
        ("notations", dtd.notations().len()),
        ("files", dtd.files().len()),
    ];
    section(out, "Summary", counts.map(|(what, number)| format!("{number:>6} {what}")))?;
    let roots = dtd.likely_roots();
    let lines = roots.iter().take(MOST_ROOTS).map(|&(root, reach)| {
        format!("{} (reaches {})", root.name, count(reach as u64, "element"))
    });
    section(out, "Likely roots", lines)?;
    let Some((root, _)) = roots.first().filter(|(root, _)| root.content.particle().is_some())
    else {
        return Ok(());
    };
    let occurrences = root.occurrences();
    let records = root.children().into_iter().filter(|child| occurrences[child].repeats());
    section(
        out,
        &format!("Repeated in <{}>", root.name),
        wrapped(&Vec::from_iter(records.map(|id| &*dtd[id].name)).join(", ")),
    )
}

fn element(generated: &Generated, element: &Element, out: &mut dyn Write) -> io::Result<()> {
    let dtd = generated.dtd();
    let comment = element.comment.iter().flat_map(|comment| comment.lines()).map(str::trim);
    let comment = comment.filter(|line| !line.is_empty()).map(|line| line.replace('\t', " "));
    let declared = format!("declared at {}", dtd.location(element.span));
    section(out, &format!("<{}>", element.name), [declared].into_iter().chain(comment))?;
    let own = dtd.dialect().and_then(|whole| whole.declarations(&element.name));
    let (content, definitions) = own.unwrap_or_else(|| {
        let definitions =
            element.attributes.iter().map(|it| format!("{} {}", it.kind, it.presence));
        (dtd.model_of(element), definitions.collect())
    });
    section(out, "Content", wrapped(&content))?;

    let width = element
        .attributes
        .iter()
        .map(|attribute| attribute.name.chars().count())
        .max()
        .map_or(0, |longest| longest.min(WIDTH));
    let pairs = element.attributes.iter().zip(definitions);
    let attributes = pairs.map(|(it, definition)| format!("{:width$}  {definition}", it.name));
    section(out, "Attributes", attributes)?;

    let holds_it = |parent: &&Element| {
        matches!(parent.content, Content::Any) || parent.children().contains(&element.id)
    };
    let parents: Vec<&str> = dtd.elements().filter(holds_it).map(|parent| &*parent.name).collect();
    section(out, "Parents", wrapped(&parents.join(", ")))?;
    section(
        out,
        "Rust",
        generated.outline(&element.name).unwrap_or_default().lines().map(str::to_owned),
    )
}

fn section(
    out: &mut dyn Write,
    title: &str,
    lines: impl IntoIterator<Item = String>,
) -> io::Result<()> {
    let (bold, mut lines) = (Style::new().bold(), lines.into_iter().peekable());
    writeln!(out, "{bold}{title}{bold:#}")?;
    if lines.peek().is_none() {
        writeln!(out, "  none")?;
    }
    lines.try_for_each(|line| writeln!(out, "{}", format!("  {}", printable(&line)).trim_end()))?;
    writeln!(out)
}

fn wrapped(text: &str) -> Vec<String> {
    wording::wrapped(text.split_whitespace(), WIDTH)
}
