//! How a value is made, and the code for that.
//!
//! In a debug build each temporary has a place of its own on the stack, and rustc recurses over what is
//! nested. So a large value is made in parts, each in a closure. Holes are evaluated before any of
//! it, which leaves the order of the parts free.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::handover::Paths;

pub(super) enum Value {
    Plain(TokenStream),
    /// One of the literal's elements, by its place there.
    Element(usize),
    /// A function or a variant, with its arguments.
    Call(TokenStream, Vec<Value>),
    Changed(Box<Value>, Vec<Change>),
}

pub(super) enum Change {
    /// Assigns to the field with this path.
    Set(Vec<Ident>, Value),
    /// The same if the variable is `Some`. The value finds what that holds under the same name.
    SetIfSome(Ident, Vec<Ident>, Value),
    Push(Value),
    Extend(Ident),
}

/// One of the things that a list is made of.
pub(super) enum Entry {
    One(Value),
    /// The variable that has a splice's items.
    Many(Ident),
}

impl Value {
    pub fn variable(name: &Ident) -> Self {
        Self::Plain(quote!(#name))
    }

    pub fn passed_to(self, function: TokenStream) -> Self {
        Self::Call(function, vec![self])
    }

    pub fn some(self) -> Self {
        self.passed_to(quote!(::core::option::Option::Some))
    }

    pub fn changed(self, changes: Vec<Change>) -> Self {
        if changes.is_empty() { self } else { Self::Changed(Box::new(self), changes) }
    }

    /// A `Vec`.
    pub fn list(entries: Vec<Entry>) -> Self {
        let count = entries.len();
        match &entries[..] {
            [Entry::Many(all)] => Self::variable(all),
            _ => Self::Plain(quote!(::std::vec::Vec::with_capacity(#count))).followed_by(entries),
        }
    }

    /// A `NonEmpty`. If all the `entries` are splices, the first must be one already.
    pub fn non_empty(mut entries: Vec<Entry>, paths: &Paths) -> Self {
        let anchor = entries.iter().position(|entry| matches!(entry, Entry::One(_))).unwrap_or(0);
        let (later, list) = (entries.split_off(anchor + 1), paths.library("NonEmpty"));
        let mut start = match entries.remove(anchor) {
            Entry::One(first) => first.passed_to(quote!(#list::new)),
            Entry::Many(all) => Self::variable(&all),
        };
        if !entries.is_empty() {
            start = Self::Call(paths.support("preceded"), vec![Self::list(entries), start]);
        }
        start.followed_by(later)
    }

    fn followed_by(self, entries: Vec<Entry>) -> Self {
        let changes = entries.into_iter().map(|entry| match entry {
            Entry::One(value) => Change::Push(value),
            Entry::Many(items) => Change::Extend(items),
        });
        self.changed(changes.collect())
    }
}

/// Statements and then an expression that make the first of the `elements`. Each holds only later ones.
pub(super) fn construction(elements: Vec<Value>, paths: &Paths) -> TokenStream {
    let done = elements.iter().map(|_| Code::default()).collect();
    let mut writer = Writer { apart: paths.support("apart"), statements: Vec::new(), done };
    for (number, element) in elements.into_iter().enumerate().rev() {
        writer.done[number] = writer.code(element);
    }
    let (statements, root) = (writer.statements, &writer.done[0].tokens);
    quote!(#(#statements)* #root)
}

struct Writer {
    apart: TokenStream,
    /// They make the parts.
    statements: Vec<TokenStream>,
    /// By each element's place, its expression until that is used.
    done: Vec<Code>,
}

#[derive(Default)]
struct Code {
    tokens: TokenStream,
    /// About how many temporaries it has.
    weight: usize,
}

impl Code {
    const HEAVIEST: usize = 64;
}

impl Writer {
    fn code(&mut self, value: Value) -> Code {
        match value {
            Value::Plain(tokens) => Code { tokens, weight: 1 },
            Value::Element(number) => std::mem::take(&mut self.done[number]),
            Value::Call(function, arguments) => {
                let arguments = Vec::from_iter(arguments.into_iter().map(|it| self.code(it)));
                let (weight, arguments) =
                    (weight_of(&arguments), arguments.iter().map(|it| &it.tokens));
                let call = Code { tokens: quote!(#function(#(#arguments),*)), weight: weight + 1 };
                if call.weight > Code::HEAVIEST { self.in_parts(&call, &[]) } else { call }
            }
            Value::Changed(start, changes) => {
                let start = self.code(*start);
                let changes = Vec::from_iter(changes.into_iter().map(|it| self.statement(it)));
                let weight = start.weight + weight_of(&changes);
                if weight > Code::HEAVIEST {
                    return self.in_parts(&start, &changes);
                }
                let (it, start, changes) =
                    (subject(), start.tokens, changes.iter().map(|it| &it.tokens));
                Code { tokens: quote!({ let mut #it = #start; #(#changes)* #it }), weight }
            }
        }
    }

    /// A statement that changes the [`subject`].
    fn statement(&mut self, change: Change) -> Code {
        let it = subject();
        let mut with = |value, statement: &dyn Fn(TokenStream) -> TokenStream| {
            let Code { tokens, weight } = self.code(value);
            Code { tokens: statement(tokens), weight }
        };
        match change {
            Change::Set(path, value) => with(value, &|value| quote!(#it #(.#path)* = #value;)),
            Change::SetIfSome(option, path, value) => with(value, &|value| {
                quote! {
                    if let ::core::option::Option::Some(#option) = #option {
                        #it #(.#path)* = #value;
                    }
                }
            }),
            Change::Push(value) => with(value, &|value| quote!(#it.push(#value);)),
            Change::Extend(items) => {
                Code { tokens: quote!(::core::iter::Extend::extend(&mut #it, #items);), weight: 1 }
            }
        }
    }

    /// Makes the value in statements of its own, and gives its variable.
    fn in_parts(&mut self, start: &Code, changes: &[Code]) -> Code {
        let (apart, it, start) = (&self.apart, subject(), &start.tokens);
        let mut weight = 0;
        let parts = changes.split_inclusive(|change| {
            weight += change.weight;
            weight > Code::HEAVIEST && std::mem::take(&mut weight) > 0
        });
        let parts =
            parts.map(|part| TokenStream::from_iter(part.iter().map(|it| it.tokens.clone())));
        let name = format_ident!("__part{}", self.statements.len(), span = Span::mixed_site());
        self.statements.push(match changes {
            [] => quote!(let #name = #apart(|| #start);),
            _ => quote!(let #name = { let mut #it = #apart(|| #start); #(#apart(|| { #parts });)* #it };),
        });
        Code { tokens: quote!(#name), weight: 1 }
    }
}

/// The variable of the value that is being changed.
fn subject() -> Ident {
    Ident::new("__value", Span::mixed_site())
}

fn weight_of(parts: &[Code]) -> usize {
    parts.iter().map(|part| part.weight).sum()
}
