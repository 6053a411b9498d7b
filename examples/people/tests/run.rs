//! Runs the example.

#[test]
fn reads_changes_and_writes() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_example-people")).output().unwrap();
    let [xml, listing] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(listing, "A. Example (member) Founded the Chess & Go Club.\nB. Example (guest)\n");
    let added = "  <person>\n    <name>C. Example</name>\n    <birthdate>2008-11-27</birthdate>\n  </person>\n";
    let expected = include_str!("../people.xml")
        .replace("guest", "member")
        .replace("</people_list>", &format!("{added}</people_list>"));
    assert_eq!(xml, expected);
}
