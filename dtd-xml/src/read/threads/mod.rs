//! One file of records on several threads.
//!
//! ```text
//! source ──> relay: pieces that end after a record (cut) ──> the document's own reader
//!                     └──> pool: a fork reads each piece ──> join ──┘
//! ```
//!
//! A cut is only a guess: the tag may be in a comment, or in another record. So there is still one
//! reader of the whole document. When that rests exactly at the start of a piece in which a fork has
//! found nothing to report, it joins the fork and goes on after the piece. Any other piece it reads
//! itself, which is also how it takes its share. Every error and warning thus comes from that reader,
//! as it does on one thread.

mod ahead;
mod cut;
mod outbox;
mod pieces;
mod pool;
mod records;
mod relay;
mod verdict;

pub use ahead::ReadAhead;
pub(super) use pool::thread_count;
pub use records::ParMap;
pub(super) use verdict::SharedVerdict;
