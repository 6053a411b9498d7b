//! Runs the example.

#[test]
fn reads_changes_and_writes() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_example-people")).output().unwrap();
    let [xml, listing] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(listing, "A. Example (member) Founded the Chess & Go Club.\nB. Example (guest)\n");
    assert_eq!(xml.matches("<person role=\"member\">").count(), 3);
    assert!(xml.contains("<!DOCTYPE people_list SYSTEM \"people.dtd\">"));
    assert!(xml.ends_with("<birthdate>2008-11-27</birthdate>\n  </person>\n</people_list>\n"));
}
