//! One value of a column, for the formats that are text. Arrow's own writers of those would have all
//! its casts compiled, and its CSV takes no lists.

use arrow_array::cast::AsArray;
use arrow_array::types::{Date32Type, Float64Type, Int64Type};
use arrow_array::{Array, StructArray};
use arrow_schema::DataType;
use chrono::NaiveDate;
use serde_core::ser::{Error, Serialize, Serializer};

pub(super) enum Cell<'a> {
    Null,
    Text(&'a str),
    Int(i64),
    Float(f64),
    Bool(bool),
    Date(NaiveDate),
    List(Items<'a>),
    Struct(&'a StructArray, usize),
    /// The batch is not from a table.
    Foreign(&'a DataType),
}

#[derive(Clone)]
pub(super) struct Items<'a>(&'a dyn Array, std::ops::Range<usize>);

impl<'a> Cell<'a> {
    pub fn new(column: &'a dyn Array, index: usize) -> Self {
        match column.data_type() {
            _ if column.is_null(index) => Self::Null,
            DataType::Utf8 => Self::Text(column.as_string::<i32>().value(index)),
            DataType::Int64 => Self::Int(column.as_primitive::<Int64Type>().value(index)),
            DataType::Float64 => Self::Float(column.as_primitive::<Float64Type>().value(index)),
            DataType::Boolean => Self::Bool(column.as_boolean().value(index)),
            DataType::Date32 => {
                let date = column.as_primitive::<Date32Type>().value_as_date(index);
                date.map_or(Self::Foreign(column.data_type()), Self::Date)
            }
            DataType::List(_) => {
                let lists = column.as_list::<i32>();
                let [start, end] = [index, index + 1].map(|at| lists.value_offsets()[at] as usize);
                Self::List(Items(lists.values().as_ref(), start..end))
            }
            DataType::Struct(_) => Self::Struct(column.as_struct(), index),
            other => Self::Foreign(other),
        }
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Cell<'a>;

    fn next(&mut self) -> Option<Cell<'a>> {
        self.1.next().map(|index| Cell::new(self.0, index))
    }
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Int(number) => serializer.serialize_i64(*number),
            Self::Float(number) => serializer.serialize_f64(*number),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Date(date) => serializer.collect_str(date),
            Self::List(items) => serializer.collect_seq(items.clone()),
            Self::Struct(structs, index) => {
                let names = structs.fields().iter().map(|field| field.name());
                serializer.collect_map(
                    names.zip(structs.columns().iter().map(|it| Cell::new(it, *index))),
                )
            }
            Self::Foreign(data_type) => {
                Err(S::Error::custom(format!("no table has the type {data_type}")))
            }
        }
    }
}
