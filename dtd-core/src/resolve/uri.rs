//! System identifiers as local paths. Nothing here looks at the file system.

use percent_encoding::percent_decode_str;

/// No system takes a longer path, and judging one costs time for each name in it.
const LONGEST: usize = 4096;

/// The paths that `uri` could mean, the likeliest first. There are none if it is not on this machine.
///
/// People write both URIs (`a%20b.dtd`) and paths (`dtd\a b.dtd`).
pub(super) fn readings(uri: &str) -> Vec<String> {
    let Some(path) = path_of(uri).filter(|path| path.len() <= LONGEST) else { return Vec::new() };
    let decoded = percent_decode_str(path).decode_utf8().unwrap_or(path.into());
    let mut readings = vec![decoded.replace('\\', "/"), path.to_owned(), path.replace('\\', "/")];
    // Windows reaches over the network for `//host`, and into its own namespace for `//?/`, `//./`
    // and `/??/`, which hold network paths too. Every system refuses them, to give one verdict.
    if ["//", "/??/"].iter().any(|start| readings[0].starts_with(start)) {
        return Vec::new();
    }
    readings.dedup();
    readings
}

/// Whether `uri` is a URL or a URN that names no file on this machine.
pub fn is_remote(uri: &str) -> bool {
    split_scheme(uri).is_some() && path_of(uri).is_none()
}

/// Whether `uri` means the same from any base.
pub(super) fn is_absolute(uri: &str) -> bool {
    split_scheme(uri).is_some()
}

fn path_of(uri: &str) -> Option<&str> {
    let Some((scheme, rest)) = split_scheme(uri) else { return Some(uri) };
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let path = match rest.strip_prefix("//") {
        Some(rest) => {
            let (host, path) = rest.split_at(rest.find('/')?);
            (host.is_empty() || host.eq_ignore_ascii_case("localhost")).then_some(path)?
        }
        None => rest,
    };
    let has_drive = cfg!(windows) && matches!(path.as_bytes(), [b'/', _, b':', ..]);
    Some(if has_drive { &path[1..] } else { path })
}

/// A single letter is a Windows drive, not a scheme.
fn split_scheme(uri: &str) -> Option<(&str, &str)> {
    uri.split_once(':').filter(|(scheme, _)| {
        scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_spelling_of_another_machine_is_a_path() {
        for uri in [
            r"//host/share/a",
            r"\\host\share\a",
            r"/\host/share",
            r"\\?\UNC\host\share",
            r"\\.\pipe\a",
            r"\??\UNC\host\share",
            r"/??/UNC/host/share",
            r"%5C%3F%3F%5CUNC%5Chost",
            r"%2F%2Fhost/share",
            r"file://host/share",
            r"file://localhost.example/a",
            r"file:////host/share",
            r"file://localhost//host/share",
            r"file:\\host\share",
            r"file:///??/UNC/host/share",
            r"smb://host/share",
            r"urn:a",
        ] {
            assert_eq!(readings(uri), [""; 0], "{uri}");
        }
    }

    #[test]
    fn local_names_are_read_as_uris_first() {
        for (uri, first) in [
            ("a%20b.dtd", "a b.dtd"),
            ("100%.dtd", "100%.dtd"),
            ("%+1", "%+1"),
            (r"dtd\a.dtd", "dtd/a.dtd"),
            (r"C:\a.dtd", "C:/a.dtd"),
            ("file:///a", "/a"),
            ("FILE://LOCALHOST/a", "/a"),
            ("file:/a", "/a"),
        ] {
            assert_eq!(readings(uri)[0], first, "{uri}");
        }
    }
}
