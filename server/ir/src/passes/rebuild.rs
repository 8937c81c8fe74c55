//! Feeds a program through the builder again, to fold and share what other passes laid open.

use smallvec::SmallVec;

use crate::math::{self, Arithmetic};
use crate::{Builder, Class, Inst, Program, Value};

pub(super) fn rebuild(program: &Program, expand_compound: bool) -> Program {
    let mut builder = Builder::default();
    let mut renamed: Vec<Value> = Vec::with_capacity(program.insts.len());
    let mut phis: Vec<(Value, Value)> = Vec::new();
    let mut results: SmallVec<[Value; 4]> = SmallVec::new();
    for (value, inst) in program.iter() {
        let new = |old: Value| renamed[old.index()];
        let mut result = Value::NONE;
        match *inst {
            Inst::Op(op, [a, b, _]) if expand_compound && op.class() == Class::Compound => {
                result = math::expand(&mut builder, op, new(a), new(b));
            }
            Inst::Op(op, operands) => result = builder.apply(op, operands.map(new)),
            Inst::Call(ref call) => {
                let arguments: Vec<Value> = call.arguments.iter().copied().map(new).collect();
                results = builder.call(call.routine, new(call.mask), &arguments);
            }
            Inst::Result(_, number) => result = results[number as usize],
            // Only some back ends expand, so that must lay open no fold: `x * 0` drops a NaN.
            Inst::Phi { first, next } if !expand_compound && (next == value || next == first) => {
                result = new(first);
            }
            Inst::Phi { first, next } => {
                result = builder.phi(new(first));
                phis.push((result, next));
            }
            Inst::Output(row, word) => builder.output(row, new(word)),
            Inst::Skip(mask) => builder.begin_skip(new(mask)),
            Inst::EndSkip => builder.end_skip(),
            Inst::Loop => builder.begin_loop(),
            Inst::EndLoop { mask, id } => builder.end_loop(new(mask), id),
            _ => result = builder.share(inst.clone()),
        }
        renamed.push(result);
    }
    for (phi, next) in phis {
        builder.set_next(phi, renamed[next.index()]);
    }
    builder.finish()
}
