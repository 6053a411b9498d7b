//! `<!ENTITY>` and `<!NOTATION>`, and `<!SHORTREF>` and `<!USEMAP>`, which name entities.

use dtd_core::model::ExternalId;

use super::subset::Declaring;
use super::{Kind, Parameters, Parsed};
use crate::grammar::{Entities, Maps, Notation, ShortReference, Value};
use crate::text::literal::{Literals, as_data};
use crate::text::{Inputs, RECORD_START, sdata, unsupported};

/// Gives the name of a parameter entity.
pub(super) fn declare(mut declaring: Declaring<'_>) -> Parsed<Option<String>> {
    let is_parameter = declaring.parameters.eat("%");
    let name = match !is_parameter && declaring.parameters.eat(Entities::DEFAULT) {
        true => Entities::DEFAULT.to_owned(),
        false => declaring.parameters.word("an entity's name")?,
    };
    let value = match external_id(declaring.parameters, declaring.inputs) {
        Some(id) => external(declaring.parameters, id)?,
        None => internal(&mut declaring)?,
    };
    let Declaring { grammar, location, .. } = declaring;
    let name = grammar.declaration.naming.fold_entity(&name).into_owned();
    let table =
        if is_parameter { &mut grammar.entities.parameters } else { &mut grammar.entities.general };
    table.bind(name.clone(), value, location.clone());
    Ok(is_parameter.then_some(name))
}

fn internal(declaring: &mut Declaring<'_>) -> Parsed<Value> {
    let kinds = ["CDATA", "SDATA", "PI", "STARTTAG", "ENDTAG", "MS", "MD"];
    let kind = declaring.parameters.one_of(&kinds).map_or("", |place| kinds[place]);
    let text = expanded(declaring, "an entity's text")?;
    let data = || {
        text.replace("\r\u{B}", "\n")
            .replace(RECORD_START, "\n")
            .chars()
            .map(as_data)
            .collect::<String>()
    };
    Ok(match kind {
        "CDATA" => Value::Data(data().into()),
        "SDATA" => Value::Specific { text: sdata::meaning(&data()).into(), written: text.into() },
        "PI" => Value::Instruction,
        "STARTTAG" => Value::Text(format!("<{text}>").into()),
        "ENDTAG" => Value::Text(format!("</{text}>").into()),
        "MS" => Value::Text(format!("<![{text}]]>").into()),
        "MD" => Value::Text(format!("<!{text}>").into()),
        _ => Value::Text(text.into()),
    })
}

fn external(parameters: &mut Parameters, id: ExternalId) -> Parsed<Value> {
    if parameters.is_at("SUBDOC") {
        return Err(parameters.fault(unsupported("SUBDOC")));
    }
    if parameters.one_of(&["NDATA", "CDATA", "SDATA"]).is_none() {
        return Ok(Value::File(id));
    }
    let notation = parameters.word("a notation's name")?;
    if parameters.eat("[") {
        parameters.skip_past("]")?;
    }
    Ok(Value::Unparsed(id, notation))
}

/// The text that the next literal stands for.
fn expanded(declaring: &mut Declaring<'_>, what: &str) -> Parsed<String> {
    let Declaring { parameters, grammar, inputs, .. } = declaring;
    let mut text = String::new();
    if let Some(literal) = parameters.peek().filter(|next| next.kind == Kind::Literal) {
        let expanded = Literals::new(grammar.scope(), inputs).parameter(&literal.text, &mut text);
        expanded.map_err(|error| parameters.fault(error))?;
    }
    parameters.literal(what).map(|_| text)
}

/// `SYSTEM` or `PUBLIC`, with whichever literals follow.
pub(super) fn external_id(parameters: &mut Parameters, inputs: &Inputs) -> Option<ExternalId> {
    let is_public = parameters.one_of(&["SYSTEM", "PUBLIC"])? == 1;
    let public = is_public.then(|| parameters.take(Kind::Literal)).flatten();
    let public =
        public.map(|it| Vec::from_iter(it.replace('"', "'").split_ascii_whitespace()).join(" "));
    let system = parameters.take(Kind::Literal).filter(|system| !system.is_empty());
    Some(ExternalId::of_parts(public, system, inputs.file()))
}

pub(super) fn declare_notation(
    Declaring { parameters, grammar, inputs, location }: Declaring<'_>,
) -> Parsed<()> {
    let name = parameters.word("a notation's name")?;
    let id = external_id(parameters, inputs)
        .ok_or_else(|| parameters.expected("`SYSTEM` or `PUBLIC`"))?;
    grammar.entities.notations.push(Notation { name, id, location: location.clone() });
    Ok(())
}

pub(super) fn declare_map(mut declaring: Declaring<'_>) -> Parsed<()> {
    let (name, mut entries) = (declaring.parameters.word("a map's name")?, Vec::new());
    while declaring.parameters.peek().is_some() {
        let unknown =
            declaring.parameters.fault(unsupported("changed delimiters (this short reference)"));
        let delimiter = ShortReference::of_text(&expanded(&mut declaring, "a short reference")?);
        let delimiter = delimiter.filter(|_| declaring.grammar.declaration.has_short_references);
        entries.push((delimiter.ok_or(unknown)?, declaring.parameters.word("an entity's name")?));
    }
    let grammar = declaring.grammar;
    grammar.maps.declare(&grammar.fold(&name), entries);
    Ok(())
}

pub(super) fn use_map(
    Declaring { parameters, grammar, location, .. }: Declaring<'_>,
) -> Parsed<()> {
    let name = map_name(parameters)?;
    let map = grammar.maps.mention(&grammar.fold(&name));
    for name in parameters.words("an element's name")? {
        let id = grammar.mention(&name, location);
        grammar.use_map(id, map);
    }
    Ok(())
}

pub(crate) fn map_name(parameters: &mut Parameters) -> Parsed<String> {
    if parameters.eat(Maps::EMPTY) {
        Ok(Maps::EMPTY.to_owned())
    } else {
        parameters.word("a map's name")
    }
}
