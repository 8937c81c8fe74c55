//! A name's declarations, written as GLSL.

use glsl_lens_facts::{
    self as facts, BuiltinStruct, BuiltinType, Dialect, Interface, LayoutName, LayoutUse, Overload,
    Role, Subject, Variable, Version,
};

use super::forms::{arrays_with_member, is_standard, struct_of};
use super::{Kind, without_repeats};

/// More declarations from extensions than this would push the description out of sight.
const MAX_FROM_EXTENSIONS: usize = 12;

pub(super) fn of(name: &str, kind: Kind) -> Vec<String> {
    without_repeats(match kind {
        Kind::Variable => match (facts::builtin_struct(name), facts::variables(name)) {
            (Some(it), _) if it.is_block => vec![format!("{name} {};", body(it))],
            (Some(it), _) => vec![format!("struct {name} {};", body(it))],
            (None, []) => arrays_with_member(name).map(|(array, _)| variable(array)).collect(),
            (None, variables) => variables.iter().map(variable).collect(),
        },
        Kind::Function => facts::overloads(name).iter().map(overload).collect(),
        Kind::Layout => {
            let uses = |it: &'static LayoutName| it.uses.iter().map(move |usage| layout(it, usage));
            facts::layout_name(name).into_iter().flat_map(uses).collect()
        }
        Kind::Keyword | Kind::Directive => vec![name.to_owned()],
    })
}

/// A function's declarations, with those that only extensions have set apart or counted.
pub(super) fn abridged(function: &str) -> Vec<String> {
    let standard = facts::overloads(function).iter().filter(|it| is_standard(it.availability));
    let mut lines = without_repeats(standard.map(overload));
    let mut added = of(function, Kind::Function);
    added.retain(|it| !lines.contains(it));
    if lines.is_empty() || added.is_empty() {
        lines.extend(added);
    } else if added.len() <= MAX_FROM_EXTENSIONS {
        lines.push("// With an extension:".to_owned());
        lines.extend(added);
    } else {
        lines.push(format!("// Extensions add {} more.", added.len()));
    }
    lines
}

fn overload(overload: &Overload) -> String {
    format!("{};", overload.generic)
}

fn variable(variable: &Variable) -> String {
    let text = variable.to_string();
    let numbers = |values: &[i64]| values.iter().map(i64::to_string).collect::<Vec<_>>().join(", ");
    match (variable.role, struct_of(variable), variable.block) {
        (Role::Constant([value]), ..) => format!("{text} = {value};"),
        (Role::Constant(values @ [_, ..]), ..) => {
            format!("{text} = {}({});", variable.ty, numbers(values))
        }
        (_, Some(it), _) if it.is_block => {
            text.replacen(it.name, &format!("{} {}", it.name, body(it)), 1) + ";"
        }
        (_, Some(it), _) => format!("struct {} {};\n{text};", it.name, body(it)),
        (_, None, Some(block)) => format!("{text};  // in the block {block}"),
        (_, None, None) => text + ";",
    }
}

/// Leaves out the members that only the compatibility profile has, unless all are such.
fn body(it: &BuiltinStruct) -> String {
    let core = Version::all().filter(|it| *it == Version::desktop(it.number)).last();
    let is_current =
        |it: &&Variable| it.availability.allows(&Dialect { version: core, ..Dialect::default() });
    let has_current = it.members.iter().any(|it| is_current(&it));
    let line = |member: &Variable| match member.ty {
        BuiltinType::Array(element, size) => format!("    {element} {}[{size}];\n", member.name),
        ty => format!("    {ty} {};\n", member.name),
    };
    let members = it.members.iter().filter(|it| !has_current || is_current(it));
    format!("{{\n{}}}", members.map(line).collect::<String>())
}

fn layout(name: &LayoutName, usage: &LayoutUse) -> String {
    let layout = format!("layout({}{})", name.name, if name.takes_value { " = N" } else { "" });
    let storage = storage_word(usage.interface);
    match usage.subject {
        Subject::Default => format!("{layout} {storage};"),
        Subject::Variable => format!("{layout} {storage} TYPE name;"),
        Subject::Block => format!("{layout} {storage} Block {{ ... }};"),
        Subject::Member => format!("{storage} Block {{ {layout} TYPE member; }};"),
    }
}

pub(super) fn storage_word(interface: Interface) -> &'static str {
    match interface {
        Interface::In => "in",
        Interface::Out => "out",
        Interface::Uniform => "uniform",
        Interface::Buffer => "buffer",
        Interface::Shared => "shared",
        Interface::Constant => "const",
        Interface::Subroutine => "subroutine",
        Interface::RayData => "rayPayloadEXT",
        Interface::TileImage => "tileImageEXT",
    }
}
