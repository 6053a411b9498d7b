//! XPointer's shorthand and its `element()` scheme: which element of a file is meant.

use dtd_core::internal::text::chars::is_name;
use dtd_core::internal::wording::quoted;
use dtd_core::model::{Attribute, AttributeType};

use super::walk::{Tag, Walk};
use super::{Lexer, Result, Scopes, Written};
use crate::Error;
use crate::read::events::Context;

/// An element with an ID, or else the document, and then which child to take at each level.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Pointer {
    id: Option<String>,
    steps: Vec<usize>,
}

impl Pointer {
    /// The parts of an `xpointer`, of which the first that finds an element counts.
    pub fn parse(text: &str) -> std::result::Result<Vec<Self>, Error> {
        if is_name(text) {
            return Ok(vec![Self { id: Some(text.to_owned()), steps: Vec::new() }]);
        }
        let parts = text.split(')').filter_map(|part| part.trim_start().strip_prefix("element("));
        let parts = parts.map(Self::of_element_scheme).collect::<Option<Vec<_>>>();
        parts.filter(|parts| !parts.is_empty()).ok_or_else(|| {
            Error::syntax(format!("the pointer {} is not supported", quoted(text)))
                .with_help("write an ID, `element(ID/2)` or `element(/1/2)`")
        })
    }

    fn of_element_scheme(data: &str) -> Option<Self> {
        let mut parts = data.split('/');
        let id = parts.next().filter(|id| !id.is_empty());
        let steps = parts.map(|step| step.parse().ok().filter(|&step| step > 0));
        let steps = steps.collect::<Option<Vec<_>>>()?;
        id.map_or(!steps.is_empty(), is_name).then(|| Self { id: id.map(str::to_owned), steps })
    }

    /// Moves from the root's start tag to that of the element that is meant. False if there is none.
    pub fn seek(
        &self,
        lexer: &mut Lexer,
        context: &mut Context<'_, '_>,
        scopes: &mut Scopes,
        around: Written<'_>,
    ) -> Result<bool> {
        // The walk's depth inside the last element that matched, and its children so far.
        let mut matched = self.id.is_none().then_some((0, 0));
        let (mut walk, mut steps) = (Walk::new(around), &self.steps[..]);
        let mut next = walk.next(lexer, context, scopes)?;
        while let Some((at, tag)) = next {
            let is_match = match &mut matched {
                None => self.id.as_deref().is_some_and(|id| has_id(context, &tag, id)),
                Some((depth, _)) if walk.depth() < *depth => return Ok(false),
                Some((depth, children)) => {
                    *children += usize::from(walk.depth() == *depth);
                    steps.first() == Some(children) && steps.split_off_first().is_some()
                }
            };
            if is_match && steps.is_empty() {
                context.inputs.window_mut().pos = at;
                scopes.leave(around.depth + walk.depth() + 1);
                return Ok(true);
            }
            if is_match && tag.is_empty {
                return Ok(false);
            }
            matched = if is_match { Some((walk.depth() + 1, 0)) } else { matched };
            walk.enter(tag);
            next = walk.next_in_root(lexer, context, scopes)?;
        }
        Ok(false)
    }
}

fn has_id(context: &Context<'_, '_>, tag: &Tag, id: &str) -> bool {
    let (rules, own) =
        (context.schema.element(&tag.name), context.subset.dtd().named_element(&tag.name));
    let is_id =
        |declared: Option<&Attribute>| declared.is_some_and(|it| it.kind == AttributeType::Id);
    tag.attributes.iter().filter(|(_, value)| value.trim_matches(' ') == id).any(|(name, _)| {
        name == "xml:id"
            || is_id(rules.and_then(|rules| Some(&rules.attribute(name)?.declared)))
            || is_id(own.and_then(|own| own.attribute(name)))
    })
}
