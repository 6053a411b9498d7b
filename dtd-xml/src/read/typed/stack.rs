//! Watches the stack: types can be of any size, so the depth limit alone cannot protect it.

use std::cell::OnceCell;
use std::fs;
use std::ops::Range;

use crate::{Error, ErrorKind};

const KIB: usize = 1 << 10;
/// Reading may use this much for each level that the depth limit allows, if the thread has it. That
/// leaves room to clone or compare the value.
const A_LEVEL: usize = 7 * KIB;
const FEWEST_LEVELS: usize = 256;
/// A read that uses less than this never asks how much there is.
const SURELY_THERE: usize = 64 * KIB;
/// For what is called at the deepest level, such as compiling an element or making an error.
const RESERVE: usize = 96 * KIB;

/// How much stack one typed read has used.
pub(crate) struct StackWatch {
    start: usize,
    /// It is idle while less than this is used.
    threshold: usize,
}

impl StackWatch {
    /// One that `is_never_idle` lends its test to other work, which so costs nothing where there is none.
    pub fn new(is_never_idle: bool) -> Self {
        Self { start: 0, threshold: if is_never_idle { 0 } else { SURELY_THERE } }
    }

    /// Counts from the caller's frame.
    #[inline(always)]
    pub fn restart(&mut self) {
        self.start = address();
    }

    /// Whether it is too early to [`check`](Self::check).
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.start.abs_diff(address()) < self.threshold
    }

    /// Fails unless there is room for two more levels like the `depth` that are open.
    pub fn check(&self, depth: usize, max_depth: usize) -> Result<(), Error> {
        let used @ SURELY_THERE.. = self.start.abs_diff(address()) else { return Ok(()) };
        let allowed = max_depth.max(FEWEST_LEVELS).saturating_mul(A_LEVEL);
        let room = self.room(max_depth).saturating_sub(RESERVE);
        if used + 2 * used / depth <= allowed.min(room) {
            return Ok(());
        }
        let message = "elements are nested too deep for the stack, for types of this size";
        Err(Error::new(ErrorKind::Limit, message).with_help(
            "if you trust the input, read it on a thread with a larger stack, and raise \
             `Limits::max_depth` by one for each 8 KiB of that stack",
        ))
    }

    /// How much the thread had left when the read began.
    fn room(&self, max_depth: usize) -> usize {
        thread_local!(static STACK: OnceCell<Option<Range<usize>>> = const { OnceCell::new() });
        let known = STACK.with(|stack| stack.get_or_init(|| stack_around(self.start)).clone());
        let is_small = cfg!(target_family = "wasm")
            || (cfg!(windows) && std::thread::current().name() == Some("main"));
        match known.filter(|stack| stack.contains(&self.start)) {
            Some(stack) => self.start - stack.start,
            // 1 MiB, less what the caller may be using. Whoever raises the limit vouches for more.
            None if is_small && max_depth <= FEWEST_LEVELS => 896 * KIB,
            None => usize::MAX,
        }
    }
}

#[inline(always)]
fn address() -> usize {
    std::ptr::from_ref(&std::hint::black_box(std::mem::MaybeUninit::<u8>::uninit())).addr()
}

/// The whole stack that holds `address`. Only Linux tells safe code.
fn stack_around(address: usize) -> Option<Range<usize>> {
    if !cfg!(any(target_os = "linux", target_os = "android")) {
        return None;
    }
    let maps = fs::read("/proc/self/maps").ok()?;
    let maps = String::from_utf8_lossy(&maps);
    let (mapped, line) = maps.lines().find_map(|line| {
        let (start, end) = line.split(' ').next()?.split_once('-')?;
        let mapped = usize::from_str_radix(start, 16).ok()?..usize::from_str_radix(end, 16).ok()?;
        mapped.contains(&address).then_some((mapped, line))
    })?;
    if !line.ends_with("[stack]") {
        return Some(mapped);
    }
    // The main thread's grows as it is used.
    let limits = fs::read_to_string("/proc/self/limits").ok()?;
    let size = limits.split_once("Max stack size")?.1.split_whitespace().next()?.parse().ok()?;
    Some(mapped.end.saturating_sub(size)..mapped.end)
}
