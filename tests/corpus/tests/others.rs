//! The families that have no test program of their own.

mod harness;
mod literals;

use std::path::Path;
use std::process::{Command, Output};

use dtd_xml::prelude::*;

include!(concat!(env!("OUT_DIR"), "/group_others.rs"));

#[test]
fn the_corpus_is_whole() {
    let (valid, invalid): (Vec<_>, Vec<_>) =
        harness::cases().into_iter().partition(|case| case.is_valid);
    assert_eq!((valid.len(), invalid.len()), (137, 19));
}

/// Makes `change` to each valid file of a family, and has `judge` say what a real consumer finds in it.
fn consumer_sees<T: dtd_xml::Element>(
    family: &str,
    change: fn(&mut T),
    judge: fn(&Path) -> Output,
    seen: &str,
) {
    let cases =
        harness::cases().into_iter().filter(|case| case.is_valid && case.name.starts_with(family));
    let mut count = 0;
    for path in
        cases.map(|case| harness::corpus(&case.name)).filter(|path| judge(path).status.success())
    {
        let (mut file, saved) = (T::edit(&path).unwrap(), tempfile::NamedTempFile::new().unwrap());
        change(&mut file.root);
        file.save(saved.path()).unwrap();
        let output = judge(saved.path());
        assert!(
            output.status.success() && String::from_utf8_lossy(&output.stdout).contains(seen),
            "{path:?}: {output:?}"
        );
        count += 1;
    }
    assert!(count >= 5, "only {count} files of {family} were judged");
}

/// Debian's, which has GLib's bindings.
fn python(code: &str, file: &Path) -> Output {
    Command::new("/usr/bin/python3").args(["-c", code]).arg(file).output().unwrap()
}

#[test]
fn glib_takes_edited_interfaces() {
    let change = |node: &mut introspect::Node| {
        node.for_each_descendant_mut(|interface: &mut introspect::Interface| {
            interface.content.push(
                introspect::Signal::new("Added").with_content(introspect::Arg::new("s")).into(),
            );
        });
    };
    let judge = |file: &Path| {
        let code = "import sys; from gi.repository import Gio
node = Gio.DBusNodeInfo.new_for_xml(open(sys.argv[1]).read())
print([signal.name for interface in node.interfaces for signal in interface.signals])";
        python(code, file)
    };
    consumer_sees("dbus", change, judge, "Added");
}

#[test]
fn fontconfig_takes_edited_rules() {
    let change = |config: &mut fonts::Fontconfig| {
        let added = "<fontconfig><match><edit name='pixelsize' mode='assign'><int>4321</int></edit></match></fontconfig>";
        config.content.extend(fonts::Fontconfig::from_xml(added).unwrap().content);
    };
    let judge = |file: &Path| {
        Command::new("fc-pattern").arg("--config").env("FONTCONFIG_FILE", file).output().unwrap()
    };
    consumer_sees("fontconfig", change, judge, "4321");
}

#[test]
fn plistlib_takes_edited_lists() {
    let change = |list: &mut propertylist_1_0::Plist| {
        list.for_each_descendant_mut(|key: &mut propertylist_1_0::Key| {
            key.text = format!("{} <€&>", key.text).into()
        });
    };
    let judge = |file: &Path| {
        python("import plistlib, sys; print(ascii(plistlib.load(open(sys.argv[1], 'rb'))))", file)
    };
    consumer_sees("plist", change, judge, r"<\u20ac&>");
}
