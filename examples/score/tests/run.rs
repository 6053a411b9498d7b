//! Runs the example.

#[test]
fn builds_a_tune() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_example-score")).output().unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        r#"<!DOCTYPE tune SYSTEM "tune.dtd">
<tune tempo="90">
  <title>Rise &amp; hold</title>
  <bar>
    <note step="C"/>
    <note step="E"/>
    <rest/>
  </bar>
  <bar>
    <note step="G" beats="3"/>
  </bar>
</tune>
"#
    );
}
