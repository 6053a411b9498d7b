//! The formats, and their flags.

use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;
use dtd_arrow::{CsvOptions, Table, Writer};
use dtd_core::internal::wording::printable;
use dtd_xml::Error;

#[derive(clap::Args, Hash)]
pub struct FormatFlags {
    /// The format [default: by the extension of -o]
    #[arg(long, value_enum)]
    to: Option<Target>,
    /// In CSV, join the items of a list by this
    #[arg(long, value_name = "CHAR", default_value_t = '|')]
    list_separator: char,
    /// In CSV, put no ' before text that a spreadsheet would run as a formula
    #[arg(long)]
    keep_formulas: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, ValueEnum)]
enum Target {
    Parquet,
    Arrow,
    Jsonl,
    Csv,
    /// Not a table: each whole document, as XML that needs no DTD
    Xml,
}

/// The formats of a table.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Parquet,
    Arrow,
    Jsonl,
    Csv,
}

pub struct Format {
    kind: Kind,
    csv: CsvOptions,
    list_separator: char,
}

impl FormatFlags {
    /// Without `--to`, takes the format that the extension of `output` names.
    pub fn fall_back_on(&mut self, output: Option<&Path>) {
        self.to = self.to.or_else(|| Target::from_str(output?.extension()?.to_str()?, true).ok());
    }

    pub fn is_flat(&self) -> bool {
        self.to == Some(Target::Csv)
    }

    pub fn is_xml(&self) -> bool {
        self.to == Some(Target::Xml)
    }

    /// Fails unless there is a format, and it can hold `table`.
    pub fn resolve(&self, table: &Table) -> Result<Format, Error> {
        let kind = match self.to {
            Some(Target::Parquet) => Kind::Parquet,
            Some(Target::Arrow) => Kind::Arrow,
            Some(Target::Jsonl) => Kind::Jsonl,
            Some(Target::Csv) => Kind::Csv,
            Some(Target::Xml) | None => {
                return Err(Error::usage("no format is named")
                    .with_help("add `--to parquet`, `arrow`, `jsonl` or `csv`"));
            }
        };
        let csv = CsvOptions::new()
            .list_separator(self.list_separator)
            .guard_formulas(!self.keep_formulas);
        if kind == Kind::Csv {
            csv.check(table)?;
        }
        Ok(Format { kind, csv, list_separator: self.list_separator })
    }
}

impl Format {
    pub fn extension(&self) -> &'static str {
        match self.kind {
            Kind::Parquet => "parquet",
            Kind::Arrow => "arrow",
            Kind::Jsonl => "jsonl",
            Kind::Csv => "csv",
        }
    }

    /// What lists are joined by, if the format has none.
    pub fn list_separator(&self) -> Option<char> {
        (self.kind == Kind::Csv).then_some(self.list_separator)
    }

    pub fn check_is_text(&self) -> Result<(), Error> {
        match self.kind {
            Kind::Jsonl | Kind::Csv => Ok(()),
            Kind::Parquet | Kind::Arrow => {
                Err(Error::usage("the format is binary, and the output is a terminal")
                    .with_help("name a file with `-o`"))
            }
        }
    }

    pub fn writer<W: Write>(&self, out: W, table: &Table) -> Result<Writer<W>, Error> {
        match self.kind {
            Kind::Parquet => Writer::parquet(out, table),
            Kind::Arrow => Writer::arrow(out, table),
            Kind::Jsonl => Ok(Writer::json_lines(out)),
            Kind::Csv => Writer::csv(out, table, self.csv),
        }
    }
}

/// Keeps a document's text from steering a terminal. Each write must be whole characters.
pub struct Terminal<W>(pub W);

impl<W: Write> Write for Terminal<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(bytes);
        let lines = Vec::from_iter(text.split('\n').map(printable));
        self.0.write_all(lines.join("\n").as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_no_control_character_but_line_ends() {
        let mut terminal = Terminal(Vec::new());
        terminal.write_all("a\u{1B}[2J\né\u{9B}\n".as_bytes()).unwrap();
        assert_eq!(terminal.0, "a\\u{1b}[2J\né\\u{9b}\n".as_bytes());
    }
}
