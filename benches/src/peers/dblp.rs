//! Structs for the dblp file, with the attributes that ours have. Records and their fields keep their order.

use super::mixed::Mixed;
use super::{Root, structs};

impl Root for Dblp {
    fn count(&self) -> usize {
        self.value.iter().filter(|record| matches!(record, Kind::Inproceedings(_))).count()
    }
}

#[derive(serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Article(Record),
    Inproceedings(Record),
    Proceedings(Record),
    Book(Record),
    Incollection(Record),
}

#[derive(serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Field {
    Author(Person),
    Editor(Person),
    Title(Mixed),
    Booktitle(Value),
    Pages(Value),
    Year(Value),
    Journal(Value),
    Volume(Value),
    Number(Value),
    Month(Value),
    Url(Value),
    Ee(Value),
    Cdrom(Value),
    Cite(Value),
    Publisher(Value),
    Note(Value),
    Crossref(Value),
    Isbn(Value),
    Series(Value),
}

structs! {
    Dblp { "$value" => value: many(Kind) }
    Record {
        "@key" => key: (String),
        "@mdate" => mdate: opt(String),
        "@publtype" => publtype: opt(String),
        "@cdate" => cdate: opt(String),
        "$value" => value: many(Field),
    }
    Person {
        "@aux" => aux: opt(String),
        "@bibtex" => bibtex: opt(String),
        "@orcid" => orcid: opt(String),
        "@label" => label: opt(String),
        "@type" => kind: opt(String),
        "$text" => text: (String),
    }
    Value {
        "@aux" => aux: opt(String),
        "@label" => label: opt(String),
        "@type" => kind: opt(String),
        "$text" => text: opt(String),
    }
}
