//! Which values share a step or a register.

use glsl_lens_ir::{Inst, Liveness, Op, Program, Value};

use super::kernels::{Fusion, Step, fused_kernel};
use crate::Isa;
use crate::simd::Entry;

/// Two operations in one step.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) kernel: Entry<Step>,
    /// Those of the inner operation, and the other of the outer.
    pub(super) operands: [Value; 3],
}

pub(super) struct Plan {
    pub(super) liveness: Liveness,
    /// For the operations that compute an operand in the same step.
    pub(super) pairs: Vec<Option<Pair>>,
    /// Whether a value is such an operand, and so has no register.
    pub(super) is_fused: Vec<bool>,
    /// For the next value of a phi, that phi, when it can be written straight into its register.
    pub(super) home: Vec<Option<Value>>,
    /// For each value with a register of its own, the instruction after which that is free.
    pub(super) release: Vec<Value>,
}

impl Plan {
    pub(super) fn of(program: &Program, isa: Isa) -> Plan {
        let count = program.insts.len();
        let mut plan = Plan {
            liveness: Liveness::of(program),
            pairs: vec![None; count],
            is_fused: vec![false; count],
            home: vec![None; count],
            release: Vec::new(),
        };
        plan.fuse(program, isa);
        plan.release = plan.liveness.last_use.clone();
        plan.coalesce(program);
        plan
    }

    fn fuse(&mut self, program: &Program, isa: Isa) {
        let mut uses = vec![0u32; program.insts.len()];
        for inst in &program.insts {
            inst.for_each_operand(|operand| uses[operand.index()] += 1);
        }
        let mut last_branch = Value::NONE;
        for (value, inst) in program.iter() {
            if matches!(inst, Inst::Skip(_) | Inst::EndSkip | Inst::Loop | Inst::EndLoop { .. }) {
                last_branch = value;
            }
            let &Inst::Op(outer, operands) = inst else { continue };
            let candidate = |number: usize| {
                let operand = operands[number];
                let Inst::Op(inner, [a, b, _]) = program[operand] else { return None };
                let is_free = uses[operand.index()] == 1 && self.pairs[operand.index()].is_none();
                if !is_free || operand < last_branch {
                    return None;
                }
                let operands = [a, b, operands[1 - number]];
                let is_word = |it: Value| matches!(program[it], Inst::Const(_) | Inst::Uniform(_));
                let fixed = operands.iter().rfold(0, |bits, &it| bits << 1 | u8::from(is_word(it)));
                let is_second = number == 1 && !outer.is_commutative();
                let kernel = fused_kernel(isa, Fusion { inner, outer, is_second }, fixed)?;
                Some((inner, operand, Pair { kernel, operands }))
            };
            let candidates = (0..2).filter_map(candidate);
            if let Some((_, operand, pair)) = candidates.max_by_key(|it| (it.0 == Op::FMul, it.1)) {
                self.pairs[value.index()] = Some(pair);
                self.is_fused[operand.index()] = true;
                for source in &pair.operands[..2] {
                    let last_use = &mut self.liveness.last_use[source.index()];
                    *last_use = value.max(*last_use);
                }
            }
        }
    }

    fn coalesce(&mut self, program: &Program) {
        let mut end = Value::NONE;
        for (value, inst) in program.iter() {
            match *inst {
                Inst::Loop => end = self.liveness.partner[value.index()],
                Inst::Phi { next, .. } => {
                    let mut release = end.max(self.liveness.last_use[value.index()]);
                    let is_free = next > value && self.liveness.last_use[value.index()] <= next;
                    let is_step = matches!(program[next], Inst::Op(..) | Inst::Result(..));
                    if is_free && is_step && self.home[next.index()].is_none() {
                        self.home[next.index()] = Some(value);
                        release = release.max(self.liveness.last_use[next.index()]);
                    }
                    self.release[value.index()] = release;
                }
                _ => {}
            }
        }
    }
}
