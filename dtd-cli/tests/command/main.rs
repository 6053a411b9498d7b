//! The `dtd` command, run as users run it.

#[cfg(feature = "convert")]
mod convert;
mod sgml;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const DTD: &str = "<!ELEMENT list (item+, note?)>
<!-- One thing. -->
<!ELEMENT item (#PCDATA)>
<!ATTLIST item size (s | m) 's' count CDATA #IMPLIED>
<!ELEMENT note (#PCDATA | item)*>
<!ENTITY % extra 'IGNORE'> <![%extra;[ <!ELEMENT extra EMPTY> ]]>";

struct Folder(tempfile::TempDir);

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.0.path().join("work")).unwrap();
        folder.write("list.dtd", DTD);
        for (name, body) in [
            ("good", "<list><item/></list>"),
            ("invalid", "<list><itm/><item size='l'/></list>"),
            ("broken", "<list>"),
        ] {
            folder.write(
                &format!("{name}.xml"),
                format!("<!DOCTYPE list SYSTEM 'list.dtd'>\n{body}"),
            );
        }
        folder
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join("work").join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dtd"));
        command.args(arguments.split(' ')).current_dir(self.path(""));
        command.env("XML_CATALOG_FILES", "").env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    fn run(&self, arguments: &str) -> Run {
        run(&mut self.command(arguments))
    }
}

fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

#[test]
fn each_outcome_has_its_exit_status() {
    let folder = Folder::new();
    folder.write("../outside.dtd", DTD);
    folder.write("outside.xml", "<!DOCTYPE list SYSTEM '../outside.dtd'><list><item/></list>");
    folder.write(
        "url.xml",
        "<!DOCTYPE list SYSTEM 'http://example.invalid/l.dtd'><list><item/></list>",
    );
    folder.write("bare.xml", "<list><item/></list>");
    folder.write(
        "catalog.xml",
        "<catalog><systemSuffix systemIdSuffix='l.dtd' uri='list.dtd'/></catalog>",
    );
    folder.write("twice.dtd", "<!ELEMENT a EMPTY><!ELEMENT a EMPTY>");
    folder.write("suspect.dtd", "<!ELEMENT a (b?)>");
    folder.write("sgml.dtd", "<!ELEMENT a - O EMPTY>");
    for (arguments, status) in [
        ("validate good.xml", 0),
        ("validate invalid.xml", 1),
        ("validate bare.xml", 1),
        ("validate --dtd list.dtd bare.xml url.xml", 0),
        ("validate missing.xml", 2),
        ("validate", 2),
        ("validate broken.xml", 3),
        ("validate invalid.xml broken.xml good.xml", 3),
        ("validate --max-depth 1 good.xml", 4),
        ("validate --max-input-size 1K good.xml", 0),
        ("validate --max-input-size 50 good.xml", 4),
        ("validate --max-tag-size 1x good.xml", 2),
        ("validate outside.xml", 4),
        ("validate --allow-files .. outside.xml", 0),
        ("validate url.xml", 4),
        ("validate --catalog catalog.xml url.xml", 0),
        ("check list.dtd", 0),
        ("check suspect.dtd", 0),
        ("check twice.dtd", 1),
        ("generate twice.dtd", 0),
        ("check sgml.dtd", 3),
        ("generate list.dtd --root lst", 2),
        ("explain list.dtd lst", 2),
    ] {
        let run = folder.run(arguments);
        assert_eq!(run.status, status, "{arguments}: {}", run.err);
    }
    assert_eq!(
        run(folder.command("validate url.xml").env("XML_CATALOG_FILES", "missing.xml catalog.xml"))
            .status,
        0
    );
}

#[test]
fn errors_look_like_rustcs_and_have_colour_only_on_request() {
    let folder = Folder::new();
    let plain = folder.run("validate invalid.xml");
    assert_eq!(plain.out, "invalid.xml: invalid, 2 errors\n");
    assert!(
        plain.err.starts_with(
            "error: found <itm>, which is not declared, expected <item>
 --> invalid.xml:2:7
  |
2 | <list><itm/><item size='l'/></list>
  |       ^^^^
  |
  = note: in /list
  = help: did you mean `item`?; with `lenient(true)` (`--lenient`) it would be dropped
"
        ),
        "{}",
        plain.err
    );
    assert!(
        run(folder.command("validate invalid.xml").env("CLICOLOR_FORCE", "1")).err.contains('\x1B')
    );
    assert_eq!(
        run(folder.command("validate invalid.xml").env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1"))
            .err,
        plain.err
    );

    folder.write("long.xml", format!("<list>{}<x/></list>", "<item>é</item>".repeat(100)));
    assert!(folder.run("validate --dtd list.dtd long.xml").err.contains("--> long.xml:1:1407\n"));
}

#[test]
fn json_is_one_object_a_line() {
    let run = Folder::new().run("validate --format json --max-errors 1 invalid.xml good.xml");
    let lines =
        Vec::from_iter(run.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    let error = json!({
        "type": "error", "document": "invalid.xml", "kind": "invalid", "file": "invalid.xml", "line": 2, "column": 7, "path": "/list",
        "message": "found <itm>, which is not declared, expected <item>", "help": "did you mean `item`?; with `lenient(true)` (`--lenient`) it would be dropped", "notes": []
    });
    let invalid = json!({"type": "result", "file": "invalid.xml", "valid": false, "verdict": "invalid", "errors": 2});
    let valid = json!({"type": "result", "file": "good.xml", "valid": true, "verdict": "valid", "errors": 0});
    assert_eq!((lines, &*run.err), (vec![error, invalid, valid], ""));
}

#[test]
fn results_come_in_the_order_of_the_arguments() {
    let folder = Folder::new();
    let names = Vec::from_iter((0..20).map(|n| format!("{n}.xml")));
    for (n, name) in names.iter().enumerate() {
        folder.write(
            name,
            format!(
                "<!DOCTYPE list SYSTEM 'list.dtd'><list>{}</list>",
                "<item/>".repeat(1 + (n + 1) % 2 * 5000)
            ),
        );
    }
    let expected = String::from_iter(names.iter().map(|name| format!("{name}: valid\n")));
    assert_eq!(folder.run(&format!("validate -j 4 {}", names.join(" "))).out, expected);
}

#[test]
fn gzip_and_standard_input_are_read() {
    let folder = Folder::new();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(&fs::read(folder.path("good.xml")).unwrap()).unwrap();
    let bytes = gzip.finish().unwrap();
    folder.write("good.gz", &bytes);
    folder.write("cut.gz", &bytes[..bytes.len() - 4]);
    let piped = run(folder
        .command("validate - good.gz")
        .stdin(fs::File::open(folder.path("good.gz")).unwrap()));
    assert_eq!(piped.out, "<stdin>: valid\ngood.gz: valid\n");
    assert_eq!(folder.run("validate cut.gz").status, 2);

    let mut comment = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    comment.write_all(b"<!-- the second member -->").unwrap();
    let (comment, zeros) = (comment.finish().unwrap(), vec![0; 100_000]);
    for (pieces, status) in [
        ([&bytes, &zeros, &zeros], 0),
        ([&bytes, &comment, &zeros], 0),
        ([&bytes, &zeros, &bytes], 3),
        ([&bytes, &zeros, &b"not gzip at all".to_vec()], 2),
    ] {
        folder.write("joined.gz", pieces.map(Vec::as_slice).concat());
        assert_eq!(folder.run("validate joined.gz").status, status);
    }
}

#[test]
fn one_file_on_several_threads_gives_the_same_report() {
    let folder = Folder::new();
    let items = "<item/>\n".repeat(30_000);
    let xml =
        format!("<!DOCTYPE list SYSTEM 'list.dtd'>\n<list>{items}<item size='l'/>{items}</list>");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(xml.as_bytes()).unwrap();
    folder.write("long.gz", gzip.finish().unwrap());
    folder.write("long.xml", xml);
    for file in ["long.xml", "long.gz"] {
        let [one, many] =
            [1, 3].map(|jobs| folder.run(&format!("validate --format json --jobs {jobs} {file}")));
        assert!(
            one.out.contains(r#""line":30002"#) && one.out.contains("/list/item[30001]"),
            "{}",
            one.out
        );
        assert_eq!((many.status, many.out), (one.status, one.out));
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::new();
    for arguments in [
        "generate list.dtd",
        "validate good.xml",
        "explain list.dtd",
        "graph list.dtd",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = run(folder.command(arguments).stdout(writer).stderr(Stdio::piped()));
        assert_eq!((run.status, &*run.err), (0, ""), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_hides_no_verdict() {
    let folder = Folder::new();
    folder.write("twice.dtd", "<!ELEMENT a EMPTY><!ELEMENT a EMPTY>");
    let good = "good.xml ".repeat(50);
    for (arguments, status) in [
        (format!("validate {good}invalid.xml"), 1),
        (format!("validate --format json {good}broken.xml"), 3),
        ("check twice.dtd".to_owned(), 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(run(folder.command(&arguments).stdout(writer)).status, status, "{arguments}");
    }
}

#[test]
#[cfg(unix)]
fn names_cannot_steer_the_terminal() {
    const NAME: &str = "a\x1B]0;x\x07\n\u{9B}\u{202E}z";
    let folder = Folder::new();
    folder.write(&format!("{NAME}.xml"), "<!DOCTYPE a SYSTEM '%1B]0;x%07%0Aline\u{9B}'><a/>");
    folder.write(&format!("{NAME}.dtd"), "<!--\u{9B}\u{202E}--><!ELEMENT a (b)>");
    for arguments in [
        format!("validate {NAME}.xml {NAME}.missing"),
        format!("validate --format json {NAME}.xml {NAME}.missing"),
        format!("validate --{NAME}"),
        format!("check {NAME}.dtd"),
        format!("explain {NAME}.dtd a"),
        format!("explain list.dtd {NAME}"),
        format!("generate {NAME}.dtd"),
    ] {
        let Run { out, err, .. } = folder.run(&arguments);
        let printed = out + &err;
        assert!(printed.contains("]0;x"), "{printed}");
        let harmful = ["\x1B", "\x07", "\u{9B}", "\u{202E}", "\nline"];
        assert!(!harmful.iter().any(|piece| printed.contains(piece)), "{printed:?}");
    }
    let json = folder.run(&format!("validate --format json {NAME}.missing")).out;
    let result: Value = serde_json::from_str(json.lines().last().unwrap()).unwrap();
    assert_eq!(result["file"], format!("{NAME}.missing"));
}

#[test]
fn generate_takes_every_option_and_writes_only_on_change() {
    let folder = Folder::new();
    let command = "generate list.dtd --root list,extra --parameter extra=INCLUDE --rename item=Thing --type item@count=u8 \
                   --derive Eq,Hash --serde --crate my::xml -o out/list.rs";
    let (check, file) = (format!("{command} --check"), folder.path("out/list.rs"));
    assert_eq!((folder.run(&check).status, file.exists()), (1, false));
    assert_eq!((folder.run(command).status, folder.run(&check).status), (0, 0));

    let code = fs::read_to_string(&file).unwrap();
    for piece in [
        "pub struct Extra",
        "pub struct Thing",
        "Option<u8>",
        "PartialEq, Eq, Hash)",
        "my::xml::v1::serde!",
    ] {
        assert!(code.contains(piece), "{piece}");
    }
    fs::File::options()
        .write(true)
        .open(&file)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    folder.run(command);
    assert_eq!(file.metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);

    folder.write("list.dtd", DTD.replace("note?", "note*"));
    assert_eq!((folder.run(&check).status, fs::read_to_string(&file).unwrap()), (1, code));
}

#[test]
#[cfg(unix)]
fn generate_keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    symlink("real.rs", folder.path("link.rs")).unwrap();
    folder.run("generate list.dtd -o link.rs");
    fs::set_permissions(folder.path("real.rs"), fs::Permissions::from_mode(0o640)).unwrap();
    folder.run("generate list.dtd --serde -o link.rs");
    assert!(fs::read_to_string(folder.path("real.rs")).unwrap().contains("serde"));
    assert_eq!(folder.path("real.rs").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn explain_describes_the_dtd_and_an_element() {
    let folder = Folder::new();
    assert!(
        folder
            .run("explain list.dtd")
            .out
            .contains("Likely roots\n  list (reaches 3 elements)\n\n")
    );
    assert_eq!(
        folder.run("explain list.dtd item").out,
        "<item>
  declared at list.dtd:3:1
  One thing.

Content
  (#PCDATA)

Attributes
  size   (s | m) \"s\"
  count  CDATA #IMPLIED

Parents
  list, note

Rust
  pub struct Item {
      pub size: ItemSize,
      pub count: Option<Text>,
      pub text: Text,
  }
  fn new(text: impl Into<Text>) -> Self

  pub enum ItemSize {
      S,
      M,
  }

"
    );
}

#[test]
fn graph_draws_what_a_root_reaches() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("graph list.dtd --root list --depth 1").out,
        "flowchart LR\n  n0[\"list\"]\n  n1(\"item\")\n  n2(\"note\")\n  n0 -->|\"#43;\"| n1\n  n0 -->|\"#63;\"| n2\n"
    );
    let dot = folder.run("graph list.dtd --root note --format dot").out;
    assert!(dot.contains("n0 -> n1 [label=\"*\"];") && !dot.contains("list"));
}

#[test]
fn every_command_has_examples_and_completions() {
    let folder = Folder::new();
    let completions = folder.run("completions bash").out;
    for command in ["generate", "check", "validate", "explain", "graph"] {
        assert!(
            folder.run(&format!("{command} --help")).out.contains(&format!("\n  dtd {command} "))
        );
        assert!(completions.contains(command));
    }
}

#[test]
fn the_reading_flags_turn_errors_into_warnings() {
    let folder = Folder::new();
    folder.write("part.xml", "<item>included</item>");
    for (flags, xml, warnings) in [
        ("--lenient", &b"<list><note/><item/></list>"[..], ", 1 warning"),
        ("--recover", b"<list><item>a & b\x01</item></list>", ", 2 warnings"),
        ("--namespaces", b"<list xmlns:a='urn:a'><item/></list>", ""),
        ("--encoding latin1", b"<list><item>\xE9</item></list>", ""),
        ("--xinclude", b"<list><xi:include href='part.xml'/></list>", ""),
        ("--concatenated", b"<list><item/></list><list><item/></list>", ""),
        ("--optional list/item", b"<list/>", ""),
    ] {
        folder.write("stray.xml", xml);
        let strict = folder.run("validate --dtd list.dtd stray.xml");
        assert!(
            strict.status != 0 && (strict.err.contains(flags) || flags.contains("latin1")),
            "{}",
            strict.err
        );
        let run = folder.run(&format!("validate --dtd list.dtd {flags} stray.xml"));
        assert_eq!(
            (run.status, run.out),
            (0, format!("stray.xml: valid{warnings}\n")),
            "{}",
            run.err
        );
    }
}

#[test]
fn a_warning_in_json_tells_its_repair() {
    let run = Folder::new().run("validate --lenient --format json invalid.xml");
    let lines =
        Vec::from_iter(run.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    let told = lines
        .iter()
        .map(|line| json!([line["type"], line["repair"], line["with"], line["warnings"]]));
    assert_eq!(
        Value::from_iter(told),
        json!([
            ["warning", "dropped", null, null],
            ["warning", "replaced", "s", null],
            ["result", null, null, 2]
        ])
    );
}

#[test]
fn infer_writes_a_dtd_that_diff_finds_wider() {
    let folder = Folder::new();
    let run = folder.run("infer --dtd list.dtd -o wider.dtd good.xml invalid.xml");
    assert!(
        run.status == 0 && run.err.contains("added \"l\" to the values of item@size (1 document)"),
        "{}",
        run.err
    );
    assert_eq!(folder.run("validate --dtd wider.dtd good.xml invalid.xml").status, 0);
    assert_eq!(folder.run("diff list.dtd wider.dtd").status, 0);
    assert_eq!(folder.run("diff list.dtd list.dtd").out, "no differences\n");

    let back = folder.run("diff wider.dtd list.dtd");
    assert!(
        back.status == 1 && back.out.contains("no longer valid: <item size=\"l\">"),
        "{}",
        back.out
    );
    let back: Value =
        serde_json::from_str(&folder.run("diff wider.dtd list.dtd --format json").out).unwrap();
    assert_eq!(
        (&back["compatible"], &back["differences"][0]["subject"]),
        (&json!(false), &json!("<itm>"))
    );
    assert_eq!(folder.run("diff list.dtd missing.dtd").status, 2);
}

#[test]
fn infer_tells_of_a_document_that_it_cannot_read() {
    let folder = Folder::new();
    let partly = folder.run("infer good.xml broken.xml");
    assert!(partly.status == 3 && partly.out.contains("<!ELEMENT list (item)>"), "{}", partly.out);
    assert_eq!(folder.run("infer missing.xml -o list.dtd").status, 2);
    assert_eq!(fs::read_to_string(folder.path("list.dtd")).unwrap(), DTD);
    assert!(folder.run("infer good.xml -o good.xml").err.contains("one of the documents"));
}
