//! Finds where to go on after an error that cannot be mended.

use dtd_core::internal::text::Input;
use dtd_core::internal::text::chars::leading_name;

use crate::Error;
use crate::read::events::Context;
use crate::schema::local_part;

/// Longer names of prefixes are not recognised here.
const LONGEST_PREFIX: usize = 64;

/// Moves to the next record's start tag, or to the end tag of their `parent`. False if reading
/// cannot go on. If it `is_stuck`, what comes next is neither.
pub(super) fn skip_to_record(context: &mut Context<'_, '_>, parent: &str, is_stuck: bool) -> bool {
    let records = context.problems.records().iter().map(|&id| context.schema.name(id));
    let longest = records.clone().chain([parent]).map(str::len).max().unwrap_or(0);
    let (is_in_entity, window) = (context.inputs.entity_count() > 0, context.inputs.window_mut());
    let can_move = !is_stuck || !window.rest().is_empty();
    if is_stuck && window.rest().starts_with('<') {
        window.pos += "<".len();
    }
    let mut search = |window: &mut Input| {
        while window.skip_to(context.source, b'<')? {
            window.need(context.source, LONGEST_PREFIX + longest + "<![CDATA[".len());
            let markup = &window.rest()["<".len()..];
            let is_record = |name| records.clone().any(|it| local_part(it) == local_part(name));
            if leading_name(markup).is_some_and(is_record)
                || markup.strip_prefix('/').and_then(leading_name) == Some(parent)
            {
                return Ok(true);
            }
            let mut hiding = [("!--", "-->"), ("![CDATA[", "]]>")].into_iter();
            let closer = hiding.find(|(opener, _)| markup.starts_with(opener)).map(|it| it.1);
            window.pos += "<".len();
            if let Some(closer) = closer {
                window.skip_past(context.source, window.pos, closer, || Error::syntax(""))?;
            }
        }
        Ok::<_, Error>(false)
    };
    let is_found = search(window).unwrap_or_else(|_| {
        window.pos = window.end();
        false
    });
    // A read that has failed is reported by the next step.
    is_found || (is_in_entity && can_move) || window.check_end().is_err()
}
