//! The macro that states `Send` and `Sync` must not do so for a type that is neither.

use std::fmt::{self, Display};
use std::rc::Rc;
use std::str::FromStr;

dtd_xml::dtd!(inline = "<!ELEMENT a (#PCDATA)>");

trait Shown: Display + fmt::Debug {}

#[derive(Debug)]
struct Word;

impl Shown for Word {}

impl FromStr for Box<Word> {
    type Err = ();

    fn from_str(_: &str) -> Result<Self, ()> {
        Ok(Box::new(Word))
    }
}

impl Display for Word {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

struct Unlisted {
    shared: Rc<u8>,
}
dtd_xml::v1::element! { Unlisted = 0 in AnyElement {} }

struct Coerced {
    text: Box<dyn Shown>,
}
dtd_xml::v1::element! { Coerced = 0 in AnyElement { text: text(Box<Word>), } }

dtd_xml::__v1_auto_traits!(Unlisted);

fn main() {}
