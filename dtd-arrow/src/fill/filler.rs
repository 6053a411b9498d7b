//! Fills the columns of one element and of all that is in it.

use dtd_core::internal::wording::quoted;
use dtd_xml::Error;
use dtd_xml::internal::Current;

use super::Columns;
use super::leaf::Leaf;
use crate::ValueType;
use crate::plan::{Body, ColumnId, Node, NodeMap, OtherAttributes, Style};

/// A column, and the index of a value in it.
type Cell = (ColumnId, usize);

pub(super) struct Filler<'p> {
    /// The open structs: what their children fill, and their indexes.
    open: Vec<(&'p NodeMap, usize)>,
    /// Where the content goes that is being gathered as one text.
    cell: Option<Cell>,
    leaf: Leaf<'p>,
    other_attributes: Option<OtherAttributes>,
}

impl<'p> Filler<'p> {
    pub fn new(other_attributes: Option<OtherAttributes>) -> Self {
        Self { open: Vec::new(), cell: None, leaf: Leaf::default(), other_attributes }
    }

    /// Whether an element that it has entered is still open.
    #[inline]
    pub fn is_busy(&self) -> bool {
        self.cell.is_some() || !self.open.is_empty()
    }

    /// Takes an element that is in the struct or the row at `parent`.
    #[inline]
    pub fn enter(
        &mut self,
        node: &'p Node,
        parent: usize,
        element: &mut Current<'_, 'p>,
        columns: &mut Columns<'_>,
    ) {
        let place = columns.place_in(node.list, parent);
        if let Some(presence) = node.presence {
            columns.set_present(presence, place);
        }
        for &(index, column) in &node.attributes {
            set_attribute(index, (column, place), element, columns);
        }
        if node.is_cut {
            self.note_other_attributes(element, columns);
        }
        match node.body {
            Body::Children(ref children) => self.open.push((children, place)),
            Body::Text(column, style) => {
                if columns.value_type(column) != ValueType::String {
                    element.remember();
                }
                self.cell = Some((column, place));
                self.leaf.begin(style, element);
            }
        }
    }

    /// Takes an element that is in one that it has entered.
    #[inline]
    pub fn start(&mut self, id: u32, element: &mut Current<'_, 'p>, columns: &mut Columns<'_>) {
        match (self.cell, self.open.last()) {
            // Only valid events come here, so the child is one that the model names.
            (None, Some(&(children, place))) => self.enter(&children[&id], place, element, columns),
            _ => {
                if self.leaf.style() == Style::Words {
                    self.note_other_attributes(element, columns);
                }
                self.leaf.start(element);
            }
        }
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        if self.cell.is_some() {
            self.leaf.text(text);
        }
    }

    #[inline]
    pub fn end(&mut self, element: &mut Current<'_, 'p>, columns: &mut Columns<'_>) {
        let Some((column, place)) = self.cell else {
            self.open.pop();
            return;
        };
        let Some(text) = self.leaf.end() else { return };
        if let Err(expected) = columns.set(column, place, text) {
            element.reject_text(unfit(&format!("the text {}", quoted(text)), expected));
        }
        self.cell = None;
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.cell.map_or(0, |_| self.leaf.size())
    }

    fn note_other_attributes(&self, element: &Current<'_, 'p>, columns: &mut Columns<'_>) {
        let Some(OtherAttributes { list, item, path, value }) = self.other_attributes else {
            return;
        };
        let mut way = None;
        for (index, text) in element.given_attributes() {
            let (way, place) = (
                way.get_or_insert_with(|| element.path()),
                columns.place_in(Some(list), columns.row()),
            );
            columns.set_present(item, place);
            columns.set_text(path, place, &format!("{way}/@{}", element.attribute_name(index)));
            columns.set_text(value, place, text);
        }
    }
}

/// Fills a cell with the attribute that has this `index`, unless it is absent.
#[inline]
pub(super) fn set_attribute(
    index: usize,
    (column, place): Cell,
    element: &mut Current<'_, '_>,
    columns: &mut Columns<'_>,
) {
    if let Some(value) = element.attribute(index)
        && let Err(expected) = columns.set(column, place, value)
    {
        element.reject_attribute(unfit(
            &format!("{}={}", element.attribute_name(index), quoted(value)),
            expected,
        ));
    }
}

#[cold]
fn unfit(found: &str, expected: ValueType) -> Error {
    Error::invalid(format!("found {found}, expected {}", expected.expectation()))
}
