//! A table's columns, for people.

use std::io::{self, Write};

use dtd_arrow::{Column, Table};
use dtd_core::internal::wording::printable;

use super::format::Format;
use crate::render::{self, count};

const MOST_NAMED: usize = 3;

/// A line for each.
pub fn print(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    for Column { name, value_type, cut, .. } in table.columns() {
        let note = cut.map(|cut| format!("  (inner XML, because of {cut})")).unwrap_or_default();
        writeln!(out, "{value_type:<6}  {}{note}", printable(&name))?;
    }
    out.flush()
}

/// Tells on standard error what could come as a surprise.
pub fn note(table: &Table, format: &Format) {
    let columns = table.columns();
    let cut =
        Vec::from_iter(columns.iter().filter_map(|it| Some(format!("{} ({})", it.name, it.cut?))));
    if !cut.is_empty() {
        let more = match cut.len().saturating_sub(MOST_NAMED) {
            0 => String::new(),
            more => format!(" and {}, which --schema lists", count(more as u64, "more column")),
        };
        render::line(&format!(
            "note: inner XML stands in {}{more}",
            cut[..cut.len().min(MOST_NAMED)].join(", ")
        ));
    }
    let has_lists = columns.iter().any(|column| column.name.ends_with("[]"));
    if let Some(separator) = format.list_separator().filter(|_| has_lists) {
        render::line(&format!(
            "note: lists are joined by {separator}, and in an item {separator} and \\ get a \\ before them"
        ));
    }
}
