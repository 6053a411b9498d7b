//! Whether the time for a byte stays the same at ten times the size.

use dtd_xml::Validator;

use super::speed::{Job, validate};
use super::{Effort, Table, Task, medians};
use crate::Result;
use crate::inputs::Input;

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let mut table = Table::default();
    for input in inputs.iter().filter(|input| input.peer.is_some()) {
        table.column(input.name);
        // Both are larger than the processor's caches.
        let (small, times) = input.enlarged(effort.large / 3)?;
        let [head, records, tail] = input.split()?;
        let large = head + &records.repeat(10 * times) + &tail;
        let validator = Validator::new().dtd(input.load_dtd()?);
        let jobs: [(Job, &dyn Fn(&str) -> Result<usize>); 3] = [
            (Job::Validate, &|xml| validate(&validator, xml)),
            (Job::Stream, &|xml| (input.typed.stream)(&mut xml.as_bytes())),
            (Job::Tree, &|xml| (input.typed.tree)(&mut xml.as_bytes()).map(|_dropped| 0)),
        ];
        for (job, run) in jobs {
            // The small file is read ten times, so that both sides take as long and meet the same noise.
            let tasks: [Task<'_>; 2] =
                [Box::new(|| (0..10).map(|_| run(&small)).sum()), Box::new(|| run(&large))];
            let seconds = medians(&tasks, 2 * effort.long_rounds - 1)?;
            let ratio =
                (seconds[1] / large.len() as f64) / (seconds[0] / (10 * small.len()) as f64);
            table.cell(job.name(), format!("{ratio:.2}×"));
        }
    }
    table.print("Time a byte at ten times the size");
    Ok(())
}
