//! The counts of the last line, and the exit status.

use std::fmt;
use std::ops::AddAssign;

use dtd_arrow::Counts;
use dtd_xml::Error;
use serde_json::{Value, json};

use crate::render::count;
use crate::status::Status;

#[derive(Clone, Copy, Default)]
pub struct Tally {
    files: u64,
    /// Those of the files that an earlier run has converted.
    earlier: u64,
    rows: u64,
    skipped: u64,
    other_errors: u64,
    warnings: u64,
    /// The errors and warnings beyond `--max-errors`.
    unshown: u64,
    /// How many outputs are not whole, and the worst cause.
    failures: u64,
    failure: Option<Status>,
}

impl Tally {
    /// For an input of which so many errors and warnings were `shown`.
    pub fn of_file(
        Counts { rows, skipped, other_errors, warnings, .. }: Counts,
        shown: u64,
    ) -> Self {
        let unshown = skipped + other_errors + warnings - shown;
        Self { files: 1, rows, skipped, other_errors, warnings, unshown, ..Self::default() }
    }

    /// For an output that `error` has ended, so that none of its rows count.
    pub fn failed_by(self, error: &Error) -> Self {
        Self { files: 0, rows: 0, failures: 1, failure: Some(Status::of(error)), ..self }
    }

    /// From what [`to_json`](Self::to_json) has given.
    pub fn earlier(counts: &Value) -> Option<Self> {
        let [rows, skipped, other_errors, warnings] =
            serde_json::from_value(counts.clone()).ok()?;
        Some(Self {
            files: 1,
            earlier: 1,
            rows,
            skipped,
            other_errors,
            warnings,
            ..Self::default()
        })
    }

    pub fn to_json(self) -> Value {
        json!([self.rows, self.skipped, self.other_errors, self.warnings])
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn status(&self) -> Status {
        let own =
            if self.skipped > 0 || self.other_errors > 0 { Status::Invalid } else { Status::Fine };
        own.max(self.failure.unwrap_or(own))
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        for (sum, more) in [
            (&mut self.files, other.files),
            (&mut self.earlier, other.earlier),
            (&mut self.rows, other.rows),
            (&mut self.skipped, other.skipped),
            (&mut self.other_errors, other.other_errors),
            (&mut self.warnings, other.warnings),
            (&mut self.unshown, other.unshown),
            (&mut self.failures, other.failures),
        ] {
            *sum = sum.saturating_add(more);
        }
        self.failure = self.failure.max(other.failure);
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} from {}", count(self.rows, "row"), count(self.files, "file"))?;
        if self.earlier > 0 {
            write!(f, " ({} converted earlier)", self.earlier)?;
        }
        write!(f, ", {} skipped", count(self.skipped, "record"))?;
        for (number, noun) in [(self.other_errors, "other error"), (self.warnings, "warning")] {
            if number > 0 {
                write!(f, ", {}", count(number, noun))?;
            }
        }
        if self.unshown > 0 {
            write!(f, " ({} not shown; see --max-errors)", self.unshown)?;
        }
        if self.failures > 0 {
            write!(f, "; {} failed", count(self.failures, "output"))?;
        }
        Ok(())
    }
}
