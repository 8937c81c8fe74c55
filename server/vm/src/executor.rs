//! Runs a shader on one thread.

use glsl_lens_base::Span;
use glsl_lens_facts::Stage;
use glsl_lens_machine::{
    Batch, Code, Emitter, Environment, Frame, Progress, Resources, Stop, run_flushing_denormals,
};

use crate::{Bindings, Cancel, Emitted, LANES, Mask, Row, Shader, Trace, first_lanes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RunError {
    /// With the loop's keyword.
    #[error("this loop does not end, or takes far too long")]
    EndlessLoop(Span),
    /// With the name of `main`.
    #[error("this shader is so large that running it takes far too long")]
    TooSlow(Span),
    #[error("the shader was stopped")]
    Cancelled,
}

/// The registers and memory for one batch of [`LANES`] invocations.
#[derive(Debug)]
pub struct Executor {
    shader: Shader,
    environment: Environment,
    frame: Frame,
    /// The batches of a work group that wait at a barrier.
    waiting: Vec<(Batch, Frame)>,
    /// The input slot of `gl_HelperInvocation`.
    helper_slot: Option<usize>,
}

impl Executor {
    /// Takes a snapshot of the bindings, and computes what depends on them alone.
    pub fn new(shader: &Shader, bindings: &Bindings, cancel: &Cancel) -> Executor {
        let (compiled, interface) = (&shader.0, shader.interface());
        let mut environment =
            Environment::new(bindings.resources.clone(), cancel.clone(), compiled.backend.isa());
        let Resources { uniforms, buffers, .. } = &mut environment.resources;
        for (&block, words) in &compiled.annex.mirrors {
            for (index, word) in uniforms[words.clone()].iter_mut().enumerate() {
                *word = buffers[block].read(4 * index);
            }
        }
        environment.batch.outputs = vec![Row::ZERO; compiled.program.prologue_outputs as usize];
        let mut frame = compiled.prologue.frame(&environment);
        run_flushing_denormals(&compiled.prologue, &mut environment, &mut frame)
            .expect("a prologue has no loops");
        environment.resources.uniforms.extend(environment.batch.outputs.iter().map(|row| row.0[0]));

        environment.batch = Batch {
            inputs: vec![Row::ZERO; interface.input_slots],
            outputs: vec![Row::ZERO; interface.output_slots],
            locals: vec![Row::ZERO; compiled.annex.local_rows],
            ..Batch::default()
        };
        environment.shared = vec![0; compiled.shared_words];
        if compiled.stage == Stage::Geometry {
            environment.emitter =
                Emitter::new(interface.output_layout.value("max_vertices").unwrap_or(0) as usize);
        }
        Executor {
            shader: shader.clone(),
            frame: compiled.body.frame(&environment),
            environment,
            waiting: Vec::new(),
            helper_slot: interface.input("gl_HelperInvocation").map(|it| it.slot),
        }
    }

    /// Changes how much work a run may do before it fails with [`RunError::EndlessLoop`]. The unit
    /// is about one addition on all lanes, and the default is 2³⁰.
    pub fn set_budget(&mut self, budget: u32) {
        self.environment.fuel.budget = budget.into();
    }

    /// A row for each input slot. They start at zero, and keep their values from run to run.
    #[inline]
    pub fn inputs_mut(&mut self) -> &mut [Row] {
        &mut self.environment.batch.inputs
    }

    /// Runs the lanes of `live`, and those of `helpers` without side effects. Gives the live lanes
    /// that were not discarded. It sets `gl_HelperInvocation` itself.
    ///
    /// A tessellation control shader runs one patch at a time, with a lane for each output vertex.
    pub fn run(&mut self, live: Mask, helpers: Mask) -> Result<Mask, RunError> {
        self.begin(1)?;
        let batch = &mut self.environment.batch;
        batch.real = live;
        batch.entry = if self.shader.interface().needs_helpers { live | helpers } else { live };
        if let Some(slot) = self.helper_slot {
            batch.inputs[slot] = Row(std::array::from_fn(|lane| (!live >> lane & 1) as u32));
        }
        while self.resume()? == Progress::AtBarrier {}
        self.end(1)?;
        Ok(self.environment.batch.real)
    }

    /// A row for each output slot.
    #[inline]
    pub fn outputs(&self) -> &[Row] {
        &self.environment.batch.outputs
    }

    /// A word for each output slot of a tessellation control shader, whose lanes share them.
    pub fn patch_outputs(&self) -> &[u32] {
        &self.environment.shared
    }

    /// What one lane of a geometry shader emitted, up to `max_vertices`.
    pub fn emitted(&self, lane: usize) -> impl Iterator<Item = Emitted<'_>> {
        self.environment.emitter.vertices(lane)
    }

    /// Runs one work group of a compute shader, and sets all its built-in inputs.
    pub fn run_work_group(&mut self, id: [u32; 3], count: [u32; 3]) -> Result<(), RunError> {
        let invocations = self.shader.interface().local_size().iter().product::<u32>() as usize;
        let batches = invocations.div_ceil(LANES);
        self.begin(batches)?;
        if !self.shader.0.has_barriers {
            for batch in 0..batches {
                self.place_in_group(batch * LANES..invocations, id, count);
                self.resume()?;
            }
            return self.end(batches);
        }
        self.waiting.resize_with(batches, || (self.environment.batch.clone(), self.frame.clone()));
        let mut unfinished = vec![true; batches];
        let mut is_starting = true;
        while unfinished.contains(&true) {
            for (batch, is_unfinished) in unfinished.iter_mut().enumerate().filter(|it| *it.1) {
                self.swap_with_waiting(batch);
                if is_starting {
                    self.place_in_group(batch * LANES..invocations, id, count);
                }
                let progress = self.resume();
                self.swap_with_waiting(batch);
                *is_unfinished = progress? == Progress::AtBarrier;
            }
            is_starting = false;
        }
        self.end(batches)
    }

    /// Records this lane in later runs, if the shader was compiled with `trace`.
    pub fn trace(&mut self, lane: usize) {
        self.environment.recorder.lane = Some(lane);
    }

    /// What was recorded, even by a run that failed. It ends the recording.
    pub fn take_trace(&mut self) -> Trace {
        Trace::read(&std::mem::take(&mut self.environment.recorder), &self.shader.0.annex.sites)
    }

    fn begin(&mut self, batches: usize) -> Result<(), RunError> {
        // An empty fill still reaches `memset`, whose masked store to no memory is slow.
        if !self.environment.shared.is_empty() {
            self.environment.shared.fill(0);
        }
        self.environment.emitter.clear();
        let cost = self.shader.0.cost * batches as i64;
        self.environment.fuel.begin(cost).map_err(|stop| self.explain(stop))
    }

    fn end(&mut self, batches: usize) -> Result<(), RunError> {
        self.environment.fuel.end(batches as u32).map_err(|stop| self.explain(stop))
    }

    fn resume(&mut self) -> Result<Progress, RunError> {
        let body = &*self.shader.0.body;
        let progress = run_flushing_denormals(body, &mut self.environment, &mut self.frame);
        progress.map_err(|stop| self.explain(stop))
    }

    fn explain(&self, stop: Stop) -> RunError {
        match stop {
            Stop::EndlessLoop(id) => RunError::EndlessLoop(self.shader.0.annex.loops[id as usize]),
            Stop::TooSlow => RunError::TooSlow(self.shader.0.main),
            Stop::Cancelled => RunError::Cancelled,
        }
    }

    fn swap_with_waiting(&mut self, index: usize) {
        let (batch, frame) = &mut self.waiting[index];
        std::mem::swap(batch, &mut self.environment.batch);
        std::mem::swap(frame, &mut self.frame);
    }

    /// Makes the batch the first of these invocations of a work group.
    fn place_in_group(
        &mut self,
        invocations: std::ops::Range<usize>,
        group: [u32; 3],
        count: [u32; 3],
    ) {
        let (interface, batch) = (self.shader.interface(), &mut self.environment.batch);
        self.frame.resume = 0;
        batch.entry = first_lanes(invocations.len());
        batch.real = batch.entry;
        let size = interface.local_size();
        let local =
            |index: u32| [index % size[0], index / size[0] % size[1], index / (size[0] * size[1])];
        for input in interface.inputs.iter().filter(|it| it.used) {
            let value: &dyn Fn(u32, usize) -> u32 = match input.name.as_str() {
                "gl_NumWorkGroups" => &|_, axis| count[axis],
                "gl_WorkGroupID" => &|_, axis| group[axis],
                "gl_LocalInvocationIndex" => &|index, _| index,
                "gl_LocalInvocationID" => &|index, axis| local(index)[axis],
                "gl_GlobalInvocationID" => &|index, axis| {
                    group[axis].wrapping_mul(size[axis]).wrapping_add(local(index)[axis])
                },
                _ => &|_, axis| size[axis % 3],
            };
            for (axis, row) in
                batch.inputs[input.slot..][..input.ty.components()].iter_mut().enumerate()
            {
                *row =
                    Row(std::array::from_fn(|lane| value((invocations.start + lane) as u32, axis)));
            }
        }
    }
}
