//! From what lowering built to what back ends run.

mod hoist;
mod liveness;
mod prologue;
mod prune;
mod rebuild;

pub use liveness::Liveness;

use crate::{Inst, Program, Value};

/// A program in two parts.
#[derive(Clone, Debug)]
pub struct Optimized {
    /// Runs once for a draw. Its outputs are the uniforms that follow the shader's own.
    pub prologue: Program,
    pub prologue_outputs: u32,
    /// Runs for each batch.
    pub body: Program,
}

/// Takes a program from a [`Builder`](crate::Builder) whose uniforms are below `uniform_count`.
pub fn optimize(program: Program, uniform_count: u32) -> Optimized {
    let program = hoist::hoist(prune::prune(program));
    // Each round finds the loop values that the one before showed to be unchanging.
    let program = rebuild::rebuild(&program, false);
    let program = rebuild::rebuild(&hoist::hoist(prune::prune(program)), false);
    let split = prologue::split(prune::prune(program), uniform_count);
    Optimized { body: hoist::hoist(prune::prune(split.body)), ..split }
}

/// The same program without operations of [`Class::Compound`](crate::Class::Compound).
pub fn expand_compound(program: &Program) -> Program {
    hoist::hoist(prune::prune(rebuild::rebuild(program, true)))
}

/// The program of just these instructions, in this order.
fn reorder(mut program: Program, order: &[Value]) -> Program {
    let mut moved = vec![Value::NONE; program.insts.len()];
    for (index, old) in order.iter().enumerate() {
        moved[old.index()] = Value(index as u32);
    }
    let take = |old: &Value| {
        let mut inst = std::mem::replace(&mut program.insts[old.index()], Inst::Entry);
        inst.map_operands(|operand| moved[operand.index()]);
        inst
    };
    Program { insts: order.iter().map(take).collect() }
}
