//! The DTD itself, flattened, which the reader and the writer compile as they need it.

use std::ffi::OsStr;
use std::path::Path;

use dtd_core::Dtd;
use dtd_core::model::{Declaration, EntityValue};
use proc_macro2::TokenStream;
use quote::quote;

use super::syntax::string;
use super::{Code, Context, fields, serde, vocabulary};
use crate::plan::{AttributeItem, ElementStruct};

pub(super) fn schema(context: &Context<'_>) -> Code {
    let (plan, any, sgml) = (context.plan, context.any(), context.plan.dtd.dialect());
    let elements = plan.elements().map(|element| string(&declarations(plan.dtd, element)));
    let entities = plan.dtd.declarations().filter(|declaration| match declaration {
        // Nothing in a document can refer to one.
        Declaration::Parameter(_) => false,
        Declaration::Entity(entity) if sgml.is_some() => {
            matches!(entity.value, EntityValue::Unparsed(..))
        }
        _ => true,
    });
    let entities = string(&String::from_iter(entities.map(|it| it.to_string())));
    let described = plan.types.iter().filter(|_| sgml.is_none());
    let types = described.map(|planned| string(&vocabulary::words(plan, planned)));
    let layout = match sgml {
        None => layout(plan.dtd).map(|layout| quote!(layout: #layout,)),
        Some(whole) => {
            let (text, identifier) = (string(&whole.to_string()), string(whole.identifier()));
            Some(quote!(sgml: (#text, #identifier),))
        }
    };
    let defaults = plan.elements().flat_map(|element| parsed_defaults(context, element));
    let schema = quote! {
        #any {
            elements: [#(#elements),*],
            entities: #entities,
            types: [#(#types),*],
            #layout
            defaults: [#(#defaults),*],
        }
    };
    // It defines a macro for `xml!` to call, so it stands in the module itself.
    let (unformatted, support) = (context.unformatted_call(), context.support("schema", schema));
    let (serde, sgml) =
        (serde::check(context), sgml.map(|_| context.support("sgml", quote!(#any))));
    Code { items: quote!(#unformatted #support), impls: quote!(#serde #sgml) }
}

/// An element's declarations or, if it has none, its name.
fn declarations(dtd: &Dtd, planned: &ElementStruct<'_>) -> String {
    let (element, name) = (planned.element, &planned.element.name);
    if !element.is_declared() {
        return name.clone();
    }
    let declaration = format!("<!ELEMENT {name} {}>", dtd.model_of(element));
    match String::from_iter(planned.declared.iter().map(|attribute| format!(" {attribute}"))) {
        attributes if attributes.is_empty() => declaration,
        attributes => format!("{declaration}<!ATTLIST {name}{attributes}>"),
    }
}

/// The element's defaults that a user's type must parse, for `check_defaults`. None is shared.
fn parsed_defaults(context: &Context<'_>, planned: &ElementStruct<'_>) -> Vec<TokenStream> {
    let each = planned.attributes.iter().filter_map(|item| {
        let AttributeItem::Own(field) = item else { return None };
        let (parse, value) =
            (fields::parse(context, field.value)?, string(field.declared.presence.value()?));
        let key = string(&format!("{}@{}", planned.element.name, field.declared.name));
        Some(quote!((#key, #value, #parse)))
    });
    each.collect()
}

/// For a DTD with external entities, where each is declared as seen from the main file.
fn layout(dtd: &Dtd) -> Option<TokenStream> {
    let main = dtd.main_file()?;
    let external = dtd.entities().iter().filter_map(|entity| match &entity.value {
        EntityValue::External(id) => Some((&entity.name, id.declared_in())),
        _ => None,
    });
    external.clone().next()?;
    let folders = external.filter_map(|(name, module)| {
        let (name, folder) = (string(name), string(&relative_folder(module?, main)?));
        Some(quote!((#name, #folder)))
    });
    let file = string(main.file_name()?.to_str()?);
    Some(quote!((#file, [#(#folders),*])))
}

/// The way from `main`'s folder to `module`'s, unless that would tell of this machine.
fn relative_folder(module: &Path, main: &Path) -> Option<String> {
    let (to, from) = (Path::new(".").join(module.parent()?), Path::new(".").join(main.parent()?));
    let way = match to.strip_prefix(&from) {
        Ok(way) => way.to_owned(),
        Err(_) => to.canonicalize().ok()?.strip_prefix(from.canonicalize().ok()?).ok()?.to_owned(),
    };
    Some(way.iter().map(OsStr::to_str).collect::<Option<Vec<_>>>()?.join("/"))
}
