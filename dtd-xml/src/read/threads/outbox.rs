//! Results that wait for earlier ones, which other threads are still working on.

use std::collections::VecDeque;
use std::vec;

use super::pool::Promise;
use crate::Error;

/// How much the records behind the waiting results may have taken, for each thread.
const MEMORY_A_THREAD: usize = 4 << 20;

pub(super) struct Outbox<U> {
    /// Those of a piece, which come before all the `entries`.
    ready: vec::IntoIter<U>,
    /// Each with the size of its records.
    entries: VecDeque<(Entry<U>, usize)>,
    size: usize,
    most: usize,
    is_before_warning: bool,
}

enum Entry<U> {
    Piece(Promise<Vec<U>>),
    Item(Result<U, Error>),
    /// The reader has a warning that belongs here.
    Warning,
}

impl<U> Outbox<U> {
    pub fn new(threads: usize) -> Self {
        let (ready, entries) = Default::default();
        Self { ready, entries, size: 0, most: threads * MEMORY_A_THREAD, is_before_warning: false }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether the reader should go no further for now.
    pub fn is_full(&self) -> bool {
        self.size >= self.most || self.is_before_warning
    }

    /// Whether the reader has warnings whose turn has not come.
    pub fn is_before_warning(&self) -> bool {
        self.is_before_warning
    }

    pub fn promise(&mut self, results: Promise<Vec<U>>, size: usize) {
        self.add(Entry::Piece(results), size);
    }

    pub fn push(&mut self, item: Result<U, Error>, size: usize) {
        // An error has no record, and takes about this much.
        let size = if item.is_ok() { size } else { 1 << 10 };
        self.add(Entry::Item(item), size);
    }

    pub fn note_warning(&mut self) {
        self.add(Entry::Warning, 0);
        self.is_before_warning = true;
    }

    fn add(&mut self, entry: Entry<U>, size: usize) {
        let size = size + size_of::<Entry<U>>();
        self.entries.push_back((entry, size));
        self.size += size;
    }

    /// The next result, if it is there.
    pub fn next_ready(&mut self) -> Option<Result<U, Error>> {
        loop {
            if let Some(result) = self.ready.next() {
                return Some(Ok(result));
            }
            if let (Entry::Piece(results), _) = self.entries.front()? {
                self.ready = results.poll()?.into_iter();
            }
            match self.pop()? {
                Entry::Piece(_) => {}
                Entry::Item(item) => return Some(item),
                Entry::Warning => self.is_before_warning = false,
            }
        }
    }

    /// Waits for what [`next_ready`](Self::next_ready) has found missing.
    pub fn wait(&mut self) {
        if let Some((Entry::Piece(results), _)) = self.entries.front() {
            self.ready = results.wait().into_iter();
            self.pop();
        }
    }

    fn pop(&mut self) -> Option<Entry<U>> {
        let (entry, size) = self.entries.pop_front()?;
        self.size -= size;
        Some(entry)
    }
}
