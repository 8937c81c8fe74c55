use std::collections::BTreeSet;

use glsl_lens_facts as facts;
use glsl_lens_manual::{Kind, all_entries, entries, entry, markdown_to_text};

fn names_in_facts() -> BTreeSet<(Kind, &'static str)> {
    let members = facts::all_builtin_structs().filter(|it| it.is_block).flat_map(|it| it.members);
    let variables = facts::all_variables().iter().chain(members).map(|it| it.name);
    let structs = facts::all_builtin_structs().map(|it| it.name);
    (variables.chain(structs).map(|it| (Kind::Variable, it)))
        .chain(facts::function_names().map(|it| (Kind::Function, it)))
        .chain(facts::all_keywords().iter().map(|it| (Kind::Keyword, it.name)))
        .chain(facts::all_layout_names().iter().map(|it| (Kind::Layout, it.name)))
        .collect()
}

#[test]
fn the_pages_and_the_facts_have_the_same_names() {
    let documented = all_entries().map(|it| (it.kind(), it.name()));
    let documented: BTreeSet<_> = documented.filter(|it| it.0 != Kind::Directive).collect();
    let known = names_in_facts();
    let (missing, stray): (Vec<_>, Vec<_>) =
        (known.difference(&documented).collect(), documented.difference(&known).collect());
    assert!(
        missing.is_empty() && stray.is_empty(),
        "no page: {missing:?}\nnot in the facts: {stray:?}"
    );
}

#[test]
fn every_reference_resolves() {
    let mut dangling = BTreeSet::new();
    for entry in all_entries() {
        let words = entry.description().split(|it: char| !it.is_alphanumeric() && it != '_');
        let mentioned = words.filter(|it| it.starts_with("gl_"));
        dangling
            .extend(entry.see_also().chain(mentioned).filter(|it| entries(it).next().is_none()));
    }
    assert_eq!(dangling, BTreeSet::new());
}

#[test]
fn every_page_is_whole() {
    for entry in all_entries() {
        let (name, summary) = (entry.name(), entry.summary());
        assert!(summary.len() > 10 && !summary.ends_with('.'), "{name}: {summary}");
        assert!(!summary.contains(['$', '`']) && !summary.contains("  "), "{name}: {summary}");
        assert!(entry.description().len() > 60, "{name}");
        assert!(entry.description().matches('`').count() % 2 == 0, "{name}");
        assert!(!entry.description().contains("<!--"), "{name}");
        assert!(!entry.declarations().is_empty(), "{name}");
        let is_reserved =
            facts::keyword(name).is_some_and(|it| it.kind == facts::KeywordKind::Reserved);
        let has_versions = !entry.versions().rows.is_empty();
        assert!(has_versions || is_reserved || entry.kind() == Kind::Directive, "{name}");
    }
}

#[test]
fn a_name_can_be_several_things() {
    assert_eq!(
        entries("shared").map(|it| it.kind()).collect::<Vec<_>>(),
        [Kind::Keyword, Kind::Layout]
    );
    assert!(entry("shared", Kind::Function).is_none());
}

#[test]
fn each_name_of_a_family_has_its_own_summary() {
    let summary = |name| entry(name, Kind::Keyword).unwrap().summary();
    assert_eq!(summary("uvec3"), "a vector of three unsigned integers");
    assert_eq!(summary("mat2x4"), "a matrix of floats with two columns and four rows");
}

/// Each row as `forms | stages | desktop | ES`.
fn table(name: &str) -> Vec<String> {
    let row = |row: &glsl_lens_manual::VersionRow| {
        let stages: Vec<_> = row.stages.iter().map(|it| it.short_name()).collect();
        let stages =
            if row.stages == facts::Stages::ALL { "all".to_owned() } else { stages.join(" ") };
        format!("{} | {stages} | {} | {}", row.forms.join(" "), row.desktop, row.es)
    };
    entries(name).next().unwrap().versions().rows.iter().map(row).collect()
}

#[test]
fn version_tables_tell_stages_and_overloads_apart() {
    assert_eq!(
        table("gl_Position")[..3],
        [
            "out | vert | 1.10 to 4.60 | 1.00 to 3.20",
            "out | tese | 4.00 to 4.60 | 3.20",
            "out | geom | 1.50 to 4.60 | 3.20",
        ]
    );
    assert!(table("gl_Position").contains(&"gl_out[] | tesc | 4.00 to 4.60 | 3.20".to_owned()));
    assert_eq!(
        table("abs")[..2],
        [
            "genFType | all | 1.10 to 4.60 | 1.00 to 3.20",
            "genIType | all | 1.30 to 4.60 | 3.00 to 3.20"
        ]
    );
    assert_eq!(table("gl_Vertex"), [" | vert | 1.10 to 1.30, later in compatibility | "]);
    assert_eq!(table("gl_VertexIndex"), [" | vert | Vulkan only | Vulkan only"]);
}

#[test]
fn tables_line_up_in_markdown_and_fit_in_text() {
    let floor = entry("floor", Kind::Function).unwrap().markdown();
    assert!(
        floor.contains("|------|-------|------|---|\n| 1.7  | 1.0   | 2.0  | 1.0 |"),
        "{floor}"
    );
    let text = markdown_to_text(&entry("gl_PerVertex", Kind::Variable).unwrap().markdown(), 80);
    let prose = &text[..text.find("is read-only").unwrap()];
    assert!(
        prose.contains("  Form  ") && prose.lines().all(|it| it.chars().count() <= 80),
        "{text}"
    );
}

#[test]
fn text_is_wrapped_and_has_no_markup() {
    let text = markdown_to_text(&entry("smoothstep", Kind::Function).unwrap().markdown(), 60);
    assert!(
        text.starts_with(
            "smoothstep — a smooth ramp from 0 to 1 between two edges\n\n    genFType"
        )
    );
    assert!(!text.contains(['`', '|']) && !text.contains("**"));
    assert!(text.lines().all(|line| line.starts_with("  ") || line.chars().count() <= 60));
}

#[test]
fn forms_that_only_extensions_have_are_set_apart() {
    let page = |name| entry(name, Kind::Function).unwrap().markdown();
    let (standard, added) = page("sqrt")
        .split_once("// With an extension:")
        .map(|it| (it.0.to_owned(), it.1.to_owned()))
        .unwrap();
    assert!(standard.contains("genDType sqrt") && added.starts_with("\ngenF16Type sqrt"));
    assert!(
        added.contains("More forms come with GL_EXT_shader_explicit_arithmetic_types_float16.")
    );
    let atomic = page("imageAtomicAdd");
    assert!(atomic.contains("// Extensions add ") && !atomic.contains("int scope"), "{atomic}");
    assert!(!page("subgroupAdd").contains("// "));
}

/// Completion and signature help show the first, so it must not be an extension's.
#[test]
fn a_function_is_first_declared_as_its_page_begins() {
    for entry in all_entries().filter(|it| it.kind() == Kind::Function) {
        let first = format!("```glsl\n{}\n", entry.declarations()[0]);
        assert_eq!(entry.markdown().find(&first), entry.markdown().find("```"), "{first}");
    }
}

#[test]
fn generic_types_are_explained() {
    let page = |name| entry(name, Kind::Function).unwrap().markdown();
    assert!(page("sin").contains("`genFType` stands for `float`, `vec2`, `vec3` or `vec4`."));
    assert!(page("texelFetch").contains("`gvec4` stands for `vec4`, `ivec4` or `uvec4`."));
    assert!(!page("cross").contains("stands for"));
}

#[test]
fn every_foreign_name_leads_to_a_page() {
    for translation in facts::translations() {
        assert!(entries(translation.name).next().is_some(), "{translation:?}");
    }
}

#[test]
fn a_row_for_integer_samplers_alone_names_them() {
    let table = entry("texture", Kind::Function).unwrap().versions();
    let forms: Vec<String> = table.rows.iter().map(|row| row.forms.join(" ")).collect();
    assert!(forms.iter().any(|it| it == "isampler2DRect usampler2DRect"), "{forms:?}");
}
