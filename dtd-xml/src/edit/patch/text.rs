//! Changes text, and keeps the comments, references and sections in it that still say the same.

use std::iter::Peekable;
use std::ops::Range;

use memchr::memmem;

use super::Patch;
use super::atoms::{Atom, Kind, atoms};
use super::steps::{Step, Steps};
use crate::Error;

/// How much further on than before a reference's text is looked for.
const REACH: usize = 1024;

/// Turns the text in `gaps` into `texts`, with one of the `items` between each two.
pub(super) fn patch<'t>(
    patch: &Patch<'_>,
    gaps: &[Range<usize>],
    texts: &[&str],
    items: Vec<Step<'t>>,
    steps: &mut Steps<'_, 't>,
) -> Result<(), Error> {
    let (atoms, new) = (atoms(patch, gaps), texts.concat());
    let old = String::from_iter(atoms.iter().map(|atom| &*atom.text));
    let mut lengths = Vec::with_capacity(atoms.len());
    share_around_references(&atoms, &old, &new, &mut lengths);

    let offsets = texts.iter().scan(0, |offset, text| {
        *offset += text.len();
        Some(*offset)
    });
    // What has been taken out may have kept `]]` and `>` apart.
    let may_close_section = new.contains("]]>") && (old != new || gaps.len() > 1);
    let mut writer =
        AtomWriter { new: &new, may_close_section, items: offsets.zip(items).peekable(), steps };
    let mut start = 0;
    for (atom, length) in atoms.iter().zip(lengths) {
        writer.write(atom, start..start + length)?;
        start += length;
    }
    Ok(())
}

/// Pushes how much of `new` each of the `atoms` gets. They spelled `old`. A reference whose text is
/// still there, about where it was, gets that.
fn share_around_references(atoms: &[Atom<'_>], old: &str, new: &str, lengths: &mut Vec<usize>) {
    let (head, tail) = common_ends(old, new);
    // The atoms since the last reference that was found, and where they begin in each text.
    let (mut first, mut old_start, mut new_start) = (0, 0, 0);
    let (mut at, mut agreed) = (0, 0);
    for (index, atom) in atoms.iter().enumerate() {
        let (start, length) = (at, atom.text.len());
        at += length;
        if !matches!(atom.kind, Kind::Reference | Kind::Entity) {
            continue;
        }
        agreed += common_start(
            &old.as_bytes()[old_start + agreed..start],
            &new.as_bytes()[new_start + agreed..],
        );
        let found = if at <= head {
            Some(start)
        } else if start >= old.len() - tail {
            Some(new.len() - (old.len() - start))
        } else {
            let (from, end) = (new_start + agreed, new.len() - tail.min(old.len() - at));
            let reach = REACH + length + (start - old_start - agreed).min(16 * REACH);
            let within = new.as_bytes().get(from..end.min(from + reach));
            within.and_then(|within| Some(from + memmem::find(within, atom.text.as_bytes())?))
        };
        if let Some(found) = found.filter(|&found| found >= new_start) {
            share(&atoms[first..index], &old[old_start..start], &new[new_start..found], lengths);
            lengths.push(length);
            (first, old_start, new_start, agreed) = (index + 1, at, found + length, 0);
        }
    }
    share(&atoms[first..], &old[old_start..], &new[new_start..], lengths);
}

/// The same, by the ends that the texts have in common. The first atom that differs gets the rest.
fn share(atoms: &[Atom<'_>], old: &str, new: &str, lengths: &mut Vec<usize>) {
    let (head, tail) = common_ends(old, new);
    let (mut old_end, mut new_end, mut has_differed) = (0, 0, false);
    for atom in atoms {
        old_end += atom.text.len();
        has_differed |=
            old_end > head || (old_end == head && atom.is_flexible() && old.len() - tail == head);
        let end = if has_differed { new.len() - tail.min(old.len() - old_end) } else { old_end };
        lengths.push(end - std::mem::replace(&mut new_end, end));
    }
}

/// How many bytes of whole characters both begin with, and how many of the rest both end with.
fn common_ends(one: &str, other: &str) -> (usize, usize) {
    let length = |(c, _): (char, char)| c.len_utf8();
    let head: usize = one.chars().zip(other.chars()).take_while(|(a, b)| a == b).map(length).sum();
    let backwards = one[head..].chars().rev().zip(other[head..].chars().rev());
    (head, backwards.take_while(|(a, b)| a == b).map(length).sum())
}

fn common_start(one: &[u8], other: &[u8]) -> usize {
    one.iter().zip(other).take_while(|(a, b)| a == b).count()
}

struct AtomWriter<'w, 'a, 't, I: Iterator<Item = (usize, Step<'t>)>> {
    new: &'w str,
    may_close_section: bool,
    /// The elements to put in, each with its offset in the text.
    items: Peekable<I>,
    steps: &'w mut Steps<'a, 't>,
}

impl<'t, I: Iterator<Item = (usize, Step<'t>)>> AtomWriter<'_, '_, 't, I> {
    /// Makes `atom` spell this `range` of the new text, with the elements that fall in it.
    fn write(&mut self, atom: &Atom<'_>, range: Range<usize>) -> Result<(), Error> {
        let (text, takes_end) =
            (&self.new[range.clone()], atom.is_flexible() && !atom.is_in_dropped);
        let (ends, mut done) = (common_ends(&atom.text, text), 0);
        while let Some((offset, item)) =
            self.items.next_if(|&(at, _)| at < range.end || (at == range.end && takes_end))
        {
            if atom.is_in_dropped {
                let message = "an element has been put inside one that lenient reading dropped";
                return Err(
                    Error::usage(message).with_help("put it before or after that one's text")
                );
            }
            let until = offset - range.start;
            if done < until {
                self.write_part(atom, text, ends, done..until)?;
            }
            self.steps.push(item);
            done = until;
        }
        if done < text.len() || text.is_empty() {
            self.write_part(atom, text, ends, done..text.len())
        } else {
            Ok(())
        }
    }

    /// Writes this `part` of the atom's new `text`, which has these `ends` in common with its old.
    fn write_part(
        &mut self,
        atom: &Atom<'_>,
        text: &str,
        ends: (usize, usize),
        part: Range<usize>,
    ) -> Result<(), Error> {
        let Range { start, end } = atom.span;
        match atom.kind {
            Kind::Literal if self.may_close_section && text.contains('>') => {
                self.steps.add_text(&text[part])
            }
            Kind::Literal => {
                let [head, tail] =
                    [ends.0, text.len() - ends.1].map(|at| at.clamp(part.start, part.end));
                self.steps.keep(start + part.start..start + head);
                self.steps.add_text(&text[head..tail])?;
                if tail < part.end {
                    self.steps.keep(end - (text.len() - tail)..end - (text.len() - part.end));
                }
                Ok(())
            }
            _ if part.len() == text.len() && text == atom.text => {
                self.steps.keep(start..end);
                Ok(())
            }
            Kind::Section => self.steps.add_section(&text[part]),
            Kind::Entity if !text.is_empty() => self.steps.expand(start..end),
            _ => self.steps.add_text(&text[part]),
        }
    }
}
