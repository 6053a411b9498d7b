//! The subcommands, flags and listed values of the `dtd` command.
//!
//! They are tried rather than looked for in today's help, where an old name may be a hidden alias.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::output;

/// The calls that the help of the program `released` offers, and that `current` refuses.
pub fn refused(released: &Path, current: &Path) -> Result<Vec<String>> {
    let mut refused = Vec::new();
    for call in calls(released, "")? {
        ensure!(accepts(released, &call)?, "the release refuses `dtd {call}`: its help is misread");
        if !accepts(current, &call)? {
            refused.push(call);
        }
    }
    Ok(refused)
}

/// Calls that begin with `prefix`. Each ends by asking for help, so it is parsed but does nothing.
fn calls(program: &Path, prefix: &str) -> Result<Vec<String>> {
    // The short help has one line for each argument.
    let help = output(Command::new(program).args(prefix.split_whitespace()).arg("-h"))?;
    let arguments = help.lines().flat_map(arguments);
    let mut found: Vec<_> = arguments.map(|word| format!("{prefix}{word} --help")).collect();
    ensure!(!found.is_empty(), "found no flags in the help of `dtd {prefix}`");
    for subcommand in subcommands(&help) {
        match subcommand {
            "help" => found.push(format!("{prefix}help")),
            _ => found.extend(calls(program, &format!("{prefix}{subcommand} "))?),
        }
    }
    Ok(found)
}

fn accepts(program: &Path, call: &str) -> Result<bool> {
    Ok(Command::new(program).args(call.split_whitespace()).output()?.status.success())
}

fn subcommands(help: &str) -> impl Iterator<Item = &str> {
    let section = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    section.map_while(|line| line.split_whitespace().next())
}

/// Each way to write the argument that a line of help describes.
fn arguments(line: &str) -> Vec<String> {
    let line = line.trim_start();
    let (usage, description) = line.split_once("  ").unwrap_or((line, ""));
    let listed: Option<Vec<_>> = between(description, "[possible values: ", "]")
        .map(|values| values.split(", ").map(str::to_owned).collect());
    if !usage.starts_with('-') {
        return listed.unwrap_or_default();
    }

    let flags = usage.split([',', ' ']).filter(|word| word.starts_with('-'));
    let Some(placeholder) = between(usage, "<", ">") else {
        return flags.map(str::to_owned).collect();
    };
    // `1` will do for a number, a name or a path.
    let sample = if placeholder.contains('=') { "1=1" } else { "1" };
    let values = listed.unwrap_or_else(|| vec![sample.to_owned()]);
    flags.flat_map(|flag| values.iter().map(move |value| format!("{flag}={value}"))).collect()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_and_listed_value_is_tried() {
        assert_eq!(arguments("  -q, --quiet  Say less than -v"), ["-q", "--quiet"]);
        assert_eq!(arguments("  -j, --jobs <N>  How many"), ["-j=1", "--jobs=1"]);
        assert_eq!(arguments("      --set <KEY=VALUE>  Bind"), ["--set=1=1"]);
        assert_eq!(arguments("  --as <F>  How [possible values: a, b]"), ["--as=a", "--as=b"]);
        assert_eq!(arguments("  <SHELL>  Which [possible values: sh, zsh]"), ["sh", "zsh"]);
    }

    #[test]
    fn examples_are_not_arguments() {
        assert!(arguments("  dtd check --strict a.dtd    be strict").is_empty());
    }

    #[test]
    fn subcommands_end_with_their_section() {
        let help = "Usage: x\n\nCommands:\n  add  Add\n  list  List\n\nOptions:\n  -h  Help\n";
        assert_eq!(Vec::from_iter(subcommands(help)), ["add", "list"]);
    }
}
