//! A DTD and its types, as generated code describes them.
//!
//! `dtd-codegen`'s `emit/vocabulary.rs` has the grammar. A literal uses few of a large DTD's elements,
//! so each is read only when it is met.

mod model;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::str::SplitWhitespace;

use dtd_core::Dtd;
use dtd_core::internal::subset::DtdParser;
use dtd_core::model::Element;
use proc_macro2::{Ident, Span, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Error, LitStr, Result};

pub(super) use model::{Kind, Model, Node};

pub(super) struct Vocabulary {
    /// By each element's id, its declarations as a string literal.
    declarations: Vec<TokenTree>,
    entities: TokenTree,
    /// By each type's id, its description. The elements come first.
    types: Vec<String>,
    /// Of the declared elements.
    ids: HashMap<String, usize>,
    element_types: Vec<OnceCell<Option<ElementType>>>,
    parsed_entities: OnceCell<Option<Dtd>>,
}

pub(super) struct ElementType {
    name: String,
    /// Only this element is declared in it.
    dtd: Dtd,
    /// For each of its attributes, the field. One that is `#FIXED` has none.
    pub attributes: Vec<Option<Field>>,
    /// For `(#PCDATA)`.
    pub text: Option<Holds>,
    pub model: Model,
}

pub(super) struct Field {
    /// The struct of shared attributes that it is in, if any, and then its own name.
    pub path: Vec<Ident>,
    pub holds: Holds,
}

/// The type of an attribute or of text.
pub(super) enum Holds {
    /// The one that the mapping gives its declaration.
    AsDeclared,
    Enumeration(Ident),
    /// A number or `bool` from the `types` option.
    Primitive(String),
    /// Any other from that option.
    UsersOwn,
}

impl ElementType {
    pub fn declared(&self) -> &Element {
        self.dtd.element(&self.name).expect("`Vocabulary::read` has found it")
    }

    /// What its automaton's ids mean.
    pub fn dtd(&self) -> &Dtd {
        &self.dtd
    }
}

impl Parse for Vocabulary {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let inside;
        syn::braced!(inside in input);
        let (declarations, entities) = (list(&inside)?, inside.parse()?);
        let types = list(&inside)?.iter().map(string).collect::<Option<Vec<_>>>();
        if types.as_ref().is_some_and(Vec::is_empty) {
            let message =
                "`xml!` cannot build the types of an SGML DTD; use their `new` and `with_` methods";
            return Err(syn::Error::new(proc_macro2::Span::call_site(), message));
        }
        let types = types.filter(|types| types.len() >= declarations.len()).ok_or_else(damaged)?;
        let declared = types.iter().zip(0..declarations.len()).filter_map(|(words, id)| {
            Some((words.strip_prefix("element ")?.split(' ').next()?.to_owned(), id))
        });
        Ok(Self {
            ids: declared.collect(),
            element_types: declarations.iter().map(|_| OnceCell::new()).collect(),
            parsed_entities: OnceCell::new(),
            declarations,
            entities,
            types,
        })
    }
}

impl Vocabulary {
    /// Of a declared element.
    pub fn id(&self, name: &str) -> Option<usize> {
        self.ids.get(name).copied()
    }

    /// Of the declared elements.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.ids.keys().map(String::as_str)
    }

    /// An element's name in the DTD.
    pub fn name(&self, id: usize) -> &str {
        self.types[id].split(' ').nth(1).unwrap_or_default()
    }

    /// An element's name in Rust.
    pub fn type_name(&self, id: usize) -> &str {
        self.described(id).map_or("", |described| described.name)
    }

    pub fn element(&self, id: usize) -> Result<&ElementType> {
        self.element_types[id].get_or_init(|| self.read(id)).as_ref().ok_or_else(damaged)
    }

    /// A DTD that has only the entities.
    pub fn entities(&self) -> Result<&Dtd> {
        self.parsed_entities.get_or_init(|| parsed(&self.entities)).as_ref().ok_or_else(damaged)
    }

    fn read(&self, id: usize) -> Option<ElementType> {
        let (dtd, name) = (parsed(&self.declarations[id])?, self.name(id).to_owned());
        let (mut attributes, mut text) = (Vec::new(), None);
        for word in self.described(id)?.members {
            if let Some(holds) = word.strip_prefix('#') {
                text = Some(self.holds(holds)?);
            } else if let Some((name, shared)) =
                word.strip_prefix('%').and_then(|it| it.split_once('='))
            {
                for word in self.described(shared.parse().ok()?)?.members {
                    attributes.push(self.field(Some(name), word.strip_prefix('@')?)?);
                }
            } else if let Some(word) = word.strip_prefix('@') {
                attributes.push(self.field(None, word)?);
            }
        }
        (dtd.element(&name)?.attributes.len() == attributes.len()).then_some(())?;
        Some(ElementType { name, dtd, attributes, text, model: Model::of(id, self)? })
    }

    fn field(&self, shared: Option<&str>, word: &str) -> Option<Option<Field>> {
        if word.is_empty() {
            return Some(None);
        }
        let (name, holds) = word.split_at(word.find(['=', ':']).unwrap_or(word.len()));
        let path = shared.into_iter().chain([name]).map(ident).collect();
        Some(Some(Field { path, holds: self.holds(holds)? }))
    }

    fn holds(&self, suffix: &str) -> Option<Holds> {
        Some(match suffix.split_at_checked(1) {
            None => Holds::AsDeclared,
            Some(("=", id)) => Holds::Enumeration(ident(self.described(id.parse().ok()?)?.name)),
            Some((_, "_")) => Holds::UsersOwn,
            Some((_, primitive)) => Holds::Primitive(primitive.to_owned()),
        })
    }

    fn described(&self, id: usize) -> Option<Described<'_>> {
        let mut words = self.types.get(id)?.split_whitespace();
        let kind = words.next()?;
        let name = words.nth(usize::from(id < self.declarations.len()))?;
        Some(Described { kind, name, members: words })
    }
}

/// One type's words.
struct Described<'a> {
    kind: &'a str,
    /// In Rust.
    name: &'a str,
    members: SplitWhitespace<'a>,
}

/// It is raw, as it may be a keyword in the edition of the crate that has the literal.
pub(super) fn ident(name: &str) -> Ident {
    Ident::new_raw(name, Span::call_site())
}

/// The tokens of `[a, b, …]`.
fn list(input: ParseStream<'_>) -> Result<Vec<TokenTree>> {
    let TokenTree::Group(group) = input.parse()? else { return Err(damaged()) };
    Ok(group.stream().into_iter().step_by(2).collect())
}

fn string(token: &TokenTree) -> Option<String> {
    // A macro is not optimised, so it pays to pass over text that has no escapes.
    let written = token.to_string();
    match written.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
        Some(plain) if !plain.as_bytes().contains(&b'\\') => Some(plain.to_owned()),
        _ => syn::parse2::<LitStr>(token.clone().into()).ok().map(|string| string.value()),
    }
}

fn parsed(declarations: &TokenTree) -> Option<Dtd> {
    DtdParser::parse_flattened(&string(declarations)?).ok()
}

fn damaged() -> Error {
    Error::new(
        Span::call_site(),
        "the generated code of these types has been changed; generate it again",
    )
}
