//! Markup as it is written in the macro. Nothing here knows the DTD.

use std::fmt::{self, Display};

use dtd_core::internal::text::chars::is_name_token;
use dtd_core::internal::text::{Version, reference};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, LitStr, Result, Token, token};

/// The elements in the order of their start tags. It is flat, so that no depth takes any stack.
pub(super) struct Literal(pub Vec<Element>);

pub(super) struct Element {
    pub name: Written,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Child>,
    /// Its end tag's name, or else its `/>`.
    pub end: Place,
}

pub(super) struct Attribute {
    pub name: Written,
    pub value: Given,
}

pub(super) enum Given {
    Quoted(Written),
    Hole(Hole),
    /// `name?={option}`.
    Optional(Hole),
}

pub(super) enum Child {
    /// Its place in the [`Literal`].
    Element(usize),
    /// Text in quotes, or one reference. References are not expanded yet.
    Text(Written),
    /// With the element that it is said to be, as in `<name {hole}/>`.
    Hole(Hole, Option<Written>),
}

pub(super) struct Hole {
    /// Its place among the literal's holes.
    pub number: usize,
    pub expression: TokenStream,
    pub is_splice: bool,
    /// With its braces.
    pub span: Span,
}

/// A name or a text.
pub(super) struct Written {
    pub text: String,
    pub place: Place,
}

/// From one token to another.
#[derive(Clone, Copy)]
pub(super) struct Place(Span, Span);

impl Place {
    pub fn error(self, message: impl Display) -> Error {
        let (first, last) = (quote_spanned!(self.0=> _), quote_spanned!(self.1=> _));
        Error::new_spanned(TokenStream::from_iter([first, last]), message)
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self(span, span)
    }
}

impl Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.escape_debug().fmt(f)
    }
}

impl Parse for Literal {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut parser = Parser { input, elements: Vec::new(), open: Vec::new(), holes: 0 };
        if !input.peek(Token![<]) || input.peek2(Token![/]) {
            return Err(input.error("expected the start tag of an element"));
        }
        if let Child::Hole(hole, _) = parser.start_tag()? {
            return Err(Error::new(hole.span, "a hole can stand only inside an element"));
        }
        while let Some(&parent) = parser.open.last() {
            let child = parser.child(parent)?;
            parser.elements[parent].children.extend(child);
        }
        if !input.is_empty() {
            let root = &parser.elements[0].name;
            return Err(input.error(format!("a literal is one element, and <{root}> has ended")));
        }
        Ok(Self(parser.elements))
    }
}

struct Parser<'a> {
    input: ParseStream<'a>,
    elements: Vec<Element>,
    open: Vec<usize>,
    /// How many there have been.
    holes: usize,
}

impl Parser<'_> {
    /// What comes next in `parent`, or `None` for its end tag.
    fn child(&mut self, parent: usize) -> Result<Option<Child>> {
        let input = self.input;
        Ok(Some(if input.peek(Token![<]) && input.peek2(Token![/]) {
            return self.end_tag(parent).map(|()| None);
        } else if input.peek(Token![<]) {
            self.start_tag()?
        } else if input.peek(token::Brace) {
            Child::Hole(self.hole()?, None)
        } else if input.peek(Token![&]) {
            Child::Text(bare_reference(input)?)
        } else if input.peek(LitStr) {
            Child::Text(quoted(input)?)
        } else if input.is_empty() {
            let name = &self.elements[parent].name;
            return Err(name.place.error(format!("<{name}> is not closed: expected </{name}>")));
        } else {
            return Err(input.error("expected a tag, text in quotes or a hole in braces"));
        }))
    }

    fn start_tag(&mut self) -> Result<Child> {
        let input = self.input;
        input.parse::<Token![<]>()?;
        if input.peek(Token![!]) || input.peek(Token![?]) {
            let message = "a literal holds only elements and text; \
                           write a comment as in Rust, and leave out the prolog";
            return Err(input.error(message));
        }
        let name = name(input, "an element's name")?;
        if input.peek(token::Brace) {
            let hole = self.hole()?;
            let end = input.parse::<Token![/]>().and_then(|_| input.parse::<Token![>]>());
            let message = format!("expected `/>` after a hole that is named as a <{name}>");
            end.map_err(|error| Error::new(error.span(), message))?;
            return Ok(Child::Hole(hole, Some(name)));
        }

        let mut attributes = Vec::new();
        while !input.peek(Token![/]) && !input.peek(Token![>]) {
            attributes.push(self.attribute()?);
        }
        let (slash, number) = (input.parse::<Option<Token![/]>>()?, self.elements.len());
        let close = input.parse::<Token![>]>()?.span;
        self.open.extend(slash.is_none().then_some(number));
        let end = Place(slash.map_or(close, |slash| slash.span), close);
        self.elements.push(Element { name, attributes, children: Vec::new(), end });
        Ok(Child::Element(number))
    }

    fn end_tag(&mut self, element: usize) -> Result<()> {
        let (input, element) = (self.input, &mut self.elements[element]);
        input.parse::<Token![<]>()?;
        input.parse::<Token![/]>()?;
        let (found, open) = (name(input, "an element's name")?, &element.name);
        if found.text != open.text {
            return Err(found.place.error(format!("found </{found}>, expected </{open}>")));
        }
        element.end = found.place;
        self.open.pop();
        input.parse::<Token![>]>().map(drop)
    }

    fn attribute(&mut self) -> Result<Attribute> {
        let input = self.input;
        let name = name(input, "an attribute, `>` or `/>`")?;
        let is_optional = input.parse::<Option<Token![?]>>()?.is_some();
        if input.parse::<Option<Token![=]>>()?.is_none() {
            return Err(name.place.error(format!("`{name}` has no value: write `{name}=\"…\"`")));
        }
        let value = match (input.peek(token::Brace).then(|| self.hole()).transpose()?, is_optional)
        {
            (Some(Hole { is_splice: true, span, .. }), _) => {
                let message =
                    format!("an attribute has one value; for an `Option`, write `{name}?={{…}}`");
                return Err(Error::new(span, message));
            }
            (Some(hole), true) => Given::Optional(hole),
            (Some(hole), false) => Given::Hole(hole),
            (None, true) => return Err(input.error("expected an `Option` in braces after `?=`")),
            (None, false) if input.peek(LitStr) => Given::Quoted(quoted(input)?),
            (None, false) => return Err(input.error("expected a value in quotes or in braces")),
        };
        Ok(Attribute { name, value })
    }

    fn hole(&mut self) -> Result<Hole> {
        let inside;
        let span = syn::braced!(inside in self.input).span.join();
        let is_splice = inside.parse::<Option<Token![..]>>()?.is_some();
        let mut expression = inside.parse::<TokenStream>()?;
        if expression.is_empty() {
            return Err(Error::new(span, "expected an expression in the braces"));
        }
        // A block would drop its temporaries too early, so only statements get one.
        let is_semicolon = |token| matches!(token, TokenTree::Punct(it) if it.as_char() == ';');
        if expression.clone().into_iter().any(is_semicolon) {
            let mut block = Group::new(Delimiter::Brace, expression);
            block.set_span(span);
            expression = block.into_token_stream();
        }
        self.holes += 1;
        Ok(Hole { number: self.holes - 1, expression, is_splice, span })
    }
}

/// Words and numbers joined by `-`, `.` and `:`. Any name may be in quotes instead.
fn name(input: ParseStream<'_>, expected: &str) -> Result<Written> {
    if input.peek(LitStr) {
        return quoted(input);
    }
    let first = Ident::parse_any(input).map_err(|_| input.error(format!("expected {expected}")))?;
    let (mut text, mut last) = (first.unraw().to_string(), first.span());
    let mut wants_word = false;
    while let Some((token, _)) = input.cursor().token_tree() {
        let (part, is_joint) = match &token {
            TokenTree::Punct(joint) => (joint.to_string(), true),
            TokenTree::Ident(word) => (word.unraw().to_string(), false),
            other => (other.to_string(), false),
        };
        if !is_name_token(&part) || !(is_joint || wants_word) {
            break;
        }
        (wants_word, last) = (is_joint, input.parse::<TokenTree>()?.span());
        text += &part;
    }
    Ok(Written { text, place: Place(first.span(), last) })
}

fn quoted(input: ParseStream<'_>) -> Result<Written> {
    let string = input.parse::<LitStr>()?;
    if !string.suffix().is_empty() {
        return Err(Error::new(string.span(), "expected a space after the closing quote"));
    }
    Ok(Written { text: string.value(), place: string.span().into() })
}

/// `&name;` or `&#233;` outside quotes.
fn bare_reference(input: ParseStream<'_>) -> Result<Written> {
    let start = input.parse::<Token![&]>()?.span;
    let inside = match input.parse::<Option<Token![#]>>()? {
        Some(_) => input.parse::<TokenTree>().map(|number| format!("#{number}")),
        None => name(input, "a name").map(|name| name.text),
    };
    let written = inside.and_then(|inside| {
        let end = input.parse::<Token![;]>()?.span;
        Ok(Written { text: format!("&{inside};"), place: Place(start, end) })
    });
    let is_reference = |text: &str| {
        reference::number(text).is_some() || reference::parse(text, Version::V1_0).is_ok()
    };
    written.ok().filter(|written| is_reference(&written.text)).ok_or_else(|| {
        Error::new(
            start,
            "expected a reference such as `&amp;` or `&#233;`; other text goes in quotes",
        )
    })
}
