//! Attributes as fields, constants, enumerations and shared structs.

use std::ops::Range;

use dtd_core::model::{Attribute, AttributeType, Element, Presence};
use foldhash::HashSet;

use super::groups::Census;
use super::{
    AttributeField, AttributeItem, Child, Planner, Shape, SharedStruct, TypeId, Use, UseKind,
    ValueType,
};
use crate::names::{Scope, camel, snake};

impl<'a> Planner<'a> {
    /// The element's content must be planned, as it has the first pick of field names.
    pub(super) fn plan_attributes(&mut self, id: TypeId, census: &Census<'_>) {
        let (element, options) = (self.element_struct(id).element, self.plan.options);
        if !element.is_declared() {
            return;
        }
        // An unset shared struct must be able to make its defaults, which a user's type may refuse.
        let stays_own = |a: &Attribute| {
            a.presence.value().is_some() && options.user_type(element.id, Some(&a.name)).is_some()
        };
        let mut items = Vec::new();
        for run in census.split(&element.attributes, stays_own) {
            let kind =
                if run.entity.is_some() { UseKind::SharedAttribute } else { UseKind::Attribute };
            let fields = self.attribute_fields(id, run.range.clone(), kind);
            items.extend(match run.entity {
                None => fields.into_iter().next().map(AttributeItem::Own),
                Some(entity) => {
                    let name = snake(&entity);
                    let named =
                        Use::new(UseKind::SharedStruct, String::new(), element, Some(entity));
                    Some(AttributeItem::Shared {
                        name,
                        first: run.range.start,
                        target: self.shared(named, run.range, fields),
                    })
                }
            });
        }

        let fixed = element
            .attributes
            .iter()
            .enumerate()
            .filter(|(_, a)| matches!(cleaned(a).presence, Presence::Fixed(_)));
        let (indexes, wishes): (Vec<_>, Vec<_>) =
            fixed.map(|(at, a)| (at, self.field_wish(element, a).to_uppercase())).unzip();
        let planned = self.element_struct(id);
        planned.constants = Scope::default().claim_all(wishes).into_iter().zip(indexes).collect();
        let order = Child::order_field(&planned.children);
        let text = planned
            .text
            .map(|_| ("text", "text"))
            .or(order.as_deref().map(|name| (name, "#order")));
        let content: Vec<_> =
            planned.children.iter().map(|child| (&*child.name, &*child.key)).chain(text).collect();
        name_items(&mut items, &content);
        planned.attributes = items;
    }

    /// The fields for some of an element's attributes, with the names that they would like.
    fn attribute_fields(
        &mut self,
        id: TypeId,
        range: Range<usize>,
        kind: UseKind,
    ) -> Vec<AttributeField<'a>> {
        let element = self.element_struct(id).element;
        let mut fields = Vec::new();
        for (index, attribute) in range.clone().zip(&element.attributes[range]) {
            let mut declared = cleaned(attribute);
            if !matches!(declared.presence, Presence::Fixed(_)) {
                let value = self.value_type(id, attribute, kind);
                // The reader numbers values by the declaration, so that takes the shared type's order.
                if let (
                    ValueType::Enumeration(target),
                    AttributeType::Enumeration(values) | AttributeType::Notation(values),
                ) = (value, &mut declared.kind)
                    && let Shape::Enumeration(variants) = &self.plan[target.id].shape
                {
                    *values = variants.iter().map(|&(_, value)| value.to_owned()).collect();
                }
                let (name, key) = (self.field_wish(element, attribute), attribute.name.clone());
                fields.push(AttributeField { name, key, index, declared: declared.clone(), value });
            }
            self.element_struct(id).declared.push(declared);
        }
        fields
    }

    fn field_wish(&self, element: &Element, attribute: &Attribute) -> String {
        snake(self.plan.options.name(element.id, Some(&attribute.name)).unwrap_or(&attribute.name))
    }

    fn value_type(&mut self, id: TypeId, attribute: &'a Attribute, kind: UseKind) -> ValueType<'a> {
        let (element, options) = (self.element_struct(id).element, self.plan.options);
        if let Some(user_type) = options.user_type(element.id, Some(&attribute.name)) {
            return ValueType::User(user_type);
        }
        let values = match &attribute.kind {
            AttributeType::Cdata => return ValueType::Single("Text"),
            AttributeType::Id => return ValueType::Single("Id"),
            AttributeType::IdRef => return ValueType::Single("IdRef"),
            AttributeType::IdRefs => return ValueType::List("IdRef"),
            AttributeType::Entity => return ValueType::Single("EntityName"),
            AttributeType::Entities => return ValueType::List("EntityName"),
            AttributeType::NmToken => return ValueType::Single("NmToken"),
            AttributeType::NmTokens => return ValueType::List("NmToken"),
            AttributeType::Notation(values) | AttributeType::Enumeration(values) => values,
        };
        let mut sorted: Vec<&str> = values.iter().map(String::as_str).collect();
        sorted.sort_unstable();
        sorted.dedup();
        let label = options.name(element.id, Some(&attribute.name)).unwrap_or(&attribute.name);
        let named = Use::new(
            kind,
            format!("{}{}", self.plan[id].name, camel(label)),
            element,
            attribute.type_entity.clone(),
        );
        ValueType::Enumeration(
            self.intern(format!("={}", sorted.join(" ")), named, |_| enumeration(values)),
        )
    }

    /// Elements share a struct only if they have the same names and types in it.
    fn shared(
        &mut self,
        named: Use<'a>,
        range: Range<usize>,
        mut fields: Vec<AttributeField<'a>>,
    ) -> TypeId {
        let mut key = format!("%{} {}", named.entity.as_deref().unwrap_or_default(), range.len());
        for field in &mut fields {
            field.index -= range.start;
            let user_type = field.value.user_type().unwrap_or_default();
            key.extend([
                " ",
                &field.index.to_string(),
                &field.key,
                "=",
                &field.name,
                ":",
                user_type,
            ]);
        }
        let make = |_: &mut Self| {
            let names = Scope::default().claim_all(fields.iter().map(|field| field.name.clone()));
            fields.iter_mut().zip(names).for_each(|(field, name)| field.name = name);
            Shape::Shared(SharedStruct { fields, count: range.len(), builder_trait: String::new() })
        };
        self.intern(key, named, make).id
    }

    /// A shared attribute's key stands beside those of each element's content, so one clash
    /// anywhere gives it an `@` everywhere.
    pub(super) fn settle_shared_keys(&mut self) {
        let mut taken = HashSet::default();
        for planned in self.plan.elements() {
            for item in &planned.attributes {
                if let AttributeItem::Shared { target, .. } = item {
                    let keys = planned
                        .children
                        .iter()
                        .map(|child| &*child.key)
                        .chain(planned.text.map(|_| "text"));
                    taken.extend(keys.map(|key| (*target, key.to_owned())));
                }
            }
        }
        for (id, planned) in self.plan.types.iter_mut().enumerate() {
            let Shape::Shared(shared) = &mut planned.shape else { continue };
            for field in shared
                .fields
                .iter_mut()
                .filter(|field| taken.contains(&(TypeId(id), field.key.clone())))
            {
                field.key.insert(0, '@');
            }
        }
    }
}

fn cleaned(attribute: &Attribute) -> Attribute {
    let mut attribute = attribute.clone();
    attribute.drop_illegal_default();
    attribute
}

fn enumeration(values: &[String]) -> Shape<'_> {
    let mut seen = HashSet::default();
    let values: Vec<&str> =
        values.iter().map(String::as_str).filter(|&value| seen.insert(value)).collect();
    let mut scope = Scope::default();
    scope.reserve("ALL");
    Shape::Enumeration(
        scope.claim_all(values.iter().map(|value| camel(value))).into_iter().zip(values).collect(),
    )
}

/// Settles the names and keys of an element's attributes, beside those of its `content`.
fn name_items(items: &mut [AttributeItem<'_>], content: &[(&str, &str)]) {
    let (mut scope, keys) =
        (Scope::default(), HashSet::from_iter(content.iter().map(|&(_, key)| key)));
    content.iter().for_each(|(name, _)| scope.reserve(name));
    let (mut own, mut shared) = (Vec::new(), Vec::new());
    for item in items {
        match item {
            AttributeItem::Shared { name, .. } => shared.push(name),
            AttributeItem::Own(field) => {
                if keys.contains(&*field.key) {
                    field.key.insert(0, '@');
                }
                if scope.is_taken(&field.name) {
                    field.name = format!("{}_attr", field.name.trim_end_matches('_'));
                }
                own.push(&mut field.name);
            }
        }
    }
    for wishes in [own, shared] {
        let names = scope.claim_all(wishes.iter().map(|wish| String::clone(wish)));
        wishes.into_iter().zip(names).for_each(|(wish, name)| *wish = name);
    }
}
