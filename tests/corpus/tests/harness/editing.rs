//! Real documents are saved byte for byte, and an edit changes only what it must.

use std::path::Path;
use std::process::Command;
use std::{fs, iter};

use dtd_xml::{Document, Element, ElementRef, Error, Location, Node, ReadOptions};
use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Case, corpus};

const EDITS: usize = 6;
/// Larger documents take too long in a debug build, and show nothing more.
const LARGEST_EDITED: u64 = 100_000;

fn options(path: &Path) -> ReadOptions {
    ReadOptions::new().lenient(true).keep_source(true).allow_files_in(path.parent().unwrap())
}

/// If it reads at all, it must be saved byte for byte.
pub fn comes_back<T: Element>(path: &Path) -> Result<Document<T>, Error> {
    let (file, mut saved) = (options(path).read_file::<T>(path)?, Vec::new());
    file.write_xml(&mut saved).unwrap();
    assert!(saved == fs::read(path).unwrap(), "{}", path.display());

    // Each element is where the source has its tag, or a reference.
    for element in file.root.walk() {
        let (_, there) =
            file.location_of(element).map_or_else(Default::default, |it| it.source_line());
        let has_no_size = element.attributes().count() == 0 && element.content().count() == 0;
        let written = there.trim_start_matches('<').split([' ', '/', '>']).next().unwrap();
        let local = |name: &str| name.rsplit(':').next().unwrap().to_owned();
        let is_there = (there.starts_with('<') && local(written) == local(element.name()))
            || there.starts_with('&');
        assert!(is_there || (there.is_empty() && has_no_size), "{element:?} at {there:?}");
    }
    Ok(file)
}

pub fn check<T: Element + Clone + Serialize + DeserializeOwned>(case: &Case) {
    let path = case.path();
    let file = match comes_back::<T>(&path) {
        Err(_) if !case.is_valid => return,
        read => read.unwrap(),
    };
    if !case.is_valid || path.metadata().unwrap().len() > LARGEST_EDITED {
        return;
    }
    let (json, before) = (serde_json::to_value(&file.root).unwrap(), text_of(&file));
    let (saved, was_accepted) =
        (tempfile::NamedTempFile::new().unwrap(), xmllint_accepts(case, &path));
    let rng = &mut Rng::with_seed(before.len() as u64);

    // Edits are made in the value's JSON, which needs no code for each DTD. One that its types or
    // its IDs do not allow is passed over.
    let roots = iter::repeat_with(|| {
        let mut json = json.clone();
        edit(rng, &mut json);
        serde_json::from_value::<T>(json).ok()
    });
    let mut count = 0;
    for root in roots.take(10 * EDITS).flatten() {
        let mut edited = file.clone();
        edited.root = root;
        let Ok(expected) = edited.to_xml_with(&Default::default()) else { continue };
        match edited.save(saved.path()) {
            Err(error) if error.message().contains("came from the file") => continue,
            outcome => outcome.unwrap(),
        }
        let read_back = options(&path).read_bytes::<T>(&fs::read(saved.path()).unwrap()).unwrap();
        assert!(read_back.warnings.is_empty(), "{:?}", read_back.warnings);
        assert!(read_back.to_xml_with(&Default::default()).unwrap() == expected);
        assert!(
            !was_accepted || xmllint_accepts(case, saved.path()),
            "{}",
            edited.to_xml().unwrap()
        );

        // The way back adds what was cleared or removed.
        let mut undone = read_back;
        undone.root = file.root.clone();
        let restored = options(&path).read_str::<T>(&undone.to_xml().unwrap()).unwrap();
        assert!(restored.root.to_xml_fragment().unwrap() == file.root.to_xml_fragment().unwrap());

        let [start, end] = around_the_change(&file, edited.root.as_element().unwrap());
        let (start, end) =
            (offset(&before, start).unwrap_or(0), offset(&before, end).unwrap_or(before.len()));
        // The next element may be in the entity that has been expanded.
        let reference = before[end..].split_inclusive(';').next().filter(|it| it.starts_with('&'));
        let (end, after) = (end + reference.map_or(0, str::len), text_of(&edited));
        assert!(after.starts_with(&before[..start]) && after.ends_with(&before[end..]), "{after}");
        count += 1;
        if count == EDITS {
            break;
        }
    }
    assert!(count > 0, "no edit was made");
}

/// Changes one text, attribute or list somewhere in `value`.
fn edit(rng: &mut Rng, value: &mut Value) {
    let goes_deeper = rng.usize(..5) > 0;
    match value {
        Value::String(text) => {
            *text = rng.choice(["x1", "€ <&> \"é'\n", &format!("{text}z")]).unwrap().to_owned()
        }
        Value::Array(list) if list.is_empty() => {}
        Value::Array(list) => {
            let [one, other] = [(); 2].map(|()| rng.usize(..list.len()));
            match rng.usize(..5) {
                _ if goes_deeper => edit(rng, &mut list[one]),
                0 => drop(list.remove(one)),
                1 => list.swap(one, other),
                2 => list[one.min(other)..=one.max(other)].rotate_left(1),
                3 => list.insert(one, list[other].clone()),
                _ => *list = vec![list[one].clone()],
            }
        }
        Value::Object(fields) => match rng.choice(fields.keys().cloned().collect::<Vec<_>>()) {
            Some(key) if goes_deeper || fields.len() == 1 => edit(rng, &mut fields[&key]),
            Some(key) => drop(fields.remove(&key)),
            None => {}
        },
        _ => {}
    }
}

/// Where the innermost element that holds the whole change began, and where the next one did.
fn around_the_change<T: Element>(
    file: &Document<T>,
    mut new: ElementRef<'_>,
) -> [Option<Location>; 2] {
    let (mut old, mut next) = (file.root.as_element().unwrap(), None);
    let own = |element: ElementRef<'_>| {
        format!("{:?}", (Vec::from_iter(element.attributes()), Vec::from_iter(element.content())))
    };
    while own(old) == own(new) {
        let pairs = Vec::from_iter(old.children().zip(new.children()));
        let differs = |&at: &usize| {
            pairs[at].0.to_xml_fragment().unwrap() != pairs[at].1.to_xml_fragment().unwrap()
        };
        let [only] = Vec::from_iter((0..pairs.len()).filter(differs))[..] else { break };
        (old, new) = pairs[only];
        next = pairs.get(only + 1).map(|pair| pair.0).or(next);
    }
    let own_file = file.location(&file.root).unwrap();
    [Some(old), next]
        .map(|element| file.location_of(element?).filter(|it| it.file() == own_file.file()))
}

/// In the first line, the name of the encoding may have changed.
fn offset(text: &str, location: Option<Location>) -> Option<usize> {
    let location = location.filter(|it| it.line() > 1 || !text.contains("encoding"))?;
    let start: usize = text.split_inclusive('\n').take(location.line() - 1).map(str::len).sum();
    Some(start + text[start..].char_indices().nth(location.column() - 1)?.0)
}

/// The document's entities are found from its own folder, wherever the file is.
fn xmllint_accepts(case: &Case, file: &Path) -> bool {
    let mut xmllint = Command::new("xmllint");
    xmllint.args(["--nonet", "--noout", "--dtdvalid"]).arg(corpus(&case.dtd)).arg("-");
    xmllint.current_dir(case.path().parent().unwrap()).stdin(fs::File::open(file).unwrap());
    xmllint.output().unwrap().status.success()
}

/// The document under one label, whether or not it has a character beyond ASCII.
fn text_of<T: Element>(file: &Document<T>) -> String {
    file.to_xml().unwrap().replacen("ISO-8859-1", "UTF-8", 1)
}
