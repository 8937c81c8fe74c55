//! The editor's settings, which stand between the flags and `glsl-lens.toml`.

use glsl_lens_project::Settings;
use serde_json::{Map, Value};
use tower_lsp_server::ls_types::ConfigurationItem;

use super::session::Session;

const SECTION: &str = "glsl-lens";

#[derive(Debug, Default)]
pub(super) struct EditorSettings {
    /// From `initializationOptions`.
    initial: Map<String, Value>,
    /// From the client's configuration. It wins key by key.
    configured: Map<String, Value>,
    pub(super) hides_parameter_names: bool,
}

impl Session {
    pub(super) fn set_initial_settings(&mut self, options: Value) {
        self.settings.initial = section(options);
        self.apply_settings();
    }

    /// Clients that answer `workspace/configuration` often leave the notification empty.
    pub(super) fn configuration_changed(&mut self, settings: Value) {
        match self.editor.can.answers_configuration && settings.get(SECTION).is_none() {
            true => self.pull_settings(),
            false => self.set_configured_settings(settings),
        }
    }

    pub(super) fn pull_settings(&self) {
        if !self.editor.can.answers_configuration {
            return;
        }
        let worker = self.worker.clone();
        self.editor.spawn(|client| async move {
            let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            if let Some(answer) =
                client.configuration(vec![item]).await.ok().and_then(|mut it| it.pop())
            {
                worker.post(|session| session.set_configured_settings(answer));
            }
        });
    }

    fn set_configured_settings(&mut self, settings: Value) {
        let configured = section(settings);
        if configured != self.settings.configured {
            self.settings.configured = configured;
            self.apply_settings();
            self.setup_changed();
        }
    }

    /// Reads one key at a time, so that a wrong one leaves the others in force.
    pub(super) fn apply_settings(&mut self) {
        let mut merged = self.settings.initial.clone();
        merged.extend(self.settings.configured.clone());
        let hints = merged.remove("inlayHints").unwrap_or_default();
        self.settings.hides_parameter_names = hints["parameterNames"] == false;
        let mut settings = Settings::default();
        for (key, value) in merged {
            match serde_json::from_value(Value::Object(Map::from_iter([(key.clone(), value)]))) {
                Ok(layer) => settings.overlay(&layer),
                // Plug-ins keep settings of their own in the same section.
                Err(error) if error.to_string().starts_with(&format!("unknown field `{key}`")) => {
                    self.editor.log_warning(format!("the server has no setting `{key}`"));
                }
                Err(error) => {
                    self.editor.show_warning(format!("the setting `{key}` is ignored: {error}"))
                }
            }
        }
        let paths = settings.include_dirs.iter_mut().chain(&mut settings.man_pages);
        for path in paths.chain(&mut settings.prelude) {
            if let Some((rest, home)) = path.strip_prefix("~").ok().zip(std::env::home_dir()) {
                *path = home.join(rest);
            }
        }
        let root = self.roots.first().map_or(".".as_ref(), |root| root.as_path());
        self.workspace.set_editor_settings(settings.anchored(root));
    }
}

/// Our section, whether or not it is wrapped in its name, without the keys that are left unset.
fn section(mut settings: Value) -> Map<String, Value> {
    if let Some(inner) = settings.get_mut(SECTION) {
        settings = inner.take();
    }
    without_unset(settings)
}

fn without_unset(settings: Value) -> Map<String, Value> {
    let Value::Object(mut members) = settings else { return Map::new() };
    // Lua cannot tell an empty map from an empty list.
    members.retain(|_, it| !(it.is_null() || it == "" || it.as_array().is_some_and(Vec::is_empty)));
    if let Some(format) = members.get_mut("format") {
        *format = Value::Object(without_unset(format.take()));
    }
    members
}
