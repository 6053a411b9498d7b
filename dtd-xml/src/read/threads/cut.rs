//! Guesses where a record ends, from the bytes alone.

/// The offset after the last end tag or empty-element tag that has one of these `names`.
pub(super) fn last_record_end(bytes: &[u8], names: &[&str]) -> Option<usize> {
    let mut later = bytes.len();
    memchr::memrchr_iter(b'<', bytes).find_map(|start| {
        let tag = &bytes[start..std::mem::replace(&mut later, start)];
        length_if_last(tag, names).map(|length| start + length)
    })
}

/// The length of the tag that `bytes` begin with, if it is the last of an element with one of these `names`.
fn length_if_last(bytes: &[u8], names: &[&str]) -> Option<usize> {
    let is_end_tag = bytes.starts_with(b"</");
    let from_name = &bytes[1 + usize::from(is_end_tag)..];
    let ends_at = |at: usize| matches!(from_name.get(at), Some(..=b' ' | b'>' | b'/'));
    names.iter().find(|name| ends_at(name.len()) && from_name.starts_with(name.as_bytes()))?;
    let close = memchr::memchr(b'>', bytes)?;
    (is_end_tag || bytes[close - 1] == b'/').then_some(close + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_last_whole_record_of_either_form() {
        for (before, after) in [
            ("<a>1</a><b>2</b>", " <a>3</a"),
            ("<a>1</a\n>", "<ab></ab><ab/><a c='/'>"),
            ("<b/><a c='1' />", "text/><c/><"),
        ] {
            let bytes = [before, after].concat();
            assert_eq!(last_record_end(bytes.as_bytes(), &["a", "b"]), Some(before.len()));
        }
        assert_eq!(last_record_end(b"a/> </c></", &["a"]), None);
    }
}
