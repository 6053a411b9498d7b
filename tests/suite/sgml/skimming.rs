//! Validation alone skims what it can, and must find just what reading every event does.

use super::{as_xml, validator};
use crate::trickle;

const DTD: &str = "<!DOCTYPE a [
<!ELEMENT a - O (b | c | m | g | y)+ +(i)> <!ELEMENT b - - (v, w?, x*)> <!ELEMENT (v | w | i) - O (#PCDATA)>
<!ELEMENT c - O (v, #PCDATA, w?) -(i)> <!ELEMENT m - - (#PCDATA | v | m)*> <!ELEMENT g - O (v & w)>
<!ELEMENT x - O EMPTY> <!ELEMENT y - - ANY> <!ATTLIST w n NUMBER #IMPLIED> <!ENTITY e '<v>1'>
<!ATTLIST y r CDATA #REQUIRED k (one | two) one f NAME #FIXED z id ID #IMPLIED> <!ENTITY d CDATA '<'>]>\n<a>";

const WHOLE: [&str; 9] = [
    "<b>\n <v>1\n <W>2 &#38; 3\n</b>\n",
    "<B><v>é</V><x><i>note</i></b>",
    "<c><v>1</v>text\n<w>2\n</c>",
    "<m>a\n<v>b\n<m>c</m>\n<v>d\n</m>",
    "<g><w n=1>1<v>2</g>\n",
    "<b>&e;\n<!-- --><w>] &\n</b>",
    "<b><v>1<w N=' 2'>2<x><x></b>",
    "<y r='<é>' K=Two\nf=z>&d;\n<v>1</v><x></y>",
    "<y r=1><y r='&d;' two><w n=3>3</y></y>",
];
const PIECES: [&str; 24] = [
    "<v>",
    "<w>",
    "</v>",
    "</b>",
    "<c>",
    "\n",
    "t",
    "\u{85}",
    "&#0;",
    "<no>",
    "]]>",
    "<m/",
    "&d;",
    "&no;",
    "<w n=x>",
    "<w n=1 n=1>",
    "<w n='\u{85}'>",
    "<w n=1 ?>",
    "<w no=1>",
    "<y k=one></y>",
    "<y r=%></y>",
    "<y r=1 k=no></y>",
    "<y r=1 f=y></y>",
    "<y r=1 id=a></y><y r=1 id=A></y>",
];

#[test]
fn it_finds_the_same_first_error_in_the_same_place() {
    let (random, validator, mut verdicts) = (&mut fastrand::Rng::with_seed(3), validator(), [0; 2]);
    for _ in 0..1000 {
        let mut body = String::from_iter((0..12).map(|_| WHOLE[random.usize(..WHOLE.len())]));
        let places = Vec::from_iter(body.match_indices('<').map(|(at, _)| at));
        body.insert_str(places[random.usize(..places.len())], PIECES[random.usize(..PIECES.len())]);
        let sgml = [DTD, &body].concat();
        let expected = as_xml(&validator, sgml.as_bytes()).err().map(|error| format!("{error:#}"));
        for size in [23, 4096] {
            let report = validator.validate_reader(trickle(sgml.as_bytes(), size), None);
            let first = report.errors().first().map(|error| format!("{error:#}"));
            assert_eq!(first.is_some(), expected.is_some(), "{sgml}");
            // How much of a line is shown depends on how much has been read.
            assert!(size < 4096 || first == expected, "{first:?} is not {expected:?}");
        }
        verdicts[usize::from(expected.is_none())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn data_entities_count_against_the_limit() {
    let entity = format!("<!ENTITY d CDATA '{}'>", "x".repeat(1 << 16));
    let report = |count| {
        let body = "<b>&d;</b>".repeat(count);
        let sgml = format!("<!DOCTYPE a [<!ELEMENT (a | b) - - ANY> {entity}]><a>{body}</a>");
        validator().validate_reader(sgml.as_bytes(), None)
    };
    assert!(report(10).is_valid());
    assert_eq!(report(10_000).errors()[0].kind(), dtd_xml::ErrorKind::Limit);
}
