//! The documented public items of the libraries, from rustdoc's JSON.

mod exhaustive;
mod names;
mod promises;
mod spelling;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rustdoc_types::{Crate, FORMAT_VERSION};
use serde_json::Value;

use names::Names;
use spelling::{as_written, canonical};

/// They need `RUSTC_BOOTSTRAP`.
pub const RUSTDOC_FLAGS: [&str; 3] =
    ["-Zunstable-options", "--output-format=json", "--cap-lints=allow"];

/// What programs can rely on. A compatible change only ever adds to it.
pub struct Api {
    /// Each promise as it is written, by its canonical spelling.
    promises: BTreeMap<String, String>,
}

impl Api {
    /// Reads the JSON of crates that may refer to each other.
    pub fn read(files: &[PathBuf]) -> Result<Self> {
        let crates: Vec<_> = files.iter().map(|file| read_crate(file)).collect::<Result<_>>()?;
        let names = Names::new(&crates);
        let mut promises = BTreeMap::new();
        for (file, krate) in files.iter().zip(&crates) {
            // public-api reads only from a file.
            let renamed = file.with_extension("renamed.json");
            fs::write(&renamed, names.rename(krate)?.to_string())?;
            let listing =
                public_api::Builder::from_rustdoc_json(renamed).omit_blanket_impls(true).build()?;
            for promise in promises::list(krate, &listing) {
                promises.insert(canonical(&promise), as_written(&promise));
            }
        }
        Ok(Self { promises })
    }

    pub fn missing_from(&self, later: &Self) -> impl Iterator<Item = &str> {
        let missing = self.promises.iter().filter(|(key, _)| !later.promises.contains_key(*key));
        missing.map(|(_, promise)| promise.as_str())
    }
}

fn read_crate(file: &Path) -> Result<Crate> {
    let text = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    let json: Value = serde_json::from_slice(&text)?;
    let format = &json["format_version"];
    ensure!(
        *format == FORMAT_VERSION,
        "this toolchain's rustdoc writes JSON format {format}, not {FORMAT_VERSION}; \
         choose the public-api and rustdoc-types that read it in tests/compatibility/Cargo.toml"
    );
    Ok(serde_json::from_value(json)?)
}
