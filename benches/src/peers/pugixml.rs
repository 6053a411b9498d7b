//! pugixml, in a process that waits for its turns.

use std::cell::RefCell;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::Result;
use crate::measure::output;

pub struct Pugixml {
    process: RefCell<Child>,
    _folder: TempDir,
}

impl Pugixml {
    /// Fails without a C++ compiler and the library.
    pub fn load(documents: &[String]) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let program = folder.path().join("pugixml");
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/src/peers/pugixml.cpp");
        output(Command::new("c++").args(["-O2", source, "-lpugixml", "-o"]).arg(&program))?;
        let mut command = Command::new(program);
        for (number, xml) in documents.iter().enumerate() {
            let file = folder.path().join(format!("{number}.xml"));
            fs::write(&file, xml)?;
            command.arg(file);
        }
        let process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?.into();
        Ok(Self { process, _folder: folder })
    }

    /// Parses all the documents. Unless `counted` is empty, gives how many elements have that name.
    pub fn parse(&self, counted: &str) -> Result<usize> {
        let (mut process, mut answer) = (self.process.borrow_mut(), String::new());
        writeln!(process.stdin.as_mut().ok_or("no pipe")?, "{counted}")?;
        BufReader::new(process.stdout.as_mut().ok_or("no pipe")?).read_line(&mut answer)?;
        Ok(answer.trim().parse()?)
    }
}

impl Drop for Pugixml {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let _has_ended = self.process.get_mut().wait();
    }
}
