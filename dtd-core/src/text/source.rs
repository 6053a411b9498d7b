//! Raw reads from a source of bytes.

use std::io::{self, Read};

use super::sniff::Family;
use crate::Error;

/// Reads enough of `source` to hold its declaration, if it has one.
pub(super) fn read_head(source: &mut dyn Read) -> Result<(Vec<u8>, Family), Error> {
    let mut head = Vec::new();
    let mut more = |head: &mut Vec<u8>| {
        let mut piece = [0; 128];
        let count = read_some(source, &mut piece)?;
        head.extend_from_slice(&piece[..count]);
        Ok::<_, Error>(count > 0)
    };
    while head.len() < Family::SAMPLE && more(&mut head)? {}
    let family = Family::of(&head)?;
    if family.declaration(&head).is_some() {
        let (close, mut at) = (family.greater_than(), family.mark);
        while head.get(at..at + close.len()) != Some(close) {
            if at + close.len() <= head.len() {
                at += close.len();
            } else if !more(&mut head)? {
                break;
            }
        }
    }
    Ok((head, family))
}

pub(super) fn read_some(source: &mut dyn Read, buffer: &mut [u8]) -> Result<usize, Error> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result.map_err(|error| Error::io("read the input", error)),
        }
    }
}
