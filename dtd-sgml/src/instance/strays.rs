//! Guesses where an element ends that the DTD does not declare.

use std::io::Read;

use crate::declaration::Naming;
use crate::text::Inputs;

/// How far its end tag is looked for.
const REACH: usize = 8 << 10;

/// Whether the next tag with this name is an end tag. A bank's `<INTU.BID>3000` has none.
pub(super) fn has_end_tag(
    name: &str,
    inputs: &mut Inputs,
    source: &mut dyn Read,
    naming: &Naming,
) -> bool {
    inputs.need(source, 2 * REACH);
    let rest = inputs.rest();
    let mut tags = memchr::memchr_iter(b'<', &rest.as_bytes()[..rest.len().min(REACH)]).map(|at| {
        let after = &rest[at + 1..];
        after.strip_prefix('/').map_or((after, false), |after| (after, true))
    });
    let has_name = |after: &str| {
        let (start, rest) = after.split_at_checked(name.len()).unwrap_or_default();
        start.eq_ignore_ascii_case(name) && naming.token(rest).is_empty()
    };
    tags.find(|(after, _)| has_name(after)).is_some_and(|(_, is_end)| is_end)
}
