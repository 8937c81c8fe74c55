//! The files in variables/, and limits.txt.

use std::collections::BTreeMap;

use crate::Result;
use crate::condition::Condition;
use crate::context::Context;
use crate::output::{self, Output};
use crate::source::{self, split_off};

#[derive(Clone)]
struct Variable {
    name: String,
    /// The next three are Rust expressions.
    ty: String,
    role: String,
    precision: Option<&'static str>,
    patch: bool,
    block: Option<String>,
    size_limit: Option<String>,
    condition: Condition,
}

struct Struct {
    is_block: bool,
    members: Vec<Variable>,
}

struct Reader<'a> {
    context: &'a Context,
    output: &'a mut Output,
    variables: Vec<Variable>,
    structs: BTreeMap<String, Struct>,
    section: Option<Condition>,
    /// The struct whose `end` has not come yet.
    open: Option<(String, Struct)>,
}

pub(crate) fn generate(context: &Context, output: &mut Output) -> Result<()> {
    let (variables, structs) = (Vec::new(), BTreeMap::new());
    let mut reader = Reader { context, output, variables, structs, section: None, open: None };
    for file in source::files_in("variables/")? {
        reader.section = None;
        source::each_line(&file, |line| reader.line(line))?;
        if let Some((name, _)) = reader.open {
            return Err(format!("data/{file}: `{name}` has no `end`"));
        }
    }
    let Reader { mut variables, structs, .. } = reader;

    variables.sort_by(|a, b| a.name.cmp(&b.name));
    let rows: Vec<String> = variables.iter().map(|variable| variable.row(output)).collect();
    output.table("VARIABLES", "Variable", &rows);
    for (name, Struct { is_block, members }) in &structs {
        let members = output::list(members.iter().map(|member| member.row(output)));
        output.item(format!(
            "static {}: BuiltinStruct = \
             BuiltinStruct {{ name: {name:?}, is_block: {is_block}, members: &{members} }};",
            name.to_uppercase()
        ));
    }
    let rows: Vec<String> = structs.keys().map(|it| format!("&{}", it.to_uppercase())).collect();
    output.table("STRUCTS", "&BuiltinStruct", &rows);
    limits(output)
}

fn limits(output: &mut Output) -> Result<()> {
    let mut rows = Vec::new();
    source::each_line("limits.txt", |line| {
        let (name, value) = split_off(line, "=");
        let value = source::number(value.ok_or("expected `NAME = value`")?)?;
        rows.push(format!("({:?}, {value})", source::name(name)?));
        Ok(())
    })?;
    output.table("LIMITS", "(&str, i64)", &rows);
    Ok(())
}

impl Reader<'_> {
    fn line(&mut self, line: &str) -> Result<()> {
        if let Some(heading) = source::heading(line) {
            self.section = Some(self.context.condition(heading)?);
            return Ok(());
        }
        let section = self.section.as_ref().ok_or("expected an `[availability]` first")?;
        let (text, narrower) = split_off(line, "|");
        let condition = self.context.narrow(section, narrower)?;
        match *text.split_whitespace().collect::<Vec<&str>>() {
            [keyword @ ("struct" | "block"), name] if self.open.is_none() => {
                let it = Struct { is_block: keyword == "block", members: Vec::new() };
                self.open = Some((source::name(name)?, it));
            }
            ["end"] => {
                let (name, it) = self.open.take().ok_or("there is nothing to end")?;
                if self.structs.insert(name.clone(), it).is_some() {
                    return Err(format!("`{name}` is defined twice"));
                }
            }
            [direction @ ("in" | "out"), block] => {
                self.add_members(direction, block, &condition)?
            }
            _ => {
                for declaration in source::expand_braces(text)? {
                    let variable = self.declaration(&declaration, condition.clone())?;
                    match &mut self.open {
                        Some((_, it)) => it.members.push(variable),
                        None => self.variables.push(variable),
                    }
                }
            }
        }
        Ok(())
    }

    /// A block with no instance name makes variables of its members.
    fn add_members(&mut self, direction: &str, block: &str, condition: &Condition) -> Result<()> {
        let it = self.structs.get(block).ok_or(format!("`{block}` is not a block above"))?;
        let variables = it.members.iter().map(|member| Variable {
            role: source::camel_case(direction),
            block: Some(block.to_owned()),
            condition: member.condition.and(condition),
            ..member.clone()
        });
        self.variables.extend(variables.filter(|variable| !variable.condition.is_never()));
        Ok(())
    }

    fn declaration(&mut self, text: &str, condition: Condition) -> Result<Variable> {
        let (text, values) = split_off(text, " = ");
        let (text, size) = split_off(text, "[");
        let words: Vec<&str> = text.split_whitespace().collect();
        let [qualifiers @ .., type_name, name] = words.as_slice() else {
            return Err("expected `qualifiers type name`".to_owned());
        };
        // A member takes its direction from the instance; this one is only a default.
        let mut role: Option<String> =
            self.open.as_ref().map(|(_, it)| if it.is_block { "Out" } else { "Uniform" }.into());
        let (mut precision, mut patch) = (None, false);
        for &qualifier in qualifiers {
            match qualifier {
                "in" | "out" | "uniform" => role = Some(source::camel_case(qualifier)),
                "const" => role = Some(constant(values)?),
                "lowp" => precision = Some("Precision::Low"),
                "mediump" => precision = Some("Precision::Medium"),
                "highp" => precision = Some("Precision::High"),
                "patch" => patch = true,
                _ => return Err(format!("`{qualifier}` is not a qualifier")),
            }
        }
        let role = role.ok_or("expected `in`, `out`, `uniform` or `const`")?;
        let mut ty = match self.structs.get(*type_name) {
            Some(_) => format!("BuiltinType::Struct(&{})", type_name.to_uppercase()),
            None => self.output.builtin_type(self.context.type_names.get(type_name)?),
        };
        let mut size_limit = None;
        if let Some(size) = size {
            let size = size.strip_suffix(']').ok_or("a `[` is not closed")?;
            size_limit = size.strip_prefix("up to ").map(source::name).transpose()?;
            let size = match size {
                _ if size.is_empty() || size_limit.is_some() => "Unsized".to_owned(),
                _ if size.starts_with("gl_") => format!("Constant({size:?})"),
                _ => format!("Fixed({})", source::number(size)?),
            };
            ty = format!("BuiltinType::Array(&{ty}, ArraySize::{size})");
        }
        let name = source::name(name)?;
        Ok(Variable { name, ty, role, precision, patch, block: None, size_limit, condition })
    }
}

fn constant(values: Option<&str>) -> Result<String> {
    let values: Result<Vec<i64>> =
        values.unwrap_or_default().split_whitespace().map(source::number).collect();
    Ok(format!("Constant(&{:?})", values?))
}

impl Variable {
    fn row(&self, output: &mut Output) -> String {
        let Variable { name, ty, role, precision, patch, block, size_limit, condition } = self;
        format!(
            "Variable {{ name: {name:?}, ty: {ty}, role: Role::{role}, patch: {patch}, \
             precision: {}, block: {block:?}, size_limit: {size_limit:?}, availability: {} }}",
            output::option(precision.map(str::to_owned)),
            output.availability(condition),
        )
    }
}
