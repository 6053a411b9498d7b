//! Reads the macro's tokens. The grammar is too small to make every user compile syn for it.

use std::collections::VecDeque;
use std::str::FromStr;

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// What is wrong with a use of the macro, and where.
pub(crate) struct Mistake {
    span: Span,
    message: String,
}

impl Mistake {
    pub fn new(span: Span, message: String) -> Self {
        Self { span, message }
    }

    pub fn into_compile_error(self) -> TokenStream {
        let spanned = |mut token: TokenTree| {
            token.set_span(self.span);
            token
        };
        let message = TokenStream::from(spanned(Literal::string(&self.message).into()));
        let call: [TokenTree; 3] = [
            Ident::new("compile_error", self.span).into(),
            Punct::new('!', Spacing::Alone).into(),
            Group::new(Delimiter::Brace, message).into(),
        ];
        call.into_iter().map(spanned).collect()
    }
}

pub(crate) struct Tokens {
    rest: VecDeque<TokenTree>,
    end: Span,
}

impl Tokens {
    pub fn new(stream: TokenStream, end: Span) -> Self {
        let mut rest = VecDeque::new();
        for token in stream {
            match token {
                // What a `macro_rules!` passes on comes in an invisible group.
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    rest.extend(Self::new(group.stream(), end).rest)
                }
                token => rest.push_back(token),
            }
        }
        Self { rest, end }
    }

    pub fn span(&self) -> Span {
        self.rest.front().map_or(self.end, TokenTree::span)
    }

    /// Takes the next token if `read` makes something of it.
    fn take<T>(
        &mut self,
        expected: &str,
        read: impl FnOnce(&TokenTree) -> Option<T>,
    ) -> Result<T, Mistake> {
        let value = self
            .rest
            .front()
            .and_then(read)
            .ok_or_else(|| Mistake::new(self.span(), format!("expected {expected}")))?;
        self.rest.pop_front();
        Ok(value)
    }

    pub fn word(&mut self, what: &str) -> Result<String, Mistake> {
        self.take(what, |token| matches!(token, TokenTree::Ident(_)).then(|| token.to_string()))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.take(word, |token| (token.to_string() == word).then_some(())).is_ok()
    }

    pub fn punctuation(&mut self, symbol: &str) -> Result<(), Mistake> {
        let expected = format!("`{symbol}`");
        symbol
            .chars()
            .try_for_each(|c| self.take(&expected, |token| is_punctuation(token, c).then_some(())))
    }

    pub fn string(&mut self, what: &str) -> Result<String, Mistake> {
        self.take(&format!("{what} in quotes"), |token| {
            Some(litrs::StringLit::parse(token.to_string()).ok()?.value().to_owned())
        })
    }

    /// A number or a `bool`.
    pub fn value<T: FromStr>(&mut self, what: &str) -> Result<T, Mistake> {
        self.take(what, |token| token.to_string().replace('_', "").parse().ok())
    }

    /// A type or a path, as text: all up to a comma outside angle brackets.
    pub fn rust(&mut self, what: &str) -> Result<String, Mistake> {
        let mut depth = 0;
        let is_end = |token: &TokenTree| {
            depth += i32::from(is_punctuation(token, '<')) - i32::from(is_punctuation(token, '>'));
            depth <= 0 && is_punctuation(token, ',')
        };
        match self.rest.iter().position(is_end).unwrap_or(self.rest.len()) {
            0 => Err(Mistake::new(self.span(), format!("expected {what}"))),
            length => Ok(self
                .rest
                .drain(..length)
                .collect::<TokenStream>()
                .to_string()
                .replace(" :: ", "::")),
        }
    }

    /// Takes the comma after an item, and tells whether another item follows.
    pub fn next_in_list(&mut self) -> Result<bool, Mistake> {
        if !self.rest.is_empty() {
            self.punctuation(",")?;
        }
        Ok(!self.rest.is_empty())
    }

    /// `[item, …]` or `{ item, … }`.
    pub fn list<T>(
        &mut self,
        delimiter: Delimiter,
        item: impl Fn(&mut Self) -> Result<T, Mistake>,
    ) -> Result<Vec<T>, Mistake> {
        let expected = if delimiter == Delimiter::Brace {
            "a map, as in `{ key => value }`"
        } else {
            "a list in `[ ]`"
        };
        let mut inside = self.take(expected, |token| match token {
            TokenTree::Group(group) if group.delimiter() == delimiter => {
                Some(Self::new(group.stream(), group.span_close()))
            }
            _ => None,
        })?;
        let (mut items, mut has_more) = (Vec::new(), !inside.rest.is_empty());
        while has_more {
            items.push(item(&mut inside)?);
            has_more = inside.next_in_list()?;
        }
        Ok(items)
    }

    /// `{ key => value, … }`.
    pub fn map<K, V>(
        &mut self,
        key: impl Fn(&mut Self) -> Result<K, Mistake>,
        value: impl Fn(&mut Self) -> Result<V, Mistake>,
    ) -> Result<Vec<(K, V)>, Mistake> {
        self.list(Delimiter::Brace, |entry| {
            let key = key(entry)?;
            entry.punctuation("=>")?;
            Ok((key, value(entry)?))
        })
    }
}

fn is_punctuation(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if *punct == c)
}
