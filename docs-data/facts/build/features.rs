//! The files of features, and stages.txt.

use std::collections::BTreeMap;

use crate::context::{self, Context};
use crate::output::Output;
use crate::stage::Stage;
use crate::{Result, source};

pub(crate) fn generate(context: &Context, output: &mut Output) -> Result<()> {
    features(context, output)?;
    stages(context, output)
}

fn features(context: &Context, output: &mut Output) -> Result<()> {
    let mut variants: Vec<String> = Vec::new();
    let mut rows = Vec::new();
    for file in source::files_in("")?.iter().filter(|file| file.ends_with("features.txt")) {
        source::each_line(file, |line| {
            let [name, availability, description] =
                source::columns(line, "name | availability | description")?;
            let variant = source::name(&source::camel_case(name))?;
            if variants.contains(&variant) {
                return Err(format!("`{name}` is listed twice"));
            }
            variants.push(variant);
            let availability = output.availability(&context.condition(availability)?);
            rows.push(format!("({availability}, {description:?})"));
            Ok(())
        })?;
    }
    output.item(format!(
        "/// A part of the language that some versions lack. `data/*features.txt` lists them.\n\
         #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]\n\
         pub enum Feature {{ {} }}",
        variants.join(", ")
    ));
    output.table("FEATURES", "(&Availability, &str)", &rows);
    Ok(())
}

fn stages(context: &Context, output: &mut Output) -> Result<()> {
    let mut rows: BTreeMap<Stage, String> = BTreeMap::new();
    source::each_line("stages.txt", |line| {
        let [names, availability] = source::columns(line, "stages | availability")?;
        let availability = output.availability(&context.condition(availability)?);
        for name in names.split_whitespace() {
            rows.insert(context::stage(name)?, availability.clone());
        }
        Ok(())
    })?;
    if let Some(stage) = Stage::all().find(|stage| !rows.contains_key(stage)) {
        return Err(format!("data/stages.txt: `{}` is missing", stage.short_name()));
    }
    output.table("STAGES", "&Availability", &rows.into_values().collect::<Vec<String>>());
    Ok(())
}
