//! From a changed tree to the pieces of its document: kept ranges of the text, and new text.

mod atoms;
mod children;
mod fresh;
mod insertion;
mod layout;
mod steps;
mod tag;
mod text;

use std::rc::Rc;

use dtd_core::internal::text::chars::{leading_name, space_length};
use dtd_core::internal::text::{Codec, Splice};

use super::expansion::References;
use super::map::Map;
use super::matching::Matching;
use super::prints::Prints;
use crate::doctype::Subset;
use crate::markup::{Markup, first_in, scan, tag_name};
use crate::schema::Schema;
use crate::{ElementRef, Error};
use layout::Layout;
use steps::{Around, Job, Step, Steps};

/// What a document was and what it is to be. It does not change while the pieces are worked out.
pub(super) struct Patch<'a> {
    pub text: &'a str,
    pub map: &'a Map,
    pub old: &'a Prints,
    pub new: &'a Prints,
    pub matching: &'a Matching,
    pub subset: &'a Subset,
    pub schema: &'static Schema,
    pub codec: Codec,
    pub has_entity_codes: bool,
}

impl Patch<'_> {
    /// Gives the pieces, which are of no use unless there are no references that must be expanded
    /// first. An error comes with the element that it is in.
    pub fn run(&self, root: ElementRef<'_>) -> Result<(Vec<Splice>, References), (Error, usize)> {
        let (layout, mut steps) = (Layout::new(self), Steps::new(self));
        self.document(root, &layout, &mut steps).map_err(|error| (error, 0))?;
        // A stack, so that no tree is too deep.
        let (mut pending, mut splices) = (Vec::new(), Vec::new());
        loop {
            pending.extend(steps.take().rev());
            match (pending.pop(), splices.last_mut()) {
                (None, _) => return Ok((splices, steps.into_references())),
                (Some(Step::Element(job)), _) => {
                    self.element(&job, &layout, &mut steps).map_err(|error| (error, job.node))?;
                }
                (Some(Step::Splice(Splice::Kept(next))), Some(Splice::Kept(last)))
                    if last.end == next.start =>
                {
                    last.end = next.end;
                }
                (Some(Step::Splice(Splice::New(next))), Some(Splice::New(last))) => {
                    last.push_str(&next)
                }
                (Some(Step::Splice(splice)), _) => splices.push(splice),
            }
        }
    }

    /// The root, and all around it. A root of another name needs that name in the DOCTYPE.
    fn document<'t>(
        &self,
        root: ElementRef<'t>,
        layout: &Layout<'_>,
        steps: &mut Steps<'_, 't>,
    ) -> Result<(), Error> {
        let (span, mut copied) = (self.map.span(0), 0);
        let mut doctypes =
            scan(self.text, 0..span.start).filter(|(kind, _)| *kind == Markup::Declaration);
        if self.old.id(0) != self.new.id(0)
            && let Some((_, doctype)) = doctypes.next()
        {
            let after = doctype.start + "<!DOCTYPE".len();
            let start = after + space_length(&self.text[after..]);
            let name = leading_name(&self.text[start..]).unwrap_or_default();
            steps.keep(0..start);
            steps.add_name(root.name())?;
            copied = start + name.len();
        }
        steps.keep(copied..span.start);
        let has_lines = self.matching.origin(0).is_none() && layout.unit().is_some();
        let around = Around { indent: has_lines.then(|| Rc::from("")), ..Around::default() };
        steps.push(Step::Element(Job { element: root, node: 0, around }));
        steps.keep(span.end..self.text.len());
        Ok(())
    }

    fn element<'t>(
        &self,
        job: &Job<'t>,
        layout: &Layout<'_>,
        steps: &mut Steps<'_, 't>,
    ) -> Result<(), Error> {
        let Some(origin) = self.matching.origin(job.node) else {
            return fresh::element(self, job, layout, steps);
        };
        let span = self.map.span(origin);
        match (self.is_unchanged(job.node), self.map.entity_at(span.start)) {
            (true, None) => steps.keep(span),
            (true, Some(entity)) if entity.texts == ["", ""] && self.is_outermost(origin) => {
                steps.keep(span)
            }
            (true, Some(_)) => fresh::element(self, job, layout, steps)?,
            (false, Some(_)) => steps.expand(span)?,
            (false, None) => self.changed(job, origin, layout, steps)?,
        }
        Ok(())
    }

    fn changed<'t>(
        &self,
        job: &Job<'t>,
        origin: usize,
        layout: &Layout<'_>,
        steps: &mut Steps<'_, 't>,
    ) -> Result<(), Error> {
        let (span, parts) = (self.map.span(origin), job.element.fields());
        let (kind, length) =
            first_in(&self.text[span.clone()]).unwrap_or((Markup::EmptyTag, span.len()));
        let start_tag = span.start..span.start + length;
        let (copied, around) =
            tag::patch(self, job, origin, start_tag.clone(), &parts.attributes, steps)?;
        if self.old.content_hash(origin) == self.new.content_hash(job.node) {
            steps.keep(copied..span.end);
            return Ok(());
        }
        let mut content = children::Content::of(self, job, &parts.content, around);
        if kind == Markup::EmptyTag {
            steps.add(">".to_owned())?;
            content.patch(origin, span.end..span.end, layout, steps)?;
            return steps.add(format!("</{}>", tag_name(&self.text[start_tag])));
        }
        let end_tag = self.text[..span.end].rfind('<').unwrap_or(start_tag.end);
        steps.keep(copied..start_tag.end);
        content.patch(origin, start_tag.end..end_tag, layout, steps)?;
        steps.keep(end_tag..span.end);
        Ok(())
    }

    fn is_unchanged(&self, node: usize) -> bool {
        self.matching
            .origin(node)
            .is_some_and(|origin| self.old.hash(origin) == self.new.hash(node))
    }

    /// Whether an element is the first in its entity, and so is inside no other there.
    fn is_outermost(&self, origin: usize) -> bool {
        origin.checked_sub(1).is_none_or(|before| self.map.span(before) != self.map.span(origin))
    }
}
