//! Finds the folder of a DTD that is compiled in, for the external entities that it declares.
//!
//! Generated code holds no path of the machine that made it, and a file of the right name in some
//! other folder would give the wrong text without a word. So the folder must be shown to be the DTD's.

use std::path::{Path, PathBuf};

use super::Files;
use super::files::folder_of;
use crate::error::suggest::quoted;
use crate::model::ExternalId;
use crate::{Error, ErrorKind};

/// What is known of where a compiled DTD declares an external entity.
#[derive(Clone, Copy, Debug)]
pub struct Provenance<'a> {
    /// The name of the DTD's main file. Inline DTDs and older generated code have none.
    pub dtd_name: Option<&'a str>,
    /// From the main file's folder to that of the declaring module, if there is a relative path.
    pub module_folder: Option<&'a str>,
    /// The external subset that the document names, for which the DTD stands in.
    pub doctype: Option<&'a ExternalId>,
}

impl Provenance<'_> {
    /// The folder from which the relative name `system` starts.
    pub(super) fn folder(&self, system: &str, files: &Files) -> Result<PathBuf, Error> {
        let unknown = |help: &str| {
            let message = format!(
                "{} is a file beside the DTD, and it is not known where that is",
                quoted(system)
            );
            Error::new(ErrorKind::Refused, message).with_help(help)
        };
        let module = self.module_folder.ok_or_else(|| unknown("supply it with a `resolver`"))?;
        let given = files.dtd_folder().map(Path::to_owned);
        let folder =
            given.or_else(|| self.by_doctype(files)).or_else(|| self.by_name(system, files));
        let help = "name the DTD's folder with `ReadOptions::dtd_folder`, or with `allow_files_in` \
                    if the DTD's file is there";
        Ok(folder.ok_or_else(|| unknown(help))?.join(module))
    }

    fn by_doctype(&self, files: &Files) -> Option<PathBuf> {
        let id = self.doctype?;
        let dtd = files.first_file(id.system_id()?, &files.bases(id)).ok()?;
        Some(folder_of(Some(dtd.name())).to_owned())
    }

    /// The only allowed folder that holds the DTD or, where that has no name, the file itself.
    fn by_name(&self, system: &str, files: &Files) -> Option<PathBuf> {
        let mut found: Vec<_> = (files.allowed_folders().iter())
            .filter_map(|folder| {
                let file = files.first_file(self.dtd_name.unwrap_or(system), &[folder]).ok()?;
                Some((file.real().to_owned(), folder))
            })
            .collect();
        // The DOCTYPE says that the DTD is elsewhere, so a file beside the document is another.
        if let (None, Some(_), Some(own)) = (self.dtd_name, self.doctype, files.document_folder())
            && let Ok(namesake) = files.first_file(system, &[own])
        {
            found.retain(|(real, _)| real != namesake.real());
        }
        found.dedup_by(|(a, _), (b, _)| a == b);
        <[_; 1]>::try_from(found).ok().map(|[(_, folder)]| folder.clone())
    }
}
