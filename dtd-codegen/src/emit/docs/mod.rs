//! Rustdoc that shows the DTD.

mod markdown;
mod prose;

use dtd_core::model::{Attribute, Element, Occurrence};
use foldhash::HashMap;
use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::fields::{Field, Initial};
use crate::plan::{Child, Choice, Plan, Sequence, Shape, Type, TypeId, Use, UseKind};
pub(super) use markdown::line;
use markdown::{Markdown, code_span, escaped, short_span};
use prose::Prose;

const MOST_LINKS: usize = 12;
/// An index of fewer elements than this shows its roots at a glance.
const LARGE_DTD: usize = 25;

/// Where each type is used.
pub(super) struct Relations<'a> {
    /// By element, the elements whose models name it.
    parents: Vec<Vec<TypeId>>,
    /// By type, the first element that uses it.
    owners: Vec<Option<&'a Element>>,
}

impl<'a> Relations<'a> {
    pub fn of(plan: &Plan<'a>) -> Self {
        let ids: HashMap<_, usize> =
            plan.elements().map(|planned| planned.element.id).zip(0..).collect();
        let mut parents = vec![Vec::new(); plan.element_count];
        for (parent, planned) in plan.elements().enumerate() {
            for child in planned.element.children() {
                parents[ids[&child]].push(TypeId(parent));
            }
        }
        let mut owners = vec![None; plan.types.len()];
        for named in plan.uses.iter().rev() {
            owners[named.target.0] = Some(named.owner);
        }
        Self { parents, owners }
    }
}

/// For a large DTD, an entry at the top of the index that leads to the likely roots. A macro cannot
/// document the module that it is in, but modules are listed first.
pub(super) fn likely_roots(context: &Context<'_>) -> Option<TokenStream> {
    let plan = Some(context.plan).filter(|plan| plan.element_count >= LARGE_DTD)?;
    let roots = match &plan.options.roots[..] {
        [] => plan.dtd.likely_roots().iter().map(|(root, _)| root.id).collect(),
        named => named.to_vec(),
    };
    let type_of = |id| plan.elements().position(|planned| planned.element.id == id).map(TypeId);
    let roots = Vec::from_iter(roots.into_iter().take(MOST_LINKS).filter_map(type_of));
    let docs = Markdown::default()
        .paragraph(
            words("Start here. A document's root is probably one of:").chain(links(plan, &roots)),
        )
        .finish();
    let exemptions = context.exemptions(&[]);
    Some(quote! {
        #docs
        #exemptions
        #[cfg(doc)]
        pub mod likely_roots {}
    })
}

pub(super) fn element(context: &Context<'_>, id: TypeId, element: &Element) -> TokenStream {
    let (plan, name) = (context.plan, &element.name);
    let Prose { summary, paragraphs } = Prose::of(element.comment.as_deref().unwrap_or_default());
    let model = plan.dtd.model_of(element);
    let gist = summary
        .is_empty()
        .then(|| short_span(&model))
        .into_iter()
        .chain(summary.into_iter().map(escaped));
    let mut docs = Markdown::default().paragraph([tag(element) + ":"].into_iter().chain(gist));
    for paragraph in paragraphs {
        docs = docs.paragraph(paragraph.into_iter().map(escaped));
    }
    docs = docs.code_block(&format!("<!ELEMENT {name} {model}>"));
    if !element.is_deterministic() {
        docs = docs.paragraph(words(
            "Its model is non-deterministic, so `content` is a plain list. Reading and writing check the order.",
        ));
    }
    let docs = match &context.relations.parents[id.0][..] {
        [] => docs.paragraph(["No content model names it, so it is probably a root."]),
        parents => docs.paragraph(words("Found in").chain(links(plan, parents))),
    };
    // Lets a search for the XML name find it.
    let has_other_name = name.is_ascii() && !name.eq_ignore_ascii_case(&plan[id].name);
    let (docs, alias) = (docs.finish(), has_other_name.then(|| quote!(#[doc(alias = #name)])));
    quote!(#docs #alias)
}

pub(super) fn undeclared(element: &Element) -> TokenStream {
    sentence(
        [tag(element)]
            .into_iter()
            .chain(words("is named in a content model but never declared, so it has no values.")),
    )
}

/// `what` is a phrase such as "A choice".
pub(super) fn helper(context: &Context<'_>, id: TypeId, what: &str, model: &str) -> TokenStream {
    let owner = context.relations.owners[id.0].map(tag);
    let origin = match (&context.plan[id].entity, owner) {
        (Some(entity), Some(owner)) => format!(" from {}, as in {owner}", reference(entity)),
        (None, Some(owner)) => format!(" in {owner}"),
        (_, None) => String::new(),
    };
    let docs = Markdown::default().paragraph(words(&format!("{what}{origin}.")));
    if model.is_empty() { docs } else { docs.code_block(model) }.finish()
}

pub(super) fn alias(named: &Use<'_>) -> TokenStream {
    let what = match named.kind {
        UseKind::Content => "The content",
        UseKind::Group => "A group in the content",
        _ => "The values of an attribute",
    };
    line(&format!("{what} of {}.", tag(named.owner)))
}

pub(super) fn attribute(Attribute { name, kind, presence, .. }: &Attribute) -> TokenStream {
    let whole = format!("{name} {kind} {presence}");
    let span = short_span(&whole);
    // Whether it is required matters more than the last of its values.
    let rest = (span.len() < whole.len())
        .then(|| short_span(&presence.to_string()))
        .filter(|_| kind.values().is_some());
    let mut spans = Vec::from_iter(["The attribute".to_owned(), span].into_iter().chain(rest));
    spans.last_mut().into_iter().for_each(|last| last.push('.'));
    sentence(spans)
}

pub(super) fn value(value: &str) -> TokenStream {
    line(&code_span(value))
}

pub(super) fn shared_field(shared: &Type<'_>) -> TokenStream {
    line(&format!(
        "The attributes from {}.",
        reference(shared.entity.as_deref().unwrap_or_default())
    ))
}

pub(super) fn child(context: &Context<'_>, child: &Child) -> TokenStream {
    let count = match child.occurrence {
        _ if context.plan.holds_text(child.target.id) => {
            return line("Text and elements, in order.");
        }
        Occurrence::Once => "one.",
        Occurrence::Optional => "at most one.",
        Occurrence::ZeroOrMore => "any number.",
        Occurrence::OneOrMore => "at least one.",
    };
    sentence([&(brief(&context.plan[child.target.id].shape) + ":"), count])
}

pub(super) fn variant(context: &Context<'_>, variant: &Child) -> TokenStream {
    match variant.target.id {
        id if id == context.plan.any_element() => line("An element."),
        id => line(&brief(&context.plan[id].shape)),
    }
}

pub(super) fn constructor(fields: &[Field<'_>]) -> TokenStream {
    let summary = match fields.iter().any(Field::is_required) {
        true => "Makes one from what is required.",
        false => "Makes one with nothing set.",
    };
    let may_panic =
        |field: &&Field<'_>| matches!(field.initial, Initial::Parsed(_)) && !field.is_primitive();
    let parsed =
        Vec::from_iter(fields.iter().filter(may_panic).map(|field| code_span(&field.name)));
    if parsed.is_empty() {
        return line(summary);
    }
    let when = format!(
        "If the type of {} refuses the DTD's default. A test that calls `dtd_xml::check_defaults` finds that out.",
        parsed.join(" or ")
    );
    Markdown::default()
        .paragraph([summary])
        .paragraph(["# Panics"])
        .paragraph(words(&when))
        .finish()
}

/// An element's tag, or the start of a group's model.
fn brief(shape: &Shape<'_>) -> String {
    match shape {
        Shape::Element(element) => tag(element.element),
        Shape::Sequence(Sequence { model, .. }) | Shape::Choice(Choice { model, .. }) => {
            short_span(model)
        }
        Shape::Enumeration(_) | Shape::Shared(_) => String::new(),
    }
}

/// The end of a sentence that lists `elements`.
fn links(plan: &Plan<'_>, elements: &[TypeId]) -> Vec<String> {
    let link = |&id: &TypeId| format!("[`{0}`](struct@{0})", plan[id].name);
    let more = elements.len().saturating_sub(MOST_LINKS);
    let all = elements
        .iter()
        .take(MOST_LINKS)
        .map(link)
        .chain((more > 0).then(|| format!("and {more} more")));
    let mut words = Vec::from_iter(all.map(|word| word + ","));
    if let Some(last) = words.last_mut() {
        last.replace_range(last.len() - 1.., ".");
    }
    words
}

fn tag(element: &Element) -> String {
    code_span(&format!("<{}>", element.name))
}

fn reference(entity: &str) -> String {
    code_span(&format!("%{entity};"))
}

fn sentence(words: impl IntoIterator<Item = impl AsRef<str>>) -> TokenStream {
    Markdown::default().paragraph(words).finish()
}

/// Our own words, which are Markdown already.
fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(' ').map(str::to_owned)
}
