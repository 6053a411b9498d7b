//! The start of a file: an OFX header, the SGML declaration, and the DOCTYPE with its internal subset.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use dtd_core::internal::files::{Files, Found, Named};
use dtd_core::internal::text::Origin;
use dtd_core::model::ExternalId;
use dtd_core::{Dtd, Error, Limits};

use super::subset::{Item, Subset, Until, item};
use super::{Parameters, entities};
use crate::Sgml;
use crate::declaration::{self, Declaration, Naming};
use crate::grammar::{Entities, Grammar, Scope, Value, lower, lower_entities};
use crate::instance::Parser;
use crate::text::Inputs;

/// Where a document's SGML declaration and DTD come from.
#[derive(Clone, Copy)]
pub enum Rules<'a> {
    /// This stands in for both.
    Given(&'a Grammar),
    /// They are its own, and these options say how to find them.
    Own(&'a Sgml),
}

/// What a document has before its first element.
#[derive(Debug)]
pub struct Prolog {
    pub(crate) header: Option<String>,
    pub(crate) doctype: Option<Doctype>,
    /// Those of the internal subset, unless they are part of the grammar.
    pub(crate) entities: Entities,
}

#[derive(Debug)]
pub(crate) struct Doctype {
    pub root: String,
    pub id: Option<ExternalId>,
    at: usize,
}

impl Prolog {
    /// The identifiers in its DOCTYPE.
    pub fn id(&self) -> Option<&ExternalId> {
        self.doctype.as_ref()?.id.as_ref()
    }

    /// The entities that its document can refer to.
    #[inline]
    pub(crate) fn scope<'a>(&'a self, grammar: &'a Grammar) -> Scope<'a> {
        Scope::new(&grammar.declaration, &self.entities, &grammar.entities)
    }

    /// The entities and notations of its internal subset.
    pub fn subset(&self) -> Dtd {
        lower_entities(&self.entities)
    }
}

/// All that decides what the DTD of a document with a blank internal subset is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DtdKey {
    file: PathBuf,
    declaration: String,
    /// Its modules may be read from these.
    folders: Vec<PathBuf>,
}

/// A document whose DOCTYPE has been read, and whose grammar is still to be chosen.
pub struct Opened {
    inputs: Inputs,
    header: Option<String>,
    doctype: Option<Doctype>,
    subset: Grammar,
    unused_parameters: Vec<String>,
}

impl Opened {
    /// Reads up to the end of the DOCTYPE, if there is one.
    pub fn new(
        source: &mut dyn Read,
        origin: &Origin,
        files: Files,
        limits: Limits,
        rules: Rules<'_>,
    ) -> Result<Self, Error> {
        Self::with_parameters(source, origin, files, limits, rules, &[])
    }

    pub(super) fn with_parameters(
        source: &mut dyn Read,
        origin: &Origin,
        files: Files,
        limits: Limits,
        rules: Rules<'_>,
        parameters: &[(String, String)],
    ) -> Result<Self, Error> {
        let (mut inputs, header) = Inputs::open(source, origin, files, limits)?;
        let mut start = Start::new(&mut inputs, source);
        let own = start.declaration()?;
        let (doctype, has_subset) = start.doctype()?.unzip();
        let declaration = match rules {
            Rules::Given(grammar) => grammar.declaration.clone(),
            Rules::Own(sgml) => Arc::new(chosen(sgml, own, doctype.as_ref(), &mut inputs)?),
        };
        let (mut subset, mut unused_parameters) = (Grammar::new(declaration), Vec::new());
        for (name, text) in parameters {
            let name = subset.declaration.naming.fold_entity(name).into_owned();
            let location = inputs.location(inputs.position());
            subset.entities.parameters.bind(
                name.clone(),
                Value::Text(text.as_str().into()),
                location,
            );
            unused_parameters.push(name);
        }
        if has_subset == Some(true) {
            Subset::new(&mut inputs, source, &mut subset, &mut unused_parameters)
                .read(Until::Bracket)?;
        }
        Ok(Self { inputs, header, doctype, subset, unused_parameters })
    }

    /// Whether it has a DOCTYPE.
    pub fn has_doctype(&self) -> bool {
        self.doctype.is_some()
    }

    /// What its DTD is known by, if that is the same for other documents.
    pub fn dtd_key(&mut self) -> Option<DtdKey> {
        let Doctype { root, id, .. } = self.doctype.as_ref().filter(|_| self.subset.is_blank())?;
        let mut files = self.inputs.files().clone();
        let file = files.open_named(id.as_ref()?, Named::Doctype(root)).ok()?.real;
        // The document may read what a catalog has opened for its DTD.
        files.allowed_folders().iter().for_each(|folder| self.inputs.files().allow(folder));
        let (declaration, folders) =
            (self.subset.declaration.text.clone(), files.allowed_folders().to_vec());
        Some(DtdKey { file, declaration, folders })
    }

    /// Its own DTD: the internal subset, and then the external one.
    pub fn read_dtd(&mut self) -> Result<Dtd, Error> {
        lower(self.read_grammar(&mut io::empty())?, *self.inputs.limits(), &[])
    }

    /// The same. Without a DOCTYPE, the rest of `source` is a DTD.
    pub(super) fn read_grammar(&mut self, source: &mut dyn Read) -> Result<Grammar, Error> {
        let Self { inputs, doctype, subset, unused_parameters, .. } = self;
        let mut grammar = std::mem::replace(subset, Grammar::new(subset.declaration.clone()));
        grammar.root = doctype.as_ref().map(|doctype| doctype.root.clone());
        match doctype {
            Some(Doctype { id: None, .. }) => return Ok(grammar),
            Some(Doctype { root, id: Some(id), at }) => {
                let found = inputs.find(id, Named::Doctype(root));
                let entered =
                    found.and_then(|found| inputs.enter_file("the DOCTYPE".into(), found, *at));
                entered.map_err(|error| inputs.locate(error, *at))?;
                grammar.identifier = id.to_string();
            }
            None => grammar.identifier = identifier_of_file(inputs).unwrap_or_default(),
        }
        Subset::new(inputs, source, &mut grammar, unused_parameters).read(Until::EndOfEntity)?;
        inputs.leave();
        Ok(grammar)
    }

    pub(super) fn unused_parameter(&self) -> Option<&str> {
        self.unused_parameters.first().map(String::as_str)
    }

    pub(super) fn into_files(self) -> Files {
        self.inputs.into_files()
    }

    /// Goes on under `grammar`. Without a DOCTYPE the root is `root`, or else the DTD's own, or else
    /// whichever comes first.
    pub fn into_parser(self, grammar: Arc<Grammar>, root: Option<&str>) -> Parser {
        let Self { inputs, header, doctype, subset, .. } = self;
        Parser::new(inputs, grammar, Prolog { header, doctype, entities: subset.entities }, root)
    }
}

/// By a catalog's public identifier, or else by its name.
fn identifier_of_file(inputs: &mut Inputs) -> Option<String> {
    let file = inputs.file()?;
    let public = inputs.files().public_id_of(&file);
    let system = public.is_none().then(|| file.file_name()?.to_str().map(str::to_owned)).flatten();
    Some(ExternalId::of_parts(public, system, None).to_string())
}

/// The caller's declaration, or the input's `own`, or a catalog's, or the default.
fn chosen(
    sgml: &Sgml,
    own: Option<Declaration>,
    doctype: Option<&Doctype>,
    inputs: &mut Inputs,
) -> Result<Declaration, Error> {
    let found = match (&sgml.declaration, own) {
        (Some(path), _) => Some(inputs.files().open_chosen(path)?),
        (None, Some(own)) => return Ok(own),
        (None, None) => {
            let public = match doctype {
                Some(doctype) => {
                    doctype.id.as_ref().and_then(ExternalId::public_id).map(str::to_owned)
                }
                None => inputs.file().and_then(|file| inputs.files().public_id_of(&file)),
            };
            inputs.files().open_declaration(&public.unwrap_or_default())?
        }
    };
    found.map_or(Ok(Declaration::default()), |found| declaration_in(found, inputs))
}

fn declaration_in(found: Found, inputs: &mut Inputs) -> Result<Declaration, Error> {
    inputs.enter_file("the choice of the SGML declaration".into(), found, inputs.position())?;
    let declaration = Start::new(inputs, &mut io::empty()).declaration()?.ok_or_else(|| {
        Error::syntax("expected an SGML declaration, which begins with `<!SGML`")
            .at(inputs.location(inputs.position()))
    });
    inputs.leave();
    declaration
}

/// Reads what can come before it is known what names are made of.
struct Start<'a> {
    inputs: &'a mut Inputs,
    source: &'a mut dyn Read,
    broad: Declaration,
}

impl<'a> Start<'a> {
    fn new(inputs: &'a mut Inputs, source: &'a mut dyn Read) -> Self {
        Self {
            inputs,
            source,
            broad: Declaration { naming: Naming::broad(), ..Declaration::default() },
        }
    }

    /// If a declaration with this keyword comes next: its parameters, its closer and its offset.
    fn parameters(
        &mut self,
        keyword: &str,
        closers: &[&'static str],
    ) -> Result<Option<(Parameters, &'static str, usize)>, Error> {
        let none = Entities::default();
        loop {
            self.inputs.release();
            let at = self.inputs.position();
            match self.inputs.scan(self.source, |text| item(text, &self.broad))? {
                (Item::Nothing, length) => self.inputs.advance(length),
                (Item::Declaration(found), length) if found == keyword => {
                    self.inputs.advance(length);
                    let scope = Scope::new(&self.broad, &none, &none);
                    let (parameters, closer) =
                        Parameters::read(self.inputs, self.source, scope, closers)?;
                    return Ok(Some((parameters, closer, at)));
                }
                _ => return Ok(None),
            }
        }
    }

    fn declaration(&mut self) -> Result<Option<Declaration>, Error> {
        let Some((mut parameters, ..)) = self.parameters("SGML", &[">"])? else { return Ok(None) };
        declaration::parse(&mut parameters)
            .map(Some)
            .map_err(|fault| self.inputs.locate(fault.error, fault.offset))
    }

    /// With whether an internal subset follows.
    fn doctype(&mut self) -> Result<Option<(Doctype, bool)>, Error> {
        let Some((mut parameters, closer, at)) = self.parameters("DOCTYPE", &[">", "["])? else {
            return Ok(None);
        };
        let doctype = parameters.word("the name of the root").and_then(|root| {
            let id = entities::external_id(&mut parameters, self.inputs);
            parameters.finish().map(|()| Doctype { root, id, at })
        });
        Ok(Some((
            doctype.map_err(|fault| self.inputs.locate(fault.error, fault.offset))?,
            closer == "[",
        )))
    }
}
