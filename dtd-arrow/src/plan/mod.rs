//! From a DTD and options to a table's columns, and to what fills each.
//!
//! ```text
//! records, paths ──> outline: which elements get columns ──> nodes: what fills them ──> layout
//! ```
//!
//! Users store these schemas, so what a DTD and options give never changes.

mod layout;
mod nodes;
mod outline;
mod path;
mod places;
mod records;
mod rules;

use std::sync::Arc;

use arrow_schema::{Schema, SchemaRef};
use dtd_core::model::Element;
use dtd_core::{Dtd, Error};
use foldhash::HashSet;

use crate::{TableOptions, ValueType};
use layout::Field;
pub use layout::{Column, Cut};
pub(crate) use layout::{ColumnId, Layout, Shape};
pub(crate) use nodes::{Body, Node, NodeMap, OtherAttributes, Style};
use nodes::{Nodes, unique};
use outline::{Outline, PartId};
use path::End;
pub(crate) use path::{Path, Progress};
use rules::Rules;

pub(crate) struct Plan {
    pub schema: SchemaRef,
    pub layout: Layout,
    /// The ids of the elements that are records.
    pub records: Vec<u32>,
    pub entity_codes: bool,
    /// For the name of a row's record.
    pub kind: Option<ColumnId>,
    pub other_attributes: Option<OtherAttributes>,
    /// Without any of the user's, there is one: the record.
    pub selections: Vec<Selection>,
}

pub(crate) struct Selection {
    pub path: Path,
    pub target: Target,
}

/// Where what a path leads to goes.
pub(crate) enum Target {
    Elements(NodeMap),
    Attribute { name: String, list: Option<ColumnId>, column: ColumnId },
}

/// The top-level fields, and what fills them.
type Filled = (Vec<Field>, Vec<Selection>, Option<OtherAttributes>);

pub(crate) fn plan(dtd: &Dtd, options: &TableOptions) -> Result<Plan, Error> {
    let records = records::named(dtd, &options.records)?;
    let selected = selected(dtd, &records, options)?;
    let rules = Rules::new(dtd, &records, &selected, options)?;
    let (outline, mut layout) = (Outline::new(dtd, &rules, options.max_columns), Layout::default());
    let (mut fields, selections, other_attributes) = match selected.is_empty() {
        true => whole_records(&records, outline, &mut layout),
        false => only(selected, &records, options.is_flat, outline, &mut layout),
    };
    rules.check_all_were_used()?;

    let kind = (records.len() > 1 || fields.is_empty()).then(|| {
        let column = layout.add_values(ValueType::String, None);
        fields.insert(0, Field { name: unique("element", &fields), column });
        column
    });
    let schema = Arc::new(Schema::new(layout.finish(fields)));
    let records = records.iter().map(|record| record.id.index() as u32).collect();
    let entity_codes = options.entity_codes;
    Ok(Plan { schema, layout, records, entity_codes, kind, other_attributes, selections })
}

/// Each selected column's name and path.
fn selected(
    dtd: &Dtd,
    records: &[&Element],
    options: &TableOptions,
) -> Result<Vec<(String, Path)>, Error> {
    let paths = options.selections.iter().map(|(_, path)| Path::new(path, dtd, records));
    let paths = paths.collect::<Result<Vec<_>, _>>()?;
    let wishes = Vec::from_iter(paths.iter().zip(&options.selections).map(|(path, (name, _))| {
        name.as_deref().unwrap_or_else(|| path.last_name(dtd)).to_owned()
    }));
    let mut taken = HashSet::default();
    let names = wishes.iter().zip(&options.selections).map(|(wish, (given, path))| {
        let is_shared = wishes.iter().filter(|other| other.eq_ignore_ascii_case(wish)).count() > 1;
        let name = if is_shared && given.is_none() { path } else { wish };
        if name.is_empty() || !taken.insert(name.to_ascii_lowercase()) {
            return Err(Error::usage(format!("the column for `{path}` has no name of its own"))
                .with_help(format!("name it, as in `--select COLUMN={path}`")));
        }
        Ok(name.clone())
    });
    names.zip(paths).map(|(name, path)| Ok((name?, path))).collect()
}

fn whole_records<'a>(
    records: &[&'a Element],
    mut outline: Outline<'a>,
    layout: &mut Layout,
) -> Filled {
    let record = outline.add_record(records);
    outline.grow();
    let mut nodes = Nodes::new(&outline, layout);
    let (mut fields, map) = nodes.of_record(record);
    let other_attributes = nodes.other_attributes(&mut fields);
    (
        fields,
        vec![Selection { path: Path::record(), target: Target::Elements(map) }],
        other_attributes,
    )
}

fn only<'a>(
    selected: Vec<(String, Path)>,
    records: &[&'a Element],
    is_flat: bool,
    mut outline: Outline<'a>,
    layout: &mut Layout,
) -> Filled {
    let parts = Vec::from_iter(selected.iter().enumerate().map(|(index, (_, path))| -> PartId {
        outline.add_selected(index, path, records, is_flat)
    }));
    outline.grow();
    let mut nodes = Nodes::new(&outline, layout);
    let each = selected.into_iter().zip(parts).map(|((name, path), part)| {
        let (column, target) = match path.end() {
            End::Attribute { name, .. } => nodes.of_selected_attribute(part, name),
            _ => {
                let (column, map) = nodes.of_part(part);
                (column, Target::Elements(map))
            }
        };
        (Field { name, column }, Selection { path, target })
    });
    let (fields, selections) = each.unzip();
    (fields, selections, None)
}
