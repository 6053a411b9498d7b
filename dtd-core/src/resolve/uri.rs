//! System identifiers as local paths.

use std::path::{Path, PathBuf};

/// The file that `uri` names from `folder`, or `None` if it is not on this machine.
///
/// People write both URIs (`a%20b.dtd`) and paths (`dtd\a b.dtd`); the reading that exists wins.
pub(super) fn local_path(uri: &str, folder: &Path) -> Option<PathBuf> {
    let path = match scheme(uri) {
        None => uri,
        Some(scheme) if scheme.eq_ignore_ascii_case("file") => {
            file_url_path(&uri["file:".len()..])?
        }
        Some(_) => return None,
    };
    let readings =
        [percent_decoded(path).replace('\\', "/"), path.to_owned(), path.replace('\\', "/")];
    // Windows would reach over the network for `//host/share`.
    if readings[0].starts_with("//") {
        return None;
    }
    let [usual, others @ ..] = readings.map(|reading| folder.join(reading));
    Some(if usual.exists() {
        usual
    } else {
        others.into_iter().find(|path| path.exists()).unwrap_or(usual)
    })
}

/// A single letter is a Windows drive, not a scheme.
fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    let legal = scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    (legal && scheme.len() > 1).then_some(scheme)
}

fn file_url_path(rest: &str) -> Option<&str> {
    let path = match rest.strip_prefix("//") {
        Some(rest) => Some(rest.strip_prefix("localhost").unwrap_or(rest))
            .filter(|path| path.starts_with('/'))?,
        None => rest,
    };
    let has_drive = cfg!(windows) && path.starts_with('/') && path.as_bytes().get(2) == Some(&b':');
    Some(if has_drive { &path[1..] } else { path })
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}
