//! A saved file keeps its encoding, and a save that fails leaves it whole.

use std::fs;

use dtd_xml::ReadOptions;
use dtd_xml::prelude::*;

use crate::editing::{Box, Br, Item};
use crate::{assert_says, folder_with};

fn saved(bytes: &[u8], change: impl FnOnce(&mut Box)) -> Vec<u8> {
    let mut file = ReadOptions::new().keep_source(true).read_bytes::<Box>(bytes).unwrap();
    change(&mut file.root);
    let mut out = Vec::new();
    file.write_xml(&mut out).unwrap();
    assert_eq!(Box::from_xml_bytes(&out).unwrap(), file.root);
    assert_eq!(Box::from_xml_bytes(file.to_xml().unwrap().as_bytes()).unwrap(), file.root);
    out
}

#[test]
fn every_encoding_and_line_end_is_kept() {
    let document = |label: &str, own: &str, new: &str, end: &str| {
        format!("<?xml version='1.0' encoding='{label}'?>\n<box name='{own}'>\n <item>{own}</item>{new}\n</box>\n").replace('\n', end)
    };
    let encode = |label: &str, text: String| match label {
        "UTF-8" => ["\u{FEFF}", &text].concat().into_bytes(),
        "UTF-16" => {
            ["\u{FEFF}", &text].concat().encode_utf16().flat_map(u16::to_be_bytes).collect()
        }
        "UTF-16LE" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => {
            encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0.into_owned()
        }
    };
    for (label, own, written) in [
        ("UTF-8", "é😀", "é€¥"),
        ("UTF-16", "é😀", "é€¥"),
        ("UTF-16LE", "é", "é€¥"),
        ("ISO-8859-1", "é", "é&#8364;¥"),
        ("windows-1252", "€", "é€¥"),
        ("US-ASCII", "e", "&#233;&#8364;&#165;"),
        ("Shift_JIS", "日本", "&#233;&#8364;&#165;"),
        ("ISO-2022-JP", "日本", "&#233;&#8364;¥"),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let before = encode(label, document(label, own, "", end));
            assert_eq!(saved(&before, |_| {}), before, "{label}");
            let after =
                encode(label, document(label, own, &format!("\n <item>{written}\n</item>"), end));
            assert_eq!(
                saved(&before, |root| root.content.push(Item::new("é€¥\n").into())),
                after,
                "{label} {end:?}"
            );
        }
    }
}

#[test]
fn a_character_with_two_spellings_keeps_its_own() {
    let document = |more: &[u8]| {
        [b"<?xml version='1.0' encoding='Shift_JIS'?><box name='\x87\x90'>", more, b"</box>"]
            .concat()
    };
    assert_eq!(
        saved(&document(b""), |root| root.content.push(Br::new().into())),
        document(b"<br/>")
    );
}

#[test]
fn a_string_is_saved_under_a_true_label() {
    let xml = "<?xml version='1.0' encoding='latin1'?><box name='é'/>";
    let (file, mut out) =
        (ReadOptions::new().keep_source(true).read_str::<Box>(xml).unwrap(), Vec::new());
    file.write_xml(&mut out).unwrap();
    assert_eq!(
        (file.to_xml().unwrap(), out),
        (xml.to_owned(), xml.replace("latin1", "UTF-8").into_bytes())
    );
}

#[test]
fn a_save_that_fails_leaves_the_file_and_nothing_else() {
    let folder = folder_with(&[("a.xml", "<box/>")]);
    let path = folder.path().join("a.xml");
    let mut file = Box::edit(&path).unwrap();
    file.root.name = Some("\0".into());
    assert_says(&file.save(&path).unwrap_err(), "U+0000");

    file.root.name = None;
    assert_says(&file.save(path.join("b.xml")).unwrap_err(), "b.xml");
    assert_eq!(fs::read_to_string(&path).unwrap(), "<box/>");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

/// Runs itself again, in a process that the system does not let write the file.
#[test]
#[cfg(target_os = "linux")]
fn a_save_that_the_system_refuses_leaves_the_file_and_nothing_else() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    const NOBODY: u32 = 65534;
    if let Some(path) = std::env::var_os("FILE_TO_SAVE") {
        let mut file = Box::edit(&path).unwrap();
        file.root.name = Some("long ".repeat(100_000).into());
        return println!("{}", file.save(&path).unwrap_err());
    }

    let folder = folder_with(&[("a.xml", "<box/>")]);
    let path = folder.path().join("a.xml");
    let fails = |command: &mut Command, mode: u32, words: &str| {
        fs::set_permissions(folder.path(), fs::Permissions::from_mode(mode)).unwrap();
        command.args(["--nocapture", "a_save_that_the_system_refuses"]).env("FILE_TO_SAVE", &path);
        let said = String::from_utf8(command.current_dir("/").output().unwrap().stdout).unwrap();
        assert!(said.contains("a.xml") && said.contains(words), "{said}");
        assert_eq!(fs::read_to_string(&path).unwrap(), "<box/>");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    };

    let mut as_a_user = Command::new("/proc/self/exe");
    if path.metadata().unwrap().uid() == 0 {
        as_a_user.uid(NOBODY);
    }
    fails(&mut as_a_user, 0o555, "Permission denied");

    // As on a full disk, a write fails after the first few blocks.
    let mut with_little_room = Command::new("sh");
    with_little_room.args(["-c", r#"trap '' XFSZ; ulimit -f 8; exec "$0" "$@""#]);
    fails(with_little_room.arg(std::env::current_exe().unwrap()), 0o755, "File too large");
}

#[test]
#[cfg(unix)]
fn a_save_follows_a_link_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = folder_with(&[("a.xml", "<box/>")]);
    let (path, link) = (folder.path().join("a.xml"), folder.path().join("link.xml"));
    symlink("a.xml", &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let mut file = Box::edit(&link).unwrap();
    file.root.size = Some(1);
    file.save(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&path).unwrap(), "<box size=\"1\"/>");
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
