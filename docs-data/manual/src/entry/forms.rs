//! The ways in which a name can be used, each with where it is available.

use glsl_lens_facts::{
    self as facts, Availability, BuiltinStruct, BuiltinType, Dialect, LayoutUse, Overload, Role,
    Subject, Target, Variable, Version,
};

use super::Kind;
use super::declarations::storage_word;
use super::generics::written_parameter_types;

pub(super) struct Form {
    /// What the version table may call it, from the vaguest to the most exact.
    /// Forms with the same last label are alternative ways to get one thing.
    pub(super) labels: Vec<String>,
    /// All of them must hold.
    pub(super) conditions: Vec<&'static Availability>,
}

impl Form {
    fn new(label: String, availability: &'static Availability) -> Form {
        Form { labels: vec![label], conditions: vec![availability] }
    }

    pub(super) fn is_standard(&self) -> bool {
        self.conditions.iter().all(|it| is_standard(it))
    }

    /// Whether the newest core profile, Vulkan or WebGL has it without an extension.
    pub(super) fn is_current(&self) -> bool {
        let versions = [Version::desktop(460), Version::es(100), Version::es(300)];
        self.conditions.iter().all(|it| holds_in_any(it, versions))
    }
}

/// Whether some version has it without an extension.
pub(super) fn is_standard(availability: &Availability) -> bool {
    holds_in_any(availability, Version::all())
}

fn holds_in_any(availability: &Availability, versions: impl IntoIterator<Item = Version>) -> bool {
    versions.into_iter().any(|version| {
        [Target::OpenGl, Target::Vulkan].into_iter().any(|target| {
            availability.allows(&Dialect { version: Some(version), target, ..Dialect::default() })
        })
    })
}

pub(super) fn of(name: &str, kind: Kind) -> Vec<Form> {
    match kind {
        Kind::Variable if facts::builtin_struct(name).is_some() => {
            let uses_it =
                |it: &&Variable| it.block.or(struct_of(it).map(|it| it.name)) == Some(name);
            facts::all_variables().iter().filter(uses_it).map(variable).collect()
        }
        Kind::Variable => {
            let members = arrays_with_member(name).map(|(array, member)| Form {
                labels: vec![format!("{}[]", array.name)],
                conditions: vec![array.availability, member.availability],
            });
            facts::variables(name).iter().map(variable).chain(members).collect()
        }
        Kind::Function => {
            // A bias only adds "in fragment shaders" to a form, and would double the table.
            let has_bias =
                |it: &&Overload| it.parameters.last().is_some_and(|it| it.name == "bias");
            facts::overloads(name).iter().filter(|it| !has_bias(it)).map(overload).collect()
        }
        Kind::Keyword => facts::keyword(name)
            .map(|it| Form::new(String::new(), it.availability))
            .into_iter()
            .collect(),
        Kind::Layout => {
            facts::layout_name(name).iter().flat_map(|it| it.uses).map(layout).collect()
        }
        Kind::Directive => Vec::new(),
    }
}

/// The struct or block that is the variable's type, or its elements' type.
pub(super) fn struct_of(variable: &Variable) -> Option<&'static BuiltinStruct> {
    match variable.ty {
        BuiltinType::Struct(it) | BuiltinType::Array(&BuiltinType::Struct(it), _) => Some(it),
        _ => None,
    }
}

/// For `gl_Position`: `gl_in`, `gl_out` and so on, each with that member.
pub(super) fn arrays_with_member(
    name: &str,
) -> impl Iterator<Item = (&'static Variable, &'static Variable)> {
    facts::all_variables().iter().filter_map(move |array| {
        Some((array, struct_of(array)?.members.iter().find(|it| it.name == name)?))
    })
}

fn variable(variable: &Variable) -> Form {
    let label = match variable.role {
        Role::In => "in",
        Role::Out => "out",
        Role::Uniform => "uniform",
        Role::Constant(_) => "const",
    };
    Form::new(label.to_owned(), variable.availability)
}

fn overload(overload: &Overload) -> Form {
    let generic: Vec<&str> = written_parameter_types(overload).collect();
    let concrete: Vec<String> = overload.parameters.iter().map(|it| it.ty.to_string()).collect();
    let labels = vec![
        generic.first().copied().unwrap_or("()").to_owned(),
        format!("({})", generic.join(", ")),
        concrete.first().cloned().unwrap_or_else(|| "()".to_owned()),
        format!("({})", concrete.join(", ")),
    ];
    Form { labels, conditions: vec![overload.availability] }
}

fn layout(usage: &LayoutUse) -> Form {
    let storage = storage_word(usage.interface);
    let subject = match usage.subject {
        Subject::Default => ";",
        Subject::Variable => " variable",
        Subject::Block => " block",
        Subject::Member => " member",
    };
    let labels = vec![storage.to_owned(), format!("{storage}{subject}")];
    Form { labels, conditions: vec![usage.availability] }
}
