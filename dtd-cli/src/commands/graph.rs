//! `dtd graph`.

use std::collections::{BTreeMap, VecDeque};
use std::io::{self, Write};

use dtd_core::Dtd;
use dtd_core::internal::wording::wrapped;
use dtd_core::model::{Content, Element, ElementId};

use crate::flags::{self, Source};
use crate::status::{Failure, Status};

/// Under `--depth`, an element with more children than this gets one box for them all.
const MOST_CHILDREN: usize = 30;
const BOX_WIDTH: usize = 60;

const EXAMPLES: &str = "\
Examples:
  dtd graph people.dtd > people.mmd
  dtd graph docbookx.dtd --root refentry --depth 2 --format dot | dot -Tsvg > refentry.svg

An edge's label is how often the child can occur. Rounded elements can hold text.";

/// Draw which elements hold which, as Mermaid or DOT
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    /// Draw only what this element can reach
    #[arg(long, value_name = "ELEMENT")]
    root: Option<String>,
    /// Draw this many levels beneath the root, and list very many children in one box
    #[arg(long, value_name = "N", requires = "root")]
    depth: Option<usize>,
    /// The language of the drawing
    #[arg(long, value_enum, default_value_t = Format::Mermaid)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Mermaid,
    Dot,
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    edges: Vec<(usize, usize, &'static str)>,
    /// A node stands for one element, or for many.
    numbers: BTreeMap<Vec<ElementId>, usize>,
}

struct Node {
    lines: Vec<String>,
    holds_text: bool,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Result<Status, Failure> {
    let dtd = args.source.load()?;
    let roots = match &args.root {
        Some(name) => vec![flags::element(&dtd, name)?],
        None => dtd.elements().collect(),
    };
    let graph = Graph::new(&dtd, &roots, args.depth);
    match args.format {
        Format::Mermaid => graph.mermaid(out)?,
        Format::Dot => graph.dot(out)?,
    }
    Ok(Status::Fine)
}

impl Graph {
    fn new(dtd: &Dtd, roots: &[&Element], depth: Option<usize>) -> Self {
        let mut graph = Self::default();
        let mut pending: VecDeque<_> =
            roots.iter().map(|&root| (root, graph.node(dtd, vec![root.id]).0, 0)).collect();
        while let Some((element, from, level)) = pending.pop_front() {
            if depth == Some(level) {
                continue;
            }
            let children = element.children();
            if depth.is_some() && children.len() > MOST_CHILDREN {
                let (to, _) = graph.node(dtd, children);
                graph.edges.push((from, to, ""));
                continue;
            }
            let occurrences = element.occurrences();
            for child in children {
                let (to, is_new) = graph.node(dtd, vec![child]);
                graph.edges.push((from, to, occurrences[&child].as_str()));
                pending.extend(is_new.then_some((&dtd[child], to, level + 1)));
            }
        }
        graph
    }

    /// The number of the node for `elements`, and whether it is new.
    fn node(&mut self, dtd: &Dtd, mut elements: Vec<ElementId>) -> (usize, bool) {
        elements.sort_unstable_by_key(|&id| &dtd[id].name);
        let next = self.nodes.len();
        let number = *self.numbers.entry(elements).or_insert_with_key(|elements| {
            let holds_text = matches!(elements[..], [id] if matches!(dtd[id].content, Content::Text | Content::Mixed(_) | Content::Any));
            self.nodes.push(Node { lines: wrapped(elements.iter().map(|&id| &*dtd[id].name), BOX_WIDTH), holds_text });
            next
        });
        (number, number == next)
    }

    // XML names hold no quotes or backslashes, so labels need no escaping in either language.

    fn mermaid(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "flowchart LR")?;
        for (number, node) in self.nodes.iter().enumerate() {
            let (open, close) = if node.holds_text { ('(', ')') } else { ('[', ']') };
            writeln!(out, "  n{number}{open}\"{}\"{close}", node.lines.join("<br>"))?;
        }
        self.edges.iter().try_for_each(|&(from, to, label)| match label {
            "" => writeln!(out, "  n{from} --> n{to}"),
            // A bare `*` or `+` would be a Markdown list.
            _ => writeln!(out, "  n{from} -->|\"#{};\"| n{to}", label.as_bytes()[0]),
        })
    }

    fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "digraph dtd {{\n  rankdir=LR;\n  node [shape=box, fontname=Helvetica, height=0.3];\n  edge [color=gray50];"
        )?;
        for (number, node) in self.nodes.iter().enumerate() {
            let style = if node.holds_text { ", style=rounded" } else { "" };
            writeln!(out, "  n{number} [label=\"{}\"{style}];", node.lines.join("\\n"))?;
        }
        for (from, to, label) in &self.edges {
            writeln!(out, "  n{from} -> n{to} [label=\"{label}\"];")?;
        }
        writeln!(out, "}}")
    }
}
