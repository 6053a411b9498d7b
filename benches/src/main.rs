//! Runs dtd-xml and its peers on the same input, and prints Markdown tables of the results.
//!
//! Arguments pick among the [`SECTIONS`]. With none, all run. `--chart FILE` draws the `speed` section,
//! and `--quick` only checks that everything runs.

mod chart;
mod inputs;
mod measure;
mod peers;

use measure::{
    Effort, compile, editing, literals, process, release, scaling, sgml, small, speed, tables,
    threads,
};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const SECTIONS: [&str; 11] = [
    "speed", "scaling", "process", "threads", "small", "editing", "release", "compile", "literals",
    "tables", "sgml",
];

fn main() -> Result {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let inputs = inputs::all();
    if let [flag, job, input, file] = &arguments[..]
        && flag == process::CHILD
    {
        let input = inputs.iter().find(|known| known.name == input).ok_or("no such input")?;
        return process::child(job, input, file);
    }

    let mut take_flag = |flag: &str, values: usize| {
        let at = arguments.iter().position(|argument| argument == flag)?;
        arguments.drain(at..arguments.len().min(at + 1 + values)).next_back()
    };
    let (effort, chart) =
        (take_flag("--quick", 0).map_or(Effort::FULL, |_| Effort::QUICK), take_flag("--chart", 1));
    if let Some(unknown) = arguments.iter().find(|argument| !SECTIONS.contains(&argument.as_str()))
    {
        return Err(format!(
            "unknown argument {unknown}; the sections are {}",
            SECTIONS.join(", ")
        )
        .into());
    }
    for section in SECTIONS
        .into_iter()
        .filter(|section| arguments.is_empty() || arguments.iter().any(|a| a == section))
    {
        match section {
            "speed" => {
                let speeds = speed::run(&inputs, effort)?;
                chart.iter().try_for_each(|file| std::fs::write(file, chart::draw(&speeds)))?;
            }
            "scaling" => scaling::run(&inputs, effort)?,
            "process" => process::run(&inputs, effort)?,
            "threads" => threads::run(&inputs, effort)?,
            "small" => small::run(&inputs, effort)?,
            "editing" => editing::run(&inputs, effort)?,
            "release" => release::run(&inputs, effort)?,
            "literals" => literals::run(&inputs, effort)?,
            "tables" => tables::run(&inputs, effort)?,
            "sgml" => sgml::run(effort)?,
            _ => compile::run(&inputs, effort)?,
        }
    }
    Ok(())
}
