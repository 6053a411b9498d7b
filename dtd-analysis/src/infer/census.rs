//! Takes the markup of documents, and keeps what it says of each element.

use dtd_core::internal::limits::{Bound, Limit};
use dtd_core::model::{self, Content, ElementId};
use dtd_xml::internal::Observer;
use dtd_xml::{Dtd, Error, ErrorKind, Limits, Text};
use foldhash::HashMap;

use super::attributes::Valued;
use super::content::Between;
use super::element::Element;
use super::links::{Key, Links};
use super::runs::{Length, Run, shorten};

pub(super) struct Census<'a> {
    base: Option<&'a Dtd>,
    /// The base's first, with their ids.
    elements: Vec<Element<'a>>,
    numbers: HashMap<Text, usize>,
    /// How many elements and attributes the base does not name.
    new_names: usize,
    /// Roughly how much memory the sequences take that no model allows yet.
    waiting: usize,
    document: Document,
    max_ids_size: Bound,
    failure: Option<Error>,
}

#[derive(Default)]
struct Document {
    /// From 1.
    number: u64,
    open: Vec<Open>,
    /// The children of the open elements so far, outermost first.
    runs: Vec<Run>,
    /// The elements that it has had.
    met: Vec<usize>,
    /// By element, the defaults of its internal subset.
    defaults: HashMap<String, Vec<(String, String)>>,
    links: Links,
}

struct Open {
    element: usize,
    first_run: usize,
    /// With more runs than this, they are shortened.
    most_runs: usize,
    /// In the base's automaton, as long as that allows the children.
    state: Option<usize>,
    between: Option<Between>,
}

impl<'a> Census<'a> {
    /// No DTD has as many. Documents that do have data in their names.
    const MOST_NEW_NAMES: usize = 100_000;
    const MOST_WAITING: usize = 32 << 20;

    pub fn new(base: Option<&'a Dtd>, limits: &Limits) -> Self {
        let named = base.iter().flat_map(|base| base.named_elements());
        let elements =
            Vec::from_iter(named.map(|element| Element::new(&element.name, Some(element))));
        Self {
            base,
            numbers: elements.iter().map(|element| Text::from(&*element.name)).zip(0..).collect(),
            elements,
            new_names: 0,
            waiting: 0,
            document: Document::default(),
            max_ids_size: Limit::IdsSize.within(limits),
            failure: None,
        }
    }

    pub fn check(&self) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// The elements, and how many documents there were.
    pub fn finish(mut self) -> (Vec<Element<'a>>, u64) {
        self.end_document();
        let attributes = self.elements.iter().flat_map(|element| &element.attributes);
        let lost_id = attributes.filter_map(Valued::lost_id).max_by_key(|it| it.documents);
        self.elements.iter_mut().for_each(|element| element.finish(lost_id));
        (self.elements, self.document.number)
    }

    fn end_document(&mut self) {
        let (number, is_whole) = (self.document.number, self.document.open.is_empty());
        for element in std::mem::take(&mut self.document.met) {
            let defaults =
                self.document.defaults.remove(&self.elements[element].name).unwrap_or_default();
            let defaults =
                HashMap::from_iter(defaults.iter().filter_map(|(name, value)| {
                    Some((self.attribute_number(element, name)?, value))
                }));
            let count = self.elements[element].take_count();
            for attribute in 0..self.elements[element].attributes.len() {
                let valued = &mut self.elements[element].attributes[attribute];
                if valued.was_left_out(count) {
                    match defaults
                        .get(&attribute)
                        .map(|it| it.as_str())
                        .or(valued.presence.value())
                        .map(Text::from)
                    {
                        Some(default) => self.note_value((element, attribute), &default),
                        None => valued.note_absent(number),
                    }
                }
            }
        }
        for (element, attribute) in self.document.links.dangling().filter(|_| is_whole) {
            self.elements[element].attributes[attribute].make_text(number);
        }
    }

    /// `None` once there are too many.
    #[cold]
    fn count_new_name(&mut self) -> Option<()> {
        self.new_names += 1;
        if self.new_names > Self::MOST_NEW_NAMES {
            let message =
                format!("the documents have more than {} different names", Self::MOST_NEW_NAMES);
            let error = Error::new(ErrorKind::Limit, message);
            self.failure = Some(error.with_help("no DTD can describe names that are data"));
        }
        self.failure.is_none().then_some(())
    }

    #[inline]
    fn element_number(&mut self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied().or_else(|| {
            self.count_new_name()?;
            self.numbers.insert(name.into(), self.elements.len());
            self.elements.push(Element::new(name, None));
            Some(self.elements.len() - 1)
        })
    }

    #[inline]
    fn attribute_number(&mut self, element: usize, name: &str) -> Option<usize> {
        let known = self.elements[element].attribute_number(name);
        known.or_else(|| self.count_new_name().map(|()| self.elements[element].add_attribute(name)))
    }

    #[inline]
    fn note_value(&mut self, key @ (element, attribute): Key, value: &str) {
        let (valued, Document { number, links, .. }) =
            (&mut self.elements[element].attributes[attribute], &mut self.document);
        valued.note_value(value, *number);
        if !links.note(key, valued.first_kind(), value, self.base) {
            valued.make_text(*number);
        }
        if let Err(error) = self.max_ids_size.check(links.size) {
            self.failure = Some(error);
        }
    }
}

impl Document {
    /// Notes one more `child` of the innermost element.
    #[inline]
    fn add_child(&mut self, child: usize, elements: &[Element<'_>]) {
        let Some(parent) = self.open.last_mut() else { return };
        let id = ElementId::from_index(child);
        if let Some((base, state)) = elements[parent.element].base.zip(parent.state)
            && !matches!(base.content, Content::Any)
        {
            parent.state = base.automaton().states()[state].target(id);
        }
        match self.runs[parent.first_run..].last_mut() {
            Some(last) if last.child() != id => self.runs.push(Run::new(child, Length::One)),
            Some(last) if last.length() == Length::One => *last = Run::new(child, Length::Many),
            Some(_) => {}
            None => self.runs.push(Run::new(child, Length::One)),
        }
        if self.runs.len() - parent.first_run > parent.most_runs {
            let short = shorten(&self.runs.split_off(parent.first_run));
            parent.most_runs = Run::MOST.max(2 * short.len());
            self.runs.extend(short);
        }
    }
}

impl Observer for Census<'_> {
    fn begin(&mut self, subset: &Dtd) {
        self.end_document();
        let defaults = subset.named_elements().iter().map(|element| {
            let usable = |it: &model::Attribute| {
                it.presence.value().filter(|value| it.kind.allows(value)).map(str::to_owned)
            };
            let values =
                element.attributes.iter().filter_map(|it| Some((it.name.clone(), usable(it)?)));
            (element.name.clone(), values.collect())
        });
        let (number, defaults, links) =
            (self.document.number + 1, defaults.collect(), Links::new(subset));
        self.document = Document { number, defaults, links, ..Document::default() };
    }

    #[inline]
    fn start(&mut self, name: &str) {
        let Some(number) = self.element_number(name).filter(|_| self.failure.is_none()) else {
            return;
        };
        let document = &mut self.document;
        document.add_child(number, &self.elements);
        if self.elements[number].note_met(document.number) {
            document.met.push(number);
        }
        let first_run = document.runs.len();
        document.open.push(Open {
            element: number,
            first_run,
            most_runs: Run::MOST,
            state: Some(0),
            between: None,
        });
    }

    #[inline]
    fn attribute(&mut self, name: &str, value: &str) {
        let Some(&Open { element, .. }) =
            self.document.open.last().filter(|_| self.failure.is_none())
        else {
            return;
        };
        if let Some(attribute) = self.attribute_number(element, name) {
            self.elements[element].attributes[attribute].note_given();
            self.note_value((element, attribute), value);
        }
    }

    #[inline]
    fn content(&mut self, content: Between) {
        if let Some(open) = self.document.open.last_mut() {
            open.between = open.between.max(Some(content));
        }
    }

    #[inline]
    fn end(&mut self) {
        let Document { number, open, runs, .. } = &mut self.document;
        let Some(Open { element, first_run, state, between, .. }) = open.pop() else { return };
        let element = &mut self.elements[element];
        if !element.fits(state, between) {
            self.waiting += element.content.note(&runs[first_run..], between, *number);
        }
        runs.truncate(first_run);
        if self.waiting > Self::MOST_WAITING {
            self.elements.iter_mut().for_each(|element| element.content.settle());
            self.waiting = 0;
        }
    }
}
