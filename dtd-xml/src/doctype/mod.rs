//! What the document's own prolog adds to the schema, and the `standalone` rules.

mod unparsed;

use std::sync::Arc;

use dtd_core::Dtd;
use dtd_core::internal::files::{Files, Provenance};
use dtd_core::internal::limits::Expansion;
use dtd_core::internal::subset::{DtdParser, Prolog};
use dtd_core::internal::text::{Version, reference};
use dtd_core::model::{Attribute, Element, Entity, ExternalId};
use foldhash::HashMap;

use crate::Error;
use crate::schema::{AttributeRules, Rules, Schema};
pub use unparsed::UnparsedEntity;

#[derive(Clone, Debug, Default)]
pub(crate) struct Subset {
    prolog: Prolog,
    /// The internal subset, where a schema stands in for the external one. Otherwise empty, as
    /// the schema holds it.
    dtd: Arc<Dtd>,
    has_external_markup: bool,
    /// Whether the schema's declarations are outside the document, where they cannot say.
    schema_is_external: Option<bool>,
    /// By element, the names and values of the defaults that the schema does not have.
    defaults: HashMap<u32, Vec<(String, String)>>,
    /// An SGML document's, which then has a blank `prolog`.
    #[cfg(feature = "sgml")]
    sgml: Option<Arc<dtd_sgml::internal::Prolog>>,
}

impl Subset {
    /// For a schema that was built from this document's own DOCTYPE.
    pub fn within_schema(prolog: Prolog, has_external_markup: bool) -> Self {
        Self { prolog, has_external_markup, ..Self::default() }
    }

    /// For a schema that stands in for the external subset. `declarations` has the internal one, and
    /// gives back the file policy and the account of expansion.
    pub fn beside_schema(
        prolog: Prolog,
        declarations: DtdParser,
        schema: &Schema,
    ) -> Result<(Self, Files, Expansion), Error> {
        declarations.unclear().map_or(Ok(()), Err)?;
        let has_external_markup = declarations.has_external_markup();
        let (dtd, files, expansion) = declarations.finish();
        let mut defaults = HashMap::<_, Vec<_>>::default();
        for element in dtd.named_elements() {
            for (attribute, value) in
                element.attributes.iter().filter_map(|a| Some((a, a.presence.value()?)))
            {
                if let Some(rules) = schema.element(&element.name)
                    && attribute.kind.allows(value)
                    && rules.attribute(&attribute.name).and_then(AttributeRules::default)
                        != Some(value)
                {
                    defaults
                        .entry(rules.id)
                        .or_default()
                        .push((attribute.name.clone(), value.to_owned()));
                }
            }
        }
        let schema_is_external =
            Some(prolog.doctype.as_ref().is_some_and(|doctype| doctype.id.is_some()));
        let dtd = Arc::new(dtd);
        Ok((
            Self {
                prolog,
                dtd,
                has_external_markup,
                schema_is_external,
                defaults,
                #[cfg(feature = "sgml")]
                sgml: None,
            },
            files,
            expansion,
        ))
    }

    #[cfg(feature = "sgml")]
    pub fn of_sgml(prolog: Arc<dtd_sgml::internal::Prolog>) -> Self {
        let (dtd, schema_is_external) = (Arc::new(prolog.subset()), Some(true));
        Self { dtd, schema_is_external, sgml: Some(prolog), ..Self::default() }
    }

    #[cfg(feature = "sgml")]
    pub fn sgml(&self) -> Option<&dtd_sgml::internal::Prolog> {
        self.sgml.as_deref()
    }

    /// The identifiers in the DOCTYPE.
    pub fn id(&self) -> Option<&ExternalId> {
        #[cfg(feature = "sgml")]
        if let Some(prolog) = &self.sgml {
            return prolog.id();
        }
        self.prolog.doctype.as_ref()?.id.as_ref()
    }

    pub fn prolog(&self) -> &Prolog {
        &self.prolog
    }

    pub fn dtd(&self) -> &Dtd {
        &self.dtd
    }

    /// Whether the schema stands in for the external subset, and was not built from the DOCTYPE.
    pub fn schema_stands_in(&self) -> bool {
        self.schema_is_external.is_some()
    }

    pub fn version(&self) -> Version {
        self.prolog.version.unwrap_or_default()
    }

    pub fn has_defaults(&self) -> bool {
        !self.defaults.is_empty()
    }

    pub fn defaults(&self, element: &Rules) -> &[(String, String)] {
        self.defaults.get(&element.id).map_or(&[], Vec::as_slice)
    }

    /// The entity that a reference to `name` means. The internal subset binds first.
    pub fn entity<'a>(
        &'a self,
        name: &str,
        schema: &'a Schema,
    ) -> Result<Option<&'a Entity>, Error> {
        let own = self.dtd.entity(name);
        let Some(entity) = own.or_else(|| schema.entities().entity(name)) else { return Ok(None) };
        if self.breaks_standalone(own.map(|own| own.is_external), entity.is_external) {
            return Err(reference::not_standalone(name));
        }
        Ok(Some(entity))
    }

    /// The error for a reference to `name`, which is not declared. Its kind tells whether it is fatal.
    pub fn undeclared_entity(&self, name: &str, schema: &Schema, suggests: bool) -> Error {
        let dtds = [&*self.dtd, schema.entities()];
        let is_fatal = self.prolog.standalone || !self.has_external_markup;
        let is_parameter = dtds.iter().any(|dtd| dtd.parameter_entity(name).is_some());
        let declared = dtds.iter().flat_map(|dtd| dtd.entities()).map(|entity| &*entity.name);
        let near = declared.take_while(|_| suggests);
        reference::undeclared(name, is_fatal, is_parameter, near)
    }

    /// For an external entity whose declaration is the schema's, and does not say which file holds it.
    pub fn provenance<'a>(&'a self, name: &str, schema: &Schema) -> Option<Provenance<'a>> {
        let stands_in = self.schema_stands_in() && self.dtd.entity(name).is_none();
        Some(Provenance { doctype: self.id(), ..schema.provenance(name).filter(|_| stands_in)? })
    }

    pub fn unparsed_entity<'a>(
        &'a self,
        name: &str,
        schema: &'a Schema,
    ) -> Option<UnparsedEntity<'a>> {
        UnparsedEntity::find(name, [&self.dtd, schema.entities()])
    }

    /// Whether the document says that it is standalone, and has declarations outside it.
    pub fn may_break_standalone(&self) -> bool {
        self.prolog.standalone && self.has_external_markup
    }

    /// Whether a standalone document would break its word by relying on the element's model.
    pub fn element_breaks_standalone(&self, rules: &Rules) -> bool {
        let own = || self.dtd.element(rules.name()).map(|own| own.is_external);
        self.prolog.standalone && self.breaks_standalone(own(), rules.is_external)
    }

    /// The same, for an attribute's type or default.
    pub fn attribute_breaks_standalone(&self, rules: &Rules, attribute: &AttributeRules) -> bool {
        let own = || self.attribute(rules, attribute.name()).map(|own| own.is_external);
        self.prolog.standalone && self.breaks_standalone(own(), attribute.declared.is_external)
    }

    /// Whether the document says that it is standalone and yet depends on a declaration outside
    /// it. The arguments are the declaration's `is_external` in the subset and in the schema.
    fn breaks_standalone(&self, in_subset: Option<bool>, in_schema: bool) -> bool {
        self.prolog.standalone && in_subset.or(self.schema_is_external).unwrap_or(in_schema)
    }

    fn element(&self, rules: &Rules) -> Option<&Element> {
        self.dtd.named_element(rules.name())
    }

    fn attribute(&self, rules: &Rules, name: &str) -> Option<&Attribute> {
        self.element(rules)?.attribute(name)
    }

    pub fn only_allows_child(
        &self,
        parent: &Rules,
        name: &str,
        is_in_schema: bool,
    ) -> Option<String> {
        only_the_subset(match self.dtd.element(parent.name()) {
            Some(own) => self.differs(own, parent),
            None => self.dtd.element(name).is_some() && !is_in_schema,
        })
    }

    pub fn only_allows_end(&self, rules: &Rules) -> Option<String> {
        only_the_subset(self.differs(self.dtd.element(rules.name())?, rules))
    }

    pub fn only_allows_attribute(&self, rules: &Rules, name: &str) -> Option<String> {
        only_the_subset(self.attribute(rules, name).is_some())
    }

    pub fn only_allows_value(
        &self,
        rules: &Rules,
        attribute: &AttributeRules,
        value: &str,
    ) -> Option<String> {
        let own = self.attribute(rules, attribute.name())?;
        let differs =
            own.kind != attribute.declared.kind || own.presence != attribute.declared.presence;
        only_the_subset(differs && own.kind.allows(value))
    }

    fn differs(&self, own: &Element, rules: &Rules) -> bool {
        self.dtd.show(&own.content).to_string() != *rules.model
    }
}

fn only_the_subset(applies: bool) -> Option<String> {
    const HELP: &str = "the document's internal subset declares this differently, but content that only the \
                        internal subset allows cannot be read; generate the types from this document instead";
    applies.then(|| HELP.to_owned())
}
