//! A progress bar that shows only for long work at a terminal.

use std::io::{self, IsTerminal, Read};
use std::sync::{Arc, Once};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);

pub struct Progress {
    bar: ProgressBar,
    shown: Arc<Once>,
}

impl Progress {
    /// `total` is in bytes, where that is known.
    pub fn new(total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{wide_bar} {bytes}/{total_bytes} {bytes_per_sec} {eta}",
            None => "{spinner} {bytes} {bytes_per_sec}",
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        Self {
            bar: ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
                .with_style(style),
            shown: Arc::new(Once::new()),
        }
    }

    /// Counts what is read from `source`.
    pub fn watch<R: Read>(&self, source: R) -> impl Read + use<R> {
        Watched { source, bar: self.bar.clone(), shown: self.shown.clone() }
    }

    /// Counts a file that need not be read.
    #[cfg(feature = "convert")]
    pub fn pass(&self, file: &std::path::Path) {
        self.bar.inc(file.metadata().map_or(0, |file| file.len()));
    }

    /// Runs `print` with the bar out of the way.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

struct Watched<R> {
    source: R,
    bar: ProgressBar,
    shown: Arc<Once>,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self { source, bar, shown } = self;
        let count = source.read(buffer)?;
        bar.inc(count as u64);
        if !shown.is_completed() && bar.elapsed() > DELAY {
            shown.call_once(|| {
                if io::stderr().is_terminal() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
            });
        }
        Ok(count)
    }
}
