//! `<!ATTLIST>`.

use std::sync::Arc;

use dtd_core::model::AttributeType;

use super::subset::Declaring;
use super::{Kind, Parameters, Parsed};
use crate::declaration::Naming;
use crate::grammar::{Attribute, AttributeList, Declared, Form, Preset};
use crate::text::literal::Literals;

pub(super) fn declare(mut declaring: Declaring<'_>) -> Parsed<()> {
    // Those of a notation describe files that are never read.
    if declaring.parameters.eat("#NOTATION") {
        declaring.parameters.skip_rest();
        return Ok(());
    }
    let names = declaring.parameters.words("an element's name")?;
    declaring.charge_for_each_of(names.len())?;
    let mut attributes = Vec::new();
    while declaring.parameters.peek().is_some() {
        attributes.push(Arc::new(definition(&mut declaring)?));
    }
    let Declaring { grammar, location, .. } = declaring;
    let elements = names.iter().map(|name| grammar.mention(name, location)).collect();
    grammar.add_attributes(AttributeList { elements, attributes });
    Ok(())
}

fn definition(declaring: &mut Declaring<'_>) -> Parsed<Attribute> {
    let parameters = &mut *declaring.parameters;
    let location = declaring.inputs.location(parameters.position());
    let entity = parameters.peek().and_then(|name| name.entity.clone());
    let name = parameters.word("an attribute's name")?;
    let start = parameters.taken();
    let declared = declared(parameters, &declaring.grammar.declaration.naming)?;
    let (end, is_group) = (parameters.taken(), declared.kind.values().is_some());
    let extents = [start..end, start + 1..end - 1].into_iter().filter(|_| is_group);
    let type_entity = extents.filter_map(|extent| parameters.entity_of(extent)).next();
    let preset =
        match parameters.one_of(&["#REQUIRED", "#IMPLIED", "#CURRENT", "#CONREF", "#FIXED"]) {
            Some(0) => Preset::Required,
            Some(1) => Preset::Implied,
            Some(2) => Preset::Current(declaring.grammar.next_list_number()),
            Some(3) => Preset::ContentReference,
            Some(_) => Preset::Fixed(default(declaring, &declared)?),
            None => Preset::Default(default(declaring, &declared)?),
        };
    let folded = declaring.grammar.fold(&name).into();
    let attribute = Attribute { name, folded, declared, preset, location, entity, type_entity };
    if let Err(error) = attribute.check_default(&declaring.grammar.declaration.naming) {
        declaring.grammar.report(error.at(attribute.location.clone()));
    }
    Ok(attribute)
}

fn declared(parameters: &mut Parameters, naming: &Naming) -> Parsed<Declared> {
    let known = Declared::KEYWORDS.into_iter().find(|(keyword, ..)| parameters.eat(keyword));
    if let Some((keyword, kind, form)) = known {
        return Ok(Declared::new(keyword, kind, form, naming));
    }
    let is_notation = parameters.eat("NOTATION");
    if !parameters.is_at("(") {
        return Err(parameters.expected("a type such as `CDATA`, or `(`"));
    }
    let values = parameters.words("a value")?;
    let (keyword, kind) = match is_notation {
        true => ("NOTATION", AttributeType::Notation(values)),
        false => ("", AttributeType::Enumeration(values)),
    };
    Ok(Declared::new(keyword, kind, Form::NameToken, naming))
}

fn default(declaring: &mut Declaring<'_>, declared: &Declared) -> Parsed<String> {
    let Declaring { parameters, grammar, inputs, .. } = declaring;
    let (mut value, mut problems) = (String::new(), Vec::new());
    match parameters.peek().filter(|next| next.kind == Kind::Literal) {
        None => value = parameters.word("a default value, or a keyword such as `#IMPLIED`")?,
        Some(literal) => {
            let expanded = Literals::new(grammar.scope(), inputs).attribute(
                &literal.text,
                &mut value,
                &mut problems,
            );
            expanded.map_err(|error| parameters.fault(error))?;
            for problem in problems {
                grammar.report(inputs.locate(problem.error, literal.at));
            }
            parameters.skip();
        }
    }
    Ok(declared.normalised(&value, &grammar.declaration.naming).into_owned())
}
