//! Threads that each take their own tasks in turn, so that one can free what it has allocated.

use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

/// One thread reads and cuts the input, and cannot feed more than this.
const MOST_THREADS: usize = 64;
/// What a main thread commonly has.
const STACK_SIZE: usize = 8 << 20;

pub(super) type Task<'env> = Box<dyn FnOnce() + Send + 'env>;

/// How many threads to use when `wanted` are asked for, and 0 means one for each core.
pub(crate) fn thread_count(wanted: usize) -> usize {
    let count = NonZeroUsize::new(wanted).or_else(|| thread::available_parallelism().ok());
    count.map_or(1, NonZeroUsize::get).min(MOST_THREADS)
}

/// Dropping it waits for the tasks that it has been given.
pub(super) struct Pool<'env> {
    queues: Vec<Sender<Task<'env>>>,
    size: usize,
    /// Starts a thread, or tells that the system gives none.
    spawn: Box<dyn Fn(thread::Builder, Task<'env>) -> bool + Send + 'env>,
    /// Nothing is sent: each is disconnected when its thread ends.
    endings: Vec<Receiver<()>>,
    turn: usize,
}

/// One of a pool's threads.
#[derive(Clone, Copy)]
pub(super) struct Worker(usize);

/// What a task will give.
pub(super) struct Promise<T>(Receiver<thread::Result<T>>);

impl<'env> Pool<'env> {
    /// A thread is started when it is first needed.
    pub fn new(
        size: usize,
        spawn: impl Fn(thread::Builder, Task<'env>) -> bool + Send + 'env,
    ) -> Self {
        Self { queues: Vec::new(), size, spawn: Box::new(spawn), endings: Vec::new(), turn: 0 }
    }

    /// How many threads it may have.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whose turn it is. `None` if there can be no thread.
    pub fn next_worker(&mut self) -> Option<Worker> {
        if self.queues.len() < self.size {
            let ((queue, tasks), (ending, ended)) =
                (mpsc::channel::<Task<'env>>(), mpsc::channel());
            let serve = move || {
                tasks.into_iter().for_each(|task| task());
                drop(ending);
            };
            let builder = thread::Builder::new().name("dtd-xml".to_owned()).stack_size(STACK_SIZE);
            if (self.spawn)(builder, Box::new(serve)) {
                self.queues.push(queue);
                self.endings.push(ended);
            } else {
                self.size = self.queues.len();
            }
        }
        let worker = self.turn.checked_rem(self.queues.len())?;
        self.turn = worker + 1;
        Some(Worker(worker))
    }

    pub fn run<T: Send + 'env>(
        &self,
        worker: Worker,
        task: impl FnOnce() -> T + Send + 'env,
    ) -> Promise<T> {
        let (sender, receiver) = mpsc::sync_channel(1);
        let task = move || _ = sender.send(panic::catch_unwind(AssertUnwindSafe(task)));
        self.queues[worker.0].send(Box::new(task)).expect("a thread outlives its queue");
        Promise(receiver)
    }
}

impl Drop for Pool<'_> {
    fn drop(&mut self) {
        self.queues.clear();
        self.endings.iter().for_each(|ended| _ = ended.recv());
    }
}

impl<T> Promise<T> {
    /// A panic in the task goes on here.
    pub fn wait(self) -> T {
        let outcome = self.0.recv().expect("a thread runs every task that it is given");
        outcome.unwrap_or_else(|cause| panic::resume_unwind(cause))
    }
}
