//! What to say of children that do not fit.

use dtd_core::internal::wording::{alternatives, did_you_mean, quoted};
use dtd_core::model::Content;
use syn::Error;

use super::search::Mismatch;
use super::{Part, Piece};
use crate::xml::check::{Subject, helped};
use crate::xml::syntax::Hole;

pub(super) fn error(subject: Subject<'_>, parts: &[Part<'_>], mismatch: Mismatch) -> Error {
    let parent = &subject.written.name;
    match mismatch {
        Mismatch::Unsettled { at, elements } => {
            let (could_be, part) = (listed(subject, &elements, None), &parts[at]);
            let cure = how_to_name(subject, elements[0], is_splice(part));
            part.place.error(format!(
                "in <{parent}>, this could be {could_be}; say which, as in `{cure}`"
            ))
        }
        Mismatch::Stuck { at, expected: ids, can_end } => {
            let last_splice = parts[..at].iter().rfind(|part| is_splice(part));
            if let Some(splice) = last_splice.filter(|_| ids.is_empty() && !can_end) {
                return splice.place.error(format!(
                    "whether this fits <{parent}> depends on how many values it has; \
                     write out what the DTD requires"
                ));
            }
            let expected = match subject.declared.declared().content {
                Content::Empty => format!("nothing: <{parent}> is declared EMPTY"),
                Content::Any => "text or a declared element".to_owned(),
                _ => listed(subject, &ids, can_end.then(|| format!("</{parent}>"))),
            };
            let Some(part) = parts.get(at) else {
                return subject
                    .written
                    .end
                    .error(format!("found the end of <{parent}>, expected {expected}"));
            };
            let (found, help) = found(subject, part, &ids);
            part.place
                .error(helped(format!("found {found} in <{parent}>, expected {expected}"), help))
        }
    }
}

/// As in "text, <a> or <b>".
pub(super) fn listed(subject: Subject<'_>, ids: &[usize], last: Option<String>) -> String {
    let text = subject.declared.model.mixed().map(|_| "text".to_owned());
    let tags = ids.iter().map(|&id| format!("<{}>", subject.vocabulary.name(id)));
    alternatives(text.into_iter().chain(tags).chain(last))
}

pub(super) fn how_to_name(subject: Subject<'_>, id: usize, is_splice: bool) -> String {
    format!(
        "<{} {{{}}}/>",
        subject.vocabulary.name(id),
        if is_splice { "..values" } else { "value" }
    )
}

fn is_splice(part: &Part<'_>) -> bool {
    matches!(part.piece, Piece::Hole(Hole { is_splice: true, .. }))
}

/// What `part` is, and any help beyond what was `expected`.
fn found(subject: Subject<'_>, part: &Part<'_>, expected: &[usize]) -> (String, Option<String>) {
    let vocabulary = subject.vocabulary;
    let fits_once = |name: &str| vocabulary.id(name).is_some_and(|id| expected.contains(&id));
    match (&part.piece, part.name) {
        (Piece::Text(text), _) => (format!("the text {}", quoted(text)), None),
        (_, name)
            if is_splice(part) && name.map_or(!expected.is_empty(), |it| fits_once(&it.text)) =>
        {
            let help =
                "a splice can stand only where the DTD has `?`, `*` or `+`, so leave out the `..`";
            ("a splice".to_owned(), Some(help.to_owned()))
        }
        (_, None) => (if is_splice(part) { "a splice" } else { "a hole" }.to_owned(), None),
        (_, Some(name)) if vocabulary.id(&name.text).is_some() => (format!("<{name}>"), None),
        (_, Some(name)) => {
            let near = did_you_mean(&name.text, expected.iter().map(|&id| vocabulary.name(id)));
            let near = near.or_else(|| did_you_mean(&name.text, vocabulary.names()));
            (format!("<{name}>"), Some(helped("it is not declared".to_owned(), near)))
        }
    }
}
