//! One pass over a program, which allocates registers and writes the code.

mod allocate;
mod calls;
mod flow;
mod storage;
mod survey;

use glsl_lens_ir::{Class, Inst, Op, Program, Value, expand_compound};
use rustc_hash::FxHashMap;

use crate::Native;
use crate::layout::{ENTRY_MASK, EXIT_MASK, Layout, Place};
use crate::pages::Pages;
use crate::run::{Block, Exit, Pause};
use crate::target::InstructionSet;
use crate::x86::Emitter;
use flow::{OpenLoop, OpenSkip};
use storage::Storage;
use survey::Survey;

/// These bound the time and the memory that compiling takes, and keep offsets in 31 bits.
const MAX_SIZE: u32 = 1 << 20;
const MAX_CODE_BYTES: usize = 128 << 20;

struct Compiler<'a> {
    program: &'a Program,
    survey: &'a Survey,
    set: InstructionSet,
    emitter: Emitter,
    storage: Storage,
    blocks: Vec<Block>,
    /// Where the function of the block that is being written starts.
    block_start: usize,
    pauses: Vec<Pause>,
    skips: Vec<OpenSkip>,
    loops: Vec<OpenLoop>,
    /// The values with places, in order, less some that are no longer needed.
    defined: Vec<Value>,
    /// For the next value of a phi, the phi's register.
    wishes: FxHashMap<Value, Place>,
    shelters: FxHashMap<Place, Place>,
    longest_accesses: [usize; 2],
    /// Of all instructions so far.
    cost: u64,
}

/// In operations, of which a function such as `sin` counts as several.
pub(crate) fn size(program: &Program) -> u32 {
    let size = |inst: &Inst| if let Inst::Op(op, _) = inst { op.cost() } else { 1 };
    program.insts.iter().map(size).fold(0, u32::saturating_add)
}

pub(crate) fn compile(program: &Program, set: InstructionSet) -> Option<Native> {
    if size(program) > MAX_SIZE {
        return None;
    }
    let program = &expand_compound(program);
    let most = |count: fn(&Inst) -> usize| program.insts.iter().map(count).max().unwrap_or(0);
    let staging_rows = most(|inst| match inst {
        Inst::Call(call) => call.arguments.len() + call.routine.result_count(),
        _ => 0,
    });
    let emitter = Emitter::new(set);
    let fixed = program.insts.iter().rposition(Inst::is_fixed).map_or(0, |last| last + 1);
    let mut compiler = Compiler {
        program,
        survey: &Survey::of(program),
        set,
        storage: Storage::new(emitter.registers(), program.insts.len(), fixed, staging_rows as u32),
        emitter,
        blocks: Vec::new(),
        block_start: 0,
        pauses: Vec::new(),
        skips: Vec::new(),
        loops: Vec::new(),
        defined: Vec::new(),
        wishes: FxHashMap::default(),
        shelters: FxHashMap::default(),
        longest_accesses: [0; 2],
        cost: 0,
    };
    for (value, inst) in program.iter() {
        compiler.instruction(value, inst);
        if compiler.emitter.encoder.position() > MAX_CODE_BYTES {
            return None;
        }
    }
    compiler.end_block(Exit::End);

    let layout = Layout {
        set,
        fixed: program.insts[..fixed].to_vec(),
        rows: compiler.storage.rows.count as usize,
        masks: compiler.storage.masks.count as usize,
        inputs: most(|inst| if let Inst::Input(row) = inst { *row as usize + 1 } else { 0 }),
        outputs: most(|inst| if let Inst::Output(row, _) = inst { *row as usize + 1 } else { 0 }),
        longest_accesses: compiler.longest_accesses,
    };
    let pages = Pages::new(&compiler.emitter.encoder.bytes).ok()?;
    Some(Native { pages, blocks: compiler.blocks, pauses: compiler.pauses, layout })
}

impl Compiler<'_> {
    fn instruction(&mut self, value: Value, inst: &Inst) {
        self.cost += u64::from(inst.cost());
        match *inst {
            Inst::Const(_) | Inst::ConstMask(_) | Inst::Uniform(_) | Inst::Phi { .. } => {}
            Inst::Entry => self.fetch(value, Place::Bits(ENTRY_MASK)),
            Inst::Input(row) => self.storage.set_home(value, Place::Input(row)),
            Inst::Output(row, word) => {
                self.emitter.copy(Place::Output(row), self.storage.place(word))
            }
            // Its operands must last until the select.
            Inst::Op(..) if self.is_part_of_select(value) => return,
            Inst::Op(op, operands) => self.operation(value, op, operands),
            Inst::Call(ref call) => self.call(value, call),
            Inst::Result(call, number) => self.result(value, call, number),
            Inst::Skip(mask) => self.begin_skip(value, mask),
            Inst::EndSkip => self.end_skip(value),
            Inst::Loop => self.begin_loop(value),
            Inst::EndLoop { mask, id } => self.end_loop(mask, id),
        }
        self.release_dying(value);
    }

    fn fetch(&mut self, value: Value, from: Place) {
        let to = self.define(value, &[]);
        self.emit(value, to, |emitter| emitter.copy(to, from));
    }

    /// Writes the code for a value, in as many parts as its readers need.
    fn emit(&mut self, value: Value, to: Place, write: impl FnOnce(&mut Emitter)) {
        let is_narrow = |it: Value| self.survey.is_narrow(self.program, it);
        if !is_narrow(value) {
            return write(&mut self.emitter);
        }
        self.emitter.for_first_part(write);
        if !self.survey.readers(value).iter().all(|&reader| is_narrow(reader)) {
            self.emitter.spread_first_part(to);
        }
    }

    /// Whether it is a comparison whose only reader is a select right after it.
    fn is_part_of_select(&self, value: Value) -> bool {
        let after = Value(value.0 + 1);
        matches!(self.program[value], Inst::Op(op, _) if op.class() == Class::Compare)
            && self.survey.readers(value) == [after]
            && matches!(self.program[after], Inst::Op(Op::Select, _))
    }

    fn operation(&mut self, value: Value, op: Op, operands: [Value; 3]) {
        if op == Op::Select
            && self.is_part_of_select(operands[0])
            && let Inst::Op(test, [left, right, _]) = self.program[operands[0]]
        {
            let [b, c] = [operands[1], operands[2]].map(|it| self.read(it, value));
            let compared = [left, right].map(|it| self.read(it, value));
            self.survey.dying_at(operands[0]).iter().for_each(|&it| self.storage.vacate(it));
            let to = self.define(value, &[]);
            self.emit(value, to, |emitter| emitter.choose(test, to, compared, [b, c]));
            return self.release_dying(operands[0]);
        }
        let [a, b, c] = operands.map(|it| self.read(it, value));
        let to = self.define(value, &[a, b, c]);
        self.emit(value, to, |emitter| match op.class() {
            Class::Compare => emitter.compare(op, to, [a, b]),
            Class::Select => emitter.select(to, a, [b, c]),
            _ => emitter.compute(op, to, [a, b, c]),
        });
    }

    fn leave_mask(&mut self, mask: Value) {
        self.emitter.copy(Place::Bits(EXIT_MASK), self.storage.place(mask));
    }

    fn end_block_with_mask(&mut self, at: Value, mask: Value, exit: Exit) {
        self.leave_mask(mask);
        self.release_dying(at);
        self.end_block(exit);
    }

    /// No register lasts from one block to the next.
    fn end_block(&mut self, exit: Exit) {
        self.evict_all();
        let start =
            (self.emitter.encoder.position() > self.block_start).then_some(self.block_start);
        if start.is_some() {
            self.emitter.encoder.leave(0);
        }
        self.blocks.push(Block { start, exit });
        self.block_start = self.emitter.label();
    }
}
