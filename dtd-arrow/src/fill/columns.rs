//! The values of a batch.
//!
//! Most of a DTD is absent from a record, so a column is not touched for a null. It is filled up with
//! nulls when it next gets a value. Arrow's own builders can neither do that nor take a row back.

use std::mem::{replace, take};
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{
    ArrayRef, BooleanArray, Date32Array, Float64Array, Int64Array, ListArray, RecordBatch,
    StringArray, StructArray,
};
use arrow_buffer::{NullBuffer, OffsetBuffer};
use arrow_schema::{DataType, SchemaRef};

use crate::plan::{ColumnId, Layout, Shape};
use crate::{ValueType, value};

pub(super) struct Columns<'p> {
    layout: &'p Layout,
    all: Vec<Column>,
    rows: usize,
    /// Roughly the bytes of the rows that were kept, and of the next one.
    size: usize,
    row_size: usize,
}

struct Column {
    /// For each value so far.
    is_present: Vec<bool>,
    values: Values,
}

enum Values {
    /// It is a struct or a flag.
    None,
    /// Where each begins, and where the last ends.
    Strings(Vec<i32>, Vec<u8>),
    Lists(Vec<i32>),
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    Bools(Vec<bool>),
    Dates(Vec<i32>),
}

impl Column {
    fn new(shape: &Shape) -> Self {
        let values = match shape {
            Shape::Flag | Shape::Struct(_) => Values::None,
            Shape::List(_) => Values::Lists(vec![0]),
            Shape::Values(ValueType::String, _) => Values::Strings(vec![0], Vec::new()),
            Shape::Values(ValueType::Int, _) => Values::Ints(Vec::new()),
            Shape::Values(ValueType::Float, _) => Values::Floats(Vec::new()),
            Shape::Values(ValueType::Bool, _) => Values::Bools(Vec::new()),
            Shape::Values(ValueType::Date, _) => Values::Dates(Vec::new()),
        };
        Self { is_present: Vec::new(), values }
    }

    /// Cuts it to `length`, or fills it up with nulls and empty lists.
    #[inline]
    fn resize(&mut self, length: usize) {
        if self.is_present.len() == length {
            return;
        }
        self.is_present.resize(length, false);
        match &mut self.values {
            Values::None => {}
            Values::Strings(offsets, bytes) => {
                offsets.resize(length + 1, end_of(offsets));
                bytes.truncate(end_of(offsets) as usize);
            }
            Values::Lists(offsets) => offsets.resize(length + 1, end_of(offsets)),
            Values::Ints(values) => values.resize(length, 0),
            Values::Floats(values) => values.resize(length, 0.0),
            Values::Bools(values) => values.resize(length, false),
            Values::Dates(values) => values.resize(length, 0),
        }
    }

    /// Appends `text` as its type, if it fits.
    #[inline]
    fn push(&mut self, text: &str) -> Option<()> {
        match &mut self.values {
            Values::Strings(offsets, bytes) => {
                bytes.extend_from_slice(text.as_bytes());
                // A record that is so large is refused by its limit, and this is then taken back.
                offsets.push(i32::try_from(bytes.len()).unwrap_or(i32::MAX));
            }
            Values::Ints(values) => values.push(value::int(text)?),
            Values::Floats(values) => values.push(value::float(text)?),
            Values::Bools(values) => values.push(value::bool(text)?),
            Values::Dates(values) => values.push(value::date(text)?),
            Values::None | Values::Lists(_) => return None,
        }
        self.is_present.push(true);
        Some(())
    }

    /// How many items its lists have.
    fn items(&self) -> usize {
        if let Values::Lists(offsets) = &self.values { end_of(offsets) as usize } else { 0 }
    }
}

#[inline]
fn end_of(offsets: &[i32]) -> i32 {
    offsets.last().copied().unwrap_or(0)
}

impl<'p> Columns<'p> {
    pub fn new(layout: &'p Layout) -> Self {
        Self {
            layout,
            all: layout.shapes().map(Column::new).collect(),
            rows: 0,
            size: 0,
            row_size: 0,
        }
    }

    /// The index of the row that is being filled.
    #[inline]
    pub fn row(&self) -> usize {
        self.rows
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn row_size(&self) -> usize {
        self.row_size
    }

    #[inline]
    pub fn value_type(&self, column: ColumnId) -> ValueType {
        if let Shape::Values(value_type, _) = self.layout.shape(column) {
            *value_type
        } else {
            ValueType::Bool
        }
    }

    /// The index of a field of the struct at `parent`: that of a new item if it is a `list`, or else the same.
    #[inline]
    pub fn place_in(&mut self, list: Option<ColumnId>, parent: usize) -> usize {
        let Some((list, &Shape::List(item))) = list.map(|list| (list, self.layout.shape(list)))
        else {
            return parent;
        };
        self.row_size += self.layout.width(item);
        let column = &mut self.all[list];
        column.resize(parent + 1);
        let place = column.items();
        if let Values::Lists(offsets) = &mut column.values {
            offsets[parent + 1] += 1;
        }
        place
    }

    /// For a struct or a flag.
    #[inline]
    pub fn set_present(&mut self, column: ColumnId, place: usize) {
        self.all[column].resize(place);
        self.all[column].is_present.push(true);
    }

    /// If `text` does not fit, the value is null, and the error is the type that was expected.
    #[inline]
    pub fn set(&mut self, column: ColumnId, place: usize, text: &str) -> Result<(), ValueType> {
        self.row_size += text.len();
        self.all[column].resize(place);
        self.all[column].push(text).ok_or_else(|| self.value_type(column))
    }

    /// For a column of strings.
    pub fn set_text(&mut self, column: ColumnId, place: usize, text: &str) {
        let _infallible = self.set(column, place, text);
    }

    pub fn keep_row(&mut self) {
        self.rows += 1;
        self.size += self.layout.width(self.layout.row()) + take(&mut self.row_size);
    }

    pub fn discard_row(&mut self) {
        self.row_size = 0;
        self.resize(self.layout.row(), self.rows);
    }

    pub fn take_batch(&mut self, schema: &SchemaRef) -> Option<RecordBatch> {
        self.discard_row();
        self.size = 0;
        (take(&mut self.rows) > 0).then(|| {
            let columns = self.take_array(self.layout.row()).as_struct().columns().to_vec();
            RecordBatch::try_new(schema.clone(), columns)
                .expect("the schema is from the same layout")
        })
    }

    /// With all the columns inside it.
    fn resize(&mut self, column: ColumnId, length: usize) {
        self.all[column].resize(length);
        match self.layout.shape(column) {
            Shape::Struct(fields) => {
                fields.iter().for_each(|field| self.resize(field.column, length))
            }
            Shape::List(item) => self.resize(*item, self.all[column].items()),
            Shape::Values(..) | Shape::Flag => {}
        }
    }

    fn take_array(&mut self, column: ColumnId) -> ArrayRef {
        let (shape, data_type) = (self.layout.shape(column), self.layout.data_type(column));
        let Column { is_present, values } = replace(&mut self.all[column], Column::new(shape));
        let nulls =
            || Some(NullBuffer::from(&is_present[..])).filter(|nulls| nulls.null_count() > 0);
        match (values, shape, data_type) {
            (Values::Strings(offsets, bytes), ..) => {
                Arc::new(StringArray::new(OffsetBuffer::new(offsets.into()), bytes.into(), nulls()))
            }
            (Values::Ints(values), ..) => Arc::new(Int64Array::new(values.into(), nulls())),
            (Values::Floats(values), ..) => Arc::new(Float64Array::new(values.into(), nulls())),
            (Values::Bools(values), ..) => Arc::new(BooleanArray::new(values.into(), nulls())),
            (Values::Dates(values), ..) => Arc::new(Date32Array::new(values.into(), nulls())),
            (Values::Lists(offsets), Shape::List(item), DataType::List(field)) => {
                Arc::new(ListArray::new(
                    field.clone(),
                    OffsetBuffer::new(offsets.into()),
                    self.take_array(*item),
                    None,
                ))
            }
            (_, Shape::Struct(members), DataType::Struct(fields)) => {
                let arrays = members.iter().map(|member| self.take_array(member.column)).collect();
                Arc::new(StructArray::new(fields.clone(), arrays, nulls()))
            }
            _ => Arc::new(BooleanArray::from(is_present)),
        }
    }
}
