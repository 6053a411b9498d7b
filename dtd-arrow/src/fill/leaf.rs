//! Gathers all the content of an element as one text.

use dtd_xml::internal::{Current, InnerXml};

use crate::plan::Style;

#[derive(Default)]
pub(super) struct Leaf<'p> {
    text: String,
    /// How many elements are open inside it.
    depth: usize,
    gatherer: Gatherer<'p>,
    words: Words,
}

#[derive(Default)]
enum Gatherer<'p> {
    #[default]
    Verbatim,
    Words,
    InnerXml(Box<InnerXml<'p>>),
}

impl<'p> Leaf<'p> {
    #[inline]
    pub fn begin(&mut self, style: Style, element: &Current<'_, 'p>) {
        self.text.clear();
        self.gatherer = match style {
            Style::Verbatim => Gatherer::Verbatim,
            Style::Words => {
                self.words.begin(element.holds_only_children());
                Gatherer::Words
            }
            Style::InnerXml => Gatherer::InnerXml(Box::new(InnerXml::of(element))),
        };
    }

    pub fn style(&self) -> Style {
        match self.gatherer {
            Gatherer::Verbatim => Style::Verbatim,
            Gatherer::Words => Style::Words,
            Gatherer::InnerXml(_) => Style::InnerXml,
        }
    }

    pub fn start(&mut self, element: &Current<'_, 'p>) {
        self.depth += 1;
        match &mut self.gatherer {
            Gatherer::Verbatim => {}
            Gatherer::Words => self.words.start(element.holds_only_children()),
            Gatherer::InnerXml(xml) => xml.start(element, &mut self.text),
        }
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        match &self.gatherer {
            Gatherer::Verbatim => self.text.push_str(text),
            Gatherer::Words => self.words.text(text, &mut self.text),
            Gatherer::InnerXml(xml) => xml.text(text, &mut self.text),
        }
    }

    /// Gives the text, if the end is that of the element itself.
    #[inline]
    pub fn end(&mut self) -> Option<&str> {
        let Some(depth) = self.depth.checked_sub(1) else { return Some(&self.text) };
        self.depth = depth;
        match &mut self.gatherer {
            Gatherer::Verbatim => {}
            Gatherer::Words => self.words.end(),
            Gatherer::InnerXml(xml) => xml.end(&mut self.text),
        }
        None
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.text.len()
    }
}

/// Gives what [`plain_text`](dtd_xml::Node::plain_text) does.
#[derive(Default)]
struct Words {
    /// For each open element, whether its children are set apart.
    open: Vec<bool>,
    follows_sibling: bool,
    owes_space: bool,
}

impl Words {
    fn begin(&mut self, holds_only_children: bool) {
        self.open.clear();
        self.start(holds_only_children);
    }

    fn start(&mut self, holds_only_children: bool) {
        self.owes_space |=
            std::mem::take(&mut self.follows_sibling) && self.open.last() == Some(&true);
        self.open.push(holds_only_children);
    }

    fn end(&mut self) {
        self.open.pop();
        self.follows_sibling = true;
    }

    fn text(&mut self, text: &str, out: &mut String) {
        if is_spaced_plainly(text) {
            return self.add(text, out);
        }
        for (place, word) in text.split([' ', '\t', '\n', '\r']).enumerate() {
            self.owes_space |= place > 0;
            self.add(word, out);
        }
    }

    fn add(&mut self, words: &str, out: &mut String) {
        if !words.is_empty() {
            let needs_space = std::mem::take(&mut self.owes_space) && !out.is_empty();
            out.extend([if needs_space { " " } else { "" }, words]);
        }
    }
}

/// Whether its only white space is single spaces between words, as in most prose. It has no branch in its
/// loop, and so is compiled to vectors.
fn is_spaced_plainly(text: &str) -> bool {
    let bytes = text.as_bytes();
    let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) else { return true };
    let pairs = bytes.iter().zip(&bytes[1..]);
    let is_odd =
        pairs.fold(false, |is_odd, (&a, &b)| is_odd | (a < b' ') | (a == b' ') & (b == b' '));
    !is_odd && first > b' ' && last > b' '
}
