//! Runs a shader on one thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glsl_lens_base::Span;

use crate::{Bindings, Mask, Row, Shader, Trace};

/// Stops the executors that were given it. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RunError {
    /// With the loop's keyword.
    #[error("this loop does not end, or takes far too long")]
    EndlessLoop(Span),
    #[error("the shader was stopped")]
    Cancelled,
}

/// A vertex from `EmitVertex`.
#[derive(Clone, Copy, Debug)]
pub struct Emitted<'a> {
    pub stream: u32,
    /// Whether it is its stream's first, or the first since `EndPrimitive`.
    pub starts_strip: bool,
    /// One for each output slot.
    pub words: &'a [u32],
}

/// The registers and memory for one batch of [`LANES`](crate::LANES) invocations.
#[derive(Debug)]
pub struct Executor {}

impl Executor {
    /// Takes a snapshot of the bindings, and computes what depends on them alone.
    pub fn new(_shader: &Shader, _bindings: &Bindings, _cancel: &Cancel) -> Executor {
        Executor {}
    }
    /// A row for each input slot. They start at zero, and keep their values from run to run.
    pub fn inputs_mut(&mut self) -> &mut [Row] {
        &mut []
    }
    /// Runs the lanes of `live`, and those of `helpers` without side effects. Gives the live lanes
    /// that were not discarded. It sets `gl_HelperInvocation` itself.
    ///
    /// A tessellation control shader runs one patch at a time, with a lane for each output vertex.
    pub fn run(&mut self, live: Mask, _helpers: Mask) -> Result<Mask, RunError> {
        Ok(live)
    }
    /// A row for each output slot.
    pub fn outputs(&self) -> &[Row] {
        &[]
    }
    /// A word for each output slot of a tessellation control shader, whose lanes share them.
    pub fn patch_outputs(&self) -> &[u32] {
        &[]
    }
    /// What one lane of a geometry shader emitted, up to `max_vertices`.
    pub fn emitted(&self, _lane: usize) -> impl Iterator<Item = Emitted<'_>> {
        std::iter::empty()
    }
    /// Runs one work group of a compute shader, and sets all its built-in inputs.
    pub fn run_work_group(&mut self, _id: [u32; 3], _count: [u32; 3]) -> Result<(), RunError> {
        Ok(())
    }
    /// Records this lane in later runs, if the shader was compiled with `trace`.
    pub fn trace(&mut self, _lane: usize) {}
    /// What was recorded, even by a run that failed. It ends the recording.
    pub fn take_trace(&mut self) -> Trace {
        Trace::default()
    }
}
