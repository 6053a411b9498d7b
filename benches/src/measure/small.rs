//! What a small document costs: the first read in a new process, and later ones.

use std::time::Instant;

use super::process::child_command;
use super::{Effort, Table, Task, median, medians, output};
use crate::Result;
use crate::inputs::Input;

/// Prints the seconds of the first read, and the median of later ones.
pub fn child(input: &Input, file: &str) -> Result {
    let xml = std::fs::read(file)?;
    let read: Task<'_> = Box::new(|| (input.typed.tree)(&mut &*xml).map(|_dropped| 0));
    let start = Instant::now();
    read()?;
    println!("{} {}", start.elapsed().as_secs_f64(), medians(&[read], 101)?[0]);
    Ok(())
}

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let (mut table, folder) = (Table::default(), tempfile::tempdir()?);
    let file = folder.path().join("small.xml");
    for input in inputs {
        let xml = match input.peer {
            None => {
                (input.documents)()?.into_iter().min_by_key(String::len).ok_or("no document")?
            }
            Some(_) => {
                let [head, records, tail] = input.split()?;
                let end_tag = format!("</{}>", input.counted);
                head + records.split_inclusive(&end_tag).next().ok_or("no record")? + &tail
            }
        };
        std::fs::write(&file, &xml)?;
        let (mut first, mut later) = (Vec::new(), Vec::new());
        for _ in 0..effort.rounds {
            let printed = output(&mut child_command("small", input, &file)?)?;
            let (one, other) = printed.trim().split_once(' ').ok_or("no times")?;
            first.push(one.parse()?);
            later.push(other.parse()?);
        }
        table.column(input.name);
        table.cell("size, KB", format!("{:.1}", xml.len() as f64 / 1e3));
        table.cell("first read in a new process, ms", format!("{:.2}", median(first) * 1e3));
        table.cell("later reads, ms", format!("{:.3}", median(later) * 1e3));
    }
    table.print("A small document");
    Ok(())
}
