//! Checks the options against the DTD, so that planning and emitting cannot fail.

use std::collections::BTreeSet;

use dtd_core::internal::wording::{did_you_mean, quoted};
use dtd_core::model::{Attribute, Content, Element, ElementId, Presence};
use dtd_core::{Dtd, Error};
use foldhash::HashMap;
use syn::parse::Parser;

use crate::names;
use crate::plan::{Plan, Shape, plan};

/// The options as the user gave them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub roots: Vec<String>,
    pub rename: Vec<(String, String)>,
    pub types: Vec<(String, String)>,
    pub derives: Vec<String>,
    pub serde: bool,
    pub crate_path: Option<String>,
}

impl Options {
    pub fn check(&self, dtd: &Dtd) -> Result<(), Error> {
        let resolved = Resolved::check(self, dtd)?;
        if self.types.is_empty() { Ok(()) } else { self.check_types_against(&plan(dtd, &resolved)) }
    }

    /// A generated type hides a user's of the same name. Only an enumeration could be meant.
    fn check_types_against(&self, plan: &Plan<'_>) -> Result<(), Error> {
        let named = plan.types.iter().map(|planned| (&planned.name, planned));
        let generated =
            named.chain(plan.uses.iter().map(|named| (&named.name, &plan[named.target])));
        for (name, _) in
            generated.filter(|(_, planned)| !matches!(planned.shape, Shape::Enumeration(_)))
        {
            if let Some((key, _)) =
                self.types.iter().find(|(_, user_type)| user_type.trim() == name)
            {
                return Err(Error::usage(format!("`types` makes `{key}` a `{name}`, but a generated type has that name"))
                    .with_help(format!("write your type with its path, as in `crate::{name}`, and do not import it here")));
            }
        }
        Ok(())
    }
}

/// An element, or one of its attributes.
type Target<'a> = (ElementId, Option<&'a str>);

pub(crate) struct Resolved<'a> {
    pub roots: Vec<ElementId>,
    rename: HashMap<Target<'a>, &'a str>,
    types: HashMap<Target<'a>, &'a str>,
    pub derives: Vec<&'a str>,
    pub serde: bool,
    pub crate_path: &'a str,
}

impl<'a> Resolved<'a> {
    pub fn check(options: &'a Options, dtd: &'a Dtd) -> Result<Self, Error> {
        if dtd.elements().len() == 0 {
            return Err(Error::usage("the DTD declares no elements")
                .with_help("name the DTD's main file, not a module or an entity set"));
        }
        let roots = options.roots.iter().map(|name| Ok(element(dtd, "roots", name)?.id));
        Ok(Self {
            roots: roots.collect::<Result<_, Error>>()?,
            rename: by_target(dtd, "rename", &options.rename, check_name)?,
            types: by_target(dtd, "types", &options.types, check_type)?,
            derives: options
                .derives
                .iter()
                .map(|derive| check_derive(derive.trim()))
                .collect::<Result<_, _>>()?,
            serde: options.serde,
            crate_path: options
                .crate_path
                .as_deref()
                .map_or(Ok("::dtd_xml"), |path| check_path("crate", path))?,
        })
    }

    /// The user's name for an element or one of its attributes.
    pub fn name(&self, element: ElementId, attribute: Option<&str>) -> Option<&'a str> {
        self.rename.get(&(element, attribute)).copied()
    }

    /// Each of the user's types, once.
    pub fn user_types(&self) -> BTreeSet<&'a str> {
        self.types.values().copied().collect()
    }

    /// The user's type for an element's text or one of its attributes.
    pub fn user_type(&self, element: ElementId, attribute: Option<&str>) -> Option<&'a str> {
        self.types.get(&(element, attribute)).copied()
    }
}

fn element<'a>(dtd: &'a Dtd, option: &str, name: &str) -> Result<&'a Element, Error> {
    dtd.element(name).ok_or_else(|| {
        Error::usage(format!("`{option}` names `{name}`, but the DTD declares no such element"))
            .with_optional_help(did_you_mean(name, dtd.elements().map(|element| &*element.name)))
    })
}

fn by_target<'a>(
    dtd: &'a Dtd,
    option: &str,
    pairs: &'a [(String, String)],
    check: fn(&Element, Option<&Attribute>, &str) -> Result<(), Error>,
) -> Result<HashMap<Target<'a>, &'a str>, Error> {
    let mut values = HashMap::default();
    for (key, value) in pairs {
        let (owner, name) =
            key.split_once('@').map_or((&**key, None), |(owner, name)| (owner, Some(name)));
        let owner = element(dtd, option, owner)?;
        let attribute = name.map(|name| {
            owner.attribute(name).ok_or_else(|| {
                Error::usage(format!(
                    "`{option}` names `{key}`, but <{}> has no attribute `{name}`",
                    owner.name
                ))
                .with_optional_help(did_you_mean(
                    name,
                    owner.attributes.iter().map(|other| &*other.name),
                ))
            })
        });
        check(owner, attribute.transpose()?, value.trim())?;
        if values.insert((owner.id, name), value.trim()).is_some() {
            return Err(Error::usage(format!("`{option}` names `{key}` twice")));
        }
    }
    Ok(values)
}

fn check_name(_: &Element, _: Option<&Attribute>, name: &str) -> Result<(), Error> {
    if names::is_identifier(name) {
        return Ok(());
    }
    Err(Error::usage(format!(
        "`rename` gives the name {}, which is not a Rust identifier",
        quoted(name)
    )))
}

fn check_type(
    owner: &Element,
    attribute: Option<&Attribute>,
    user_type: &str,
) -> Result<(), Error> {
    let name = &owner.name;
    match attribute.map(|attribute| (&attribute.name, &attribute.presence)) {
        _ if user_type.is_empty() => {
            Err(Error::usage(format!("`types` gives no type for `{name}`")))
        }
        _ if syn::parse_str::<syn::Type>(user_type).is_err() => Err(Error::usage(format!(
            "`types` gives {} for `{name}`, which is not a Rust type",
            quoted(user_type)
        ))),
        None if !matches!(owner.content, Content::Text) => Err(Error::usage(format!(
            "`types` names `{name}`, but that element is not declared as `(#PCDATA)`"
        ))
        .with_help(format!(
            "only plain text can have a type; for an attribute, write \"{name}@attribute\""
        ))),
        Some((attribute, Presence::Fixed(_))) => Err(Error::usage(format!(
            "`types` names `{name}@{attribute}`, which is #FIXED and so has no field"
        ))),
        Some((attribute, Presence::Default(value)))
            if parses_as_primitive(user_type, value) == Some(false) =>
        {
            Err(Error::usage(format!(
                "`types` makes `{name}@{attribute}` a `{user_type}`, but its default is {}",
                quoted(value)
            )))
        }
        _ => Ok(()),
    }
}

/// Whether `text` is a value of `user_type`, or `None` if that is not a number or `bool`.
pub(crate) fn parses_as_primitive(user_type: &str, text: &str) -> Option<bool> {
    macro_rules! one_of {
        ($($primitive:ident)*) => {
            match user_type {
                $(stringify!($primitive) => Some(text.trim_ascii().parse::<$primitive>().is_ok()),)*
                _ => None,
            }
        };
    }
    one_of!(bool f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize)
}

fn check_derive(derive: &str) -> Result<&str, Error> {
    let why = match check_path("derives", derive)?.rsplit(':').next().unwrap_or_default().trim() {
        "Default" => "it is already there for each type that requires nothing",
        "Copy" => "elements own their text and children",
        "Serialize" | "Deserialize" => "use the option `serde = true`",
        _ => return Ok(derive),
    };
    Err(Error::usage(format!("`derives` cannot add `{derive}`")).with_help(why))
}

fn check_path<'a>(option: &str, path: &'a str) -> Result<&'a str, Error> {
    if syn::Path::parse_mod_style.parse_str(path).is_ok() {
        return Ok(path);
    }
    Err(Error::usage(format!("`{option}` has {}, which is not a Rust path", quoted(path))))
}
