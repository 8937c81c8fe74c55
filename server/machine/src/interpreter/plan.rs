//! Which values share a step or a register.

use glsl_lens_ir::{Inst, Liveness, Op, Program, Value};

use super::kernels::Fusion;

pub(super) struct Plan {
    pub(super) liveness: Liveness,
    /// For an operation, the number of the operand that is computed in the same step.
    pub(super) fused_operand: Vec<Option<u8>>,
    /// Whether a value is such an operand, and so has no register.
    pub(super) is_fused: Vec<bool>,
    /// For the next value of a phi, that phi, when it can be written straight into its register.
    pub(super) home: Vec<Option<Value>>,
    /// For each value with a register of its own, the instruction after which that is free.
    pub(super) release: Vec<Value>,
}

impl Plan {
    pub(super) fn of(program: &Program) -> Plan {
        let count = program.insts.len();
        let mut plan = Plan {
            liveness: Liveness::of(program),
            fused_operand: vec![None; count],
            is_fused: vec![false; count],
            home: vec![None; count],
            release: Vec::new(),
        };
        plan.fuse(program);
        plan.release = plan.liveness.last_use.clone();
        plan.coalesce(program);
        plan
    }

    fn fuse(&mut self, program: &Program) {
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
            let candidate = |number: u8| {
                let operand = operands[usize::from(number)];
                let Inst::Op(inner, [a, b, _]) = program[operand] else { return None };
                let is_free =
                    uses[operand.index()] == 1 && self.fused_operand[operand.index()].is_none();
                let fits = Fusion::takes(outer) && Fusion::takes(inner) && operand > last_branch;
                (is_free && fits).then_some((inner == Op::FMul, operand, number, [a, b]))
            };
            if let Some((_, operand, number, sources)) = candidate(0).max(candidate(1)) {
                self.fused_operand[value.index()] = Some(number);
                self.is_fused[operand.index()] = true;
                for source in sources {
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
