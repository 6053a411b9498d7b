//! The text of a witness.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};

use quote::ToTokens;

#[derive(Default)]
pub struct Witness {
    /// Traits are left out, so that a method which moves into one is missed as a user would miss it.
    imports: BTreeSet<String>,
    /// Statements, by the signature of their function. A function for each type costs rustc less
    /// than one for each statement, or one for all.
    functions: BTreeMap<String, Vec<String>>,
}

impl Witness {
    pub fn import(&mut self, name: impl Display) {
        self.imports.insert(name.to_string());
    }

    pub fn is_empty(&self) -> bool {
        self.imports.is_empty()
    }

    /// Adds a statement to the function for the type `name`.
    pub fn state(&mut self, name: impl Display, statement: String) {
        self.state_in(format!("uses_{name}()"), statement);
    }

    pub fn state_in(&mut self, signature: String, statement: String) {
        self.functions.entry(signature).or_default().push(statement);
    }

    /// `bound` is a function of the module `is`.
    pub fn bound(&mut self, name: impl Display, bound: impl Display) {
        self.state(&name, format!("let _ = is::{bound}::<{name}>;"));
    }

    pub fn conversion(&mut self, name: impl Display, from: impl Display) {
        self.state(&name, format!("let _ = is::From::<{name}, {from}>;"));
    }
}

impl Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(include_str!("preamble.rs"))?;
        for name in &self.imports {
            writeln!(f, "use generated::{name};")?;
        }
        for (signature, statements) in &self.functions {
            writeln!(f, "\nfn {signature} {{\n    {}\n}}", statements.join("\n    "))?;
        }
        Ok(())
    }
}

/// The source of `node`, tidy enough to read in an error.
pub fn source(node: &impl ToTokens) -> String {
    let spaced = node.to_token_stream().to_string();
    let joined = spaced.replace(" :: ", "::").replace(":: ", "::").replace(":::", ": ::");
    joined.replace("< ", "<").replace(" <", "<").replace(" >", ">")
}
