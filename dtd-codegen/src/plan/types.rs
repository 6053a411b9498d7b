//! What a plan is made of.

use std::ops::Index;
use std::sync::Arc;

use dtd_core::Dtd;
use dtd_core::model::{Attribute, Element, Occurrence, Presence};
use foldhash::HashSet;

use crate::names::Scope;
use crate::options::Resolved;

pub(crate) struct Plan<'a> {
    pub dtd: &'a Dtd,
    pub options: &'a Resolved<'a>,
    /// The elements, then `AnyElement` and `AnyContent`, then the other helper types.
    pub types: Vec<Type<'a>>,
    pub uses: Vec<Use<'a>>,
    pub element_count: usize,
}

/// For an element, this is also its number in the generated schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeId(pub usize);

pub(crate) struct Type<'a> {
    pub name: String,
    /// The parameter entity that it is named for.
    pub entity: Option<Arc<str>>,
    pub shape: Shape<'a>,
    /// Whether some value of it can be a constant in a pattern.
    pub can_be_pattern: bool,
}

pub(crate) enum Shape<'a> {
    Element(ElementStruct<'a>),
    Sequence(Sequence),
    Choice(Choice),
    /// Its variants' names and XML values.
    Enumeration(Vec<(String, &'a str)>),
    Shared(SharedStruct<'a>),
}

/// A place that uses a helper type. It has a name of its own, which is an alias if the type is
/// named for something else.
pub(crate) struct Use<'a> {
    pub target: TypeId,
    pub name: String,
    pub kind: UseKind,
    pub owner: &'a Element,
    /// How many groups are around it.
    pub depth: usize,
    pub entity: Option<Arc<str>>,
}

/// In the order in which they get their names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UseKind {
    Content,
    Attribute,
    SharedAttribute,
    Group,
    /// Has no name of its own.
    SharedStruct,
}

#[derive(Clone, Copy)]
pub(crate) struct TypeRef {
    pub id: TypeId,
    /// The index of the [`Use`], for a helper type.
    pub by: Option<usize>,
}

pub(crate) struct ElementStruct<'a> {
    pub element: &'a Element,
    /// Its attributes as the generated schema declares them.
    pub declared: Vec<Attribute>,
    pub attributes: Vec<AttributeItem<'a>>,
    /// The name of each `#FIXED` attribute's constant, with its index in `declared`.
    pub constants: Vec<(String, usize)>,
    pub text: Option<ValueType<'a>>,
    pub children: Vec<Child>,
}

pub(crate) enum AttributeItem<'a> {
    Own(AttributeField<'a>),
    Shared { name: String, first: usize, target: TypeId },
}

pub(crate) struct AttributeField<'a> {
    pub name: String,
    /// Its key for serde.
    pub key: String,
    /// Among its element's attributes, or its shared struct's.
    pub index: usize,
    pub declared: Attribute,
    pub value: ValueType<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum ValueType<'a> {
    /// One of dtd-xml's types, by name.
    Single(&'static str),
    /// A `NonEmpty` of one of them.
    List(&'static str),
    Enumeration(TypeRef),
    User(&'a str),
}

pub(crate) struct SharedStruct<'a> {
    pub fields: Vec<AttributeField<'a>>,
    /// How many attributes it covers, fixed ones included.
    pub count: usize,
    /// The trait that gives its `with_` methods to the elements.
    pub builder_trait: String,
}

pub(crate) struct Sequence {
    pub children: Vec<Child>,
    pub first: Vec<TypeId>,
    pub is_nullable: bool,
    pub model: String,
}

pub(crate) struct Choice {
    pub has_text: bool,
    pub variants: Vec<Child>,
    pub model: String,
}

/// A field or a variant that holds content.
pub(crate) struct Child {
    pub name: String,
    /// Its key for serde.
    pub key: String,
    pub target: TypeRef,
    pub occurrence: Occurrence,
    pub is_boxed: bool,
    /// Whether it can match no elements at all.
    pub is_nullable: bool,
    /// The elements that it can begin with.
    pub first: Vec<TypeId>,
    pub role: Role,
}

/// How a field's content is found among an element's children.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    InTurn,
    /// In any order with the other members of its `&` group.
    Member,
    /// Anywhere among the others.
    Included,
}

impl Child {
    /// The name of the field that keeps the order of `children`, if they are an `&` group.
    pub fn order_field(children: &[Self]) -> Option<String> {
        children.first().filter(|child| child.role == Role::Member)?;
        Some(Self::free_name(children, "order"))
    }

    /// `wish`, unless one of `children` has that name.
    pub fn free_name(children: &[Self], wish: &str) -> String {
        let mut scope = Scope::default();
        children.iter().for_each(|child| scope.reserve(&child.name));
        scope.claim(wish.to_owned())
    }
}

impl<'a> Plan<'a> {
    pub fn any_element(&self) -> TypeId {
        TypeId(self.element_count)
    }

    pub fn any_content(&self) -> TypeId {
        TypeId(self.element_count + 1)
    }

    pub fn is_element(&self, id: TypeId) -> bool {
        id.0 < self.element_count
    }

    pub fn elements(&self) -> impl Iterator<Item = &ElementStruct<'a>> {
        self.types.iter().map_while(|planned| match &planned.shape {
            Shape::Element(element) => Some(element),
            _ => None,
        })
    }

    /// Whether `id` is an item of mixed content.
    pub fn holds_text(&self, id: TypeId) -> bool {
        matches!(&self[id].shape, Shape::Choice(choice) if choice.has_text)
    }

    /// The uses that have a name of their own beside their type's, one for each such name.
    pub fn aliases(&self) -> impl Iterator<Item = &Use<'a>> {
        let mut seen = HashSet::default();
        self.uses.iter().filter(move |named| {
            named.kind != UseKind::SharedStruct
                && named.name != self[named.target].name
                && seen.insert(&named.name)
        })
    }

    pub fn has_only_ascii_names(&self) -> bool {
        self.uses.iter().all(|named| named.name.is_ascii())
            && self.types.iter().all(|planned| {
                planned.name.is_ascii() && planned.shape.names().iter().all(|name| name.is_ascii())
            })
    }

    /// The type of the one element that a sequence requires, if it requires nothing else. The
    /// sequence can begin with that element, so no other branch of its choice can.
    pub fn only_required_element(&self, sequence: TypeId) -> Option<&str> {
        let Shape::Sequence(sequence) = &self[sequence].shape else { return None };
        let mut required = sequence.children.iter().filter(|child| !child.is_nullable);
        let only = required.next().filter(|only| self.is_element(only.target.id))?;
        required.next().is_none().then(|| self.name_of(only.target))
    }

    /// The name to write for a type: its parameter entity's where this use comes from that entity,
    /// and otherwise the use's own.
    pub fn name_of(&self, target: TypeRef) -> &str {
        let planned = &self[target.id];
        let named = target.by.map(|index| &self.uses[index]);
        let own = named.filter(|named| planned.entity.is_none() || named.entity != planned.entity);
        own.map_or(&planned.name, |named| &named.name)
    }
}

impl<'a> Index<TypeId> for Plan<'a> {
    type Output = Type<'a>;

    fn index(&self, id: TypeId) -> &Type<'a> {
        &self.types[id.0]
    }
}

impl Shape<'_> {
    /// The names of its fields, variants and constants.
    fn names(&self) -> Vec<&String> {
        let others = match self {
            Self::Element(element) => {
                let attributes = element.attributes.iter().map(|item| match item {
                    AttributeItem::Own(AttributeField { name, .. })
                    | AttributeItem::Shared { name, .. } => name,
                });
                attributes.chain(element.constants.iter().map(|(name, _)| name)).collect()
            }
            Self::Shared(shared) => shared.fields.iter().map(|field| &field.name).collect(),
            Self::Enumeration(variants) => variants.iter().map(|(name, _)| name).collect(),
            Self::Sequence(_) | Self::Choice(_) => Vec::new(),
        };
        self.children().iter().map(|child| &child.name).chain(others).collect()
    }

    pub fn children(&self) -> &[Child] {
        match self {
            Self::Element(ElementStruct { children, .. })
            | Self::Sequence(Sequence { children, .. })
            | Self::Choice(Choice { variants: children, .. }) => children,
            Self::Enumeration(_) | Self::Shared(_) => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Child] {
        match self {
            Self::Element(ElementStruct { children, .. })
            | Self::Sequence(Sequence { children, .. })
            | Self::Choice(Choice { variants: children, .. }) => children,
            Self::Enumeration(_) | Self::Shared(_) => &mut [],
        }
    }
}

impl<'a> ElementStruct<'a> {
    pub(super) fn new(element: &'a Element) -> Self {
        Self {
            element,
            declared: Vec::new(),
            attributes: Vec::new(),
            constants: Vec::new(),
            text: None,
            children: Vec::new(),
        }
    }
}

impl<'a> Use<'a> {
    /// `wish` is the name that it would like.
    pub(super) fn new(
        kind: UseKind,
        wish: String,
        owner: &'a Element,
        entity: Option<Arc<str>>,
    ) -> Self {
        Self { target: TypeId(0), name: wish, kind, owner, depth: 0, entity }
    }
}

impl<'a> ValueType<'a> {
    /// Its text in the `types` option, if it is from there.
    pub fn user_type(self) -> Option<&'a str> {
        if let Self::User(text) = self { Some(text) } else { None }
    }
}

impl AttributeField<'_> {
    pub fn is_optional(&self) -> bool {
        self.declared.presence == Presence::Implied
    }
}
