//! Takes out what is the same for the whole draw.

use super::{Optimized, hoist, prune};
use crate::{Inst, Op, Program, Value};

pub(super) fn split(mut body: Program, uniform_count: u32) -> Optimized {
    let mut is_uniform = vec![false; body.insts.len()];
    for (value, inst) in body.iter() {
        let mut all = inst.is_pure() && !matches!(inst, Inst::Entry | Inst::Input(_));
        inst.for_each_operand(|operand| all &= is_uniform[operand.index()]);
        is_uniform[value.index()] = all;
    }
    // Masks are cheap, so the body makes them again from uniform words.
    let mut needed = vec![false; body.insts.len()];
    for (value, inst) in body.iter() {
        if !is_uniform[value.index()] || matches!(inst, Inst::Op(op, _) if op.gives_mask()) {
            inst.for_each_operand(|operand| needed[operand.index()] = true);
        }
    }

    // The prologue keeps the body's numbering, with a constant in place of all else.
    let copy = |(value, inst): (Value, &Inst)| match is_uniform[value.index()] {
        true => inst.clone(),
        false => Inst::ConstMask(false),
    };
    let mut prologue = Program { insts: body.iter().map(copy).collect() };
    let mut prologue_outputs = 0;
    for (index, inst) in body.insts.iter_mut().enumerate() {
        let is_word = matches!(inst, Inst::Result(..))
            || matches!(inst, Inst::Op(op, _) if !Op::gives_mask(*op));
        if is_uniform[index] && needed[index] && is_word {
            prologue.insts.push(Inst::Output(prologue_outputs, Value(index as u32)));
            *inst = Inst::Uniform(uniform_count + prologue_outputs);
            prologue_outputs += 1;
        }
    }
    Optimized { prologue: hoist::hoist(prune::prune(prologue)), prologue_outputs, body }
}
