//! Threads that each take their own tasks in turn, so that one can free what it has allocated.

use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

/// One thread reads and cuts the input, and cannot feed more than this.
const MOST_THREADS: usize = 64;
/// With this many tasks, a thread has work until it is next given any.
const LONGEST_BACKLOG: usize = 3;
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
    threads: Vec<Thread<'env>>,
    size: usize,
    /// Starts a thread, or tells that the system gives none.
    spawn: Box<dyn Fn(thread::Builder, Task<'env>) -> bool + Send + 'env>,
}

struct Thread<'env> {
    queue: Sender<Task<'env>>,
    /// Each task that is not done holds a clone.
    backlog: Arc<()>,
    /// Nothing is sent: it is disconnected when the thread ends.
    ending: Receiver<()>,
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
        Self { threads: Vec::new(), size, spawn: Box::new(spawn) }
    }

    /// How many threads it may have.
    pub fn size(&self) -> usize {
        self.size
    }

    /// One that would soon have nothing to do.
    pub fn free_worker(&mut self) -> Option<Worker> {
        let backlogs = self.threads.iter().map(|thread| Arc::strong_count(&thread.backlog) - 1);
        match backlogs.zip((0..).map(Worker)).min_by_key(|&(backlog, _)| backlog) {
            Some((0, worker)) => Some(worker),
            least => self.start().or(least.filter(|it| it.0 < LONGEST_BACKLOG).map(|it| it.1)),
        }
    }

    fn start(&mut self) -> Option<Worker> {
        let worker = Worker(Some(self.threads.len()).filter(|&count| count < self.size)?);
        let ((queue, tasks), (alive, ending)) = (mpsc::channel::<Task<'env>>(), mpsc::channel());
        let serve = move || {
            tasks.into_iter().for_each(|task| task());
            drop(alive);
        };
        let builder = thread::Builder::new().name("dtd-xml".to_owned()).stack_size(STACK_SIZE);
        if !(self.spawn)(builder, Box::new(serve)) {
            self.size = self.threads.len();
            return None;
        }
        self.threads.push(Thread { queue, backlog: Arc::new(()), ending });
        Some(worker)
    }

    pub fn run<T: Send + 'env>(
        &self,
        worker: Worker,
        task: impl FnOnce() -> T + Send + 'env,
    ) -> Promise<T> {
        let ((sender, receiver), thread) = (mpsc::sync_channel(1), &self.threads[worker.0]);
        let counted = thread.backlog.clone();
        let task = move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(task));
            drop(counted);
            let _may_be_unwanted = sender.send(outcome);
        };
        thread.queue.send(Box::new(task)).expect("a thread outlives its queue");
        Promise(receiver)
    }
}

impl Drop for Pool<'_> {
    fn drop(&mut self) {
        for Thread { queue, ending, .. } in self.threads.drain(..) {
            drop(queue);
            let _disconnected = ending.recv();
        }
    }
}

impl<T> Promise<T> {
    /// A panic in the task goes on here.
    pub fn wait(&self) -> T {
        resumed(self.0.recv().expect("a thread runs every task that it is given"))
    }

    /// As [`wait`](Self::wait), if that takes no time.
    pub fn poll(&self) -> Option<T> {
        self.0.try_recv().ok().map(resumed)
    }
}

fn resumed<T>(outcome: thread::Result<T>) -> T {
    outcome.unwrap_or_else(|cause| panic::resume_unwind(cause))
}
