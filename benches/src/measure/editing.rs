//! What it costs to keep a document's source and save it.

use std::fs;

use dtd_xml::ReadOptions;

use super::process::{GNU_TIME, child_command, is_installed, peak_megabytes};
use super::{Effort, Table, Task, medians};
use crate::Result;
use crate::inputs::Input;

mod list {
    dtd_xml::dtd!(inline = "<!ELEMENT list (item*)> <!ELEMENT item (#PCDATA)>");
}

pub fn run(inputs: &[Input], effort: Effort) -> Result {
    let (mut table, folder) = (Table::default(), tempfile::tempdir()?);
    let file = folder.path().join("records.xml");
    for input in inputs.iter().filter(|input| input.peer.is_some()) {
        table.column(input.name);
        fs::write(&file, (input.documents)()?.remove(0))?;
        let job = |keeps_source| -> Task<'_> {
            let (change, file) = (input.typed.change, &file);
            Box::new(move || change(file, keeps_source))
        };
        let seconds = medians(&[job(true), job(false)], effort.rounds)?;
        table.cell(
            "time ÷ that of a plain read and write",
            format!("{:.2}", seconds[0] / seconds[1]),
        );

        if is_installed(GNU_TIME) {
            fs::write(&file, input.enlarged(effort.large)?)?;
            let peak = |job| peak_megabytes(&child_command(job, input, &file)?);
            let extra = (peak("edit")? - peak("tree")?) * 1e6 / file.metadata()?.len() as f64;
            table.cell("extra memory ÷ the file's size", format!("{extra:.2}"));
        }
    }
    table.print("Reading, one change and saving");
    reversing(effort)
}

fn reversing(effort: Effort) -> Result {
    let items = String::from_iter((0..100_000).map(|n| format!("  <item>{n}</item>\n")));
    let xml = format!("<list>\n{items}</list>");
    let job = |keeps_source| -> Task<'_> {
        let xml = &xml;
        Box::new(move || {
            let mut file =
                ReadOptions::new().keep_source(keeps_source).read_str::<list::List>(xml)?;
            file.root.item.reverse();
            Ok(file.to_xml()?.len())
        })
    };
    let seconds = medians(&[job(true), job(false)], effort.rounds)?;
    let (time, ratio) = (seconds[0] * 1e3, seconds[0] / seconds[1]);
    println!(
        "Reversing 100,000 siblings takes {time:.0} ms, or {ratio:.1} times a plain read and write.\n"
    );
    Ok(())
}
