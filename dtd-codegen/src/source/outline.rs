//! An element's types in brief, for `dtd explain`.

use foldhash::HashSet;
use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::{Block, File, ImplItem, Item, Stmt, parse_quote};

use super::layout::{attributes_of, parsed, unparse};
use crate::emit::{self, Context};
use crate::plan::{AttributeItem, Plan, Shape, TypeId, TypeRef, ValueType};

/// The definitions of an element, and of the aliases and helper types that its fields lead to.
pub(crate) fn outline(context: &Context<'_>, element: &str) -> Option<String> {
    let plan = context.plan;
    let id = TypeId(plan.elements().position(|planned| planned.element.name == element)?);
    let (mut parts, mut names, mut types) = (Vec::new(), HashSet::default(), HashSet::default());
    let mut pending = vec![TypeRef { id, by: None }];
    while let Some(target) = pending.pop() {
        let name = plan.name_of(target);
        if let Some(named) =
            target.by.filter(|_| name != plan[target.id].name && names.insert(name))
        {
            parts.push(definition(emit::alias(context, &plan.uses[named])));
        }
        if types.insert(target.id) {
            let code = emit::type_code(context, target.id);
            parts.push(definition(code.items) + &constructor(code.impls).unwrap_or_default());
            pending.extend(helpers(plan, target.id).rev());
        }
    }
    Some(parts.join("\n"))
}

fn helpers<'a>(plan: &'a Plan<'_>, id: TypeId) -> impl DoubleEndedIterator<Item = TypeRef> + 'a {
    let shape = &plan[id].shape;
    let items = if let Shape::Element(element) = shape { &element.attributes[..] } else { &[] };
    let of_attributes = items.iter().filter_map(|item| match item {
        AttributeItem::Shared { target, .. } => Some(TypeRef { id: *target, by: None }),
        AttributeItem::Own(field) => match field.value {
            ValueType::Enumeration(target) => Some(target),
            _ => None,
        },
    });
    let all = of_attributes.chain(shape.children().iter().map(|child| child.target));
    all.filter(|target| !plan.is_element(target.id) && target.id != plan.any_element())
}

/// The first of `items`, without attributes.
fn definition(items: TokenStream) -> String {
    let mut item = parsed(syn::parse2::<File>(without_paths(items))).items.swap_remove(0);
    attributes_of(&mut item).into_iter().for_each(Vec::clear);
    match &mut item {
        Item::Struct(item) => item.fields.iter_mut().for_each(|field| field.attrs.clear()),
        Item::Enum(item) => item.variants.iter_mut().for_each(|variant| variant.attrs.clear()),
        _ => {}
    }
    unparse(item)
}

/// The signature of the `new` that is among `impls`.
fn constructor(impls: TokenStream) -> Option<String> {
    let statements = parsed(Block::parse_within.parse2(without_paths(impls)));
    let Stmt::Item(Item::Impl(inherent)) = statements.first()? else { return None };
    let signature = inherent.items.iter().find_map(|member| match member {
        ImplItem::Fn(function) if function.sig.ident == "new" => Some(&function.sig),
        _ => None,
    })?;
    Some(unparse(parse_quote!(#signature {})).replace(" {}", ""))
}

/// `code` with the names of `std` and `dtd_xml` as someone would write them who had imported them.
fn without_paths(code: TokenStream) -> TokenStream {
    const PATHS: [&str; 6] = [
        ":: dtd_xml :: convert ::",
        ":: core :: option ::",
        ":: core :: convert ::",
        ":: std :: vec ::",
        ":: std :: boxed ::",
        ":: dtd_xml ::",
    ];
    let text = PATHS.iter().fold(code.to_string(), |text, path| text.replace(path, ""));
    parsed(syn::parse_str(&text))
}
