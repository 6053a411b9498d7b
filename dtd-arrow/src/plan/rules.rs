//! The options that say what is at a path: a type, or markup.

use std::cell::Cell;

use dtd_core::model::{Element, ElementId};
use dtd_core::{Dtd, Error};

use super::places::places;
use super::{Path, Progress};
use crate::{TableOptions, ValueType};

pub(super) struct Rules<'a>(Vec<Rule<'a>>);

struct Rule<'a> {
    text: &'a str,
    path: Path,
    /// The selection that `text` is the name of, and that alone it is for.
    selection: Option<usize>,
    /// `None` for markup.
    value_type: Option<ValueType>,
    is_used: Cell<bool>,
}

/// How far an element is along each rule's path.
pub(super) struct Standing(Vec<Progress>);

impl<'a> Rules<'a> {
    pub fn new(
        dtd: &Dtd,
        records: &[&Element],
        selected: &[(String, Path)],
        options: &'a TableOptions,
    ) -> Result<Self, Error> {
        let types = options.types.iter().map(|(text, value_type)| (text, Some(*value_type)));
        let each = types.chain(options.markup.iter().map(|text| (text, None))).map(
            |(text, value_type)| {
                let selection = selected.iter().position(|(name, _)| name == text);
                let path = match selection {
                    Some(index) => selected[index].1.clone(),
                    None => Path::new(text, dtd, records)?,
                };
                Ok(Rule { text, path, selection, value_type, is_used: Cell::new(false) })
            },
        );
        each.collect::<Result<_, _>>().map(Self)
    }

    /// What holds at every place that `path` leads to. It is that of the `selection` with this index, if any.
    pub fn at(
        &self,
        dtd: &Dtd,
        records: &[&Element],
        path: &Path,
        selection: Option<usize>,
    ) -> Standing {
        let progress = |rule: &Rule<'_>| match rule.selection {
            Some(own) if Some(own) != selection => Progress::LOST,
            _ => places(dtd, records, path, &rule.path).other,
        };
        Standing(self.0.iter().map(progress).collect())
    }

    pub fn at_child(&self, Standing(parent): &Standing, child: ElementId) -> Standing {
        Standing(
            self.0.iter().zip(parent).map(|(rule, &at)| rule.path.at_child(at, child)).collect(),
        )
    }

    pub fn is_markup(&self, standing: &Standing) -> bool {
        self.apply(standing, None, |rule| rule.value_type.is_none()).is_some()
    }

    /// Of the element's `attribute`, or else of its text. The last rule wins.
    pub fn value_type(&self, standing: &Standing, attribute: Option<&str>) -> ValueType {
        let rule = self.apply(standing, attribute, |rule| rule.value_type.is_some());
        rule.and_then(|rule| rule.value_type).unwrap_or(ValueType::String)
    }

    /// Notes that the rules of a kind that have arrived are used, and gives the last.
    fn apply(
        &self,
        Standing(progress): &Standing,
        attribute: Option<&str>,
        is_of_kind: impl Fn(&Rule<'_>) -> bool,
    ) -> Option<&Rule<'a>> {
        let arrived = self.0.iter().zip(progress).filter(|&(rule, &at)| rule.path.has_arrived(at));
        let meant = arrived
            .map(|(rule, _)| rule)
            .filter(|it| is_of_kind(it) && it.path.attribute() == attribute);
        meant.fold(None, |_, rule| {
            rule.is_used.set(true);
            Some(rule)
        })
    }

    pub fn check_all_were_used(&self) -> Result<(), Error> {
        let Some(Rule { text, value_type, .. }) = self.0.iter().find(|rule| !rule.is_used.get())
        else {
            return Ok(());
        };
        let (flag, what) = match value_type {
            Some(_) => ("--type", "plain text or of an attribute"),
            None => ("--markup", "an element"),
        };
        Err(Error::usage(format!("`{flag} {text}` is not all of any column of {what}")).with_help(
            "`--schema` lists the columns; to add one, select it, with `/text()` for an element's text",
        ))
    }
}
