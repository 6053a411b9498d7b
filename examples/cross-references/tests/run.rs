//! Runs the example.

#[test]
fn follows_references() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_example-cross-references"))
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "valve-open: the png image images/valve.png\nstop: the section \"Stopping it\"\nstart: the section \"Starting the pump\"\n"
    );
}
