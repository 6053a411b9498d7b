//! One method shows a struct's fields, to whatever needs them: rustc's time goes to bodies.

use std::fmt::{self, Debug, DebugStruct, Display};
use std::str::SplitWhitespace;

use super::{AttributeValue, Item, SharedAttributes};
use crate::{Sparse, Text};

/// What a field of a user's type must be to be shown.
#[doc(hidden)]
pub trait Parsed: Display + Debug + Send + Sync {}

impl<T: Display + Debug + Send + Sync> Parsed for T {}

/// Is shown each field in turn. `index` is the attribute's among its element's.
///
/// Every method takes only what is `Send + Sync`, which `element!` relies on.
#[doc(hidden)]
pub trait FieldViewer<'a> {
    fn attribute<T: AttributeValue>(&mut self, index: usize, value: &'a T);
    fn optional_attribute<T: AttributeValue>(&mut self, index: usize, value: &'a Option<T>);
    fn parsed_attribute<T: Parsed>(&mut self, index: usize, value: &'a T);
    fn optional_parsed_attribute<T: Parsed>(&mut self, index: usize, value: &'a Option<T>);
    fn shared<T: SharedAttributes>(&mut self, index: usize, shared: &'a Sparse<T>);
    fn text(&mut self, text: &'a Text);
    fn parsed_text<T: Parsed>(&mut self, value: &'a T);
    fn content<T: Item + Debug>(&mut self, content: &'a T);

    /// The element can have inclusions, and its other children come next.
    #[cfg(feature = "sgml")]
    fn begin_host(&mut self) {}
    #[cfg(feature = "sgml")]
    fn included<T: Item + Debug>(&mut self, included: &'a crate::Included<T>);
    /// So many members of an `&` group come next.
    #[cfg(feature = "sgml")]
    fn order(&mut self, order: &'a crate::Order, count: usize);
    #[cfg(feature = "sgml")]
    fn member<T: Item + Debug>(&mut self, member: &'a T) {
        self.content(member);
    }
}

/// As `derive(Debug)` would. `names` has the element's, and then its fields'.
pub fn debug(element: &impl Item, f: &mut fmt::Formatter<'_>, names: &str) -> fmt::Result {
    let mut names = names.split_whitespace();
    let mut printer = Printer { out: f.debug_struct(next_name(&mut names)), names };
    element.fields(&mut printer);
    printer.out.finish()
}

fn next_name<'n>(names: &mut SplitWhitespace<'n>) -> &'n str {
    names.next().unwrap_or_default().trim_start_matches("r#")
}

struct Printer<'p, 'f> {
    out: DebugStruct<'p, 'f>,
    names: SplitWhitespace<'p>,
}

impl Printer<'_, '_> {
    fn print(&mut self, value: &dyn Debug) {
        self.out.field(next_name(&mut self.names), value);
    }
}

impl<'a> FieldViewer<'a> for Printer<'_, '_> {
    fn attribute<T: Debug>(&mut self, _: usize, value: &'a T) {
        self.print(value);
    }

    fn optional_attribute<T: Debug>(&mut self, _: usize, value: &'a Option<T>) {
        self.print(value);
    }

    fn parsed_attribute<T: Debug>(&mut self, _: usize, value: &'a T) {
        self.print(value);
    }

    fn optional_parsed_attribute<T: Debug>(&mut self, _: usize, value: &'a Option<T>) {
        self.print(value);
    }

    fn shared<T: SharedAttributes>(&mut self, _: usize, shared: &'a Sparse<T>) {
        self.print(shared);
    }

    fn text(&mut self, text: &'a Text) {
        self.print(text);
    }

    fn parsed_text<T: Debug>(&mut self, value: &'a T) {
        self.print(value);
    }

    fn content<T: Debug>(&mut self, content: &'a T) {
        self.print(content);
    }

    #[cfg(feature = "sgml")]
    fn included<T: Debug>(&mut self, included: &'a crate::Included<T>) {
        self.print(included);
    }

    #[cfg(feature = "sgml")]
    fn order(&mut self, order: &'a crate::Order, _: usize) {
        self.print(order);
    }
}
