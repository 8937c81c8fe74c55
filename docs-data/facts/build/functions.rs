//! The files in functions/.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::Result;
use crate::binding::{self, Binding};
use crate::condition::Condition;
use crate::context::Context;
use crate::generics::Generics;
use crate::output::{self, Distinct, Output};
use crate::signature::{self, Parameter, Signature};
use crate::source;
use crate::types::BasicType;

struct Overload {
    signature: Rc<Signature>,
    /// The result, then the parameters.
    types: Vec<BasicType>,
    condition: Condition,
}

/// What the rows of overloads refer to by number.
#[derive(Default)]
struct Parts {
    parameter_lists: Vec<String>,
    parameters: Distinct,
    availabilities: Distinct,
    generics: Distinct,
}

struct Reader<'a> {
    context: &'a Context,
    generics: Generics,
    functions: BTreeMap<String, Vec<Overload>>,
    section: Option<Condition>,
    bindings: Vec<Binding>,
}

pub(crate) fn generate(context: &Context, output: &mut Output) -> Result<()> {
    let (generics, functions) = (Generics::load(context)?, BTreeMap::new());
    let mut reader = Reader { context, generics, functions, section: None, bindings: Vec::new() };
    for file in source::files_in("functions/")? {
        reader.section = None;
        source::each_line(&file, |line| reader.line(line))?;
    }
    let (mut functions, mut rows, mut parts) = (Vec::new(), Vec::new(), Parts::default());
    for (name, overloads) in &reader.functions {
        functions.push(format!("({name:?}, {}..{})", rows.len(), rows.len() + overloads.len()));
        rows.extend(overloads.iter().map(|it| it.row(&mut parts, output)));
    }
    output.table("FUNCTIONS", "(&str, std::ops::Range<usize>)", &functions);
    output.table("OVERLOADS", "OverloadRow", &rows);
    output.table("PARAMETER_LISTS", "u16", &parts.parameter_lists);
    output.table("PARAMETERS", "Parameter", &parts.parameters.rows);
    output.table("AVAILABILITIES", "&Availability", &parts.availabilities.rows);
    output.table("GENERIC_SIGNATURES", "&str", &parts.generics.rows);
    Ok(())
}

impl Reader<'_> {
    fn line(&mut self, line: &str) -> Result<()> {
        if let Some(heading) = source::heading(line) {
            self.section = Some(self.context.condition(heading)?);
            self.bindings.clear();
            return Ok(());
        }
        if let Some(rest) = line.strip_prefix("for ") {
            self.bindings = binding::read(self.context, rest)?;
            return Ok(());
        }
        if let Some(rest) = line.strip_prefix("and for ") {
            self.bindings = binding::nest(&self.bindings, &binding::read(self.context, rest)?);
            return Ok(());
        }
        let section = self.section.clone().ok_or("expected an `[availability]` first")?;
        let mut rounds: Vec<(String, Condition)> =
            self.bindings.iter().map(|it| (it.fill(line), section.and(&it.condition))).collect();
        // A line without placeholders is not part of the `for`.
        if rounds.iter().all(|(text, _)| text == line) {
            rounds = vec![(line.to_owned(), section)];
        }
        for (text, condition) in rounds {
            for text in source::expand_braces(&text)? {
                for signature in signature::read(self.context, &text, &condition)? {
                    self.add(Rc::new(signature))?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, signature: Rc<Signature>) -> Result<()> {
        let mut names: Vec<&str> = vec![&signature.result];
        names.extend(signature.parameters.iter().map(|it| it.type_name.as_str()));
        let overloads = self.functions.entry(signature.name.clone()).or_default();
        for types in self.generics.instances(self.context, &names)? {
            // An overload exists only where the types of its parameters do.
            let mut condition = signature.condition.clone();
            for ty in &types[1..] {
                let exists = self.context.type_conditions.get(ty);
                condition = condition.and(exists.ok_or(format!("`{ty}` is not in keywords.txt"))?);
            }
            if !condition.is_never() {
                merge(overloads, Overload { signature: signature.clone(), types, condition })?;
            }
        }
        Ok(())
    }
}

/// Adds an overload, or widens the availability of the same one from an earlier line.
fn merge(overloads: &mut Vec<Overload>, new: Overload) -> Result<()> {
    for old in overloads.iter_mut().filter(|old| old.types[1..] == new.types[1..]) {
        let mut parameters = old.signature.parameters.iter().zip(&new.signature.parameters);
        if old.types[0] == new.types[0] && parameters.all(|(a, b)| same_rules(a, b)) {
            old.condition = old.condition.or(&new.condition);
            return Ok(());
        }
        if !old.condition.and(&new.condition).is_never() {
            return Err(format!("`{}` clashes with `{}`", new.signature, old.signature));
        }
    }
    overloads.push(new);
    Ok(())
}

fn same_rules(a: &Parameter, b: &Parameter) -> bool {
    (a.direction, a.length, &a.varying_in) == (b.direction, b.length, &b.varying_in)
}

impl Overload {
    fn row(&self, parts: &mut Parts, output: &mut Output) -> String {
        let start = parts.parameter_lists.len();
        for (it, &ty) in self.signature.parameters.iter().zip(&self.types[1..]) {
            let index = parts.parameters.index(parameter(it, ty, output));
            parts.parameter_lists.push(index.to_string());
        }
        format!(
            "OverloadRow {{ result: {}, parameters: {start}..{}, availability: {}, generic: {} }}",
            output.share("const", "BasicType", output::basic_type(self.types[0])),
            parts.parameter_lists.len(),
            parts.availabilities.index(output.availability(&self.condition)),
            parts.generics.index(format!("\"{}\"", self.signature)),
        )
    }
}

fn parameter(parameter: &Parameter, ty: BasicType, output: &mut Output) -> String {
    let Parameter { name, length, direction, varying_in, .. } = parameter;
    let mut ty = output.builtin_type(ty);
    if let Some(length) = length {
        let size = length.map_or("Unsized".to_owned(), |length| format!("Fixed({length})"));
        ty = format!("BuiltinType::Array(&{ty}, ArraySize::{size})");
    }
    format!(
        "Parameter {{ name: {name:?}, ty: {ty}, direction: Direction::{direction}, \
         varying_in: {} }}",
        output::option(varying_in.as_ref().map(|condition| output.availability(condition))),
    )
}
