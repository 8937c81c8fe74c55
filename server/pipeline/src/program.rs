//! Compiled stages with their uniforms and resources.

use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Stage;
use glsl_lens_sema::hir::{Module, Storage};
use glsl_lens_vm::{Bindings, Cancel, Executor, Interface, Options, Sampling, Shader, Texture};

const RUNNABLE: [Stage; 6] = [
    Stage::Vertex,
    Stage::TessControl,
    Stage::TessEvaluation,
    Stage::Geometry,
    Stage::Fragment,
    Stage::Compute,
];

/// One stage of a program.
#[derive(Clone, Debug)]
pub struct BoundShader {
    pub shader: Shader,
    pub bindings: Bindings,
}

impl BoundShader {
    pub fn interface(&self) -> &Interface {
        self.shader.interface()
    }

    pub(crate) fn executor(&self, cancel: &Cancel) -> Executor {
        Executor::new(&self.shader, &self.bindings, cancel)
    }

    /// Returns whether the stage has this uniform.
    pub(crate) fn set_uniform(&mut self, name: &str, numbers: &[f64]) -> bool {
        let uniform = self.shader.interface().uniform(name);
        uniform.map(|uniform| self.bindings.set_numbers(uniform, numbers)).is_some()
    }

    /// The slot of an input that the code reads.
    pub(crate) fn input_slot(&self, name: &str) -> Option<usize> {
        self.interface().input(name).filter(|input| input.used).map(|input| input.slot)
    }

    /// The slot of an output that the text writes.
    pub(crate) fn output_slot(&self, name: &str) -> Option<usize> {
        self.interface().output(name).filter(|output| output.used).map(|output| output.slot)
    }
}

/// Compile it once; then set uniforms and draw as often as you like. A clone has its own uniforms.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// In pipeline order.
    stages: Vec<BoundShader>,
}

impl Program {
    /// Compiles modules that link without errors. A stage may have several. `trace` and `watch`
    /// apply to the fragment stage. Call it on a deep stack.
    pub fn compile(
        modules: &[(Stage, &Module)],
        options: &Options,
    ) -> Result<Program, Box<Diagnostic>> {
        let plain = Options { trace: false, watch: None, ..options.clone() };
        let mut program = Program::default();
        for stage in Stage::all() {
            let own: Vec<&Module> =
                modules.iter().filter(|entry| entry.0 == stage).map(|entry| entry.1).collect();
            if own.is_empty() {
                continue;
            }
            if !RUNNABLE.contains(&stage) {
                let main = own.iter().find_map(|it| Some(it[it.definition("main")?].span));
                return Err(refusal(&format!("{} shaders", stage.name()), main));
            }
            if let Some(read) = own.iter().find_map(|module| framebuffer_fetch(module)) {
                return Err(refusal("framebuffer fetch", Some(read)));
            }
            let options = if stage == Stage::Fragment { options } else { &plain };
            program.attach(Shader::compile(stage, &own, options)?);
        }
        program.share_initializers();
        Ok(program)
    }

    /// Takes uniforms and resources back to how they were after compiling.
    pub fn reset_uniforms(&mut self) {
        std::mem::take(&mut self.stages).into_iter().for_each(|it| self.attach(it.shader));
        self.share_initializers();
    }

    /// Adds a stage with fresh uniforms, in place of any that it had.
    pub fn attach(&mut self, shader: Shader) {
        let mut bound = BoundShader { bindings: Bindings::new(&shader), shader };
        crate::compatibility::set_initial_state(&mut bound);
        self.stages.retain(|it| it.shader.stage() != bound.shader.stage());
        self.stages.push(bound);
        self.stages.sort_by_key(|it| it.shader.stage());
    }

    /// A uniform has one value in all stages, though only one of them may give it.
    fn share_initializers(&mut self) {
        let shaders: Vec<Shader> = self.stages.iter().map(|it| it.shader.clone()).collect();
        for given in shaders.iter().flat_map(|shader| &shader.interface().uniforms) {
            let Some(words) = &given.initial else { continue };
            for BoundShader { shader, bindings } in &mut self.stages {
                let uniform = shader.interface().uniform(&given.name);
                if let Some(uniform) =
                    uniform.filter(|it| it.initial.is_none() && it.ty == given.ty)
                {
                    bindings.set_words(uniform, words);
                }
            }
        }
    }

    pub fn stages(&self) -> &[BoundShader] {
        &self.stages
    }

    pub fn stages_mut(&mut self) -> &mut [BoundShader] {
        &mut self.stages
    }

    pub fn stage(&self, stage: Stage) -> Option<&BoundShader> {
        self.stages.iter().find(|it| it.shader.stage() == stage)
    }

    /// The stage whose `gl_Position` is clipped and rasterised.
    pub fn last_vertex_stage(&self) -> Option<&BoundShader> {
        [Stage::Geometry, Stage::TessEvaluation, Stage::Vertex]
            .into_iter()
            .find_map(|stage| self.stage(stage))
    }

    /// Sets a uniform outside blocks in every stage that has it, and returns whether one does.
    pub fn set_uniform(&mut self, name: &str, numbers: &[f64]) -> bool {
        self.stages.iter_mut().fold(false, |found, stage| stage.set_uniform(name, numbers) | found)
    }

    /// Sets a sampler or an image in every stage that has it, and returns whether one does.
    pub fn set_texture(&mut self, name: &str, texture: &Arc<Texture>, sampling: Sampling) -> bool {
        let mut found = false;
        for BoundShader { shader, bindings } in &mut self.stages {
            if let Some(index) = shader.interface().textures.iter().position(|it| it.name == name) {
                bindings.set_texture(index, texture.clone(), sampling);
                found = true;
            }
        }
        found
    }
}

/// Where a shader that may fetch from the framebuffer first reads an output.
fn framebuffer_fetch(module: &Module) -> Option<Span> {
    module.dialect.extensions.iter().find(|it| it.name().contains("framebuffer_fetch"))?;
    let outputs = module.variables.values().filter(|it| it.storage == Storage::Out);
    outputs.filter(|it| it.builtin.is_none()).find_map(|output| output.first_read)
}

fn refusal(what: &str, span: Option<Span>) -> Box<Diagnostic> {
    let message = format!("{what} can be checked, but not run");
    Box::new(Diagnostic::error(Code::Runtime, span.unwrap_or_default(), message))
}
