//! layouts.txt.

use std::collections::BTreeMap;

use crate::Result;
use crate::condition::Condition;
use crate::context::Context;
use crate::output::{self, Output};
use crate::source::{self, camel_case, split_off};
use crate::types::{BasicType, Scalar};

const INTERFACES: [&str; 9] = [
    "in",
    "out",
    "uniform",
    "buffer",
    "shared",
    "constant",
    "subroutine",
    "ray-data",
    "tile-image",
];
const SUBJECTS: [&str; 4] = ["default", "variable", "block", "member"];

/// What a heading says about the names under it.
#[derive(Clone, Default, PartialEq)]
struct Section {
    group: Option<String>,
    image_format: Option<Scalar>,
}

struct LayoutName {
    takes_value: bool,
    section: Section,
    /// By interface and subject.
    uses: BTreeMap<(String, String), Condition>,
}

pub(crate) fn generate(context: &Context, output: &mut Output) -> Result<()> {
    let mut names: BTreeMap<String, LayoutName> = BTreeMap::new();
    let mut section = Section::default();
    source::each_line("layouts.txt", |line| match source::heading(line) {
        Some(heading) => read_heading(context, heading).map(|read| section = read),
        None => read_uses(context, line, &section, &mut names),
    })?;
    let rows: Vec<String> = names.iter().map(|(name, layout)| row(name, layout, output)).collect();
    output.table("LAYOUT_NAMES", "LayoutName", &rows);
    Ok(())
}

fn read_heading(context: &Context, heading: &str) -> Result<Section> {
    let (group, components) = split_off(heading, " of ");
    let image_format = match components.map(|name| context.type_names.get(name)).transpose()? {
        Some(BasicType::Numeric(numeric)) => Some(numeric.scalar),
        Some(other) => return Err(format!("an image cannot hold `{other}`")),
        None => None,
    };
    Ok(Section { group: (group != "no rivals").then(|| group.to_owned()), image_format })
}

fn read_uses(
    context: &Context,
    line: &str,
    section: &Section,
    names: &mut BTreeMap<String, LayoutName>,
) -> Result<()> {
    let [words, interfaces, subjects, availability] =
        source::columns(line, "names | interfaces | subjects | availability")?;
    let condition = context.condition(availability)?;
    let (interfaces, subjects) =
        (variants(interfaces, &INTERFACES)?, variants(subjects, &SUBJECTS)?);
    for word in source::words(words)? {
        let takes_value = word.ends_with('=');
        let layout = names.entry(source::name(word.trim_end_matches('='))?).or_insert_with(|| {
            LayoutName { takes_value, section: section.clone(), uses: BTreeMap::new() }
        });
        if layout.takes_value != takes_value || layout.section != *section {
            return Err(format!("`{word}` differs from its earlier line in `=` or in its heading"));
        }
        for interface in &interfaces {
            for subject in &subjects {
                let known = layout.uses.entry((interface.clone(), subject.clone())).or_default();
                *known = known.or(&condition);
            }
        }
    }
    Ok(())
}

/// The Rust names of a list of words, each of which must be one of `known`.
fn variants(list: &str, known: &[&str]) -> Result<Vec<String>> {
    match list.split_whitespace().find(|word| !known.contains(word)) {
        Some(word) => Err(format!("`{word}` is not one of {}", known.join(", "))),
        None => Ok(list.split_whitespace().map(camel_case).collect()),
    }
}

fn row(name: &str, layout: &LayoutName, output: &mut Output) -> String {
    let uses = output::list(layout.uses.iter().map(|((interface, subject), condition)| {
        format!(
            "LayoutUse {{ interface: Interface::{interface}, subject: Subject::{subject}, \
             availability: {} }}",
            output.availability(condition)
        )
    }));
    format!(
        "LayoutName {{ name: {name:?}, takes_value: {}, group: {:?}, image_format: {}, \
         uses: &{uses} }}",
        layout.takes_value,
        layout.section.group,
        output::option(layout.section.image_format.map(|scalar| format!("Scalar::{scalar:?}"))),
    )
}
