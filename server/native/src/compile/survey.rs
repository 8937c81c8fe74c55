//! What the compiler must know ahead of the instruction that it is at.

use glsl_lens_ir::{Call, Inst, Liveness, Program, Routine, Space, Value};

use crate::layout::Array;

/// A longer run at each lane's own index is left to the routine, which is much faster than
/// gathers whenever the lanes happen to agree.
const MAX_GATHERED: u32 = 4;

/// A load or a store that the machine code does itself.
#[derive(Clone, Copy)]
pub(super) struct Access {
    pub(super) array: Array,
    pub(super) count: u32,
    /// Whether each lane has an index of its own.
    pub(super) gathers: bool,
}

/// Lists of values, one for each instruction.
struct Lists {
    starts: Vec<u32>,
    items: Vec<Value>,
}

impl Lists {
    /// Takes pairs of a list and an item, and keeps their order within each list.
    fn new(count: usize, pairs: &[(Value, Value)]) -> Lists {
        let mut starts = vec![0u32; count + 1];
        pairs.iter().for_each(|(list, _)| starts[list.index()] += 1);
        (1..=count).for_each(|list| starts[list] += starts[list - 1]);
        let mut items = vec![Value::NONE; pairs.len()];
        for &(list, item) in pairs.iter().rev() {
            starts[list.index()] -= 1;
            items[starts[list.index()] as usize] = item;
        }
        Lists { starts, items }
    }

    fn of(&self, list: Value) -> &[Value] {
        &self.items[self.starts[list.index()] as usize..self.starts[list.index() + 1] as usize]
    }
}

/// About a skip or a loop.
#[derive(Clone, Copy, Default)]
pub(super) struct Contents {
    /// Those that end a block.
    pub(super) has_calls: bool,
    /// The most words that are live in it at once, beyond those that outlast it.
    pub(super) pressure: u32,
}

pub(super) struct Survey {
    pub(super) liveness: Liveness,
    readers: Lists,
    dying: Lists,
    /// Whether each value may differ between the lanes of a group.
    varies: Vec<bool>,
    /// At the start of each skip and loop.
    pub(super) contents: Vec<Contents>,
}

impl Survey {
    pub(super) fn of(program: &Program) -> Survey {
        let (count, liveness) = (program.insts.len(), Liveness::of(program));
        let mut reads: Vec<(Value, Value)> = Vec::with_capacity(2 * count);
        for (value, inst) in program.iter() {
            match *inst {
                Inst::Phi { first, .. } => reads.push((first, value)),
                Inst::EndLoop { mask, .. } => {
                    reads.push((mask, value));
                    let phis = phis_of(program, liveness.partner[value.index()]);
                    reads.extend(phis.map(|phi| (phi.next, value)));
                }
                _ => inst.for_each_operand(|operand| reads.push((operand, value))),
            }
        }
        let placed = program.iter().filter(|(_, inst)| has_value(inst));
        let deaths: Vec<(Value, Value)> =
            placed.map(|(value, _)| (liveness.last_use[value.index()], value)).collect();
        let mut survey = Survey {
            readers: Lists::new(count, &reads),
            dying: Lists::new(count, &deaths),
            varies: varying_values(program),
            contents: vec![Contents::default(); count],
            liveness,
        };
        survey.measure(program);
        survey
    }

    fn measure(&mut self, program: &Program) {
        let mut live = 0;
        // With the words that were live at the start, and the most since.
        let mut open: Vec<(u32, Contents)> = Vec::new();
        for (value, inst) in program.iter() {
            live += u32::from(has_value(inst) && !program.is_mask(value));
            live -= self.dying_at(value).iter().filter(|&&it| !program.is_mask(it)).count() as u32;
            let mut here = Contents {
                has_calls: matches!(inst, Inst::Call(call) if self.direct_access(call).is_none()),
                pressure: live,
            };
            match inst {
                Inst::Skip(_) | Inst::Loop => open.push((live, here)),
                Inst::EndSkip | Inst::EndLoop { .. } => {
                    let start = self.liveness.partner[value.index()];
                    let before;
                    (before, here) = open.pop().expect("skips and loops nest");
                    let replaced =
                        phis_of(program, start).filter(|phi| self.ends_by(phi.first, phi.value));
                    let outlasting = before.saturating_sub(replaced.count() as u32);
                    self.contents[start.index()] =
                        Contents { pressure: here.pressure - outlasting, ..here };
                }
                _ => {}
            }
            if let Some((_, outer)) = open.last_mut() {
                outer.has_calls |= here.has_calls;
                outer.pressure = outer.pressure.max(here.pressure);
            }
        }
    }

    pub(super) fn direct_access(&self, call: &Call) -> Option<Access> {
        let (array, count) = match call.routine {
            Routine::Load(Space::Uniform, count) => (Array::Uniforms, count),
            Routine::Load(Space::Local, count) => (Array::Locals, count),
            Routine::Store(Space::Local) => (Array::Locals, call.arguments.len() as u32 - 1),
            _ => return None,
        };
        let gathers = self.varies[call.arguments[0].index()];
        let is_short_load = matches!(call.routine, Routine::Load(..)) && count <= MAX_GATHERED;
        (!gathers || is_short_load).then_some(Access { array, count, gathers })
    }

    /// Whether it is a word of which one vector is enough, such as one made of a loop's counter.
    pub(super) fn is_narrow(&self, program: &Program, value: Value) -> bool {
        matches!(program[value], Inst::Op(..) | Inst::Result(..))
            && !self.varies[value.index()]
            && !program.is_mask(value)
    }

    /// Whether nothing after `at` needs the value.
    pub(super) fn ends_by(&self, value: Value, at: Value) -> bool {
        self.liveness.last_use[value.index()] <= at
    }

    pub(super) fn dying_at(&self, at: Value) -> &[Value] {
        self.dying.of(at)
    }

    pub(super) fn readers(&self, value: Value) -> &[Value] {
        self.readers.of(value)
    }

    /// The first reader after `at`. There is none if only a later iteration needs the value.
    pub(super) fn next_reader(&self, value: Value, at: Value) -> Option<Value> {
        let readers = self.readers(value);
        readers.get(readers.partition_point(|&reader| reader <= at)).copied()
    }
}

/// All that follows from the entry mask, from inputs, or from calls other than loads of uniforms.
fn varying_values(program: &Program) -> Vec<bool> {
    let (mut pending, mut edges): (Vec<Value>, Vec<(Value, Value)>) = Default::default();
    for (value, inst) in program.iter() {
        match inst {
            Inst::Call(call) if matches!(call.routine, Routine::Load(Space::Uniform, _)) => {
                edges.push((call.arguments[0], value));
            }
            Inst::Entry | Inst::Input(_) | Inst::Call(_) => pending.push(value),
            _ => inst.for_each_operand(|operand| edges.push((operand, value))),
        }
    }
    let dependents = Lists::new(program.insts.len(), &edges);
    let mut varies = vec![false; program.insts.len()];
    while let Some(value) = pending.pop() {
        if !std::mem::replace(&mut varies[value.index()], true) {
            pending.extend(dependents.of(value));
        }
    }
    varies
}

/// Whether it gives something that needs a place.
fn has_value(inst: &Inst) -> bool {
    matches!(
        inst,
        Inst::Entry | Inst::Input(_) | Inst::Op(..) | Inst::Result(..) | Inst::Phi { .. }
    )
}

#[derive(Clone, Copy)]
pub(super) struct Phi {
    pub(super) value: Value,
    pub(super) first: Value,
    pub(super) next: Value,
}

pub(super) fn phis_of(program: &Program, start: Value) -> impl Iterator<Item = Phi> {
    (start.0 + 1..).map(Value).map_while(|value| match program[value] {
        Inst::Phi { first, next } => Some(Phi { value, first, next }),
        _ => None,
    })
}
