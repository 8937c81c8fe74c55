//! Turns a program into steps, and gives its values places in the frame.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use glsl_lens_ir::{Call, Inst, Op, Program, Routine, Value};

use super::kernels::{self, Step};
use super::plan::Plan;
use super::{Block, Exit, Interpreter, Offset};
use crate::simd::Entry;
use crate::{Isa, Mask, Row};

/// The frame starts with the two constant masks.
const NO_LANES: Offset = 0;
pub(super) const ALL_LANES: Offset = 8;
pub(super) const FIRST_FIXED: Offset = 16;

const ROW: Offset = size_of::<Row>() as Offset;
/// What repeating a loop costs beyond its body.
const REPEAT_COST: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Row(Offset),
    /// One word for all lanes.
    Fixed(Offset),
    Mask(Offset),
}

impl Place {
    fn offset(self) -> Offset {
        let (Place::Row(offset) | Place::Fixed(offset) | Place::Mask(offset)) = self;
        offset
    }
}

/// A skip or a loop that has not ended yet.
struct Open {
    start: Value,
    /// The block that ends in the skip, or that starts the loop.
    block: usize,
    cost_before: u64,
}

struct Assembler<'a> {
    program: &'a Program,
    plan: Plan,
    isa: Isa,
    code: Interpreter,
    places: Vec<Place>,
    /// Used last in, first out, which keeps the rows in use few and in the cache.
    free_rows: Vec<Offset>,
    free_masks: Vec<Offset>,
    releases: BinaryHeap<Reverse<(Value, Value)>>,
    /// The values with places, in order, less some that are no longer needed.
    defined: Vec<Value>,
    open: Vec<Open>,
    block_start: u32,
    cost: u64,
}

pub(super) fn assemble(program: &Program, isa: Isa) -> Interpreter {
    let fixed: Vec<Inst> = program.insts.iter().filter(|it| it.is_fixed()).cloned().collect();
    let first_staging_row = (FIRST_FIXED as usize + 4 * fixed.len()).div_ceil(ROW as usize);
    let staged = |inst: &Inst| match inst {
        Inst::Call(call) => call.arguments.len() + call.routine.result_count(),
        _ => 0,
    };
    // Between calls, three of these rows hold operands that a kernel cannot take as single words.
    let rows = first_staging_row + program.insts.iter().map(staged).fold(3, usize::max);
    let mut assembler = Assembler {
        program,
        plan: Plan::of(program, isa),
        isa,
        code: Interpreter { blocks: Vec::new(), steps: Vec::new(), fixed, first_staging_row, rows },
        places: vec![Place::Mask(NO_LANES); program.insts.len()],
        free_rows: Vec::new(),
        free_masks: Vec::new(),
        releases: BinaryHeap::new(),
        defined: Vec::new(),
        open: Vec::new(),
        block_start: 0,
        cost: 0,
    };
    for (number, (value, inst)) in program.iter().filter(|it| it.1.is_fixed()).enumerate() {
        assembler.places[value.index()] = match inst {
            Inst::ConstMask(all) => Place::Mask(if *all { ALL_LANES } else { NO_LANES }),
            _ => Place::Fixed(FIRST_FIXED + 4 * number as Offset),
        };
    }
    for (value, inst) in program.iter() {
        assembler.instruction(value, inst);
    }
    assembler.end_block(Exit::End);
    assert!(assembler.code.rows <= (Offset::MAX / ROW) as usize, "the frame is too large");
    assembler.code
}

impl Assembler<'_> {
    fn instruction(&mut self, value: Value, inst: &Inst) {
        self.cost += u64::from(inst.cost());
        match *inst {
            Inst::Const(_) | Inst::ConstMask(_) | Inst::Uniform(_) => {}
            Inst::Op(..) if self.plan.is_fused[value.index()] => {}
            Inst::Op(op, operands) => self.operation(value, op, operands),
            Inst::Entry => {
                let to = self.define(value).offset();
                self.end_block(Exit::Entry { to });
            }
            Inst::Input(row) => {
                let to = self.define(value).offset();
                self.end_block(Exit::Input { row, to });
            }
            Inst::Output(row, word) => {
                let from = self.as_row(self.place(word), 0).offset();
                self.end_block(Exit::Output { row, from });
            }
            Inst::Call(ref call) => self.call(call),
            Inst::Result(call, number) => {
                let Inst::Call(call) = &self.program[call] else {
                    unreachable!("only calls have results")
                };
                let (from, to) =
                    (self.staging_row(call.arguments.len() + number as usize), self.define(value));
                self.copy(from, to);
            }
            Inst::Skip(mask) => {
                self.begin(value);
                self.end_block(Exit::Skip {
                    mask: self.place(mask).offset(),
                    zeroing: 0..0,
                    target: 0,
                });
            }
            Inst::EndSkip => self.end_skip(value),
            Inst::Loop => self.begin_iteration(value),
            Inst::Phi { first, .. } => {
                let to = self.define(value);
                self.copy(self.place(first), to);
                self.begin_iteration(value);
            }
            Inst::EndLoop { mask, id } => self.end_loop(mask, id),
        }
    }

    fn place(&self, value: Value) -> Place {
        self.places[value.index()]
    }

    fn staging_row(&self, number: usize) -> Place {
        Place::Row((self.code.first_staging_row + number) as Offset * ROW)
    }

    fn allocate(&mut self, is_mask: bool) -> Place {
        if is_mask && self.free_masks.is_empty() {
            let row = self.new_row();
            self.free_masks.extend((row..row + ROW).step_by(size_of::<Mask>()));
        }
        match is_mask {
            true => Place::Mask(self.free_masks.pop().expect("masks were just added")),
            false => Place::Row(self.free_rows.pop().unwrap_or_else(|| self.new_row())),
        }
    }

    fn new_row(&mut self) -> Offset {
        self.code.rows += 1;
        (self.code.rows - 1) as Offset * ROW
    }

    fn free(&mut self, place: Place) {
        match place {
            Place::Row(offset) => self.free_rows.push(offset),
            Place::Mask(offset) => self.free_masks.push(offset),
            Place::Fixed(_) => {}
        }
    }

    /// Gives a value its place, which may be that of an operand that is read for the last time.
    fn define(&mut self, value: Value) -> Place {
        while let Some(&Reverse((release, old))) = self.releases.peek()
            && release <= value
        {
            self.releases.pop();
            self.free(self.place(old));
        }
        let place = match self.plan.home[value.index()] {
            Some(phi) => self.place(phi),
            None => {
                self.releases.push(Reverse((self.plan.release[value.index()], value)));
                self.allocate(self.program.is_mask(value))
            }
        };
        self.places[value.index()] = place;
        self.defined.push(value);
        place
    }

    fn step(&mut self, kernel: Entry<Step>, result: Place, operands: [Place; 3]) {
        let operands = operands.map(Place::offset);
        self.code.steps.push(Step { kernel, result: result.offset(), operands });
    }

    fn copy(&mut self, from: Place, to: Place) {
        let kernel = match from {
            _ if from == to => return,
            Place::Mask(_) => {
                kernels::kernel(self.isa, Op::MaskOr, 0).expect("masks have one shape")
            }
            _ => kernels::move_kernel(self.isa, matches!(from, Place::Fixed(_))),
        };
        self.step(kernel, to, [from; 3]);
    }

    /// Spreads a single word over a staging row.
    fn as_row(&mut self, place: Place, staging_row: usize) -> Place {
        let Place::Fixed(_) = place else { return place };
        self.copy(place, self.staging_row(staging_row));
        self.staging_row(staging_row)
    }

    fn operation(&mut self, value: Value, op: Op, operands: [Value; 3]) {
        let pair = self.plan.pairs[value.index()];
        let mut places = pair.map_or(operands, |it| it.operands).map(|it| self.place(it));
        let kernel = loop {
            let is_fixed = |number: usize| u8::from(matches!(places[number], Place::Fixed(_)));
            let fixed = is_fixed(0) | is_fixed(1) << 1 | is_fixed(2) << 2;
            let found = pair.map(|it| it.kernel).or_else(|| kernels::kernel(self.isa, op, fixed));
            if let Some(kernel) = found {
                break kernel;
            }
            let number = fixed.trailing_zeros() as usize;
            places[number] = self.as_row(places[number], number);
        };
        let result = self.define(value);
        self.step(kernel, result, places);
    }

    fn call(&mut self, call: &Call) {
        if call.routine == Routine::Barrier {
            return self.end_block(Exit::Barrier);
        }
        for (number, &argument) in call.arguments.iter().enumerate() {
            self.copy(self.place(argument), self.staging_row(number));
        }
        self.end_block(Exit::Call {
            routine: call.routine,
            mask: self.place(call.mask).offset(),
            arguments: call.arguments.len() as u32,
            results: call.routine.result_count() as u32,
        });
    }

    /// The steps since the last such call.
    fn take_steps(&mut self) -> Range<u32> {
        let end = self.code.steps.len() as u32;
        std::mem::replace(&mut self.block_start, end)..end
    }

    fn end_block(&mut self, exit: Exit) {
        let steps = self.take_steps();
        self.code.blocks.push(Block { steps, exit });
    }

    /// Makes the next step one that can be jumped to.
    fn label(&mut self) {
        if self.block_start as usize != self.code.steps.len() {
            self.end_block(Exit::Next);
        }
    }

    fn begin(&mut self, start: Value) {
        self.open.push(Open { start, block: self.code.blocks.len(), cost_before: self.cost });
    }

    /// Starts the body of a loop, unless more phis come after `value`.
    fn begin_iteration(&mut self, value: Value) {
        if !matches!(self.program[Value(value.0 + 1)], Inst::Phi { .. }) {
            self.label();
            self.begin(value);
        }
    }

    fn end_skip(&mut self, end: Value) {
        let open = self.open.pop().expect("skips nest");
        self.label();
        let mut escaping =
            self.defined.split_off(self.defined.partition_point(|&it| it < open.start));
        escaping.retain(|it| self.plan.liveness.last_use[it.index()] > end);
        for &value in &escaping {
            let zero = if self.program.is_mask(value) { Value::NONE } else { Value::ZERO };
            self.copy(self.place(zero), self.place(value));
        }
        self.defined.extend(escaping);
        let (steps, after) = (self.take_steps(), self.code.blocks.len() as u32);
        if let Exit::Skip { zeroing, target, .. } = &mut self.code.blocks[open.block].exit {
            (*zeroing, *target) = (steps, after);
        }
    }

    fn end_loop(&mut self, mask: Value, id: u32) {
        let open = self.open.pop().expect("loops nest");
        let steps = self.take_steps();
        let mut moves: Vec<(Value, Place, Place)> = Vec::new();
        let mut phi = open.start;
        while let Inst::Phi { next, .. } = self.program[phi] {
            moves.push((next, self.place(next), self.place(phi)));
            phi.0 -= 1;
        }
        // The moves happen all at once, so a phi that is also a source is saved first.
        let mut saved: Vec<Place> = Vec::new();
        for (next, from, to) in &mut moves {
            if phi < *next && *next <= open.start && from != to {
                saved.push(self.allocate(matches!(from, Place::Mask(_))));
                self.copy(std::mem::replace(from, saved[saved.len() - 1]), *from);
            }
        }
        moves.into_iter().for_each(|(_, from, to)| self.copy(from, to));
        saved.into_iter().for_each(|place| self.free(place));

        let cost = u32::try_from(self.cost - open.cost_before).unwrap_or(u32::MAX);
        let (mask, moves) = (self.place(mask).offset(), self.take_steps());
        let (target, cost) = (open.block as u32, cost.saturating_add(REPEAT_COST));
        self.code
            .blocks
            .push(Block { steps, exit: Exit::Repeat { mask, moves, target, cost, id } });
    }
}
