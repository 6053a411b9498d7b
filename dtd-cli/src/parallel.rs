//! Work on several threads, with results in a fixed order.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, mpsc};
use std::{io, iter, thread};

/// The system is asked once, as that reads several files.
pub fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, NonZeroUsize::get));
    *CORES
}

/// Does `work` on up to `jobs` items at once, and hands the results on in the order of the items.
pub fn in_order<I: Sync, T: Send>(
    items: &[I],
    jobs: usize,
    work: impl Fn(&I) -> T + Sync,
    mut take: impl FnMut(&I, T) -> io::Result<()>,
) -> io::Result<()> {
    let (next, work, jobs) = (&AtomicUsize::new(0), &work, jobs.min(items.len()));
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(jobs);
        // The system may give fewer threads than were asked for, or none.
        for sender in iter::repeat_n(sender, jobs) {
            let worker = move || {
                iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                    .take_while(|&index| index < items.len())
                    .all(|index| sender.send((index, work(&items[index]))).is_ok())
            };
            if thread::Builder::new().spawn_scoped(scope, worker).is_err() {
                break;
            }
        }
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (index, result) in receiver {
            early.insert(index, result);
            while let Some(result) = early.remove(&due) {
                take(&items[due], result)?;
                due += 1;
            }
        }
        items[due..].iter().try_for_each(|item| take(item, work(item)))
    })
}
