//! Where new children go among old ones, and the white space around them.

use std::ops::Range;

use super::layout::Layout;

pub(super) struct Insertion {
    pub at: usize,
    /// Theirs, if each has a line.
    pub indent: Option<String>,
    /// Before each, and after the last.
    pub lead: String,
    pub trail: String,
}

impl Insertion {
    fn on_lines(at: usize, indent: String) -> Self {
        Self { at, lead: format!("\n{indent}"), indent: Some(indent), trail: String::new() }
    }

    fn in_line(at: usize, lead: &str) -> Self {
        Self { at, indent: None, lead: lead.to_owned(), trail: String::new() }
    }

    /// In a `gap`, laid out like the first of the `neighbours` that begins a line. A comment stays
    /// with the line that it is on, or else with the element that follows it.
    pub fn among(neighbours: [Option<usize>; 3], gap: Range<usize>, layout: &Layout<'_>) -> Self {
        match neighbours.into_iter().find_map(|start| layout.indent_at(start?)) {
            Some(indent) => Self::on_lines(
                layout.line_ends(gap.clone()).next().unwrap_or(gap.start),
                indent.to_owned(),
            ),
            None => Self::in_line(
                gap.start,
                neighbours[0].map_or("", |start| layout.blanks_before(start)),
            ),
        }
    }

    /// In the `content` of `parent`, which had no children.
    pub fn first(
        parent: usize,
        content: Range<usize>,
        layout: &Layout<'_>,
        preserves_space: bool,
    ) -> Self {
        let last_line_end = layout.line_ends(content.clone()).last();
        let unit = layout.unit().or(last_line_end.map(|_| "  ")).filter(|_| !preserves_space);
        let Some((outer, unit)) = layout.indent_of(parent).zip(unit) else {
            return Self::in_line(content.end, "");
        };
        let insertion =
            Self::on_lines(last_line_end.unwrap_or(content.end), [outer, unit].concat());
        if last_line_end.is_some() {
            insertion
        } else {
            Self { trail: format!("\n{outer}"), ..insertion }
        }
    }
}
