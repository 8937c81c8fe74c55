//! The commands that editor plug-ins call. Each takes one object; docs/editors.md has their shapes.

use std::collections::BTreeSet;

use glsl_lens_facts::{Dialect, Stage, Target, Version};
use glsl_lens_ide as ide;
use glsl_lens_manual as manual;
use glsl_lens_project::settings::{parse_stage, parse_version};
use glsl_lens_project::{Analysis, Settings};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::Uri;

use super::refusal;
use crate::lsp::preview;
use crate::lsp::session::Session;

const ASSUMPTIONS: &str = "glsl-lens.assumptions";
const OVERRIDE: &str = "glsl-lens.override";
const REFERENCE: &str = "glsl-lens.reference";
const SEARCH_REFERENCE: &str = "glsl-lens.searchReference";

#[derive(Deserialize)]
struct DocumentArgument {
    uri: Uri,
    stage: Option<String>,
    version: Option<String>,
}

#[derive(Deserialize)]
struct ReferenceArgument {
    name: String,
}

#[derive(Deserialize)]
struct SearchArgument {
    query: String,
    limit: Option<usize>,
}

pub(in crate::lsp) fn names() -> Vec<String> {
    let own = [ASSUMPTIONS, OVERRIDE, REFERENCE, SEARCH_REFERENCE];
    own.iter().chain(preview::COMMANDS).map(|&name| name.to_owned()).collect()
}

fn argument<T: serde::de::DeserializeOwned>(arguments: &[Value]) -> Result<T> {
    let first = arguments.first().cloned().unwrap_or_default();
    serde_json::from_value(first).map_err(|error| Error::invalid_params(error.to_string()))
}

impl Session {
    pub(in crate::lsp) fn execute_command(
        &mut self,
        command: &str,
        arguments: &[Value],
    ) -> Result<Value> {
        match command {
            ASSUMPTIONS => {
                Ok(self.assumptions(&argument::<DocumentArgument>(arguments)?.uri).into())
            }
            OVERRIDE => self.override_document(&argument(arguments)?).map(|()| Value::Null),
            REFERENCE => Ok(self.reference(&argument::<ReferenceArgument>(arguments)?.name).into()),
            SEARCH_REFERENCE => Ok(self.search_reference(&argument(arguments)?)),
            _ => self.execute_preview_command(command, arguments),
        }
    }

    fn assumptions(&self, uri: &Uri) -> Option<Value> {
        let file = self.file(uri)?;
        let shaders = &file.analysis.shaders;
        let describe = |shader: &Analysis| {
            let Dialect { stage, version, target, .. } = shader.unit.dialect;
            json!({
                "stage": stage.map(Stage::short_name),
                "version": version.map(Version::directive),
                "target": if target == Target::Vulkan { "vulkan" } else { "opengl" },
                "host": shader.host.map(|host| &host.name),
            })
        };
        let overridden = self.memory.overrides.get(&file.id);
        let stages = Stage::all().map(|it| json!({ "id": it.short_name(), "name": it.name() }));
        Some(json!({
            "shaders": shaders.iter().map(describe).collect::<Value>(),
            "label": ide::dialect_label(&file.analysis),
            "explanation": shaders.iter().map(ide::assumptions).collect::<Vec<String>>().join("\n\n---\n\n"),
            "override": {
                "stage": overridden.and_then(|it| it.stage).map(Stage::short_name),
                "version": overridden.and_then(|it| it.default_version).map(Version::directive),
            },
            "stages": stages.collect::<Value>(),
            "versions": Version::all().map(Version::directive).collect::<Value>(),
        }))
    }

    fn override_document(&mut self, argument: &DocumentArgument) -> Result<()> {
        let file = self.file_id(&argument.uri);
        if !self.documents.contains_key(&file) {
            return Err(refusal("the document is not open"));
        }
        let settings = Settings {
            stage: argument.stage.as_deref().map(parse_stage).transpose().map_err(refusal)?,
            default_version: argument
                .version
                .as_deref()
                .map(parse_version)
                .transpose()
                .map_err(refusal)?,
            ..Settings::default()
        };
        self.workspace.set_document_settings(file, settings.clone());
        self.memory.overrides.insert(file, settings);
        self.setup_changed();
        Ok(())
    }

    fn reference(&self, name: &str) -> Option<Value> {
        let own = manual::entries(name).map(|entry| entry.markdown());
        let pages: Vec<String> =
            own.chain(self.pages.index.pages(name).map(|page| page.markdown())).collect();
        (!pages.is_empty()).then(|| json!({ "name": name, "markdown": pages.join("\n\n---\n\n") }))
    }

    fn search_reference(&self, argument: &SearchArgument) -> Value {
        let hits: Vec<(String, String)> = match argument.query.trim() {
            "" => manual::all_entries()
                .map(|it| (it.name().to_owned(), it.summary().to_owned()))
                .collect(),
            query => manual::search(query, &self.pages.index)
                .into_iter()
                .map(|it| (it.name, it.summary))
                .collect(),
        };
        let mut seen: BTreeSet<&str> = BTreeSet::new();
        let distinct = hits
            .iter()
            .filter(|hit| seen.insert(&hit.0))
            .take(argument.limit.unwrap_or(usize::MAX));
        distinct.map(|(name, summary)| json!({ "name": name, "summary": summary })).collect()
    }
}
