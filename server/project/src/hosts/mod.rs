//! Hosts: programs that put text around a shader. Each is described by the files in `hosts/`.

mod common;
mod inputs;

use std::collections::BTreeMap;
use std::sync::LazyLock;

pub(crate) use common::find_common_tab;
use glsl_lens_base::{SourceFile, SourceKind};
use glsl_lens_facts::{Stage, Version};
pub use inputs::{Channel, HostInputs, UniformHint};
use serde::Deserialize;

use crate::Workspace;
use crate::guess::Guess;
use crate::scan::{seen, words};
use crate::settings::values;
use crate::survey::Survey;

macro_rules! data_files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../hosts/", $name)))),*]
    };
}

const TEXTS: &[(&str, &str)] = data_files![
    "gl-transitions.glsl",
    "gl-transitions-main.glsl",
    "glslviewer.glsl",
    "isf.glsl",
    "isf-fragment.glsl",
    "isf-vertex.glsl",
    "sandbox.glsl",
    "shadertoy.glsl",
    "shadertoy-keyboard.glsl",
    "shadertoy-main.glsl",
    "threejs.glsl",
    "threejs-common.glsl",
    "threejs-fragment.glsl",
    "threejs-vertex.glsl",
];

static HOSTS: LazyLock<Vec<Host>> = LazyLock::new(|| {
    let table: BTreeMap<String, Vec<Host>> =
        toml::from_str(include_str!("../../hosts/hosts.toml")).expect("hosts.toml is well formed");
    table.into_values().flatten().collect()
});

/// `hosts/hosts.toml` explains the fields.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Host {
    /// As in `--host`.
    pub name: String,
    pub title: String,
    #[serde(deserialize_with = "values::stage")]
    pub(crate) stage: Option<Stage>,
    #[serde(deserialize_with = "values::version")]
    pub(crate) version: Option<Version>,
    pub(crate) entries: Vec<String>,
    pub(crate) directives: Vec<String>,
    pub(crate) passes: Vec<String>,
    pub(crate) inputs: Option<inputs::Source>,
    pub(crate) common_tab: bool,
    pub(crate) shader_declares: bool,
    pub(crate) open: bool,
    pub(crate) substitutes: Vec<String>,
    signs: Signs,
    prelude: Vec<Part>,
    epilogue: Vec<Part>,
    chunks: Option<BTreeMap<String, String>>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Signs {
    uses: Vec<String>,
    uses_prefix: Option<String>,
    uses_attributes: Vec<String>,
    declares: Vec<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Part {
    file: String,
    #[serde(deserialize_with = "values::stage")]
    stage: Option<Stage>,
    /// A function that the shader must define, or a directive that it must have.
    when: Option<String>,
}

impl Host {
    pub fn all() -> &'static [Host] {
        &HOSTS
    }

    pub(crate) fn named(name: &str) -> Option<&'static Host> {
        Host::all().iter().find(|host| host.name.eq_ignore_ascii_case(name))
    }

    pub(crate) fn detect(survey: &Survey) -> Option<Guess<&'static Host>> {
        let is_whole = survey.has_version() && survey.has_main();
        if is_whole
            && survey.directives().all(|(name, ..)| !name.starts_with('i') || is_standard(name))
        {
            return None;
        }
        let find = |evidence: fn(&Host, &Survey) -> Option<String>| {
            Host::all().iter().find_map(|host| Some(Guess::new(host, evidence(host, survey)?)))
        };
        find(Host::own_syntax).or_else(|| if is_whole { None } else { find(Host::own_names) })
    }

    fn own_syntax(&self, survey: &Survey) -> Option<String> {
        let is_ours = |name: &str| {
            let matches = |it: &String| {
                it.strip_suffix('*').map_or(it == name, |start| name.starts_with(start))
            };
            self.directives.iter().any(matches)
        };
        if let Some((name, ..)) = survey.directives().find(|(name, ..)| is_ours(name)) {
            return Some(format!("the file has `#{name}`"));
        }
        let is_isf = self.inputs == Some(inputs::Source::JsonHeader)
            && inputs::json_header(&survey.root().text).is_some();
        is_isf.then(|| "the file starts with its JSON description".to_owned())
    }

    fn own_names(&self, survey: &Survey) -> Option<String> {
        let Signs { uses, uses_prefix, uses_attributes, declares } = &self.signs;
        if let Some(name) = declares.iter().find(|name| survey.has(name, seen::GLOBAL)) {
            return Some(format!("the code declares `{name}`"));
        }
        let lacks_inputs = survey.has("gl_Position", seen::ANYWHERE)
            && !["attribute", "gl_Vertex"].iter().any(|word| survey.has(word, seen::ANYWHERE));
        let mut names = uses.iter().chain(uses_attributes.iter().filter(|_| lacks_inputs));
        let prefixed = || {
            let prefix = uses_prefix.as_deref().filter(|it| survey.root().text.contains(it))?;
            words(&survey.root().text)
                .find(|it| it.starts_with(prefix) && survey.has(it, seen::ANYWHERE))
        };
        let used =
            names.find(|name| survey.uses_undeclared(name)).map(String::as_str).or_else(prefixed);
        let chunk = survey.chunk.as_ref().filter(|_| self.has_chunks());
        (used.map(|name| format!("the code uses `{name}`")))
            .or_else(|| chunk.map(|name| format!("the code includes the chunk `<{name}>`")))
    }

    pub(crate) fn has_entry(&self, survey: &Survey) -> bool {
        self.entries.iter().any(|name| survey.has(name, seen::GLOBAL))
    }

    pub(crate) fn prelude(
        &self,
        workspace: &Workspace,
        survey: &Survey,
        stage: Option<Stage>,
    ) -> Vec<SourceFile> {
        let parts = self.prelude.iter().filter(|part| part.applies(survey, stage));
        parts.filter_map(|part| data_file(workspace, &part.file)).collect()
    }

    /// The `main` that calls the shader's entry point, unless the shader has its own.
    pub(crate) fn epilogue(&self, workspace: &Workspace, survey: &Survey) -> Vec<SourceFile> {
        let parts =
            self.epilogue.iter().filter(|part| !survey.has_main() && part.applies(survey, None));
        parts.filter_map(|part| data_file(workspace, &part.file)).collect()
    }

    pub(crate) fn has_chunks(&self) -> bool {
        self.chunks.is_some()
    }

    pub(crate) fn chunk(&self, workspace: &Workspace, name: &str) -> Option<SourceFile> {
        data_file(workspace, self.chunks.as_ref()?.get(name)?)
    }

    /// What the host supplies under this name, for when the shader declares the name itself.
    pub fn describe(&self, name: &str) -> Option<String> {
        let mut comment: Vec<&str> = Vec::new();
        for line in self.prelude.iter().filter_map(|part| text(&part.file)).flat_map(str::lines) {
            if let Some(prose) = line.strip_prefix("///") {
                comment.push(prose.trim());
            } else if !comment.is_empty() && words(line).any(|word| word == name) {
                return Some(comment.join(" "));
            } else {
                comment.clear();
            }
        }
        None
    }
}

fn is_standard(directive: &str) -> bool {
    matches!(directive, "if" | "ifdef" | "ifndef" | "include")
}

impl Part {
    fn applies(&self, survey: &Survey, stage: Option<Stage>) -> bool {
        let holds = |when: &str| match when.strip_prefix('#') {
            Some(directive) => survey.directives().any(|(name, ..)| name == directive),
            None => survey.has(when, seen::GLOBAL),
        };
        (self.stage.is_none() || stage.is_none() || self.stage == stage)
            && self.when.as_deref().is_none_or(holds)
    }
}

fn text(name: &str) -> Option<&'static str> {
    TEXTS.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

fn data_file(workspace: &Workspace, name: &str) -> Option<SourceFile> {
    Some(host_source(workspace, name, text(name)?))
}

pub(crate) fn host_source(workspace: &Workspace, name: &str, text: &str) -> SourceFile {
    let name = format!("<{name}>");
    let source = SourceFile::new(workspace.virtual_id(&name), name, text);
    SourceFile { kind: SourceKind::Host, ..source }
}
