//! From an outline to columns, and to what each element does to fill them.

use std::sync::Arc;

use dtd_core::Dtd;
use dtd_core::model::{Content, Element};
use foldhash::{HashMap, HashSet};

use super::layout::Field;
use super::outline::{Form, Outline, Part, PartId, holds_text};
use super::places::descendants;
use super::{ColumnId, Cut, Layout, Shape, Target};
use crate::ValueType;

/// By the element's id.
pub(crate) type NodeMap = HashMap<u32, Node>;

/// What an element at one path fills.
pub(crate) struct Node {
    /// The list that it adds an item to.
    pub list: Option<ColumnId>,
    /// The struct or the boolean that tells that it is there.
    pub presence: Option<ColumnId>,
    /// Those that have a column, by their indexes.
    pub attributes: Vec<(usize, ColumnId)>,
    /// Whether its attributes go among the [`OtherAttributes`].
    pub is_cut: bool,
    pub body: Body,
}

pub(crate) enum Body {
    /// The kinds of record share them.
    Children(Arc<NodeMap>),
    Text(ColumnId, Style),
}

/// How content becomes one text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Verbatim,
    /// As `plain_text()` gives it.
    Words,
    InnerXml,
}

/// A list for the attributes that have no column: those of inline elements and of elements that are cut.
#[derive(Clone, Copy)]
pub(crate) struct OtherAttributes {
    pub list: ColumnId,
    pub item: ColumnId,
    pub path: ColumnId,
    pub value: ColumnId,
}

pub(super) struct Nodes<'a, 'o> {
    outline: &'o Outline<'a>,
    layout: &'o mut Layout,
    cuts_off_attributes: bool,
    /// The elements whose content is given as words.
    mixed: Vec<&'a Element>,
}

impl<'a, 'o> Nodes<'a, 'o> {
    pub fn new(outline: &'o Outline<'a>, layout: &'o mut Layout) -> Self {
        Self { outline, layout, cuts_off_attributes: false, mixed: Vec::new() }
    }

    /// A record's fields are the table's own.
    pub fn of_record(&mut self, id: PartId) -> (Vec<Field>, NodeMap) {
        let part = self.outline.part(id);
        self.members(part, if let Form::Open(children) = &part.form { children } else { &[] })
    }

    /// Its outermost column too.
    pub fn of_part(&mut self, id: PartId) -> (ColumnId, NodeMap) {
        let part = self.outline.part(id);
        let (item, mut nodes) = match &part.form {
            Form::Cut(cut) => self.cut(part, *cut),
            Form::Text => self.text_alone(part),
            Form::Open(children) => self.open(part, children),
        };
        let list = part.repeats.then(|| self.layout.add(Shape::List(item)));
        nodes.values_mut().for_each(|node| node.list = list);
        (list.unwrap_or(item), nodes)
    }

    pub fn of_selected_attribute(&mut self, id: PartId, name: &str) -> (ColumnId, Target) {
        let part = self.outline.part(id);
        let column = self.attribute_column(part, name);
        let list = part.repeats.then(|| self.layout.add(Shape::List(column)));
        (list.unwrap_or(column), Target::Attribute { name: name.to_owned(), list, column })
    }

    /// Adds the list to `fields`, if the DTD has anything for it.
    pub fn other_attributes(self, fields: &mut Vec<Field>) -> Option<OtherAttributes> {
        let inline = descendants(self.outline.dtd(), &self.mixed);
        if !self.cuts_off_attributes && inline.iter().all(|element| element.attributes.is_empty()) {
            return None;
        }
        let [path, value] = [(); 2].map(|()| self.layout.add_values(ValueType::String, None));
        let members = [("path", path), ("value", value)]
            .map(|(name, column)| Field { name: name.into(), column });
        let item = self.layout.add(Shape::Struct(members.into()));
        let list = self.layout.add(Shape::List(item));
        fields.push(Field { name: unique("other_attributes", fields), column: list });
        Some(OtherAttributes { list, item, path, value })
    }

    fn cut(&mut self, part: &Part<'a>, cut: Cut) -> (ColumnId, NodeMap) {
        self.cuts_off_attributes |= !part.elements[0].attributes.is_empty();
        let column = self.layout.add_values(ValueType::String, Some(cut));
        (
            column,
            nodes_of(part, |_| Node { is_cut: true, ..plain(Body::Text(column, Style::InnerXml)) }),
        )
    }

    fn text_alone(&mut self, part: &Part<'a>) -> (ColumnId, NodeMap) {
        let column = self.text_column(part, None);
        (
            column,
            nodes_of(part, |element| {
                plain(Body::Text(column, style(self.outline.dtd(), part, element)))
            }),
        )
    }

    fn open(&mut self, part: &Part<'a>, children: &[PartId]) -> (ColumnId, NodeMap) {
        let (fields, mut nodes) = self.members(part, children);
        let is_bare_text =
            part.elements[0].attributes.is_empty() && has_text(part, part.elements[0]);
        let presence = match &fields[..] {
            [text] if is_bare_text => return (text.column, nodes),
            [] => self.layout.add(Shape::Flag),
            _ => self.layout.add(Shape::Struct(fields)),
        };
        nodes.values_mut().for_each(|node| node.presence = Some(presence));
        (presence, nodes)
    }

    /// The fields of an open part: its attributes, and then its text or its children.
    fn members(&mut self, part: &Part<'a>, children: &[PartId]) -> (Vec<Field>, NodeMap) {
        let (mut content, mut beneath) = (Vec::new(), NodeMap::default());
        for &child in children {
            let (column, nodes) = self.of_part(child);
            content.push(Field { name: self.outline.part(child).elements[0].name.clone(), column });
            beneath.extend(nodes);
        }
        let text = part.elements.iter().any(|element| has_text(part, element)).then(|| {
            let is_any = !part.is_markup
                && part.elements.iter().any(|it| matches!(it.content, Content::Any));
            let column = self.text_column(part, is_any.then_some(Cut::Any));
            content.insert(0, Field { name: unique("text", &content), column });
            column
        });
        let (mut fields, columns) = self.attribute_fields(part, &content);
        fields.append(&mut content);

        let beneath = Arc::new(beneath);
        let nodes = nodes_of(part, |element| {
            let body = match text.filter(|_| has_text(part, element)) {
                Some(column) if matches!(element.content, Content::Any) => {
                    Body::Text(column, Style::InnerXml)
                }
                Some(column) => Body::Text(column, style(self.outline.dtd(), part, element)),
                None => Body::Children(beneath.clone()),
            };
            self.mixed.extend(matches!(body, Body::Text(_, Style::Words)).then_some(element));
            let attributes = element.attributes.iter().map(|it| columns[&*it.name]).enumerate();
            Node { attributes: attributes.collect(), ..plain(body) }
        });
        (fields, nodes)
    }

    /// With their columns by the attributes' names.
    fn attribute_fields(
        &mut self,
        part: &Part<'a>,
        content: &[Field],
    ) -> (Vec<Field>, HashMap<&'a str, ColumnId>) {
        // Most readers of tables ignore case.
        let mut taken = HashSet::from_iter(content.iter().map(|field| field.name.to_lowercase()));
        taken.extend((part.elements.len() > 1).then(|| "element".to_owned()));
        let (mut fields, mut columns) = (Vec::new(), HashMap::default());
        for name in part.elements.iter().flat_map(|it| &it.attributes).map(|it| &*it.name) {
            columns.entry(name).or_insert_with(|| {
                let column = self.attribute_column(part, name);
                let mark = if taken.insert(name.to_lowercase()) { "" } else { "@" };
                fields.push(Field { name: format!("{mark}{name}"), column });
                column
            });
        }
        (fields, columns)
    }

    fn attribute_column(&mut self, part: &Part<'a>, name: &str) -> ColumnId {
        self.layout.add_values(self.outline.rules().value_type(&part.standing, Some(name)), None)
    }

    fn text_column(&mut self, part: &Part<'a>, cut: Option<Cut>) -> ColumnId {
        let value_type = match part.is_markup || cut.is_some() {
            true => ValueType::String,
            false => self.outline.rules().value_type(&part.standing, None),
        };
        self.layout.add_values(value_type, cut)
    }
}

/// One of our own names, with a `#` if one of the `fields` has it. No XML name begins so.
pub(super) fn unique(name: &str, fields: &[Field]) -> String {
    match fields.iter().any(|field| field.name.eq_ignore_ascii_case(name)) {
        true => unique(&format!("#{name}"), fields),
        false => name.to_owned(),
    }
}

fn nodes_of<'a>(part: &Part<'a>, mut node: impl FnMut(&'a Element) -> Node) -> NodeMap {
    part.elements.iter().map(|element| (element.id.index() as u32, node(element))).collect()
}

fn plain(body: Body) -> Node {
    Node { list: None, presence: None, attributes: Vec::new(), is_cut: false, body }
}

fn has_text(part: &Part<'_>, element: &Element) -> bool {
    part.is_markup || holds_text(element)
}

fn style(dtd: &Dtd, part: &Part<'_>, element: &Element) -> Style {
    let runs_on = || dtd.dialect().is_some_and(|whole| whole.omits_end_tag(&element.name));
    match element.content {
        _ if part.is_markup => Style::InnerXml,
        Content::Text if !runs_on() => Style::Verbatim,
        _ => Style::Words,
    }
}
