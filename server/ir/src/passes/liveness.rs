//! How long each value is needed, for register allocation.

use crate::{Inst, Program, Value};

#[derive(Clone, Debug)]
pub struct Liveness {
    /// For each value, the last instruction that needs it, or itself when none does.
    ///
    /// A value from before a loop that is read in it lasts until the loop's end. So does `next` of
    /// a phi. A phi lasts only until its last reader, but is written again at the loop's end.
    pub last_use: Vec<Value>,
    /// For each `Skip` and `Loop`, its end; for each end, its start.
    pub partner: Vec<Value>,
}

impl Liveness {
    pub fn of(program: &Program) -> Liveness {
        let mut partner = vec![Value::NONE; program.insts.len()];
        let mut open: Vec<Value> = Vec::new();
        for (value, inst) in program.iter() {
            match inst {
                Inst::Skip(_) | Inst::Loop => open.push(value),
                Inst::EndSkip | Inst::EndLoop { .. } => {
                    let start = open.pop().expect("skips and loops nest");
                    (partner[start.index()], partner[value.index()]) = (value, start);
                }
                _ => {}
            }
        }

        let mut last_use: Vec<Value> = program.iter().map(|(value, _)| value).collect();
        let mut loops: Vec<Value> = Vec::new();
        for (value, inst) in program.iter() {
            let mut read = |operand: Value, at: Value, loops: &[Value]| {
                let entered_since = loops.get(loops.partition_point(|&start| start < operand));
                let until = entered_since.map_or(at, |start| partner[start.index()]);
                last_use[operand.index()] = last_use[operand.index()].max(until);
            };
            match (inst, loops.split_last()) {
                (&Inst::Phi { first, next }, Some((start, outer))) => {
                    read(first, value, outer);
                    read(next, partner[start.index()], &loops);
                }
                _ => inst.for_each_operand(|operand| read(operand, value, &loops)),
            }
            match inst {
                Inst::Loop => loops.push(value),
                Inst::EndLoop { .. } => drop(loops.pop()),
                _ => {}
            }
        }
        Liveness { last_use, partner }
    }
}
