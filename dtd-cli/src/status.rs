//! How a command ends.

use std::io;

use dtd_core::{Error, ErrorKind};

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    Invalid = 1,
    UsageOrIo = 2,
    NotWellFormed = 3,
    Refused = 4,
}

impl Status {
    pub fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Warning => Self::Fine,
            ErrorKind::Invalid => Self::Invalid,
            ErrorKind::NotWellFormed => Self::NotWellFormed,
            ErrorKind::Limit | ErrorKind::Refused => Self::Refused,
            _ => Self::UsageOrIo,
        }
    }

    pub fn of_all(errors: &[Error]) -> Self {
        errors.iter().map(Self::of).max().unwrap_or(Self::Fine)
    }
}

/// Why a command could not do its job.
pub enum Failure {
    Input(Error),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
