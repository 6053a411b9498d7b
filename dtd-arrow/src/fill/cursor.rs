//! Follows one selection's path through a record.

use dtd_core::model::ElementId;
use dtd_xml::internal::Current;

use super::Columns;
use super::filler::{Filler, set_attribute};
use crate::plan::{Plan, Progress, Selection, Target};

pub(super) struct Cursor<'p> {
    selection: &'p Selection,
    /// For each open element outside the one that is being filled in.
    open: Vec<Progress>,
    filler: Filler<'p>,
}

impl<'p> Cursor<'p> {
    pub fn all(plan: &'p Plan) -> Vec<Self> {
        let cursor = |selection| Self {
            selection,
            open: Vec::new(),
            filler: Filler::new(plan.other_attributes),
        };
        plan.selections.iter().map(cursor).collect()
    }

    #[inline]
    pub fn start(&mut self, id: u32, element: &mut Current<'_, 'p>, columns: &mut Columns<'_>) {
        if self.filler.is_busy() {
            return self.filler.start(id, element, columns);
        }
        let (Selection { path, target }, own) =
            (self.selection, ElementId::from_index(id as usize));
        let progress = match self.open.last() {
            Some(&parent) => path.at_child(parent, own),
            None => path.at_record(own),
        };
        match target {
            _ if !path.has_arrived(progress) => {}
            Target::Elements(nodes) => {
                return self.filler.enter(&nodes[&id], columns.row(), element, columns);
            }
            &Target::Attribute { ref name, list, column } => {
                if let Some(index) =
                    element.attribute_index(name).filter(|&it| element.attribute(it).is_some())
                {
                    let place = columns.place_in(list, columns.row());
                    set_attribute(index, (column, place), element, columns);
                }
            }
        }
        self.open.push(progress);
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        self.filler.text(text);
    }

    #[inline]
    pub fn end(&mut self, element: &mut Current<'_, 'p>, columns: &mut Columns<'_>) {
        if self.filler.is_busy() {
            self.filler.end(element, columns);
        } else {
            self.open.pop();
        }
    }

    /// The bytes that are not in the columns yet.
    #[inline]
    pub fn size(&self) -> usize {
        self.filler.size()
    }
}
