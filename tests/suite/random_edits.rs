//! Random edits of random documents, in every style of writing them.

use std::process::Command;

use dtd_xml::prelude::*;
use fastrand::Rng;

use crate::editing::{Box, BoxContent, Br, Item, N, P, PContent, kept};

const ENTITIES: &str = "<!DOCTYPE box [<!ENTITY t 'ab'><!ENTITY m 'a&t;<!--m-->]'><!ENTITY none ''>\
                        <!ENTITY e '<item>a</item>'><!ENTITY two '&e; <br/>'><!ENTITY x 'a<br/>b&e;'>]>";
const WRITTEN: [&str; 13] = [
    "a",
    "b",
    "é",
    " ",
    "\n",
    "]",
    "&gt;",
    "&#97;",
    "&t;",
    "&m;",
    "&none;",
    "<![CDATA[a<]]>",
    "<!--c-->",
];

fn pick<T: Copy>(rng: &mut Rng, among: &[T]) -> T {
    among[rng.usize(..among.len())]
}

fn some(rng: &mut Rng, most: usize, mut each: impl FnMut(&mut Rng) -> String) -> String {
    (0..rng.usize(..=most)).map(|_| each(rng)).collect()
}

fn element(rng: &mut Rng, lead: &str, unit: &str, depth: usize) -> String {
    let inner = format!("{lead}{unit}");
    let children = some(rng, 5, |rng| {
        let child = match rng.usize(..8) {
            0 | 1 if depth > 0 => element(rng, &inner, unit, depth - 1),
            2 => format!("<item key='k'>{}</item>", some(rng, 5, |rng| pick(rng, &WRITTEN).into())),
            3 | 4 => {
                let markup = ["<br/>", "<item >b</item>", "&x;", "&e;", "<?pi?>"];
                let each = |rng: &mut Rng| {
                    if rng.bool() { pick(rng, &WRITTEN) } else { pick(rng, &markup) }.into()
                };
                format!("<p>{}</p>", some(rng, 6, each))
            }
            _ => pick(
                rng,
                &["<n>007</n>", "<n>7</n>", "<box/>", "<item/>", "&e;", "&two;", "<!--c-->"],
            )
            .into(),
        };
        format!("{inner}{child}")
    });
    format!(
        "<box{}>{children}{lead}</box>",
        pick(rng, &["", " name='a'", "\tsize=\"01\" mode='a'"])
    )
}

fn changed_text(rng: &mut Rng, text: &str) -> String {
    let mut chars = Vec::from_iter(text.chars());
    for _ in 0..rng.usize(1..3) {
        let start = rng.usize(..=chars.len());
        let end = rng.usize(start..=chars.len().min(start + 2));
        chars.splice(
            start..end,
            some(rng, 2, |rng| pick(rng, &["a", "b", "]]", ">", "<", "€", "\r"]).into()).chars(),
        );
    }
    chars.into_iter().collect()
}

fn rearrange<T>(rng: &mut Rng, list: &mut Vec<T>, spare: &mut Vec<T>) {
    let [one, other] = [(); 2].map(|()| rng.usize(..list.len().max(1)));
    match rng.usize(..5) {
        0 if !list.is_empty() => spare.push(list.remove(one)),
        1 if !list.is_empty() => list.swap(one, other),
        2 if !list.is_empty() => list[one.min(other)..=one.max(other)].rotate_left(1),
        _ => drop(list.splice(one..one, spare.pop())),
    }
}

fn edit(rng: &mut Rng, root: &mut Box, spare: &mut Vec<BoxContent>) {
    match rng.usize(..9) {
        8 => std::mem::swap(&mut root.content, spare),
        0 => root.name = rng.bool().then(|| changed_text(rng, "'\"").into()),
        1 | 2 => rearrange(rng, &mut root.content, spare),
        _ if root.content.is_empty() => root.content.extend(spare.pop()),
        _ => match rng.choice(root.content.iter_mut()).unwrap() {
            BoxContent::Box(inner) => edit(rng, inner, spare),
            BoxContent::Item(item) => item.text = changed_text(rng, &item.text).into(),
            BoxContent::N(n) => n.text += 1,
            BoxContent::P(p) if rng.bool() => {
                rearrange(rng, &mut p.content, &mut vec![Br::new().into()])
            }
            BoxContent::P(p) => p.content.iter_mut().for_each(|part| match part {
                PContent::Text(text) if rng.bool() => *text = changed_text(rng, text).into(),
                PContent::Item(item) if rng.bool() => item.key = Some("new".into()),
                _ => {}
            }),
            _ => {}
        },
    }
}

/// A random document as it is saved after random edits, which it must read back as. Also gives the
/// text that stood on either side of the box that was edited.
fn edited_at_random(seed: u64) -> (String, [String; 2]) {
    let rng = &mut Rng::with_seed(seed);
    let (lead, unit) = pick(rng, &[("", ""), ("\n", "  "), ("\r\n", "\t"), (" ", "")]);
    let [one, target, other] = [1, 2, 1].map(|depth| element(rng, lead, unit, depth));
    let is_root = rng.bool();
    let around = match is_root {
        true => [ENTITIES.to_owned(), "<!--end-->".to_owned()],
        false => [format!("{ENTITIES}<box>{one}{lead}"), format!("{lead}{other}</box>")],
    };
    let xml = around.join(&target.replacen("<box", "<box id='t'", 1));
    let mut file = kept(&xml);
    assert!(file.warnings.is_empty() && file.to_xml().unwrap() == xml, "{xml}");

    let mut spare =
        vec![N::new(7).into(), P::from("a").into(), Box::new().with_content(Item::new("a")).into()];
    let target = match is_root {
        true => &mut file.root,
        false => {
            let BoxContent::Box(target) = &mut file.root.content[1] else { unreachable!() };
            target
        }
    };
    (0..rng.usize(1..6)).for_each(|_| edit(rng, target, &mut spare));
    let saved = file.to_xml().unwrap_or_else(|error| panic!("{seed}: {error}\n{xml}"));
    // Written anew, texts that stand side by side are one.
    let read_back =
        Box::from_xml(&saved).unwrap_or_else(|error| panic!("{seed}: {error}\n{xml}\n{saved}"));
    assert_eq!(read_back.to_xml().unwrap(), file.root.to_xml().unwrap(), "{seed}\n{xml}\n{saved}");
    (saved, around)
}

#[test]
fn a_saved_document_reads_back_as_the_edited_value_and_keeps_all_around_it() {
    for seed in 0..4000 {
        let (saved, [before, after]) = edited_at_random(seed);
        assert!(saved.starts_with(&before) && saved.ends_with(&after), "{seed}\n{saved}");
    }
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_accepts_what_is_saved() {
    // Without its non-deterministic model, which xmllint refuses.
    const DTD: &str =
        "<!ELEMENT box (box | item | n | p | br)*> <!ELEMENT p (#PCDATA | item | br)*>
        <!ATTLIST box name CDATA #IMPLIED mode (a | b) 'a' size CDATA #IMPLIED id ID #IMPLIED>
        <!ELEMENT item (#PCDATA)> <!ATTLIST item key CDATA #IMPLIED>
        <!ELEMENT n (#PCDATA)> <!ELEMENT br EMPTY>";
    let (folder, mut xmllint) = (tempfile::tempdir().unwrap(), Command::new("xmllint"));
    for seed in 0..1000 {
        let file = folder.path().join(format!("{seed}.xml"));
        std::fs::write(&file, edited_at_random(seed).0.replacen('[', &format!("[{DTD}"), 1))
            .unwrap();
        xmllint.arg(file);
    }
    let output = xmllint.args(["--noout", "--noent", "--valid"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn changing_values_loses_no_comment_and_moves_no_line() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let xml = format!("{ENTITIES}{}", element(rng, "\n", " ", 2));
        let (mut file, mut count) = (kept(&xml), 0);
        file.root.for_each_descendant_mut(|n: &mut N| {
            n.text = 9;
            count += 1;
        });
        let expected = xml.replace("<n>007<", "<n>9<").replace("<n>7<", "<n>9<");
        assert_eq!(
            (file.to_xml().unwrap(), count),
            (expected, xml.matches("<n>").count()),
            "{seed}"
        );
    }
}
