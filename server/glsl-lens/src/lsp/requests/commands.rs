//! The commands that editor plug-ins call. Each takes one object; docs/editors.md has their shapes.

use std::collections::BTreeSet;

use glsl_lens_facts::{Stage, Version};
use glsl_lens_ide as ide;
use glsl_lens_manual as manual;
use glsl_lens_project::Settings;
use glsl_lens_project::settings::{parse_stage, parse_version};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::Uri;

use super::refusal;
use crate::lsp::session::Session;

const ASSUMPTIONS: &str = "glsl-lens.assumptions";
const OVERRIDE: &str = "glsl-lens.override";
pub(in crate::lsp) const PREVIEW: &str = "glsl-lens.preview";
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
}

pub(in crate::lsp) fn names() -> Vec<String> {
    [ASSUMPTIONS, OVERRIDE, PREVIEW, REFERENCE, SEARCH_REFERENCE].map(str::to_owned).into()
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
            SEARCH_REFERENCE => {
                Ok(self.search_reference(&argument::<SearchArgument>(arguments)?.query))
            }
            PREVIEW => self.preview(&argument(arguments)?).map(|url| json!({ "url": url })),
            _ => Err(Error::invalid_params(format!("there is no command `{command}`"))),
        }
    }

    fn assumptions(&self, uri: &Uri) -> Option<Value> {
        let file = self.file(uri).filter(|file| !file.analysis.shaders.is_empty())?;
        let shaders = &file.analysis.shaders;
        let overridden = self.memory.overrides.get(&file.id);
        let stages = Stage::all().map(|it| json!({ "id": it.short_name(), "name": it.name() }));
        Some(json!({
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
        (!pages.is_empty()).then(|| json!({ "markdown": pages.join("\n\n---\n\n") }))
    }

    fn search_reference(&self, query: &str) -> Value {
        let hits: Vec<(String, String)> = match query.trim() {
            "" => manual::all_entries()
                .map(|it| (it.name().to_owned(), it.summary().to_owned()))
                .collect(),
            query => manual::search(query, &self.pages.index)
                .into_iter()
                .map(|it| (it.name, it.summary))
                .collect(),
        };
        let mut seen: BTreeSet<&str> = BTreeSet::new();
        let distinct = hits.iter().filter(|hit| seen.insert(&hit.0));
        distinct.map(|(name, summary)| json!({ "name": name, "summary": summary })).collect()
    }
}
