//! Why there is no picture.

use glsl_lens_base::{Code, Diagnostic, Sources};
use glsl_lens_pipeline::DrawError;
use glsl_lens_project::Report;
use glsl_lens_vm::RunError;
use serde::Serialize;

use crate::place::Places;
use crate::{AssetError, Place};

#[derive(Clone, Debug)]
pub enum SceneError {
    /// The shader has errors, cannot be drawn or does not finish.
    Shader(Report),
    /// A file cannot be read, or what was asked for makes no sense.
    Setup(String),
    Cancelled,
}

/// A message for the user. Code stands between backticks.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Finding {
    pub message: String,
    pub help: Vec<String>,
    pub place: Option<Place>,
}

impl Finding {
    pub fn new(message: impl Into<String>) -> Finding {
        Finding { message: message.into(), help: Vec::new(), place: None }
    }
}

impl From<AssetError> for SceneError {
    fn from(error: AssetError) -> SceneError {
        SceneError::Setup(error.to_string())
    }
}

impl SceneError {
    pub(crate) fn at(diagnostic: Diagnostic, sources: &Sources) -> SceneError {
        SceneError::Shader(Report { diagnostics: vec![diagnostic], sources: sources.clone() })
    }

    pub(crate) fn of_draw(error: DrawError, sources: &Sources) -> SceneError {
        match error {
            DrawError::Run(RunError::Cancelled) => SceneError::Cancelled,
            DrawError::Run(RunError::EndlessLoop(span) | RunError::TooSlow(span)) => {
                SceneError::at(Diagnostic::error(Code::Runtime, span, error.to_string()), sources)
            }
            _ => SceneError::Setup(error.to_string()),
        }
    }

    pub fn findings(&self) -> Vec<Finding> {
        match self {
            SceneError::Shader(Report { diagnostics, sources }) => {
                let mut places = Places::new(sources);
                let finding = |it: &Diagnostic| Finding {
                    message: it.message.clone(),
                    help: it.help.clone(),
                    place: places.find(it.span),
                };
                diagnostics.iter().filter(|it| it.is_error()).map(finding).collect()
            }
            SceneError::Setup(message) => vec![Finding::new(message)],
            SceneError::Cancelled => Vec::new(),
        }
    }
}
