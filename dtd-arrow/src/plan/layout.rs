//! A table's tree of columns.

use std::fmt;
use std::sync::Arc;

use arrow_schema::{DataType, FieldRef, Fields};

use crate::ValueType;

/// What a value takes in a column even if it is null, at most.
const BYTES_A_VALUE: usize = 9;

pub(crate) type ColumnId = usize;

/// Each column comes after those inside it. The last is the struct of a whole row.
#[derive(Default)]
pub(crate) struct Layout(Vec<Laid>);

struct Laid {
    shape: Shape,
    data_type: DataType,
    /// The bytes that one more value takes, in it and in the columns that are as long as it is.
    width: usize,
}

pub(crate) enum Shape {
    Values(ValueType, Option<Cut>),
    /// Whether an element is there.
    Flag,
    Struct(Vec<Field>),
    List(ColumnId),
}

pub(crate) struct Field {
    pub name: String,
    pub column: ColumnId,
}

/// A column that holds values, at any depth of a [`Table`](crate::Table).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// The names that lead to it, joined by `.`, with `[]` after each list.
    pub name: String,
    /// The type of one value.
    pub value_type: ValueType,
    /// Why it holds inner XML that was not asked for.
    pub cut: Option<Cut>,
}

/// Why an element has no columns of its own, and is a string of inner XML.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cut {
    /// It is inside an element of its own name.
    Recursion,
    /// It is declared `ANY`.
    Any,
    /// The table has no room for so many [columns](crate::TableOptions::max_columns).
    Budget,
    /// Its children would be more than 24 elements deep.
    Depth,
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Recursion => "recursion",
            Self::Any => "ANY content",
            Self::Budget => "the budget of columns",
            Self::Depth => "its depth",
        })
    }
}

impl Layout {
    pub(super) fn add_values(&mut self, value_type: ValueType, cut: Option<Cut>) -> ColumnId {
        self.add(Shape::Values(value_type, cut))
    }

    pub(super) fn add(&mut self, shape: Shape) -> ColumnId {
        let (data_type, inner_width) = match &shape {
            Shape::Values(value_type, _) => (value_type.data_type(), 0),
            Shape::Flag => (DataType::Boolean, 0),
            Shape::Struct(fields) => (
                DataType::Struct(self.fields(fields)),
                fields.iter().map(|it| self.width(it.column)).sum(),
            ),
            // The name that Parquet gives an item.
            Shape::List(item) => (DataType::List(self.field("element", *item)), 0),
        };
        self.0.push(Laid { shape, data_type, width: BYTES_A_VALUE + inner_width });
        self.0.len() - 1
    }

    /// Adds the row.
    pub(super) fn finish(&mut self, fields: Vec<Field>) -> Fields {
        let finished = self.fields(&fields);
        self.add(Shape::Struct(fields));
        finished
    }

    fn fields(&self, fields: &[Field]) -> Fields {
        fields.iter().map(|field| self.field(&field.name, field.column)).collect()
    }

    /// All may be null, so that making something optional in a DTD changes no schema.
    fn field(&self, name: &str, column: ColumnId) -> FieldRef {
        Arc::new(arrow_schema::Field::new(name, self.data_type(column).clone(), true))
    }

    pub fn row(&self) -> ColumnId {
        self.0.len() - 1
    }

    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.0.iter().map(|laid| &laid.shape)
    }

    #[inline]
    pub fn shape(&self, column: ColumnId) -> &Shape {
        &self.0[column].shape
    }

    pub fn data_type(&self, column: ColumnId) -> &DataType {
        &self.0[column].data_type
    }

    #[inline]
    pub fn width(&self, column: ColumnId) -> usize {
        self.0[column].width
    }

    pub fn describe(&self) -> Vec<Column> {
        let (mut columns, mut pending) = (Vec::new(), vec![(String::new(), self.row())]);
        while let Some((name, column)) = pending.pop() {
            match *self.shape(column) {
                Shape::Values(value_type, cut) => columns.push(Column { name, value_type, cut }),
                Shape::Flag => {
                    columns.push(Column { name, value_type: ValueType::Bool, cut: None })
                }
                Shape::List(item) => pending.push((name + "[]", item)),
                Shape::Struct(ref fields) => {
                    let joint = if name.is_empty() { "" } else { "." };
                    pending.extend(
                        fields
                            .iter()
                            .rev()
                            .map(|it| (format!("{name}{joint}{}", it.name), it.column)),
                    );
                }
            }
        }
        columns
    }
}
