//! The types that text can be parsed as.

use std::fmt;
use std::str::FromStr;

use arrow_array::types::Date32Type;
use arrow_schema::DataType;
use chrono::NaiveDate;
use dtd_core::internal::wording::{alternatives, quoted};
use dtd_xml::Error;

/// The type of a column's values. All but a string may have white space around them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueType {
    /// Text, which is the default.
    String,
    /// A whole number of 64 bits.
    Int,
    /// A finite number of 64 bits.
    Float,
    /// `true`, `yes`, `y` or `1`, and `false`, `no`, `n` or `0`, in any case.
    Bool,
    /// `2024-12-31` or `20241231`, or the day of a time as OFX writes it: `20241231120000.000[-5:EST]`.
    Date,
}

impl ValueType {
    const ALL: [Self; 5] = [Self::Int, Self::Float, Self::Bool, Self::Date, Self::String];

    pub(crate) fn data_type(self) -> DataType {
        match self {
            Self::String => DataType::Utf8,
            Self::Int => DataType::Int64,
            Self::Float => DataType::Float64,
            Self::Bool => DataType::Boolean,
            Self::Date => DataType::Date32,
        }
    }

    /// The words that follow "expected".
    pub(crate) fn expectation(self) -> &'static str {
        match self {
            Self::String => "text",
            Self::Int => "an int, such as -12",
            Self::Float => "a float, such as 1.5e3",
            Self::Bool => "a bool: true, yes, y or 1, or false, no, n or 0",
            Self::Date => "a date, such as 2024-12-31 or 20241231",
        }
    }
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::String => "string",
            Self::Int => "int",
            Self::Float => "float",
            Self::Bool => "bool",
            Self::Date => "date",
        })
    }
}

impl FromStr for ValueType {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|known| known.to_string() == name).ok_or_else(|| {
            let expected = alternatives(Self::ALL.iter().map(Self::to_string));
            Error::usage(format!("found the type {}, expected {expected}", quoted(name)))
        })
    }
}

pub(crate) fn int(text: &str) -> Option<i64> {
    text.trim_ascii().parse().ok()
}

/// JSON has no NaN or infinity, and a number that is too large would silently become one.
pub(crate) fn float(text: &str) -> Option<f64> {
    text.trim_ascii().parse().ok().filter(|number: &f64| number.is_finite())
}

pub(crate) fn bool(text: &str) -> Option<bool> {
    let is_among =
        |words: [&str; 4]| words.iter().any(|it| it.eq_ignore_ascii_case(text.trim_ascii()));
    let is_true = is_among(["true", "yes", "y", "1"]);
    (is_true || is_among(["false", "no", "n", "0"])).then_some(is_true)
}

/// Days since 1970.
pub(crate) fn date(text: &str) -> Option<i32> {
    let digits = match *text.trim_ascii().as_bytes() {
        [a, b, c, d, b'-', e, f, b'-', g, h] | [a, b, c, d, e, f, g, h] => [a, b, c, d, e, f, g, h],
        [a, b, c, d, e, f, g, h, ref time @ ..] if is_time(time) => [a, b, c, d, e, f, g, h],
        _ => return None,
    };
    let add = |number: u32, digit: u8| Some(10 * number + char::from(digit).to_digit(10)?);
    let number = digits.into_iter().try_fold(0, add)?;
    let date = NaiveDate::from_ymd_opt((number / 10_000) as i32, number / 100 % 100, number % 100)?;
    Some(Date32Type::from_naive_date(date))
}

/// Hours and minutes, and then perhaps seconds, their fraction and a zone in brackets.
fn is_time(text: &[u8]) -> bool {
    let zone = text.iter().position(|&byte| byte == b'[').filter(|_| text.ends_with(b"]"));
    let mut parts = text[..zone.unwrap_or(text.len())].splitn(2, |&byte| byte == b'.');
    let are_digits = |part: &[u8]| part.iter().all(u8::is_ascii_digit);
    parts.next().is_some_and(|it| matches!(it.len(), 4 | 6) && are_digits(it))
        && parts.all(are_digits)
}
