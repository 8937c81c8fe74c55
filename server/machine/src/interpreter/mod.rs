//! The back end for every processor: one indirect call for each operation on a whole batch.

#![allow(unsafe_code)]

mod assemble;
mod kernels;
mod plan;

use std::ops::Range;

use glsl_lens_ir::{Inst, Program, Routine};

use crate::{Code, Environment, Frame, Isa, Mask, Progress, Row, Stop};
use kernels::Step;

/// A place in the frame, in bytes. The frame holds the constants and uniforms, a word each; then
/// the rows for the arguments and results of calls; then rows and masks for values.
type Offset = u32;

/// Steps, and then something that is not a step.
#[derive(Debug)]
struct Block {
    steps: Range<u32>,
    exit: Exit,
}

/// Targets are indices of blocks.
#[derive(Debug)]
enum Exit {
    Skip { mask: Offset, zeroing: Range<u32>, target: u32 },
    Repeat { mask: Offset, moves: Range<u32>, target: u32, cost: u32, id: u32 },
    Call { routine: Routine, mask: Offset, arguments: u32, results: u32 },
    Entry { to: Offset },
    Input { row: u32, to: Offset },
    Output { row: u32, from: Offset },
    Barrier,
    Next,
    End,
}

#[derive(Debug)]
pub struct Interpreter {
    blocks: Vec<Block>,
    steps: Vec<Step>,
    /// The constants and uniforms, in the order of their words in the frame.
    fixed: Vec<Inst>,
    first_staging_row: usize,
    rows: usize,
}

impl Interpreter {
    pub fn new(program: &Program, isa: Isa) -> Interpreter {
        assemble::assemble(program, isa)
    }

    /// # Safety
    /// `memory` must be a frame of this interpreter.
    #[inline(always)]
    unsafe fn run_steps(&self, steps: &Range<u32>, memory: *mut u8) {
        for step in &self.steps[steps.start as usize..steps.end as usize] {
            // SAFETY: the assembler keeps the offsets of steps within the frame.
            unsafe { step.run(memory) };
        }
    }
}

impl Code for Interpreter {
    fn frame(&self, environment: &Environment) -> Frame {
        let mut rows = vec![Row::ZERO; self.rows];
        let words: &mut [u32] = bytemuck::cast_slice_mut(&mut rows);
        words[assemble::ALL_LANES as usize / 4..][..2].fill(u32::MAX);
        for (word, inst) in words[assemble::FIRST_FIXED as usize / 4..].iter_mut().zip(&self.fixed)
        {
            match *inst {
                Inst::Const(bits) => *word = bits,
                Inst::Uniform(index) => *word = environment.resources.uniforms[index as usize],
                _ => {}
            }
        }
        Frame { rows, resume: 0 }
    }

    fn run(&self, environment: &mut Environment, frame: &mut Frame) -> Result<Progress, Stop> {
        assert_eq!(frame.rows.len(), self.rows, "the frame is another program's");
        let rows = frame.rows.as_mut_ptr();
        let memory: *mut u8 = rows.cast();
        let mask_at = |offset: Offset| memory.wrapping_add(offset as usize).cast::<Mask>();
        let row_at = |offset: Offset| memory.wrapping_add(offset as usize).cast::<Row>();
        let mut next = std::mem::take(&mut frame.resume);
        loop {
            let block = &self.blocks[next];
            next += 1;
            // SAFETY: the frame has the size that the assembler laid out, and every offset is that
            // of an aligned row or mask in it. A call's arguments and results do not overlap.
            unsafe {
                self.run_steps(&block.steps, memory);
                match block.exit {
                    Exit::Skip { mask, ref zeroing, target } if *mask_at(mask) == 0 => {
                        self.run_steps(zeroing, memory);
                        next = target as usize;
                    }
                    Exit::Repeat { mask, ref moves, target, cost, id } if *mask_at(mask) != 0 => {
                        environment.fuel.remaining -= i64::from(cost);
                        if environment.fuel.remaining < 0 {
                            environment.fuel.refill(id)?;
                        }
                        self.run_steps(moves, memory);
                        next = target as usize;
                    }
                    Exit::Skip { .. } | Exit::Repeat { .. } | Exit::Next => {}
                    Exit::Call { ref routine, mask, arguments, results } => {
                        let (first, count) = (self.first_staging_row, arguments + results);
                        let staged =
                            std::slice::from_raw_parts_mut(rows.add(first), count as usize);
                        let (arguments, results) = staged.split_at_mut(arguments as usize);
                        crate::call(routine, environment, *mask_at(mask), arguments, results);
                    }
                    Exit::Entry { to } => *mask_at(to) = environment.batch.entry,
                    Exit::Input { row, to } => *row_at(to) = environment.batch.inputs[row as usize],
                    Exit::Output { row, from } => {
                        environment.batch.outputs[row as usize] = *row_at(from);
                    }
                    Exit::Barrier => {
                        frame.resume = next;
                        return Ok(Progress::AtBarrier);
                    }
                    Exit::End => return Ok(Progress::Finished),
                }
            }
        }
    }
}
