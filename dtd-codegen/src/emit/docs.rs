//! Rustdoc that shows the DTD. Whatever the DTD says stays text: never Markdown, HTML or a doctest.

use std::borrow::Cow;

use dtd_core::model::Element;
use foldhash::HashMap;

use super::code::Literal;
use super::{Emitter, line};
use crate::plan::{Choice, Plan, Sequence, Shape, TypeId};

const WIDTH: usize = 64;
const LONGEST_SUMMARY: usize = 160;
const SHORTEST_RULE: usize = 8;
const MOST_LINKED_PARENTS: usize = 12;

/// By type, the elements whose models name it.
pub(super) fn parents(plan: &Plan<'_>) -> Vec<Vec<TypeId>> {
    let ids: HashMap<_, _> = plan.elements().map(|planned| planned.element.id).zip(0..).collect();
    let mut parents = vec![Vec::new(); plan.element_count];
    for (parent, planned) in plan.elements().enumerate() {
        for child in
            planned.element.content.particle().into_iter().flat_map(|model| model.elements())
        {
            let known: &mut Vec<TypeId> = &mut parents[ids[&child]];
            if known.last() != Some(&TypeId(parent)) {
                known.push(TypeId(parent));
            }
        }
    }
    parents
}

impl Emitter<'_> {
    pub(super) fn element_docs(&mut self, id: TypeId, element: &Element) {
        let comment = element.comment.as_deref().map(comment_lines).unwrap_or_default();
        self.code.blank_line();
        let summary = summary(&comment);
        let model = self.plan.dtd.show(&element.content).to_string();
        let gist = if summary.is_empty() { cut_short(&model) } else { summary.clone() };
        line!(self, "/// `<{}>`: {gist}", printable(&element.name));
        if !element.is_deterministic() {
            line!(self, "///");
            line!(
                self,
                "/// Its model is non-deterministic, so `content` is a plain list. Reading and writing check the order."
            );
        }
        if !comment.is_empty() && comment != [&*summary] {
            self.text_block(&comment);
        }
        self.text_block(&wrapped(&format!("<!ELEMENT {} {}>", element.name, model)));

        let parents = &self.parents[id.0];
        let link = |&parent: &TypeId| format!("[`{0}`](struct@{0})", self.plan[parent].name);
        let mut links: Vec<String> = parents.iter().take(MOST_LINKED_PARENTS).map(link).collect();
        if parents.len() > MOST_LINKED_PARENTS {
            links.push(format!("and {} more", parents.len() - MOST_LINKED_PARENTS));
        }
        line!(self, "///");
        match links.is_empty() {
            true => line!(self, "/// No content model names it, so it is probably a root."),
            false => line!(self, "/// Found in {}.", links.join(", ")),
        }
        // Lets a search for the XML name find it.
        if !element.name.eq_ignore_ascii_case(&self.plan[id].name) && element.name.is_ascii() {
            line!(self, "#[doc(alias = {})]", Literal(&element.name));
        }
    }

    /// `what` is a phrase such as "A choice".
    pub(super) fn helper_docs(&mut self, id: TypeId, what: &str, model: &str) {
        self.code.blank_line();
        let owner = self.owners[id.0]
            .map(|owner| format!(" in `<{}>`", printable(&owner.name)))
            .unwrap_or_default();
        match &self.plan[id].entity {
            Some(entity) => line!(self, "/// {what} from `%{};`, as{owner}.", printable(entity)),
            None => line!(self, "/// {what}{owner}."),
        }
        if !model.is_empty() {
            self.text_block(&wrapped(model));
        }
    }

    fn text_block(&mut self, lines: &[impl AsRef<str>]) {
        let fence = "`".repeat(
            lines.iter().map(|line| longest_backtick_run(line.as_ref()) + 1).fold(3, usize::max),
        );
        line!(self, "///");
        line!(self, "/// {fence}text");
        for text in lines {
            self.code.line(format!("/// {}", printable(text.as_ref())).trim_end());
        }
        line!(self, "/// {fence}");
    }
}

/// A group's model as a code span, or the start of it.
pub(super) fn brief(group: &Shape<'_>) -> String {
    match group {
        Shape::Sequence(Sequence { model, .. }) | Shape::Choice(Choice { model, .. }) => {
            cut_short(model)
        }
        _ => String::new(),
    }
}

fn cut_short(model: &str) -> String {
    match model.match_indices(' ').find(|&(at, _)| at > WIDTH) {
        Some((cut, _)) => code_span(&format!("{} …", &model[..cut])),
        None => code_span(model),
    }
}

/// `text` as one Markdown code span.
pub(super) fn code_span(text: &str) -> String {
    let text = printable(text);
    match longest_backtick_run(&text) {
        0 => format!("`{text}`"),
        run => format!("{0} {text} {0}", "`".repeat(run + 1)),
    }
}

fn longest_backtick_run(text: &str) -> usize {
    if text.contains('`') { text.split(|c| c != '`').map(str::len).max().unwrap_or(0) } else { 0 }
}

/// Without what would end a comment's line, or change the direction or look of source code.
pub(super) fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.into();
    }
    let is_invisible = |c: char| matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}');
    text.replace(|c: char| c.is_control() || is_invisible(c), " ").into()
}

/// A comment's lines without their indentation, and without rules such as `=====`.
fn comment_lines(comment: &str) -> Vec<&str> {
    let lines = comment
        .lines()
        .map(str::trim)
        .filter(|line| line.len() < SHORTEST_RULE || line.contains(char::is_alphanumeric));
    let mut lines: Vec<&str> = lines.skip_while(|line| line.is_empty()).collect();
    lines.dedup_by(|line, before| line.is_empty() && before.is_empty());
    lines.pop_if(|last| last.is_empty());
    lines
}

/// The first sentence of a comment, after any heading in capitals, escaped for Markdown.
fn summary(lines: &[&str]) -> String {
    let mut summary = String::new();
    // An address, and the line that announces it, are no part of a summary.
    let is_prose =
        |line: &&&str| !line.is_empty() && !line.contains("://") && !line.ends_with(" at:");
    let mut prose = Vec::from_iter(lines.iter().take_while(is_prose));
    if prose.len() > 1 && !prose[0].contains(char::is_lowercase) {
        prose.remove(0);
    }
    let paragraph = prose.into_iter().flat_map(|line| line.split_whitespace());
    for word in paragraph.filter(|word| word.len() == 1 || word.contains(char::is_alphanumeric)) {
        if summary.len() + word.len() > LONGEST_SUMMARY {
            summary.push('…');
            break;
        }
        summary.extend((!summary.is_empty()).then_some(' '));
        for c in printable(word).chars() {
            summary.extend("\\`*_[]<>&~|#!$".contains(c).then_some('\\'));
            summary.push(c);
        }
        if word.ends_with('.') && word.matches('.').count() == 1 {
            break;
        }
    }
    summary
}

/// A declaration, broken at its spaces.
fn wrapped(declaration: &str) -> Vec<String> {
    let (mut lines, mut rest, mut indent) = (Vec::new(), declaration, "");
    while let Some(space) =
        rest.as_bytes().get(..WIDTH).and_then(|head| head.iter().rposition(|&byte| byte == b' '))
    {
        lines.push(format!("{indent}{}", &rest[..space]));
        (rest, indent) = (&rest[space + 1..], "    ");
    }
    lines.push(format!("{indent}{rest}"));
    lines
}
