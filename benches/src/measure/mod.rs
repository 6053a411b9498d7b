//! The sections of the benchmark, and the timing and tables that they share.

pub mod compile;
pub mod editing;
pub mod literals;
pub mod process;
mod project;
pub mod release;
pub mod scaling;
pub mod sgml;
pub mod small;
pub mod speed;
pub mod tables;
pub mod threads;

use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

/// One run of a job. Its result shows that it did the work.
pub type Task<'a> = Box<dyn Fn() -> Result<usize> + 'a>;

#[derive(Clone, Copy)]
pub struct Effort {
    /// How often to run a job of milliseconds, and one of seconds.
    pub rounds: usize,
    pub long_rounds: usize,
    /// The size of a large file, in bytes.
    pub large: usize,
}

impl Effort {
    pub const FULL: Self = Self { rounds: 31, long_rounds: 3, large: 100_000_000 };
    pub const QUICK: Self = Self { rounds: 1, long_rounds: 1, large: 1_000_000 };
}

/// The median seconds of each task. They take turns, so that all meet the same noise.
pub fn medians(tasks: &[Task<'_>], rounds: usize) -> Result<Vec<f64>> {
    let mut times = vec![Vec::new(); tasks.len()];
    for _ in 0..rounds {
        for (task, times) in tasks.iter().zip(&mut times) {
            let start = Instant::now();
            std::hint::black_box(task()?);
            times.push(start.elapsed().as_secs_f64());
        }
    }
    Ok(times.into_iter().map(median).collect())
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Runs a command that must succeed, and gives its standard output and error.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output()?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() {
        Ok(text)
    } else {
        Err(format!("{command:?} failed: {text}").into())
    }
}

/// A Markdown table with a column for each input.
#[derive(Default)]
pub struct Table {
    columns: Vec<String>,
    rows: Vec<(String, Vec<String>)>,
}

impl Table {
    pub fn column(&mut self, name: &str) {
        self.columns.push(name.to_owned());
    }

    /// Fills a cell of the latest column.
    pub fn cell(&mut self, row: &str, value: String) {
        let at = self.rows.iter().position(|(name, _)| name == row).unwrap_or_else(|| {
            self.rows.push((row.to_owned(), Vec::new()));
            self.rows.len() - 1
        });
        self.rows[at].1.resize(self.columns.len() - 1, String::new());
        self.rows[at].1.push(value);
    }

    pub fn print(mut self, title: &str) {
        println!(
            "| {title} | {} |\n| --- |{}",
            self.columns.join(" | "),
            " ---: |".repeat(self.columns.len())
        );
        for (name, cells) in &mut self.rows {
            cells.resize(self.columns.len(), String::new());
            println!("| {name} | {} |", cells.join(" | "));
        }
        println!();
    }
}
