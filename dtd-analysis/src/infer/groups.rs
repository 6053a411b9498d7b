//! Parameter entities for the groups that the base had, so that generated types keep their names.

use std::fmt::Write;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

/// An attribute as it is to be written.
#[derive(Clone)]
pub(super) struct Definition<'a> {
    pub name: &'a str,
    /// The entities that are to bring it, outermost first.
    pub entities: Vec<Arc<str>>,
    /// Its type and its default.
    pub kind: String,
    pub presence: String,
}

#[derive(Default)]
pub(super) struct Groups<'a> {
    /// Each entity that has been declared, with its literal.
    literals: HashMap<Arc<str>, String>,
    /// All that an entity of attributes has, as the element with most of them has it.
    attributes: HashMap<Arc<str>, Vec<Definition<'a>>>,
    /// The declarations that have not been given out.
    pending: String,
}

impl<'a> Groups<'a> {
    /// Learns from one element's attributes what their entities hold.
    pub fn survey(&mut self, definitions: &[Definition<'a>]) {
        for (entity, run) in runs(definitions) {
            let Some(entity) = entity else { continue };
            let inside = without_outermost(run);
            self.survey(&inside);
            if self.attributes.get(entity).is_none_or(|known| known.len() < inside.len()) {
                self.attributes.insert(entity.clone(), inside);
            }
        }
    }

    /// A reference to `entity` for `text`, which has no character that a literal would change. It is
    /// `text` itself if there is no entity, or if that stands for something else.
    pub fn refer(&mut self, entity: Option<&Arc<str>>, text: String) -> String {
        let Some(entity) = entity else { return text };
        let literal = self.literals.entry(entity.clone()).or_insert_with(|| {
            let _infallible = writeln!(self.pending, "<!ENTITY % {entity} '{text}'>");
            text.clone()
        });
        if *literal == text { format!("%{entity};") } else { text }
    }

    /// The lines of an attribute list, or of an entity's literal if it `is_literal`.
    pub fn list(&mut self, definitions: &[Definition<'a>], is_literal: bool) -> Vec<String> {
        self.list_after(definitions, is_literal, &mut HashSet::default())
    }

    /// The first definition of a name binds, so an entity may have more of the `earlier` ones.
    fn list_after(
        &mut self,
        definitions: &[Definition<'a>],
        is_literal: bool,
        earlier: &mut HashSet<&'a str>,
    ) -> Vec<String> {
        let mut lines = Vec::new();
        for (entity, run) in runs(definitions) {
            match entity.map(|entity| self.reference_for(entity, run, earlier)) {
                // What a reference in a literal brings is searched for references again.
                Some(Some((reference, true))) if is_literal => {
                    lines.push(reference.replace('%', "&#37;"))
                }
                Some(Some((reference, _))) => lines.push(reference),
                Some(None) => {
                    lines.extend(self.list_after(&without_outermost(run), is_literal, earlier))
                }
                None => lines.extend(run.iter().map(|it| it.line(is_literal))),
            }
            earlier.extend(run.iter().map(|it| it.name));
        }
        lines
    }

    /// If `entity` gives exactly `run`: a reference, and whether its text has what a literal escapes.
    fn reference_for(
        &mut self,
        entity: &Arc<str>,
        run: &[Definition<'a>],
        earlier: &HashSet<&str>,
    ) -> Option<(String, bool)> {
        // It is out of the table meanwhile, so that no entity comes to hold itself.
        let all = self.attributes.remove(entity)?;
        let new = all.iter().filter(|it| !earlier.contains(it.name));
        let is_same = new.map(|it| it.line(false)).eq(run.iter().map(|it| it.line(false)));
        let literal = is_same.then(|| self.list(&all, true).join("\n  "));
        self.attributes.insert(entity.clone(), all);
        let (literal, reference) = (literal?, format!("%{entity};"));
        let has_escapes = literal.contains("&#");
        (self.refer(Some(entity), literal) == reference).then_some((reference, has_escapes))
    }

    /// The declarations of the entities that have been referred to since the last call.
    pub fn take_declarations(&mut self) -> String {
        std::mem::take(&mut self.pending)
    }
}

impl Definition<'_> {
    fn line(&self, is_literal: bool) -> String {
        let escaped =
            || self.presence.replace('&', "&#38;").replace('%', "&#37;").replace('\'', "&#39;");
        format!(
            "{} {} {}",
            self.name,
            self.kind,
            if is_literal { escaped() } else { self.presence.clone() }
        )
    }
}

/// Definitions that follow each other, and have the same outermost entity or none.
fn runs<'d, 'a>(
    definitions: &'d [Definition<'a>],
) -> impl Iterator<Item = (Option<&'d Arc<str>>, &'d [Definition<'a>])> {
    definitions
        .chunk_by(|a, b| a.entities.first() == b.entities.first())
        .map(|run| (run[0].entities.first(), run))
}

fn without_outermost<'a>(run: &[Definition<'a>]) -> Vec<Definition<'a>> {
    run.iter().map(|it| Definition { entities: it.entities[1..].to_vec(), ..it.clone() }).collect()
}
