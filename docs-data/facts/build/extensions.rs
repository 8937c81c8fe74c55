//! extensions.txt.

use std::collections::{BTreeMap, BTreeSet};

use crate::Result;
use crate::condition::Condition;
use crate::context::Context;
use crate::output::{self, Output};
use crate::source::{self, split_off};

const FILE: &str = "extensions.txt";

struct Extension {
    condition: Condition,
    /// Directly or not.
    implies: BTreeSet<String>,
}

/// Also makes the extensions known to `context`.
pub(crate) fn generate(context: &mut Context, output: &mut Output) -> Result<()> {
    let extensions = read(context)?;
    for (index, (name, extension)) in extensions.iter().enumerate() {
        context.extensions.insert(name.clone(), (index, extension.condition.versions()));
    }
    let mut rows = Vec::new();
    for (name, extension) in &extensions {
        let implies = extension.implies.iter().map(|implied| &context.extensions[implied].0);
        rows.push(format!(
            "ExtensionFacts {{ name: \"GL_{name}\", availability: {}, implies: &{} }}",
            output.availability(&extension.condition),
            output::extensions(implies),
        ));
    }
    output.table("EXTENSIONS", "ExtensionFacts", &rows);
    output.item(format!("pub(crate) const EXTENSION_COUNT: usize = {};", rows.len()));
    // The library has rules of its own about these.
    for name in ["ARB_compatibility", "ARB_texture_rectangle"] {
        let (name, index) = (name.to_uppercase(), context.extension(name)?.0);
        output.item(format!("pub(crate) const {name}: Extension = Extension({index});"));
    }
    Ok(())
}

fn read(context: &Context) -> Result<BTreeMap<String, Extension>> {
    let mut extensions: BTreeMap<String, Extension> = BTreeMap::new();
    let mut section: Option<Condition> = None;
    source::each_line(FILE, |line| {
        if let Some(heading) = source::heading(line) {
            section = Some(context.condition(heading)?);
            return Ok(());
        }
        let condition = section.as_ref().ok_or("expected an `[availability]` first")?;
        let (names, implied) = split_off(line, " implies ");
        let mut implies = BTreeSet::new();
        for name in source::words(implied.unwrap_or_default())? {
            let known = extensions.get(&name).ok_or(format!("`{name}` is not listed above"))?;
            implies.extend(known.implies.iter().cloned().chain([name]));
        }
        for name in source::words(names)? {
            let extension = Extension { condition: condition.clone(), implies: implies.clone() };
            if extensions.insert(source::name(&name)?, extension).is_some() {
                return Err(format!("`{name}` is listed twice"));
            }
        }
        Ok(())
    })?;
    Ok(extensions)
}
