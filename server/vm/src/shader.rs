//! A compiled stage.

use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Stage;
use glsl_lens_sema::hir::Module;

use crate::Interface;

/// What runs the compiled code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    #[default]
    Interpreter,
}

impl Backend {
    /// The one that `GLSL_LENS_BACKEND` names, or else the fastest that this machine has.
    pub fn from_environment() -> Result<Backend, String> {
        Ok(Backend::Interpreter)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` asks [`Backend::from_environment`].
    pub backend: Option<Backend>,
    /// Lets [`Executor::trace`](crate::Executor::trace) record. Such a shader is slow.
    pub trace: bool,
    /// A [`Step`](crate::Step)'s `span` or `declaration`. The fragment shader's first colour
    /// becomes the last value stored there, as (x, x, x, 1), (x, y, 0, 1), (x, y, z, 1) or
    /// (x, y, z, w), and zero where nothing was stored.
    pub watch: Option<Span>,
}

/// Cheap to clone, and shared between threads.
#[derive(Clone, Debug)]
pub struct Shader(Arc<(Stage, Interface)>);

impl Shader {
    /// Links modules without errors into one stage. Call it on a deep stack.
    pub fn compile(
        _stage: Stage,
        _modules: &[&Module],
        _options: &Options,
    ) -> Result<Shader, Box<Diagnostic>> {
        Err(Box::new(Diagnostic::error(Code::Runtime, Span::default(), "shaders cannot run yet")))
    }

    pub fn stage(&self) -> Stage {
        self.0.0
    }

    pub fn interface(&self) -> &Interface {
        &self.0.1
    }
}
