//! Checks attributes: that they are declared, their values, the IDs that they name, and defaults.

use dtd_core::internal::limits::Bound;
use dtd_core::internal::text::attribute_value;
use dtd_core::model::AttributeType;
use foldhash::HashSet;

use super::{Context, Elements, Fatal, Lenient, Name, Piece, Tag, cures};
use crate::read::events::tokenize::given_twice;
use crate::schema::{AttributeRules, Check, Holds, Rules};
use crate::validity::{Dangling, Ids, Steps, messages};
use crate::{Error, Location, Repair, Text};

type Place = (Location, Steps);

pub(in crate::read::events) struct Attributes {
    tag: Tag,
    /// The names in the tag that its element does not declare.
    undeclared: HashSet<Text>,
    ids: Ids<Place>,
    max_ids_size: Bound,
    dangling: Option<Dangling<Place>>,
}

impl Attributes {
    pub(super) fn new(max_ids_size: Bound) -> Self {
        let (tag, undeclared, ids) = Default::default();
        Self { tag, undeclared, ids, max_ids_size, dangling: None }
    }

    #[inline]
    pub fn tag(&self) -> &Tag {
        &self.tag
    }

    #[inline]
    pub fn tag_mut(&mut self) -> &mut Tag {
        &mut self.tag
    }

    pub(super) fn fork(&self) -> Self {
        Self::new(self.max_ids_size)
    }

    pub(super) fn can_join(&self, fork: &Self) -> bool {
        self.ids.can_absorb(&fork.ids, self.max_ids_size.value())
    }

    pub(super) fn join(&mut self, fork: Self, corrected: impl Fn(Place) -> Place) {
        self.ids.absorb(fork.ids, corrected);
    }

    /// As [`AttributeRules::accept`], if there is nothing to report and no place to remember.
    pub fn accept_plainly(&mut self, attribute: &AttributeRules, value: &str) -> Option<u32> {
        let variant = attribute.accept(value)?;
        let is_plain = match attribute.declared.kind {
            _ if attribute.check != Check::Names => true,
            AttributeType::Id => {
                self.ids.fits(value, self.max_ids_size.value()) && self.ids.define(value)
            }
            AttributeType::IdRef | AttributeType::IdRefs => {
                !value.split_ascii_whitespace().any(|id| self.ids.is_unknown(id))
            }
            _ => false,
        };
        is_plain.then_some(variant)
    }

    /// Begins the tag at `at`.
    pub(super) fn begin(&mut self, at: usize, element: &Rules) {
        self.tag.begin(at);
        self.tag.reserve(element.attributes.len());
    }

    /// Checks and keeps one attribute. Gives its rules, if it is declared.
    pub(super) fn take<'s>(
        &mut self,
        context: &mut Context<'_, 's>,
        open: &Elements<'s>,
        name: &Name<'s>,
        value: Piece,
    ) -> Result<Option<&'s AttributeRules>, Fatal> {
        let (rules, at, is_optional) = (open.top().rules, name.at(), name.needs_no_declaration);
        let name = name.text(context.inputs);
        let attribute = rules.attribute(name);
        let is_new = attribute
            .map_or_else(|| self.undeclared.insert(name.into()), |known| !self.tag.gives(known));
        if !is_new {
            return Err(Fatal::At(given_twice(name), at));
        }
        match attribute {
            Some(attribute) => self.take_value(context, open, attribute, value, at),
            None if rules.holds == Holds::Unchecked || is_optional => {}
            None => {
                let help = context.subset.only_allows_attribute(rules, name).or_else(|| {
                    context.problems.suggest(|| cures::for_undeclared(context, rules, name, value))
                });
                let error = messages::undeclared_attribute(name, rules).with_optional_help(help);
                context.report(open, error, at, Lenient::Repairs(Repair::Dropped));
            }
        }
        Ok(attribute)
    }

    /// Supplies and checks what the tag leaves out.
    pub(super) fn finish(
        &mut self,
        context: &mut Context<'_, '_>,
        open: &Elements<'_>,
    ) -> Result<(), Fatal> {
        let at = self.tag.start();
        let checked = (self.take_subset_defaults(context, open))
            .and_then(|()| self.check_absent(context, open))
            .and_then(|()| self.max_ids_size.check(self.ids.size()));
        self.forget_undeclared();
        checked.map_err(|error| Fatal::At(error, at))
    }

    pub(super) fn forget_undeclared(&mut self) {
        if !self.undeclared.is_empty() {
            self.undeclared = HashSet::default();
        }
    }

    /// At the end of the document, the next reference to an ID that never came.
    pub(super) fn next_dangling(&mut self) -> Option<(Error, Place)> {
        self.dangling.get_or_insert_with(|| self.ids.dangling()).next()
    }

    fn take_value(
        &mut self,
        context: &mut Context<'_, '_>,
        open: &Elements<'_>,
        attribute: &AttributeRules,
        mut value: Piece,
        at: usize,
    ) {
        if attribute.check != Check::Nothing
            && let Some(collapsed) = attribute_value::collapse(context.inputs.text(value))
        {
            check_standalone(context, open, attribute, "is normalised", at);
            value = context.inputs.keep(&collapsed);
        }
        let text = context.inputs.text(value);
        let mut variant = attribute.accept(text);
        if variant.is_none() {
            let help = context.subset.only_allows_value(open.top().rules, attribute, text);
            let help =
                help.or_else(|| context.problems.suggest(|| messages::near_value(attribute, text)));
            let error = messages::bad_value(attribute, text).with_optional_help(help);
            context.report(
                open,
                error,
                at,
                Lenient::for_value(attribute.default(), attribute.is_required),
            );
        } else if attribute.check == Check::Names
            && !self.check_names(context, open, attribute, value, at)
        {
            variant = None;
        }
        self.tag.set(attribute, value, variant);
    }

    /// Checks the IDs or entities that `value` names. False if the value is of no use.
    fn check_names(
        &mut self,
        context: &mut Context<'_, '_>,
        open: &Elements<'_>,
        attribute: &AttributeRules,
        value: Piece,
        at: usize,
    ) -> bool {
        let text = context.inputs.text(value);
        match attribute.declared.kind {
            AttributeType::Id if self.ids.define(text) => {}
            AttributeType::Id => context.report(
                open,
                messages::duplicate_id(text),
                at,
                Lenient::Repairs(Repair::Kept),
            ),
            AttributeType::IdRef | AttributeType::IdRefs => {
                // The end of the tag reports the limit.
                let most = self.max_ids_size.value();
                for id in text.split_ascii_whitespace() {
                    if self.ids.size() <= most && self.ids.is_unknown(id) {
                        self.ids.await_id(id, (context.inputs.location(at), open.steps()));
                    }
                }
            }
            _ => {
                let is_unknown =
                    |name: &&str| context.subset.unparsed_entity(name, context.schema).is_none();
                if let Some(name) = text.split(' ').find(is_unknown) {
                    let error = messages::not_an_unparsed_entity(attribute, name);
                    context.report(
                        open,
                        error,
                        at,
                        Lenient::for_value(attribute.default(), attribute.is_required),
                    );
                    return false;
                }
            }
        }
        true
    }

    /// Takes the internal subset's own defaults as if they were written in the tag.
    fn take_subset_defaults(
        &mut self,
        context: &mut Context<'_, '_>,
        open: &Elements<'_>,
    ) -> Result<(), Error> {
        let (rules, at, subset) = (open.top().rules, self.tag.start(), context.subset);
        for (name, value) in subset.defaults(rules) {
            context.inputs.charge(name.len() + value.len())?;
            match rules.attribute(name) {
                Some(attribute) if !self.tag.gives(attribute) => {
                    let value = context.inputs.keep(value);
                    self.take_value(context, open, attribute, value, at);
                }
                None if !self.undeclared.contains(name.as_str()) => {
                    let help = subset.only_allows_attribute(rules, name);
                    let error =
                        messages::undeclared_attribute(name, rules).with_optional_help(help);
                    context.report(open, error, at, Lenient::Repairs(Repair::Dropped));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn check_absent(
        &mut self,
        context: &mut Context<'_, '_>,
        open: &Elements<'_>,
    ) -> Result<(), Error> {
        let (rules, at) = (open.top().rules, self.tag.start());
        if self.tag.required() < rules.required_count && context.problems.wants_errors() {
            for missing in rules.attributes.iter().filter(|a| a.is_required && !self.tag.gives(a)) {
                let key = std::iter::once_with(|| format!("{}@{}", rules.name(), missing.name()));
                let help = context.offer_optional(|| messages::optional(key));
                let error = messages::missing_attribute(missing, rules).with_optional_help(help);
                context.report(open, error, at, Lenient::Fails);
            }
        }
        if !rules.has_active_defaults && !context.subset.prolog().standalone {
            return Ok(());
        }
        context.inputs.charge(rules.default_cost)?;
        for attribute in rules.defaulted.iter().map(|&index| &rules.attributes[index]) {
            if self.tag.gives(attribute) {
                continue;
            }
            check_standalone(context, open, attribute, "gets its default", at);
            if let Some(default) = attribute.default().filter(|_| attribute.check == Check::Names) {
                let value = context.inputs.keep(default);
                self.check_names(context, open, attribute, value, at);
            }
        }
        Ok(())
    }
}

fn check_standalone(
    context: &mut Context<'_, '_>,
    open: &Elements<'_>,
    attribute: &AttributeRules,
    effect: &str,
    at: usize,
) {
    if context.subset.attribute_breaks_standalone(open.top().rules, attribute) {
        context.report_standalone(
            open,
            &format!("the attribute `{}` {effect}", attribute.name()),
            at,
        );
    }
}
