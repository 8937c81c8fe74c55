//! Moves pure values out of the loops that do not change them, phis to the start of their loop,
//! and constants and uniforms to the start of the program.

use crate::{Inst, Program, Value};

/// The instructions of a loop that is still open, or of the program.
#[derive(Default)]
struct Level {
    head: Vec<Value>,
    body: Vec<Value>,
}

pub(super) fn hoist(program: Program) -> Program {
    let mut levels = vec![Level::default()];

    let mut starts: Vec<Value> = Vec::new();
    // Where each value now stands, as a position in the old program.
    let mut places = vec![Value::NONE; program.insts.len()];
    for (value, inst) in program.iter() {
        let depth = levels.len() - 1;
        places[value.index()] = value;
        match inst {
            _ if inst.is_fixed() => {
                places[value.index()] = Value::NONE;
                levels[0].head.push(value);
            }
            Inst::Loop => {
                starts.push(value);
                levels.push(Level { head: vec![value], body: Vec::new() });
            }
            Inst::Phi { .. } => levels[depth].head.push(value),
            Inst::EndLoop { .. } => {
                starts.pop();
                let Level { head, body } = levels.pop().expect("loops nest");
                levels[depth - 1].body.extend(head.into_iter().chain(body).chain([value]));
            }
            _ if inst.is_pure() => {
                let mut latest = Value::NONE;
                inst.for_each_operand(|operand| latest = latest.max(places[operand.index()]));
                let level = starts.partition_point(|&start| start <= latest);
                if let Some(start) = starts.get(level) {
                    places[value.index()] = Value(start.0 - 1);
                }
                levels[level].body.push(value);
            }
            _ => levels[depth].body.push(value),
        }
    }
    let Level { mut head, body } = levels.swap_remove(0);
    head.extend(body);
    super::reorder(program, &head)
}
