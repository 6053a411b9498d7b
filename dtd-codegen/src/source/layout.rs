//! Runs prettyplease, and does what it leaves: blank lines, long strings and the arguments of macros.

use dtd_core::internal::wording::wrapped;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident};
use syn::parse::Parser;
use syn::{Attribute, Block, Expr, File, ImplItem, Item, Lit, Meta, Stmt, parse_quote};

pub(super) const EMPTY_BLOCK: &str = "{}";
const INDENT: &str = "    ";
const WIDTH: usize = 96;
/// prettyplease lays out the arguments of a function but not those of a macro. So a macro's call is
/// printed as a function's, with this letter after its name in place of the `!`.
const BANG: char = '\u{1C3}';

/// Each of the `items` of a module.
pub(super) fn items(items: TokenStream) -> Vec<String> {
    let each = parsed(syn::parse2::<File>(items)).items.into_iter().map(|mut item| {
        if let Item::Macro(call) = item {
            let in_block = impls(call.into_token_stream()).concat();
            return in_block
                .split_inclusive('\n')
                .map(|line| line.strip_prefix(INDENT).unwrap_or(line))
                .collect();
        }
        split_docs(&mut item);
        spaced(&unparse(item))
    });
    each.collect()
}

/// Each of the `impls` and macro calls, indented for the block that holds them.
pub(super) fn impls(impls: TokenStream) -> Vec<String> {
    let each = parsed(Block::parse_within.parse2(impls)).into_iter().map(|mut statement| {
        let is_call = matches!(statement, Stmt::Macro(_));
        match &mut statement {
            Stmt::Item(item) => split_docs(item),
            Stmt::Macro(call) => {
                let (attributes, mut path, arguments) =
                    (&call.attrs, call.mac.path.clone(), &call.mac.tokens);
                path.segments
                    .iter_mut()
                    .last()
                    .into_iter()
                    .for_each(|last| last.ident = format_ident!("{}{BANG}", last.ident));
                statement = parse_quote!(#(#attributes)* #path(#arguments););
            }
            _ => {}
        }
        let block = unparse(parse_quote!(const _: () = { #statement };));
        let inside = block.trim_start_matches("const _: () = {\n").trim_end_matches("};\n");
        match is_call {
            true => inside.replacen(BANG, "!", 1).lines().map(with_string_wrapped).collect(),
            false => spaced(inside),
        }
    });
    each.collect()
}

pub(super) fn unparse(item: Item) -> String {
    prettyplease::unparse(&File { items: vec![item], ..parse_quote!() })
}

/// The user's pieces were parsed when the options were checked, and the rest is from our templates.
pub(super) fn parsed<T>(code: syn::Result<T>) -> T {
    code.expect("generated code is Rust")
}

pub(super) fn attributes_of(item: &mut Item) -> Option<&mut Vec<Attribute>> {
    match item {
        Item::Enum(item) => Some(&mut item.attrs),
        Item::Mod(item) => Some(&mut item.attrs),
        Item::Struct(item) => Some(&mut item.attrs),
        Item::Trait(item) => Some(&mut item.attrs),
        Item::Type(item) => Some(&mut item.attrs),
        _ => None,
    }
}

/// Gives each line of docs an attribute of its own, which is printed as a `///` comment.
fn split_docs(item: &mut Item) {
    let split = |attributes: &mut Vec<Attribute>| {
        *attributes = std::mem::take(attributes).into_iter().flat_map(doc_lines).collect();
    };
    attributes_of(item).map(split);
    match item {
        Item::Struct(item) => item.fields.iter_mut().for_each(|field| split(&mut field.attrs)),
        Item::Impl(item) => item.items.iter_mut().for_each(|member| match member {
            ImplItem::Const(member) => split(&mut member.attrs),
            ImplItem::Fn(member) => split(&mut member.attrs),
            _ => {}
        }),
        _ => {}
    }
}

fn doc_lines(attribute: Attribute) -> Vec<Attribute> {
    if let Meta::NameValue(doc) = &attribute.meta
        && let Expr::Lit(value) = &doc.value
        && let Lit::Str(text) = &value.lit
        && text.value().contains('\n')
    {
        return text
            .value()
            .lines()
            .map(str::trim_end)
            .map(|line| parse_quote!(#[doc = #line]))
            .collect();
    }
    vec![attribute]
}

/// With a blank line between the members of an impl or a trait.
fn spaced(code: &str) -> String {
    let (mut spaced, mut follows_member) = (String::new(), false);
    for line in code.lines() {
        let starts_member = line.trim_start().starts_with("///");
        spaced.extend([if follows_member && starts_member { "\n" } else { "" }, line, "\n"]);
        follows_member = !starts_member && line.ends_with(['}', ';']);
    }
    spaced
}

/// `line` and its end. If it ends in a long string, that is continued on further lines.
fn with_string_wrapped(line: &str) -> String {
    let Some(quote) =
        line.find('"').filter(|_| line.len() > WIDTH && line.trim_end_matches(',').ends_with('"'))
    else {
        return format!("{line}\n");
    };
    let indent = " ".repeat(quote + 1);
    // A continued line loses the spaces that it begins with, so a run of them is kept whole.
    let text = line[quote..].replace("  ", " \\x20");
    let lines = wrapped(text.split(' '), WIDTH.saturating_sub(quote + " \\".len()));
    format!("{}{}\n", &line[..quote], lines.join(&format!(" \\\n{indent}")))
}
