//! Reads a document for what it holds, and checks only that it is well-formed.

use std::io::Read;
use std::ops::Range;

use dtd_core::internal::limits::Limit;
use dtd_core::internal::text::chars::space_length;
use foldhash::HashSet;

use super::front::{Front, Part};
use super::inputs::Inputs;
use super::quick::scan;
use super::tokenize::{self, Fatal, Form, Token};
use super::{Context, Open, Problems, Settings};
use crate::doctype::Subset;
use crate::schema::{Rules, Schema};
use crate::{Dtd, Text};

/// Is shown a document's markup, in order. A document that has an error may end anywhere.
pub trait Observer {
    /// A document begins, with this internal subset.
    fn begin(&mut self, subset: &Dtd);
    /// An element opens.
    fn start(&mut self, name: &str);
    /// Its tag gives an attribute. The value is normalised as `CDATA`.
    fn attribute(&mut self, name: &str, value: &str);
    /// Something other than an element stands in the innermost one.
    fn content(&mut self, content: Content);
    /// The innermost element closes.
    fn end(&mut self);
}

/// What stands between tags, by the kind of model that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    /// White space, a comment, an instruction or an entity's bounds: any model but `EMPTY`.
    Filler,
    /// Any other character, and white space in a section or a character reference.
    Text,
}

impl Content {
    fn of(text: &str) -> Self {
        if space_length(text) == text.len() { Self::Filler } else { Self::Text }
    }
}

/// Shows `observer` a document that is being validated, with the defaults of its attributes.
#[cfg(feature = "sgml")]
pub(crate) fn observe(
    events: &mut super::Events<'_>,
    source: &mut dyn Read,
    observer: &mut impl Observer,
) {
    use super::{Event, Stop};
    observer.begin(&Dtd::default());
    loop {
        match events.next(source) {
            Ok(Event::Start(_)) => {
                observer.start(events.name());
                events.attributes().for_each(|(name, value)| observer.attribute(name, value));
            }
            Ok(Event::Text) => observer.content(Content::of(events.text())),
            Ok(Event::Finished) | Err(Stop::Fatal) => return,
            Ok(_) => observer.end(),
            Err(Stop::Invalid(_)) => return events.skip_to_end(source),
        }
    }
}

pub(super) struct Survey<'s> {
    schema: &'s Schema,
    subset: Subset,
    inputs: Inputs,
    front: Front,
    problems: Problems,
    open: Names,
}

/// The names of the open elements.
#[derive(Default)]
struct Names {
    text: String,
    starts: Vec<usize>,
}

impl<'s> Survey<'s> {
    pub fn new(schema: &'s Schema, subset: Subset, inputs: Inputs, settings: &Settings) -> Self {
        let (front, problems) = (Front::new(settings), Problems::new(settings.problems));
        Self { schema, subset, inputs, front, problems, open: Names::default() }
    }

    pub fn run(self, source: &mut dyn Read, observer: &mut impl Observer) -> Problems {
        let Self { schema, subset, mut inputs, mut front, mut problems, mut open } = self;
        let context = &mut Context {
            schema,
            subset: &subset,
            inputs: &mut inputs,
            source,
            problems: &mut problems,
        };
        observer.begin(subset.dtd());
        let mut attributes = Vec::new();
        loop {
            if !front.is_adapted() {
                while plain_step(context.inputs, &mut open, &mut attributes, observer).is_some() {}
            }
            match step(&mut front, context, &mut open, observer) {
                Ok(true) => context.inputs.find_whole_tags(),
                Ok(false) => break,
                Err(fatal) => {
                    context.problems.set_fatal(fatal.into_error(context, &open));
                    break;
                }
            }
        }
        problems
    }
}

/// Takes a token of any kind. False at the end of the document.
fn step(
    front: &mut Front,
    context: &mut Context<'_, '_>,
    open: &mut Names,
    observer: &mut impl Observer,
) -> Result<bool, Fatal> {
    match front.next(context, open)? {
        Token::StartTag { at, name } => {
            context
                .inputs
                .bound(Limit::Depth)
                .check(open.depth() + 1)
                .map_err(|it| Fatal::At(it, at))?;
            open.push(front.element(context, open, name).text(context.inputs));
            observer.start(open.name());
            if rest_of_tag(front, context, open, observer)? {
                open.pop(observer);
            }
        }
        Token::EndTag { .. } => open.pop(observer),
        Token::Text { text, form: Form::Plain, .. } => {
            observer.content(Content::of(context.inputs.text(text)))
        }
        Token::Text { .. } => observer.content(Content::Text),
        Token::Reference { at, name } => {
            let plain = front.expand(context, open, at, name)?;
            observer.content(Content::of(plain.map_or("", |text| context.inputs.text(text))));
        }
        Token::Comment => {
            observer.content(Content::Filler);
            tokenize::skip_comment(context.inputs, context.source)?;
        }
        Token::Instruction => {
            observer.content(Content::Filler);
            tokenize::skip_instruction(context.inputs, context.source)?;
        }
        Token::Space(_) => observer.content(Content::Filler),
        Token::Nothing => {}
        Token::EndOfDocument => return Ok(false),
    }
    Ok(true)
}

/// Tells whether the tag is that of an empty element.
fn rest_of_tag(
    front: &mut Front,
    context: &mut Context<'_, '_>,
    open: &Names,
    observer: &mut impl Observer,
) -> Result<bool, Fatal> {
    let mut given = HashSet::<Text>::default();
    loop {
        match front.tag_part(context, open)? {
            Part::End { is_empty } => return Ok(is_empty),
            Part::Attribute { name, value } => {
                let text = name.text(context.inputs);
                if !given.insert(text.into()) {
                    return Err(Fatal::At(tokenize::given_twice(text), name.at()));
                }
                observer.attribute(text, context.inputs.text(value));
            }
        }
    }
}

/// Takes plain text and then a plain tag, if it can prove them well-formed. `attributes` is scratch.
#[inline(always)]
fn plain_step(
    inputs: &mut Inputs,
    open: &mut Names,
    attributes: &mut Vec<[Range<usize>; 2]>,
    observer: &mut impl Observer,
) -> Option<()> {
    /// Each is compared with all the others.
    const MOST_ATTRIBUTES: usize = 32;

    let [deepest, longest] =
        [Limit::Depth, Limit::NameSize].map(|limit| inputs.bound(limit).value());
    let window = inputs.window_mut();
    let (text, start) = (window.padded(), window.pos);
    let bytes = text.as_bytes();
    let at = scan::text_end(bytes, start)
        .filter(|&at| at < window.whole_tags_end() && open.depth() > 0)?;
    let name_at = |at: usize| scan::ascii_name(bytes, at).filter(|name| name.len() <= longest);
    let (name, mut end) = match bytes[at..] {
        [b'<', b'/', ref rest @ ..] => {
            rest.strip_prefix(open.name().as_bytes())?.strip_prefix(b">")?;
            (None, at + "</".len() + open.name().len())
        }
        [b'<', ..] if open.depth() < deepest => {
            name_at(at + 1).map(|name| (Some(name.clone()), name.end))?
        }
        _ => return None,
    };
    attributes.clear();
    while bytes[end] == b' ' && bytes[end + 1] != b'/' {
        let name = name_at(end + 1).filter(|name| bytes[name.end..].starts_with(b"=\""))?;
        let value = name.end + 2
            ..scan::value_end(bytes, name.end + 2, b'"').filter(|&at| bytes[at] == b'"')?;
        let is_new =
            attributes.iter().all(|[other, _]| bytes[other.clone()] != bytes[name.clone()]);
        end = (is_new && attributes.len() < MOST_ATTRIBUTES).then_some(value.end + 1)?;
        attributes.push([name, value]);
    }
    let closer =
        [">", "/>", " />"].into_iter().find(|it| bytes[end..].starts_with(it.as_bytes()))?;

    if at > start {
        observer.content(if scan::space_end(bytes, start) == Some(at) {
            Content::Filler
        } else {
            Content::Text
        });
    }
    if let Some(name) = name.clone() {
        open.push(&text[name.clone()]);
        observer.start(&text[name]);
        for [name, value] in attributes.drain(..) {
            observer.attribute(&text[name], &text[value]);
        }
    }
    if name.is_none() || closer != ">" {
        open.pop(observer);
    }
    window.pos = end + closer.len();
    Some(())
}

impl Names {
    #[inline]
    fn push(&mut self, name: &str) {
        self.starts.push(self.text.len());
        self.text.push_str(name);
    }

    #[inline]
    fn pop(&mut self, observer: &mut impl Observer) {
        self.text.truncate(self.starts.pop().unwrap_or_default());
        observer.end();
    }
}

impl Open for Names {
    #[inline]
    fn depth(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    fn name(&self) -> &str {
        self.starts.last().map_or("", |&start| &self.text[start..])
    }

    fn ignores_space(&self) -> bool {
        false
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn mentions(&self, child: &Rules, schema: &Schema) -> bool {
        schema.element(self.name()).is_some_and(|parent| parent.mentions(child.id))
    }

    fn path(&self, _: &Schema) -> String {
        const LONGEST_NAME: usize = 128;
        let ends = self.starts.iter().skip(1).copied().chain([self.text.len()]);
        let names = self.starts.iter().zip(ends).map(|(&start, end)| &self.text[start..end]);
        names.flat_map(|name| ['/'].into_iter().chain(name.chars().take(LONGEST_NAME))).collect()
    }
}
