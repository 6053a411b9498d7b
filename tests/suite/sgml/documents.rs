//! Minimisation, references, marked sections and line ends.

use dtd_xml::ErrorKind::{Invalid, NotWellFormed};

use super::{as_xml, validator};
use crate::{assert_says, trickle};

const DTD: &str = r#"<!doctype doc [
<!element doc o o (title?, p, (p | pre | code)*) +(fn)> <!element title - o (#pcdata)>
<!element p o o (#pcdata | tt | br | row)*> <!element (tt | fn) - - (#pcdata | tt)*> <!element br - o empty>
<!element pre - - rcdata> <!element code - - cdata> <!element row - - (cell+)> <!element cell o o (#pcdata)>
<!attlist tt size number #implied face (bold | Thin) #implied name cdata #implied>
<!entity e "<tt>e</tt>"> <!entity lt cdata "<"> <!entity agr sdata "[agr   ]"> <!entity pi pi "x">
<!entity % off "IGNORE"> <!entity cell starttag "cell"> <!notation n system> <!entity file system ndata n>
<!shortref cells "|" cell "BB" cell> <!usemap cells row>]>
"#;

#[test]
fn a_document_is_read_with_all_its_tags() {
    for (sgml, xml) in [
        ("a<p>b", "<p>a</p><p>b</p>"),
        ("<Title>t</>a", "<title>t</title><p>a</p>"),
        ("<tt/x/ a/b", "<p><tt>x</tt> a/b</p>"),
        ("<p<tt>x</tt</p><p><tt>y<>z</></>", "<p><tt>x</tt></p><p><tt>y<tt>z</tt></tt></p>"),
        (
            "<tt thin size=07 name = 'a\n&lt;&#10;'></tt>",
            "<p><tt size=\"07\" face=\"Thin\" name=\"a &lt;&#10;\"></tt></p>",
        ),
        ("a & b < c &lt d &agr\ne&#65 &#x42;&e", "<p>a &amp; b &lt; c &lt; d αeA B<tt>e</tt></p>"),
        (
            "<![ %off; [<![[x]]>]]>a<![cdata[<p>&e;]]><![ temp rcdata [&lt;<p>]]>",
            "<p>a&lt;p&gt;&amp;e;&lt;&lt;p&gt;</p>",
        ),
        ("<p><pre>\n<p>&lt;&e;x</pre>", "<p></p><pre>&lt;p&gt;&lt;&lt;tt&gt;e&lt;/tt&gt;x</pre>"),
        ("<p><code>&lt; </ </code>", "<p></p><code>&amp;lt; &lt;/ </code>"),
        ("<row>a|b c  d</row>|", "<p><row><cell>a</cell><cell>b c</cell><cell>d</cell></row>|</p>"),
        ("<row>a<!usemap #empty>|b</row>", "<p><row><cell>a|b</cell></row></p>"),
        ("<p>\n\na\n\n</p>", "<p>\na\n</p>"),
        ("<p>a\n<!-- only markup -- -- twice --><?p>&pi;\nb", "<p>a\nb</p>"),
        ("<p>a\n<fn>n</fn>\nb\n<br>\nc", "<p>a<fn>n</fn>\nb\n<br></br>\nc</p>"),
    ] {
        let input = format!("{DTD}{sgml}");
        for size in [1, 4096] {
            let read = as_xml(&validator(), trickle(input.as_bytes(), size));
            assert_eq!(
                read.unwrap_or_else(|error| format!("{error:#}")),
                format!("<doc>{xml}</doc>"),
                "{sgml}"
            );
        }
    }
}

#[test]
fn an_error_has_its_cause_its_place_and_its_cure() {
    for (sgml, kind, column, words) in [
        ("<tt>a</p>", Invalid, 6, "<tt> lacks its end tag, which its declaration requires"),
        ("<p>a</tt>", Invalid, 5, "found </tt>, but no <tt> is open"),
        ("<br></br>", Invalid, 5, "declared EMPTY"),
        ("<p><tt><tite>", Invalid, 8, "did you mean `title`?"),
        ("<p>a<title>", Invalid, 5, "found <title>, expected <p>"),
        ("<p><row></row>", Invalid, 9, "found </row>, expected <cell>"),
        ("<p><pre></pre>a", Invalid, 15, "found the text \"a\", expected <p>"),
        ("<tt size=x></tt>", Invalid, 1, "expected digits (NUMBER)"),
        ("<tt bolt></tt>", Invalid, 1, "did you mean `bold`?"),
        ("<tt name=#1></tt>", Invalid, 1, "lacks its quotes"),
        ("a &nbsp;", Invalid, 3, "`nbsp` is not declared"),
        ("a &#1114112;", Invalid, 3, "not in the character set"),
        ("a\u{85}", Invalid, 2, "U+0085"),
        ("a]]>", Invalid, 2, "no marked section is open"),
        ("a<tt>", NotWellFormed, 6, "the input ends before </tt>"),
        ("a</doc><p>", NotWellFormed, 8, "after the root has ended"),
        ("a<!-- b -- c -->", NotWellFormed, 12, "any `--` ends a comment"),
        ("a<tt name='>", NotWellFormed, 2, "literal is never closed"),
        ("a<tt !>", NotWellFormed, 6, "found `!` in a tag"),
        ("a<![[", NotWellFormed, 2, "marked section is never closed"),
        ("a\u{1}", NotWellFormed, 2, "not allowed in SGML"),
    ] {
        let error = as_xml(&validator(), format!("{DTD}{sgml}").as_bytes()).expect_err(sgml);
        assert_says(&error, words);
        assert_eq!(
            (error.kind(), error.line(), error.column()),
            (kind, Some(9), Some(column)),
            "{error:#}"
        );
    }
}

#[test]
fn what_text_cannot_hold_is_never_dropped_in_silence() {
    let report = validator().validate_reader(format!("{DTD}a&file;").as_bytes(), None);
    assert!(report.is_valid());
    assert_says(&report.warnings()[0], "`file` is a file of data");
}

#[test]
fn the_first_line_decides_what_a_carriage_return_is() {
    for (first, expected) in [("\r\n", "a\nb\nc"), ("\r", "a\nb\nc"), ("\n", "a\n\nb\nc")] {
        let sgml = format!("<!doctype p [<!element p o o (#pcdata)>]>{first}a\r\nb\nc");
        assert_eq!(as_xml(&validator(), sgml.as_bytes()).unwrap(), format!("<p>{expected}</p>"));
    }
}
