//! How large a shader may be. Each limit is far above real use.

use glsl_lens_base::{Code, Diagnostic, Span};

pub(crate) type Result<T> = std::result::Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    most: usize,
    what: &'static str,
}

impl Limit {
    /// Instructions, and the expressions that were visited to make them.
    pub(crate) const WORK: Limit =
        Limit { most: 4 << 20, what: "operations once its calls are inlined" };
    pub(crate) const DEPTH: Limit =
        Limit { most: 10_000, what: "nested calls, statements and expressions" };
    pub(crate) const VALUE: Limit = Limit { most: 1 << 16, what: "components in one value" };
    pub(crate) const LOCALS: Limit = Limit { most: 1 << 16, what: "components in its arrays" };
    pub(crate) const UNIFORMS: Limit =
        Limit { most: 1 << 18, what: "components of uniforms and constant arrays" };
    pub(crate) const SLOTS: Limit =
        Limit { most: 1 << 14, what: "components of inputs or of outputs" };
    pub(crate) const SHARED: Limit =
        Limit { most: 1 << 20, what: "components of shared variables" };
    pub(crate) const BUFFERS: Limit = Limit { most: 255, what: "blocks and counter buffers" };
    pub(crate) const BLOCK_BYTES: Limit = Limit { most: 1 << 26, what: "bytes in one block" };
    pub(crate) const TEXTURES: Limit = Limit { most: 1 << 12, what: "samplers and images" };
    pub(crate) const WORK_GROUP: Limit = Limit { most: 1024, what: "invocations in a work group" };
    pub(crate) const EMITTED: Limit =
        Limit { most: 1 << 18, what: "components in its emitted vertices" };

    pub(crate) fn check(self, amount: usize, span: Span) -> Result<()> {
        if amount <= self.most {
            return Ok(());
        }
        let message =
            format!("the shader is too large to run: it has more than {} {}", self.most, self.what);
        Err(Box::new(Diagnostic::error(Code::Limit, span, message)))
    }
}

/// The error for something that is valid GLSL, but that a software pipeline of ours cannot run.
pub(crate) fn refuse<T>(what: impl std::fmt::Display, span: Span) -> Result<T> {
    Err(Box::new(Diagnostic::error(Code::Runtime, span, format!("glsl-lens cannot run {what}"))))
}
