//! Comments and processing instructions, with their places among the elements.

use std::fmt;
use std::ops::Range;

use dtd_core::internal::text::Original;

use super::map::Map;
use super::matching::traced;
use super::prints::Prints;
use crate::markup::{Markup, scan};
use crate::{ElementRef, Location};

const SPACE: [char; 3] = [' ', '\t', '\n'];

/// A comment or a processing instruction of a document whose source was kept.
///
/// Its neighbours are those that it had when it was read. One that has been removed since is `None`.
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(inline = "<!ELEMENT ports (port*)> <!ELEMENT port (#PCDATA)>");
///
/// let xml = "<ports><port>22</port><!-- web --><port>80</port></ports>";
/// let file = dtd_xml::ReadOptions::new().keep_source(true).read_str::<Ports>(xml)?;
/// let comment = file.comments().next().unwrap();
/// assert_eq!(comment.text(), " web ");
/// assert_eq!(comment.next_element().unwrap().text_content(), "80");
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[derive(Clone)]
pub struct Aside<'a> {
    original: &'a Original,
    span: Range<usize>,
    parent: Option<ElementRef<'a>>,
    previous: Option<ElementRef<'a>>,
    next: Option<ElementRef<'a>>,
}

impl<'a> Aside<'a> {
    /// What a comment says, or what an instruction says after its target.
    pub fn text(&self) -> &'a str {
        let comment = || &self.markup()["<!--".len()..self.span.len() - "-->".len()];
        self.instruction().map_or_else(comment, |(_, data)| data.trim_start_matches(SPACE))
    }

    /// The name that an instruction begins with. `None` for a comment.
    pub fn target(&self) -> Option<&'a str> {
        Some(self.instruction()?.0)
    }

    /// Where it begins.
    pub fn location(&self) -> Location {
        self.original.location(self.span.start)
    }

    /// The element that it is in. `None` outside the root.
    pub fn parent(&self) -> Option<ElementRef<'a>> {
        self.parent
    }

    /// The last of its sibling elements before it.
    pub fn previous_element(&self) -> Option<ElementRef<'a>> {
        self.previous
    }

    /// The first of its sibling elements after it.
    pub fn next_element(&self) -> Option<ElementRef<'a>> {
        self.next
    }

    fn markup(&self) -> &'a str {
        &self.original.text()[self.span.clone()]
    }

    fn instruction(&self) -> Option<(&'a str, &'a str)> {
        let inside = self.markup().strip_prefix("<?")?.strip_suffix("?>")?;
        Some(inside.split_once(SPACE).unwrap_or((inside, "")))
    }
}

impl fmt::Debug for Aside<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Aside").field(&self.markup()).finish()
    }
}

pub(super) fn all<'a>(
    original: &'a Original,
    map: &Map,
    old: &Prints,
    root: ElementRef<'a>,
) -> Vec<Aside<'a>> {
    let mut today = vec![None; old.len()];
    for (element, _, origin) in traced(old, root) {
        origin.into_iter().for_each(|origin| today[origin] = Some(element));
    }
    let text = original.text();
    let found = scan(text, 0..text.len())
        .filter(|(kind, _)| matches!(kind, Markup::Comment | Markup::Instruction));
    // Lenient reading may have moved some.
    let mut written = Vec::from_iter(0..old.len());
    written.sort_by_key(|&node| map.span(node).start);
    let mut written = written.into_iter().peekable();
    let (mut open, mut previous) = (Vec::new(), None);
    let asides = found.map(|(_, span)| {
        while let Some(next) = written.next_if(|&next| map.span(next).start < span.start) {
            while open.pop_if(|&mut node| !old.subtree(node).contains(&next)).is_some() {}
            open.push(next);
            previous = None;
        }
        while let Some(closed) = open.pop_if(|&mut node| map.span(node).end <= span.start) {
            previous = Some(closed);
        }
        let parent = open.last().copied();
        let next = written
            .peek()
            .copied()
            .filter(|next| parent.is_none_or(|it| old.subtree(it).contains(next)));
        let [parent, previous, next] = [parent, previous, next].map(|node| today[node?]);
        Aside { original, span, parent, previous, next }
    });
    asides.filter(|aside| aside.target() != Some("xml")).collect()
}
