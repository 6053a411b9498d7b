//! A DTD as tables for the reader and the writer.
//!
//! An element's tables are built when it is first met, so a small document never pays for a
//! large DTD.

mod attribute;
pub(crate) mod hints;
mod namespaces;
mod order;
mod pattern;
mod rules;
#[cfg(feature = "sgml")]
mod sgml;

use std::sync::{Arc, OnceLock};

use dtd_core::Dtd;
use dtd_core::internal::files::Provenance;
use dtd_core::internal::subset::DtdParser;
use dtd_core::model::EntityValue;
use foldhash::HashMap;

pub(crate) use attribute::{AttributeRules, Check};
use hints::Hints;
pub(crate) use namespaces::{Bindings, Namesakes, local_part, prefix_of};
pub(crate) use order::Order;
pub(crate) use pattern::Ahead;
pub(crate) use rules::{Holds, Rules, State};

/// The tables of one DTD. Elements are numbered from 0.
pub struct Schema {
    source: Source,
    names: Vec<Box<str>>,
    ids: HashMap<Box<str>, u32>,
    rules: Vec<OnceLock<Box<Rules>>>,
    /// Stands for every element that is not checked, and for the document around the root.
    unchecked: Rules,
    hints: OnceLock<Arc<Hints>>,
    bindings: OnceLock<Bindings>,
    namesakes: OnceLock<Namesakes>,
    #[cfg(feature = "sgml")]
    sgml: Option<sgml::Whole>,
}

/// Where a compiled DTD's files lay, as seen from its main file.
struct Layout {
    /// That file's name.
    file: &'static str,
    /// For each external entity, the folder of the module that declares it.
    folders: &'static [(&'static str, &'static str)],
}

enum Source {
    Compiled {
        elements: &'static [&'static str],
        entities: &'static str,
        parsed_entities: Box<OnceLock<Dtd>>,
        layout: Option<Layout>,
    },
    Loaded(Box<Dtd>),
}

impl Schema {
    /// The DTD that generated code carries: for each element, its declarations or, if it has
    /// none, its name; and the declarations of the entities and notations.
    pub fn compiled(elements: &'static [&'static str], entities: &'static str) -> Self {
        let names = elements.iter().map(|text| {
            let declared = text.strip_prefix("<!ELEMENT ").and_then(|rest| rest.split(' ').next());
            declared.unwrap_or(text).into()
        });
        Self::new(
            names.collect(),
            Source::Compiled { elements, entities, parsed_entities: Box::default(), layout: None },
        )
    }

    /// Says where the compiled DTD's files lay: the main one's name, and for each external entity
    /// the folder of its module as seen from there.
    pub fn with_layout(
        mut self,
        file: &'static str,
        folders: &'static [(&'static str, &'static str)],
    ) -> Self {
        if let Source::Compiled { layout, .. } = &mut self.source {
            *layout = Some(Layout { file, folders });
        }
        self
    }

    pub(crate) fn loaded(dtd: Dtd) -> Self {
        let names = dtd.named_elements().iter().map(|element| element.name.as_str().into());
        Self::new(names.collect(), Source::Loaded(Box::new(dtd)))
    }

    fn new(names: Vec<Box<str>>, source: Source) -> Self {
        Self {
            ids: names.iter().cloned().zip(0..).collect(),
            rules: names.iter().map(|_| OnceLock::new()).collect(),
            #[cfg(feature = "sgml")]
            sgml: sgml::Whole::of(&source),
            names,
            source,
            unchecked: Rules::unchecked(),
            hints: OnceLock::new(),
            bindings: OnceLock::new(),
            namesakes: OnceLock::new(),
        }
    }

    /// Whether its documents are SGML.
    #[inline]
    pub(crate) fn is_sgml(&self) -> bool {
        #[cfg(feature = "sgml")]
        return self.sgml.is_some();
        #[cfg(not(feature = "sgml"))]
        false
    }

    pub(crate) fn name(&self, id: u32) -> &str {
        &self.names[id as usize]
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    /// The declared element of this name.
    pub(crate) fn element(&self, name: &str) -> Option<&Rules> {
        self.ids.get(name).map(|&id| self.rules(id)).filter(|rules| rules.holds != Holds::Unchecked)
    }

    #[inline]
    pub(crate) fn rules(&self, id: u32) -> &Rules {
        self.rules[id as usize]
            .get_or_init(|| Box::new(self.build(id).unwrap_or_else(Rules::unchecked)))
    }

    /// The element with this id, if its tables have been built.
    #[inline(always)]
    fn built(&self, id: usize) -> Option<&Rules> {
        self.rules.get(id)?.get().map(|rules| &**rules)
    }

    /// The hints that documents share.
    pub(crate) fn hints(&self) -> &Arc<Hints> {
        self.hints.get_or_init(|| Arc::new(Hints::new()))
    }

    pub(crate) fn unchecked(&self) -> &Rules {
        &self.unchecked
    }

    #[cold]
    fn build(&self, id: u32) -> Option<Rules> {
        let build = |dtd: &Dtd| {
            let element = dtd.element(self.name(id))?;
            Some(Rules::new(id, dtd, element, |child| self.ids.get(&*dtd[child].name).copied()))
        };
        match &self.source {
            Source::Compiled { elements, .. } => {
                build(&DtdParser::parse_flattened(elements[id as usize]).ok()?)
            }
            Source::Loaded(dtd) => build(dtd),
        }
    }

    pub(crate) fn bindings(&self) -> &Bindings {
        self.bindings.get_or_init(|| {
            // Building every element's tables would take as long as reading a large document.
            let may_have_one = |&id: &usize| match &self.source {
                Source::Compiled { elements, .. } => elements[id].contains("xmlns"),
                Source::Loaded(_) => true,
            };
            let elements = (0..self.names.len()).filter(may_have_one);
            Bindings::of(elements.flat_map(|id| &self.rules(id as u32).attributes))
        })
    }

    pub(crate) fn namesakes(&self) -> &Namesakes {
        self.namesakes.get_or_init(|| Namesakes::of(self.names()))
    }

    /// What is known of where the external entity `name` is declared, unless its file is.
    pub(crate) fn provenance(&self, name: &str) -> Option<Provenance<'static>> {
        let (dtd_name, module_folder) = match (&self.source, &self.entities().entity(name)?.value) {
            (_, EntityValue::External(id)) if id.declared_in().is_some() => return None,
            (Source::Compiled { layout: Some(Layout { file, folders }), .. }, _) => {
                let folder = folders.iter().find(|(entity, _)| *entity == name);
                (Some(*file), folder.map(|(_, folder)| *folder))
            }
            _ => (None, Some("")),
        };
        Some(Provenance { dtd_name, module_folder, doctype: None })
    }

    /// A DTD that has this one's entities and notations.
    pub(crate) fn entities(&self) -> &Dtd {
        match &self.source {
            Source::Compiled { entities, parsed_entities, .. } => parsed_entities
                .get_or_init(|| DtdParser::parse_flattened(entities).unwrap_or_default()),
            Source::Loaded(dtd) => dtd,
        }
    }
}

/// `xmlns:p` for the name `p:a`, unless XML binds that prefix itself.
fn binding_of(name: &str) -> Option<Box<str>> {
    let (prefix, _) = name.split_once(':')?;
    (!matches!(prefix, "" | "xml" | "xmlns")).then(|| format!("xmlns:{prefix}").into())
}
