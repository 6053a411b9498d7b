//! What each public item lets a program rely on.

use std::collections::HashMap;

use public_api::tokens::Token;
use public_api::{PublicApi, PublicItem};
use rustdoc_types::{Crate, Impl, Item, ItemEnum, Struct, StructKind};

use super::exhaustive::members_to_name;
use super::names::HIDDEN;

/// rustdoc lists these, but stable Rust cannot name them.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "StructuralPartialEq", "UnsafeUnpin"];

type Promise = Vec<Token>;

pub fn list(krate: &Crate, listing: &PublicApi) -> Vec<Promise> {
    let by_id: HashMap<_, _> = listing.items().map(|listed| (listed.id(), listed)).collect();
    let mut promises = Vec::new();
    for listed in listing.items() {
        let item = &krate.index[&listed.id()];
        let mut promise = Promise::new();
        if let Some(parent) = listed.parent_id()
            && let ItemEnum::Impl(block) = &krate.index[&parent].inner
        {
            // The trait fixes the signatures of its methods, however an impl spells them.
            if block.trait_.is_some() && !matches!(item.inner, ItemEnum::AssocType { .. }) {
                continue;
            }
            // The bounds of the block are bounds of each member.
            promise.extend(declaration(by_id[&parent], &krate.index[&parent]));
            promise.push(Token::Symbol(": ".to_owned()));
        }
        promise.extend(declaration(listed, item));

        match &item.inner {
            ItemEnum::Impl(block) if !is_promise(block, listed) => continue,
            ItemEnum::Function(function) if function.header.is_const => {
                promises.push(without(&promise, "const"));
            }
            ItemEnum::Trait(definition) if definition.is_dyn_compatible => {
                promises.push(noting(&promise, "is dyn compatible"));
            }
            _ => {}
        }
        if let Some(members) = members_to_name(item, krate) {
            promises.push(noting(&promise, &format!("is complete with {members:?}")));
        }
        promises.push(promise);
    }
    promises
}

/// The item, less what can change freely.
fn declaration(listed: &PublicItem, item: &Item) -> Promise {
    let tokens: Vec<_> = listed.tokens().cloned().collect();
    // `members_to_name` notices when this comes, and it is free to go.
    let mut tokens = without(&tokens, "#[non_exhaustive]");
    match &item.inner {
        ItemEnum::Impl(_) => tokens = without(&tokens, "unsafe"),
        ItemEnum::Struct(Struct { kind: StructKind::Tuple(fields), .. })
            if fields.iter().all(Option::is_none) =>
        {
            let private_fields = tokens.iter().rposition(|token| token.text() == "(");
            tokens.truncate(private_fields.unwrap_or(tokens.len()));
        }
        _ => {}
    }
    tokens
}

fn is_promise(block: &Impl, listed: &PublicItem) -> bool {
    let words: Vec<_> = listed.tokens().map(Token::text).filter(|&word| word != " ").collect();
    // An impl with a hidden bound is of use. One of or for something hidden is not.
    let is_hidden = words
        .windows(3)
        .any(|run| matches!(run, [_, HIDDEN, "for"] | [HIDDEN, ">", "for"] | [_, "for", HIDDEN]));
    let is_unstable = words.iter().any(|word| UNSTABLE_TRAITS.contains(word));
    block.trait_.is_some() && !block.is_negative && !is_hidden && !is_unstable
}

/// Drops the first `word`, and the space after it.
fn without(tokens: &[Token], word: &str) -> Promise {
    match tokens.iter().position(|token| token.text() == word) {
        Some(index) => [&tokens[..index], &tokens[index + 2..]].concat(),
        None => tokens.to_vec(),
    }
}

fn noting(tokens: &[Token], note: &str) -> Promise {
    [tokens, &[Token::Annotation(format!(" ({note})"))]].concat()
}
