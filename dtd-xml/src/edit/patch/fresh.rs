//! An element that has no source. What it holds may have.

use std::rc::Rc;

use super::children::Content;
use super::layout::Layout;
use super::steps::{Job, Step, Steps};
use super::{Patch, tag};
use crate::Error;
use crate::schema::Holds;

pub(super) fn element<'t>(
    patch: &Patch<'_>,
    job: &Job<'t>,
    layout: &Layout<'_>,
    steps: &mut Steps<'_, 't>,
) -> Result<(), Error> {
    let (rules, parts) = (job.element.rules(), job.element.fields());
    let mut inside = tag::fresh(patch, job, &parts.attributes, steps)?;
    if rules.holds == Holds::Nothing {
        return steps.add("/>".to_owned());
    }
    steps.add(">".to_owned())?;

    let has_lines =
        rules.holds == Holds::Children && !inside.preserves_space && !parts.content.is_empty();
    let own = job.around.indent.as_deref().filter(|_| has_lines);
    inside.indent = own.map(|own| Rc::from([own, layout.unit().unwrap_or_default()].concat()));
    let new_line =
        |indent: Option<&str>| indent.map(|indent| format!("\n{indent}")).unwrap_or_default();
    let lead = new_line(inside.indent.as_deref());

    let content = Content::of(patch, job, &parts.content, inside);
    content.check_order()?;
    let (texts, mut children) = content.into_parts();
    for text in texts {
        steps.add_text(&text)?;
        if let Some(child) = children.next() {
            steps.add(lead.clone())?;
            steps.push(Step::Element(child));
        }
    }
    steps.add(new_line(own) + rules.close.as_str())
}
