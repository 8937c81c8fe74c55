//! A compiled stage.

use std::sync::Arc;

use glsl_lens_base::{Code as DiagnosticCode, Diagnostic, Span};
use glsl_lens_facts::Stage;
use glsl_lens_ir::{Class, Effect, Inst, Level, Optimized, Program, Routine, Space};
use glsl_lens_machine::{Code, Interpreter, Isa, LANES};
use glsl_lens_sema::hir::Module;

use crate::limits::{Limit, Result, refuse};
use crate::link::{Linked, link};
use crate::lower::{Annex, lower};
use crate::{Backend, Interface, word_count};

/// Built-in inputs of extensions that the pipeline has no values for.
const UNFED_INPUTS: [&str; 4] = ["gl_Subgroup", "gl_SubGroup", "gl_NumSubgroups", "gl_BaryCoord"];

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
pub struct Shader(pub(crate) Arc<Compiled>);

#[derive(Debug)]
pub(crate) struct Compiled {
    pub(crate) stage: Stage,
    pub(crate) backend: Backend,
    pub(crate) interface: Interface,
    pub(crate) annex: Annex,
    /// The first values of the uniform space.
    pub(crate) uniforms: Vec<u32>,
    pub(crate) shared_words: usize,
    /// The bindings of the counter buffers, which follow the blocks' buffers.
    pub(crate) counter_bindings: Vec<u32>,
    pub(crate) has_barriers: bool,
    pub(crate) program: Optimized,
    /// Of the body, if no loop repeats.
    pub(crate) cost: i64,
    pub(crate) main: Span,
    pub(crate) prologue: Interpreter,
    pub(crate) body: Box<dyn Code>,
}

impl Shader {
    /// Links modules without errors into one stage. Call it on a deep stack.
    pub fn compile(stage: Stage, modules: &[&Module], options: &Options) -> Result<Shader> {
        let main = modules.iter().find_map(|module| Some(module[module.definition("main")?].span));
        let span = main.unwrap_or_default();
        if stage > Stage::Compute || matches!(stage, Stage::Task | Stage::Mesh) {
            return refuse(format_args!("{} shaders", stage.name()), span);
        }
        let backend = options.backend.map_or_else(Backend::from_environment, Ok);
        let backend =
            backend.map_err(|message| Diagnostic::error(DiagnosticCode::Config, span, message))?;

        let mut linked = link(stage, modules)?;
        check_stage_limits(&linked.interface, span)?;
        let (program, annex) = lower(&mut linked, options)?;
        let Linked { mut interface, uniforms, shared_words, counter_bindings, .. } = linked;
        let program = glsl_lens_ir::optimize(program, uniforms.len() as u32);
        describe(&mut interface, &program.body, &annex);
        let is_unfed = |name: &str| UNFED_INPUTS.iter().any(|prefix| name.starts_with(prefix));
        if let Some(input) = interface.inputs.iter().find(|it| it.used && is_unfed(&it.name)) {
            return refuse(format_args!("`{}`", input.name), input.span);
        }
        let has_barriers = program.body.routines().any(|&it| it == Routine::Barrier);
        let is_forced = options.backend.is_some() || Backend::is_forced_by_environment();
        let body = backend.compile(&program.body, is_forced);
        let body =
            body.map_err(|message| Diagnostic::error(DiagnosticCode::Limit, span, message))?;
        Ok(Shader(Arc::new(Compiled {
            stage,
            backend,
            shared_words: if stage == Stage::TessControl {
                interface.output_slots
            } else {
                shared_words
            },
            interface,
            annex,
            uniforms,
            counter_bindings,
            has_barriers,
            prologue: Interpreter::new(&program.prologue, backend.isa()),
            body,
            cost: program.body.insts.iter().map(|inst| i64::from(inst.cost())).sum(),
            main: span,
            program,
        })))
    }

    pub fn stage(&self) -> Stage {
        self.0.stage
    }

    pub fn interface(&self) -> &Interface {
        &self.0.interface
    }

    /// The vector instructions that its back end uses.
    pub fn isa(&self) -> Isa {
        self.0.backend.isa()
    }

    /// The optimised instructions, for those who work on the compiler.
    pub fn program(&self) -> &Optimized {
        &self.0.program
    }
}

fn check_stage_limits(interface: &Interface, span: Span) -> Result<()> {
    let layout = |name: &str| interface.output_layout.value(name).unwrap_or(0) as usize;
    let invocations = interface.local_size().into_iter().fold(1, u32::saturating_mul);
    Limit::WORK_GROUP.check(invocations as usize, span)?;
    Limit::EMITTED
        .check(layout("max_vertices").saturating_mul(interface.output_slots.max(1)), span)?;
    if layout("vertices") > LANES {
        return refuse(format_args!("a patch of more than {LANES} vertices"), span);
    }
    Ok(())
}

/// Adds to the interface what only the finished code shows.
fn describe(interface: &mut Interface, program: &Program, annex: &Annex) {
    let mut is_read = vec![false; interface.input_slots];
    annex.indexed_inputs.iter().for_each(|slots| is_read[slots.clone()].fill(true));
    for inst in &program.insts {
        match *inst {
            Inst::Input(slot) => is_read[slot as usize] = true,
            Inst::Op(op, _) => interface.needs_helpers |= op.class() == Class::Shuffle,
            _ => {}
        }
    }
    for &routine in program.routines() {
        match routine {
            Routine::Lookup(lookup) => interface.needs_helpers |= lookup.level == Level::Implicit,
            Routine::Demote => interface.discards = true,
            Routine::Store(Space::Local) | Routine::Clear { .. } | Routine::Record { .. } => {}
            Routine::EmitVertex | Routine::EndPrimitive => {}
            _ => interface.has_side_effects |= routine.effect() == Effect::Writes,
        }
    }
    for input in &mut interface.inputs {
        let mut slots = (0..input.vertices.unwrap_or(1) as usize)
            .map(|it| input.slot + it * input.vertex_stride);
        input.used = slots.any(|slot| is_read[slot..][..word_count(input.ty)].contains(&true));
    }
}
