//! keywords.txt.

use std::collections::BTreeMap;

use crate::condition::Condition;
use crate::context::Context;
use crate::output::{self, Output};
use crate::types::BasicType;
use crate::{Result, source};

/// Also tells `context` where each type exists.
pub(crate) fn generate(context: &mut Context, output: &mut Output) -> Result<()> {
    let mut rows: BTreeMap<String, String> = BTreeMap::new();
    let mut section: Option<String> = None;
    source::each_line("keywords.txt", |line| {
        if let Some(heading) = source::heading(line) {
            section = Some(heading.to_owned());
            return Ok(());
        }
        let [names, availability, reserved] =
            source::columns(line, "names | availability | where reserved")?;
        let condition = context.condition(availability)?;
        let availability = output.availability(&condition);
        let reserved = output.availability(&context.condition(reserved)?);
        for name in source::words(names)? {
            let kind = match section.as_deref() {
                Some(kind @ ("control" | "qualifier" | "reserved")) => source::camel_case(kind),
                Some("type") => {
                    format!("Type({})", output::basic_type(add_type(context, &name, &condition)?))
                }
                _ => {
                    return Err(
                        "expected `[control]`, `[qualifier]`, `[type]` or `[reserved]` above"
                            .into(),
                    );
                }
            };
            let row = format!(
                "Keyword {{ name: {name:?}, kind: KeywordKind::{kind}, \
                 availability: {availability}, reserved: {reserved} }}"
            );
            if rows.insert(source::name(&name)?, row).is_some() {
                return Err(format!("`{name}` is listed twice"));
            }
        }
        Ok(())
    })?;
    output.table("KEYWORDS", "Keyword", &rows.into_values().collect::<Vec<String>>());
    Ok(())
}

fn add_type(context: &mut Context, name: &str, condition: &Condition) -> Result<BasicType> {
    let ty = context.type_names.get(name)?;
    // Some extensions give a type for storage only, so a scalar may have a definition that says
    // where it can be computed with.
    let arithmetic = match ty {
        BasicType::Numeric(numeric) => context.definition(&format!("${}", numeric.scalar)).ok(),
        _ => None,
    };
    if ty.to_string() == name {
        let condition = arithmetic.map_or(Ok(condition.clone()), |it| context.condition(it))?;
        context.type_conditions.insert(ty, condition);
    }
    Ok(ty)
}
