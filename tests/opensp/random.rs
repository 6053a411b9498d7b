//! Small DTDs and documents that use every kind of minimisation.

use fastrand::Rng;

const ELEMENTS: [&str; 6] = ["r", "a", "b", "c", "d", "e"];
/// It has its end tag. Where OpenSP implies that of an included element, it loses a line end.
const INCLUDED: &str = "e";
const DELIMITERS: [&str; 11] = [
    "&#RS;",
    "&#RE;",
    "&#RS;B",
    "&#RS;&#RE;",
    "&#RS;B&#RE;",
    "B&#RE;",
    "BB",
    "&#TAB;",
    "-",
    "--",
    "]",
];
const ENTITIES: &str = "<!entity none ''><!entity text 'x&#RE;'><!entity open starttag 'a'><!entity split '</><b>'>\
                        <!entity data cdata '<a>'><!entity pi pi 'p'><!entity % off 'IGNORE'>";
const PIECES: [&str; 32] = [
    "x",
    "y z",
    " ",
    "  ",
    "\t",
    "\n",
    "\n",
    "\n",
    "\n\n",
    " \n",
    "-",
    "--",
    "]",
    "/",
    "&",
    "< ",
    "</>",
    "<>",
    "<!-- c -->",
    "<!>",
    "<?p>",
    "&none;",
    "&text\n",
    "&open;",
    "&data ",
    "&pi;",
    "&#65",
    "&#13;",
    "<![ %off; [<a>]]>",
    "<![CDATA[\n<a>&data;]]>",
    "<![RCDATA[&data;\n]]>",
    "<![[\nx]]>",
];
const ATTRIBUTES: [&str; 7] =
    [" on", " n=7", " n='x'", " c='1\n&data;'", " k=OFF", " v=w", " v = ' p  q'"];

fn pick<'a>(random: &mut Rng, items: &[&'a str]) -> &'a str {
    items[random.usize(..items.len())]
}

/// It is on one line.
pub fn dtd(random: &mut Rng) -> String {
    let mut dtd = format!("<!doctype r [{ENTITIES}");
    for name in ELEMENTS {
        let (flags, mut unused) =
            (pick(random, &["- -", "- o", "- o", "o o", "o o"]), ELEMENTS[1..].to_vec());
        let flags = if name == INCLUDED { "- -" } else { flags };
        random.shuffle(&mut unused);
        let content = match random.u8(..12) {
            0 if name != "r" => {
                format!("- {} {}", &flags[2..], pick(random, &["empty", "cdata", "rcdata"]))
            }
            1 => format!("{flags} any"),
            2 | 3 => format!("{flags} (#pcdata){}", exceptions(random)),
            _ => format!("{flags} {}{}", group(random, &mut unused, 2), exceptions(random)),
        };
        dtd += &format!("<!element {name} {content}>");
    }
    let preset = pick(random, &["#implied", "#implied", "#current", "#conref"]);
    dtd +=
        &format!("<!attlist (a|b) k (on|off) off n number #implied c cdata 'd' v names {preset}>");
    if random.bool() {
        let mut delimiters = DELIMITERS.to_vec();
        random.shuffle(&mut delimiters);
        let entries = delimiters[..3]
            .iter()
            .map(|it| format!(" '{it}' {}", pick(random, &["none", "data", "open", "split"])));
        dtd += &format!(
            "<!shortref m{}><!usemap m {}>",
            String::from_iter(entries),
            pick(random, &ELEMENTS)
        );
    }
    dtd + "]>"
}

fn exceptions(random: &mut Rng) -> String {
    let exclusion = (random.u8(..4) == 0).then(|| format!(" -({})", pick(random, &ELEMENTS[1..])));
    exclusion.into_iter().chain((random.u8(..3) == 0).then(|| format!(" +({INCLUDED})"))).collect()
}

/// No element comes twice, so it is not ambiguous.
fn group(random: &mut Rng, unused: &mut Vec<&str>, depth: usize) -> String {
    let quantifier = |random: &mut Rng| pick(random, &["", "", "?", "*", "+"]);
    let members = Vec::from_iter((0..random.usize(1..4)).map(|_| {
        match random.u8(..6) {
            0 if depth > 0 => group(random, unused, depth - 1),
            1 => "#pcdata".to_owned(),
            _ => unused
                .pop()
                .map_or("#pcdata".to_owned(), |name| format!("{name}{}", quantifier(random))),
        }
    }));
    format!("({}){}", members.join(pick(random, &[",", ",", "|", "&"])), quantifier(random))
}

/// Pieces are kept while the whole `is_promising`, and now and then when it is not.
pub fn body(random: &mut Rng, is_promising: impl Fn(&str) -> bool) -> String {
    let mut body = String::new();
    for _ in 0..random.usize(5..50) {
        let name = pick(random, &ELEMENTS);
        let piece = match random.u8(..12) {
            0..3 => format!("<{name}{}", pick(random, &[">", ">", ">", "/", "\n>", "<a>"])),
            3 => format!("<{name}{}>", pick(random, &ATTRIBUTES)),
            4..7 => format!("</{}>", name.to_uppercase()),
            _ => pick(random, &PIECES).to_owned(),
        };
        if is_promising(&format!("{body}{piece}")) || random.u8(..80) == 0 {
            body += &piece;
        }
    }
    body
}
