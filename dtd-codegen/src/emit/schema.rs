//! The DTD itself, flattened, which the reader and the writer compile as they need it.

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::Path;

use dtd_core::Dtd;
use dtd_core::model::EntityValue;

use super::code::Literal;
use super::{Emitter, line};
use crate::plan::ElementStruct;

impl Emitter<'_> {
    pub(super) fn schema(&mut self) {
        let (plan, xml, any) = (self.plan, self.xml, self.any);
        self.code.blank_line();
        self.impls(|out| {
            line!(out, "{xml}::v1::schema! {{ {any}; [");
            for element in plan.elements() {
                line!(out, "{},", Literal(&out.declarations(element)));
            }
            // Parameter entities are left out: nothing in a document can refer to them.
            let notations = plan.dtd.notations().iter().map(ToString::to_string);
            let mut entities = String::new();
            for declaration in notations.chain(plan.dtd.entities().iter().map(ToString::to_string))
            {
                let quoted = Literal(&declaration).to_string();
                entities.extend(["\\\n        ", &quoted[1..quoted.len() - 1]]);
            }
            line!(out, "]; \"{entities}\"{} }}", layout(plan.dtd).unwrap_or_default());
            out.serde_line("check");
            out.vouch_for_scripts();
        });
    }

    fn declarations(&self, planned: &ElementStruct<'_>) -> String {
        let (element, name) = (planned.element, &planned.element.name);
        if !element.is_declared() {
            return name.clone();
        }
        let mut text = format!("<!ELEMENT {name} {}>", self.plan.dtd.show(&element.content));
        if !planned.declared.is_empty() {
            text.extend(["<!ATTLIST ", name]);
            for attribute in &planned.declared {
                let _infallible = write!(text, " {attribute}");
            }
            text.push('>');
        }
        text
    }

    /// rustc warns, in a way that only a whole crate can allow, about a script that is used only
    /// for letters that look like another script's. One unmistakable letter of each prevents that.
    fn vouch_for_scripts(&mut self) {
        if !self.code.is_ascii() {
            line!(self, "struct Scripts_ξψ_жщ_あ_ア_語_한;");
        }
    }
}

/// For a DTD with external entities, where each is declared as seen from the main file.
fn layout(dtd: &Dtd) -> Option<String> {
    let main = dtd.main_file()?;
    let external = dtd.entities().iter().filter_map(|entity| match &entity.value {
        EntityValue::External(id) => Some((&entity.name, id.declared_in())),
        _ => None,
    });
    external.clone().next()?;
    let folders = external.filter_map(|(name, module)| {
        let folder = relative_folder(module?, main)?;
        Some(format!(" {} in {},", Literal(name), Literal(&folder)))
    });
    Some(format!("; {} {{{} }}", Literal(main.file_name()?.to_str()?), String::from_iter(folders)))
}

/// The way from `main`'s folder to `module`'s, unless that would tell of this machine.
fn relative_folder(module: &Path, main: &Path) -> Option<String> {
    let (to, from) = (Path::new(".").join(module.parent()?), Path::new(".").join(main.parent()?));
    let way = match to.strip_prefix(&from) {
        Ok(way) => way.to_owned(),
        Err(_) => to.canonicalize().ok()?.strip_prefix(from.canonicalize().ok()?).ok()?.to_owned(),
    };
    Some(way.iter().map(OsStr::to_str).collect::<Option<Vec<_>>>()?.join("/"))
}
