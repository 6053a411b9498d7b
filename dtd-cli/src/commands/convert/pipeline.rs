//! From some of the inputs to one output: other threads read, and this one encodes.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, Scope};

use dtd_arrow::Table;
use dtd_arrow::arrow_array::RecordBatch;
use dtd_core::internal::files::replace_file;
use dtd_xml::Error;

use super::format::Format;
use super::inputs::Inputs;
use super::tally::Tally;
use crate::render;

/// How many batches may wait from each thread. Memory grows with it.
const WAITING: usize = 2;
/// One encoder cannot keep up with more.
const MOST_READERS: usize = 4;

pub struct Pipeline<'a> {
    table: &'a Table,
    format: &'a Format,
    inputs: &'a Inputs<'a>,
    max_errors: usize,
}

/// What came of an input, and whether it was read to its end.
type Outcome = (Tally, Result<(), Error>);
type Take<'a> = dyn FnMut(RecordBatch) -> Result<(), Error> + 'a;

enum Message {
    Batch(RecordBatch),
    End(Outcome),
}

impl<'a> Pipeline<'a> {
    pub fn new(
        table: &'a Table,
        format: &'a Format,
        inputs: &'a Inputs<'a>,
        max_errors: usize,
    ) -> Self {
        Self { table, format, inputs, max_errors }
    }

    /// After a failure, which is reported, the file is as it was.
    pub fn to_file(&self, inputs: Range<usize>, threads: usize, path: &Path) -> Tally {
        let mut tally = Tally::default();
        let written = replace_file(path, &mut |out| {
            self.write(inputs.clone(), threads, out, &mut tally).map_err(io::Error::other)
        });
        let placed = |cause: io::Error| {
            let error = cause.downcast().unwrap_or_else(|cause| Error::io("write the file", cause));
            if error.file().is_some() { error } else { error.in_file(path) }
        };
        self.finished(tally, written.map_err(placed))
    }

    pub fn to_stream(&self, inputs: Range<usize>, threads: usize, out: &mut dyn Write) -> Tally {
        let mut tally = Tally::default();
        let written = self.write(inputs, threads, out, &mut tally);
        self.finished(tally, written)
    }

    fn finished(&self, tally: Tally, written: Result<(), Error>) -> Tally {
        let Err(error) = written else { return tally };
        self.inputs.progress().suspend(|| render::error(&error));
        tally.failed_by(&error)
    }

    fn write(
        &self,
        inputs: Range<usize>,
        threads: usize,
        out: &mut dyn Write,
        total: &mut Tally,
    ) -> Result<(), Error> {
        let mut writer = self.format.writer(out, self.table)?;
        let mut take = |batch: RecordBatch| writer.write(&batch);
        thread::scope(|scope| {
            let count = (threads - 1).min(MOST_READERS).min(inputs.len());
            let start = |first| self.start_reader(scope, inputs.clone().skip(first).step_by(count));
            let readers = Vec::from_iter((0..count).map(start));
            let mut turns = readers.iter().cycle();
            inputs.clone().try_for_each(|index| {
                let (tally, ending) = match turns.next() {
                    Some(Some(reader)) => receive(reader, &mut take),
                    _ => self.read(index, &mut take),
                };
                *total += tally;
                ending
            })
        })?;
        writer.finish().map(drop)
    }

    /// `None` if the system gives no thread.
    fn start_reader<'s>(
        &'s self,
        scope: &'s Scope<'s, '_>,
        mut inputs: impl Iterator<Item = usize> + Send + 's,
    ) -> Option<Receiver<Message>> {
        let (sender, receiver) = mpsc::sync_channel(WAITING);
        let read_all = move || {
            let send =
                |message| sender.send(message).map_err(|_| Error::usage("the output has failed"));
            inputs.try_for_each(|index| {
                send(Message::End(self.read(index, &mut |it| send(Message::Batch(it)))))
            })
        };
        thread::Builder::new().spawn_scoped(scope, read_all).ok().map(|_| receiver)
    }

    /// Reports the problems of one input as they come.
    fn read(&self, index: usize, take: &mut Take<'_>) -> Outcome {
        let (source, path) = match self.inputs.open(index) {
            Ok(opened) => opened,
            Err(error) => return (Tally::default(), Err(error)),
        };
        let [mut errors, mut warnings] = [0; 2];
        let mut batches = self.table.read(source, Some(path)).on_problem(|problem| {
            let (shown, show): (_, fn(&Error)) = match problem.repair() {
                Some(_) => (&mut warnings, render::warning),
                None => (&mut errors, render::error),
            };
            if *shown < self.max_errors {
                *shown += 1;
                self.inputs.progress().suspend(|| show(&problem));
            }
        });
        let ending = std::iter::from_fn(|| batches.next_batch().transpose())
            .try_for_each(|batch| take(batch?));
        let counts = batches.counts();
        drop(batches);
        (Tally::of_file(counts, (errors + warnings) as u64), ending)
    }
}

/// Takes the batches of the next input that `reader` reads.
fn receive(reader: &Receiver<Message>, take: &mut Take<'_>) -> Outcome {
    loop {
        match reader.recv().expect("a reader ends each input that it is given") {
            Message::End(outcome) => return outcome,
            Message::Batch(batch) => {
                if let Err(error) = take(batch) {
                    return (Tally::default(), Err(error));
                }
            }
        }
    }
}
