//! Runs the example.

#[test]
fn converts_readings() {
    let output =
        std::process::Command::new(env!("CARGO_BIN_EXE_example-build-script")).output().unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "Harbour 06:00 11.5 °C\nHarbour 14:00 20.0 °C\n"
    );
}
