//! Hands pieces of a document to forks of its reader, and joins them to it in turn.

use std::io::{self, Read};
use std::sync::Arc;

use super::pieces::Pieces;
use super::pool::{Pool, Promise, Worker};
use crate::read::events::{Events, Fork};
use crate::validity::Steps;

/// So many wait for each thread, to even out the time that they take.
const PIECES_A_THREAD: usize = 4;

/// Reads all of a piece, and gives the events at its end with what was made of it.
pub(super) type ReadPiece<'s, T> =
    dyn Fn(Events<'s>, &[u8]) -> Option<(Events<'s>, T)> + Send + Sync + 's;

/// The source of the document's own reader. `T` is what a fork makes of a piece.
pub(super) struct Relay<'env, 's, R, T> {
    pieces: Pieces<R, Attempt<'s, T>>,
    pool: Pool<'env>,
    read_piece: Arc<ReadPiece<'s, T>>,
    /// The reader as it last rested between two records.
    model: Option<Events<'s>>,
    /// The depth around the records.
    depth: usize,
    /// Where the reader was when a piece last had no end of a record. An element that was open then
    /// and still is can be long, and its own children be the records.
    anchor: Option<Steps>,
}

/// `None` once it has been found to be of no use.
type Attempt<'s, T> = Option<(Worker, Promise<Option<(Fork<'s>, T)>>)>;

impl<'env, 's: 'env, R: Read, T: Send + 'env> Relay<'env, 's, R, T> {
    pub fn new(source: R, pool: Pool<'env>, read_piece: Arc<ReadPiece<'s, T>>) -> Self {
        Self { pieces: Pieces::new(source), pool, read_piece, model: None, depth: 0, anchor: None }
    }

    pub fn pool(&self) -> &Pool<'env> {
        &self.pool
    }

    /// Keeps the threads busy. If one has read the piece that `events` would read next, moves them
    /// past it, and gives that thread and what it made. They must stand between two tokens.
    #[inline]
    pub fn join_next(&mut self, events: &mut Events<'s>) -> Option<(Worker, T)> {
        if self.wants_pieces() {
            self.read_ahead(events);
        }
        self.pieces.next_whole().filter(|_| events.is_at_rest() && events.depth() == self.depth)?;
        self.join(events)
    }

    #[inline]
    fn wants_pieces(&self) -> bool {
        self.pool.size() > 0 && self.pieces.wants_more(PIECES_A_THREAD * (self.pool.size() + 1))
    }

    fn read_ahead(&mut self, events: &Events<'s>) {
        let names;
        (self.depth, names) = events.list(self.anchor.as_ref()).unwrap_or_default();
        while self.wants_pieces() {
            if !self.pieces.add(&names) {
                self.anchor = Some(events.steps());
            }
            self.hand_out();
        }
    }

    fn join(&mut self, events: &mut Events<'s>) -> Option<(Worker, T)> {
        self.model = Some(events.fork()?.events);
        self.hand_out();
        let (worker, promise) = self.pieces.next_whole()?.note.as_mut()?.take()?;
        let (fork, made) = promise.wait()?;
        events.join(fork).then(|| self.pieces.pass())?;
        Some((worker, made))
    }

    /// The farthest go first. What no thread has taken when its turn comes, the reader reads itself.
    fn hand_out(&mut self) -> Option<()> {
        let model = self.model.as_ref()?;
        for piece in self.pieces.later().rev().filter(|it| it.is_cut_out && it.note.is_none()) {
            let (worker, Fork { events, from }) = (self.pool.free_worker()?, model.fork()?);
            // A piece that the reader has gone past by itself is not kept, and not read again.
            let (bytes, read_piece) = (Arc::downgrade(&piece.bytes), self.read_piece.clone());
            let promise = self.pool.run(worker, move || {
                let (events, made) = read_piece(events, &bytes.upgrade()?)?;
                Some((Fork { events, from }, made))
            });
            piece.note = Some(Some((worker, promise)));
        }
        Some(())
    }
}

impl<R: Read, T> Read for Relay<'_, '_, R, T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.pieces.read(buffer)
    }
}
