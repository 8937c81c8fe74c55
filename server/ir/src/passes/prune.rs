//! Drops unused values, and skips that would cost more than they save.

use crate::{Effect, Inst, Lookup, Program, Routine, Value};

/// The cost of the cheapest code that is worth a branch.
const WORTH_SKIPPING: u32 = 10;
/// A skip clears the values of all those in it, which would be quadratic without a bound.
const MAX_DEPTH: usize = 64;

pub(super) fn prune(mut program: Program) -> Program {
    let mut kept = vec![false; program.insts.len()];
    let roots = program.iter().filter(|(_, inst)| match inst {
        Inst::Call(call) => call.routine.effect() == Effect::Writes,
        _ => matches!(inst, Inst::Output(..) | Inst::Loop | Inst::EndLoop { .. }),
    });
    let constants = [Value::NONE, Value::ALL, Value::ZERO];
    keep(&program, &mut kept, roots.map(|(value, _)| value).chain(constants).collect());

    // Backwards, since the mask of a skip that is kept may need code in an earlier one.
    let mut ends: Vec<(Value, u32)> = Vec::new();
    for (value, inst) in program.iter().rev() {
        let cost = match inst {
            Inst::EndSkip => {
                ends.push((value, 0));
                continue;
            }
            Inst::Skip(mask) => {
                let (end, cost) = ends.pop().expect("skips nest");
                if cost >= WORTH_SKIPPING && *mask != Value::ALL && ends.len() < MAX_DEPTH {
                    keep(&program, &mut kept, vec![value, end]);
                }
                cost
            }
            _ if kept[value.index()] => inst.cost(),
            _ => continue,
        };
        if let Some((_, total)) = ends.last_mut() {
            *total = total.saturating_add(cost);
        }
    }
    let order: Vec<Value> = program.iter().map(|it| it.0).filter(|it| kept[it.index()]).collect();
    // The last result of a call comes last.
    for &value in &order {
        if let Inst::Result(call, number) = program[value]
            && let Inst::Call(call) = &mut program.insts[call.index()]
            && let Routine::Lookup(Lookup { components, .. }) | Routine::Fetch(_, components) =
                &mut call.routine
        {
            *components = number as u8 + 1;
        }
    }
    super::reorder(program, &order)
}

fn keep(program: &Program, kept: &mut [bool], mut pending: Vec<Value>) {
    while let Some(value) = pending.pop() {
        if !std::mem::replace(&mut kept[value.index()], true) {
            program[value].for_each_operand(|operand| pending.push(operand));
        }
    }
}
