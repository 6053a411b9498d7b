//! The result as DTD text.

use std::fmt::Write;

use dtd_core::Dtd;
use dtd_core::internal::wording::wrapped;
use dtd_core::model::{AttributeType, Content, Declaration, Particle, Term};
use foldhash::HashSet;

use super::attributes::Valued;
use super::element::Element;
use super::groups::{Definition, Groups};

const WIDTH: usize = 96;

/// The base's elements stay in their order, with its comments between them. New ones follow.
pub(super) fn dtd(base: Option<&Dtd>, elements: &[Element<'_>]) -> String {
    let (mut groups, mut out) = (Groups::default(), String::new());
    let declared = base.iter().flat_map(|base| base.elements()).map(|it| &elements[it.id.index()]);
    let ordered =
        Vec::from_iter(declared.chain(elements.iter().filter(|element| element.is_new())));
    let lists = Vec::from_iter(ordered.iter().map(|element| definitions(element, &mut groups)));
    lists.iter().for_each(|list| groups.survey(list));

    let mut comments = base.map_or(&[][..], Dtd::comments).iter().peekable();
    for (place, (element, list)) in ordered.iter().zip(&lists).enumerate() {
        let neighbours = &ordered[place.saturating_sub(1)..=place];
        while let Some((_, text)) = comments.next_if(|(earlier, _)| *earlier <= place) {
            write_comment(&mut out, text, neighbours);
        }
        let declarations = declarations(element, list, elements, &mut groups);
        for paragraph in [groups.take_declarations(), declarations] {
            out.extend((!paragraph.is_empty()).then(|| paragraph + "\n"));
        }
    }
    comments.for_each(|(_, text)| {
        write_comment(&mut out, text, &ordered[ordered.len().saturating_sub(1)..])
    });
    let others = base.iter().flat_map(|base| base.declarations());
    for declaration in others.filter(|it| !matches!(it, Declaration::Parameter(_))) {
        let _infallible = writeln!(out, "{declaration}");
    }
    out.trim_end().to_owned() + "\n"
}

/// One that describes one of its `neighbours` is written with that element instead.
fn write_comment(out: &mut String, text: &str, neighbours: &[&Element<'_>]) {
    let letters = |text: &str| String::from_iter(text.chars().filter(|c| c.is_alphanumeric()));
    let (own, mut descriptions) =
        (letters(text), neighbours.iter().filter_map(|it| it.base?.comment.as_deref()));
    if !own.is_empty() && !descriptions.any(|description| letters(description).contains(&own)) {
        let _infallible = writeln!(out, "<!--{text}-->\n\n");
    }
}

fn declarations<'a>(
    element: &Element<'_>,
    list: &[Definition<'a>],
    all: &[Element<'_>],
    groups: &mut Groups<'a>,
) -> String {
    let (name, mut text) = (&element.name, String::new());
    if let Some(comment) = element.base.and_then(|base| base.comment.as_ref()) {
        let _infallible = writeln!(text, "<!-- {} -->", comment.replace("--", "- -"));
    }
    if let Some(model) = element.content.model() {
        let declaration = format!("<!ELEMENT {name} {}>", content(model, all, &mut Some(groups)));
        let _infallible = writeln!(text, "{}", wrapped(declaration.split(' '), WIDTH).join("\n  "));
    }
    match &groups.list(list, false)[..] {
        [] => text,
        [only] => text + &format!("<!ATTLIST {name} {only}>\n"),
        lines => text + &format!("<!ATTLIST {name}\n  {}>\n", lines.join("\n  ")),
    }
}

fn definitions<'a>(element: &'a Element<'_>, groups: &mut Groups<'_>) -> Vec<Definition<'a>> {
    let changed =
        element.attributes.iter().map(Valued::entities).filter(|(_, is_unchanged)| !is_unchanged);
    let stale = HashSet::from_iter(changed.flat_map(|(entities, _)| entities));
    let each = element.attributes.iter().map(|attribute| Definition {
        name: &attribute.name,
        entities: attribute.entities().0.iter().filter(|it| !stale.contains(it)).cloned().collect(),
        kind: match &attribute.kind {
            AttributeType::Enumeration(values) => {
                format!("({})", groups.refer(attribute.type_entity(), values.join(" | ")))
            }
            kind => kind.to_string(),
        },
        presence: attribute.presence.to_string(),
    });
    each.collect()
}

/// `model` with every group written out.
pub(super) fn show(model: &Content, all: &[Element<'_>]) -> String {
    content(model, all, &mut None)
}

fn content(model: &Content, all: &[Element<'_>], groups: &mut Option<&mut Groups<'_>>) -> String {
    match model {
        Content::Undeclared | Content::Empty => "EMPTY".to_owned(),
        Content::Any => "ANY".to_owned(),
        Content::Text => "(#PCDATA)".to_owned(),
        Content::Mixed(names) => format!("(#PCDATA | {})*", inside(names, all, groups)),
        Content::Children(model) => {
            format!("({}){}", inside(model, all, groups), model.occurrence.as_str())
        }
    }
}

/// A name, or what is between a group's parentheses.
fn inside(
    particle: &Particle,
    all: &[Element<'_>],
    groups: &mut Option<&mut Groups<'_>>,
) -> String {
    let (members, separator) = match &particle.term {
        Term::Element(child) => return all[child.index()].name.clone(),
        Term::Sequence(members) => (members, ", "),
        Term::Choice(members) => (members, " | "),
    };
    let each = members.iter().map(|member| match (&member.term, inside(member, all, groups)) {
        (Term::Element(_), name) => name + member.occurrence.as_str(),
        (_, text) => format!("({text}){}", member.occurrence.as_str()),
    });
    let text = Vec::from_iter(each).join(separator);
    match groups {
        Some(groups) => groups.refer(particle.entity.as_ref(), text),
        None => text,
    }
}
