use std::collections::HashMap;

use crate::*;

/// Whether some dialect has both. Enabling an extension never takes a thing away.
fn overlap(a: &Availability, b: &Availability) -> bool {
    let mut extensions = ExtensionSet::default();
    Extension::all().for_each(|it| extensions.insert(it));
    Version::all().any(|version| {
        [Target::OpenGl, Target::Vulkan].into_iter().any(|target| {
            let dialect = Dialect { version: Some(version), stage: None, target, extensions };
            !a.stages(&dialect).intersection(b.stages(&dialect)).is_empty()
        })
    })
}

fn variables_and_members() -> impl Iterator<Item = &'static Variable> {
    all_variables().iter().chain(all_builtin_structs().flat_map(|it| it.members))
}

#[test]
fn the_tables_are_sorted_for_their_lookups() {
    assert!(all_variables().is_sorted_by_key(|it| it.name));
    assert!(all_keywords().is_sorted_by_key(|it| it.name));
    assert!(function_names().is_sorted());
    assert!(Extension::all().map(Extension::name).is_sorted());
}

#[test]
fn no_dialect_has_two_variables_of_one_name() {
    for (index, a) in all_variables().iter().enumerate() {
        for b in all_variables()[index + 1..].iter().take_while(|b| b.name == a.name) {
            assert!(!overlap(a.availability, b.availability), "{a} and {b}");
        }
    }
}

#[test]
fn no_dialect_has_two_overloads_with_the_same_parameters() {
    for name in function_names() {
        let mut seen: HashMap<Vec<String>, Vec<&Overload>> = HashMap::new();
        for new in overloads(name) {
            let types = new.parameters.iter().map(|it| it.ty.to_string()).collect();
            let alike = seen.entry(types).or_default();
            assert!(!alike.iter().any(|old| overlap(old.availability, new.availability)), "{new}");
            alike.push(new);
        }
    }
}

#[test]
fn no_function_is_hidden_by_a_keyword() {
    for word in all_keywords() {
        for overload in overloads(word.name) {
            assert!(!overlap(overload.availability, word.availability), "{overload}");
        }
    }
}

#[test]
fn array_sizes_name_limits() {
    for variable in variables_and_members() {
        let size = match variable.ty {
            BuiltinType::Array(_, ArraySize::Constant(name)) => Some(name),
            _ => variable.size_limit,
        };
        assert!(size.is_none_or(|name| limit(name).is_some()), "{variable}");
    }
}

#[test]
fn constants_have_a_value_for_each_component() {
    for variable in all_variables().iter().filter(|it| it.name != "gl_WorkGroupSize") {
        if let Role::Constant(values) = variable.role {
            let BuiltinType::Basic(BasicType::Numeric(ty)) = variable.ty else { panic!() };
            assert_eq!(values.len(), ty.components(), "{variable}");
        }
    }
}

#[test]
fn the_numbers_of_glsl_es_have_a_precision() {
    let mut es = Dialect::default();
    Extension::all().for_each(|it| es.extensions.insert(it));
    for variable in variables_and_members().filter(|it| it.precision.is_none()) {
        let element = match variable.ty {
            BuiltinType::Array(&element, _) => element,
            other => other,
        };
        let BuiltinType::Basic(BasicType::Numeric(ty)) = element else { continue };
        let in_es = Version::all().filter(|it| it.is_es()).any(|version| {
            [Target::OpenGl, Target::Vulkan].into_iter().any(|target| {
                variable.availability.allows(&Dialect { version: Some(version), target, ..es })
            })
        });
        assert!(ty.scalar == Scalar::Bool || !in_es, "{variable}");
    }
}

#[test]
fn every_type_prints_as_a_keyword_for_it() {
    for word in all_keywords() {
        if let KeywordKind::Type(ty) = word.kind {
            assert_eq!(keyword(&ty.to_string()).map(|it| it.kind), Some(word.kind), "{word:?}");
        }
    }
}
