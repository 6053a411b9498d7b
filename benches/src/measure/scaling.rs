//! Whether the time for a byte stays the same at ten times the size.

use std::fs;

use super::process::child_command;
use super::speed::Job;
use super::{Effort, Table, Task, medians, output};
use crate::Result;
use crate::inputs::Input;

/// Each run is a new process, so that none inherits another's heap.
pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let (mut table, folder) = (Table::default(), tempfile::tempdir()?);
    let [small, large] = ["small.xml", "large.xml"].map(|name| folder.path().join(name));
    for input in inputs.iter().filter(|input| input.peer.is_some()) {
        table.column(input.name);
        // Both are larger than the processor's caches.
        let [head, records, tail] = input.split()?;
        let times = (effort.large / 2).div_ceil(records.len());
        fs::write(&small, [&*head, &records.repeat(times), &tail].concat())?;
        fs::write(&large, [&*head, &records.repeat(10 * times), &tail].concat())?;
        for (job, name) in
            [(Job::Validate, "validate"), (Job::Stream, "stream"), (Job::Tree, "tree")]
        {
            let run = |file| Ok(output(&mut child_command(name, input, file)?)?.len());
            // The small file is read ten times, so that both sides meet as much noise.
            let tasks: [Task<'_>; 2] =
                [Box::new(|| (0..10).map(|_| run(&small)).sum()), Box::new(|| run(&large))];
            let seconds = medians(&tasks, 2 * effort.long_rounds - 1)?;
            table.cell(job.name(), format!("{:.2}×", seconds[1] / seconds[0]));
        }
    }
    table.print("Time a byte at ten times the size");
    Ok(())
}
