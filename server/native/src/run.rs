//! Runs the blocks of a compiled program.

#![allow(unsafe_code)]

use glsl_lens_ir::{Program, Routine};
use glsl_lens_machine::{Code, Environment, Frame, LANES, Mask, Progress, Stop, first_lanes};

use crate::Target;
use crate::compile::{compile, size};
use crate::layout::{Array, Context, ENTRY_MASK, EXIT_MASK, Extent, Layout, ROWS_BIAS, TABLE_BIAS};
use crate::pages::Pages;

/// The arguments are the pointers of [`Base`](crate::x86::Base). The result is 0, or one more than
/// the number of a [`Pause`].
///
/// The convention is System V's on every system, so on Windows the caller saves the registers that
/// only Windows preserves. The code changes no register that System V preserves, calls nothing and
/// leaves the stack alone, so it needs no unwind tables either.
#[cfg(target_arch = "x86_64")]
type Function =
    unsafe extern "sysv64" fn(*mut u8, *mut u8, *mut u8, *mut u8, *mut u8, *mut Context) -> u32;
#[cfg(not(target_arch = "x86_64"))]
type Function =
    unsafe extern "C" fn(*mut u8, *mut u8, *mut u8, *mut u8, *mut u8, *mut Context) -> u32;

/// Code for each group, and then something for the whole batch.
#[derive(Debug)]
pub(crate) struct Block {
    /// Where its function starts, unless it would do nothing.
    pub(crate) start: Option<usize>,
    pub(crate) exit: Exit,
}

/// Those that need a mask have it in [`EXIT_MASK`]. Targets are indices of blocks.
#[derive(Debug)]
pub(crate) enum Exit {
    Next,
    Jump(usize),
    JumpIfEmpty(usize),
    /// Spends fuel if the mask has a lane, and otherwise passes over the next block.
    Repeat {
        cost: u32,
        id: u32,
    },
    Call {
        routine: Routine,
        arguments: usize,
    },
    Barrier,
    End,
}

/// A loop within a block returns when its fuel has run out.
#[derive(Debug)]
pub(crate) struct Pause {
    pub(crate) id: u32,
    /// Where the function starts that goes on with the loop.
    pub(crate) resume: usize,
}

/// A program as machine code.
#[derive(Debug)]
pub struct Native {
    pub(crate) pages: Pages,
    pub(crate) blocks: Vec<Block>,
    pub(crate) pauses: Vec<Pause>,
    pub(crate) layout: Layout,
}

impl Native {
    /// Past this size, fetching the code takes longer than interpreting it.
    pub fn pays_for(program: &Program) -> bool {
        size(program) <= 150_000
    }

    /// `None` if the program is far too large, or the system refuses the memory.
    pub fn new(program: &Program, target: Target) -> Option<Native> {
        compile(program, target.set)
    }

    /// The lanes of the groups in which some lane runs.
    #[inline]
    fn busy_lanes(&self, entry: Mask) -> Mask {
        let lanes = self.layout.set.group_lanes();
        let groups = (0..LANES).step_by(lanes).map(|first| first_lanes(lanes) << first);
        groups.filter(|group| group & entry != 0).fold(0, |busy, group| busy | group)
    }

    #[inline]
    fn masks<'a>(&self, frame: &'a mut Frame) -> &'a mut [Mask] {
        bytemuck::cast_slice_mut(&mut frame.rows[self.layout.first_mask_row()..])
    }

    /// Runs a block's function for the group that starts with this lane.
    #[inline]
    fn run_group(
        &self,
        mut start: usize,
        lane: usize,
        environment: &mut Environment,
        frame: &mut Frame,
    ) -> Result<(), Stop> {
        let (layout, batch, fuel) = (&self.layout, &mut environment.batch, &mut environment.fuel);
        assert!(frame.rows.len() == layout.frame_rows(), "the frame is another program's");
        assert!(batch.inputs.len() >= layout.inputs && batch.outputs.len() >= layout.outputs);
        let memory = frame.rows.as_mut_ptr();
        let table = memory.wrapping_byte_add(TABLE_BIAS).cast();
        let rows =
            memory.wrapping_add(layout.first_row()).wrapping_byte_add(ROWS_BIAS + 4 * lane).cast();
        let masks = memory.wrapping_add(layout.first_mask_row()).wrapping_byte_add(lane / 8).cast();
        let inputs = batch.inputs.as_mut_ptr().wrapping_byte_add(4 * lane).cast();
        let outputs = batch.outputs.as_mut_ptr().wrapping_byte_add(4 * lane).cast();
        let (uniforms, locals) = (&mut environment.resources.uniforms, &mut batch.locals);
        assert!(uniforms.len() >= layout.longest_accesses[Array::Uniforms as usize]);
        assert!(locals.len() >= layout.longest_accesses[Array::Locals as usize]);
        let arrays = [
            Extent::new(uniforms.as_mut_ptr().cast(), uniforms.len()),
            Extent::new(locals.as_mut_ptr().wrapping_byte_add(4 * lane).cast(), locals.len()),
        ];
        loop {
            let mut context = Context { fuel: fuel.remaining, arrays };
            // SAFETY: the compiler put a function of this type at `start`, in instructions that
            // the `Target` proved this processor to have. It touches only the context, one group's
            // share of the places that `layout` counts, which were just checked to be there, and
            // elements of the arrays, whose indices it clamps to their lengths.
            let outcome = unsafe {
                let function = std::mem::transmute::<*const u8, Function>(self.pages.at(start));
                function(table, rows, inputs, outputs, masks, &raw mut context)
            };
            fuel.remaining = context.fuel;
            let Some(pause) = outcome.checked_sub(1) else { return Ok(()) };
            let pause = &self.pauses[pause as usize];
            fuel.refill(pause.id)?;
            start = pause.resume;
        }
    }
}

impl Code for Native {
    fn frame(&self, environment: &Environment) -> Frame {
        Frame { rows: self.layout.new_frame(&environment.resources.uniforms), resume: 0 }
    }

    fn run(&self, environment: &mut Environment, frame: &mut Frame) -> Result<Progress, Stop> {
        self.masks(frame)[ENTRY_MASK as usize] = environment.batch.entry;
        let (busy, lanes) =
            (self.busy_lanes(environment.batch.entry), self.layout.set.group_lanes());
        let mut next = std::mem::take(&mut frame.resume);
        loop {
            let block = &self.blocks[next];
            next += 1;
            if let Some(start) = block.start {
                let mut waiting = busy;
                while waiting != 0 {
                    let lane = waiting.trailing_zeros() as usize;
                    self.run_group(start, lane, environment, frame)?;
                    waiting &= !(first_lanes(lanes) << lane);
                }
            }
            let mut mask = || self.masks(frame)[EXIT_MASK as usize] & busy;
            match block.exit {
                Exit::Next => {}
                Exit::Jump(target) => next = target,
                Exit::JumpIfEmpty(target) => next = if mask() == 0 { target } else { next },
                Exit::Repeat { .. } if mask() == 0 => next += 1,
                Exit::Repeat { cost, id } => {
                    environment.fuel.remaining -= i64::from(cost);
                    if environment.fuel.remaining < 0 {
                        environment.fuel.refill(id)?;
                    }
                }
                Exit::Call { ref routine, arguments } => {
                    let mask = mask();
                    let staged = &mut frame.rows[self.layout.first_row()..];
                    let (arguments, rest) = staged.split_at_mut(arguments);
                    let results = &mut rest[..routine.result_count()];
                    glsl_lens_machine::call(routine, environment, mask, arguments, results);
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

#[cfg(test)]
mod tests {
    use glsl_lens_ir::math::Arithmetic;
    use glsl_lens_ir::{Builder, Space};
    use glsl_lens_machine::{Batch, Cancel, Resources, Row};

    use super::*;

    /// Lowering clamps indices itself, so only a program straight from a builder can show this.
    #[test]
    fn an_index_past_an_array_stays_in_it() {
        let mut builder = Builder::default();
        let (entry, far) = (builder.entry(), builder.constant(u32::MAX));
        let last_two = builder.call(Routine::Load(Space::Uniform, 2), entry, &[far]);
        builder.call(Routine::Store(Space::Local), entry, &[far, last_two[0], last_two[1]]);
        let program = builder.finish();

        for target in Target::available() {
            let resources = Resources { uniforms: vec![5, 6, 7], ..Resources::default() };
            let mut environment = Environment::new(resources, Cancel::default(), target.isa());
            environment.batch =
                Batch { locals: vec![Row::ZERO; 3], entry: Mask::MAX, ..Batch::default() };
            let native = Native::new(&program, target).unwrap();
            let mut frame = native.frame(&environment);
            assert_eq!(native.run(&mut environment, &mut frame), Ok(Progress::Finished));
            assert_eq!(environment.batch.locals, [0, 6, 7].map(Row::splat));
        }
    }

    #[test]
    fn indices_that_differ_by_lane_stay_in_their_arrays() {
        let mut builder = Builder::default();
        let (entry, index) = (builder.entry(), builder.input(0));
        for (row, space) in (0..).zip([Space::Uniform, Space::Local]) {
            let words = builder.call(Routine::Load(space, 2), entry, &[index]);
            builder.output(row, words[1]);
        }
        let program = builder.finish();
        let row = |word: &dyn Fn(u32) -> u32| Row(std::array::from_fn(|lane| word(lane as u32)));
        let index = |lane: u32| [0, 1, 2, 1 << 31, u32::MAX][lane as usize % 5];

        for target in Target::available() {
            let resources = Resources { uniforms: vec![5, 6, 7], ..Resources::default() };
            let mut environment = Environment::new(resources, Cancel::default(), target.isa());
            environment.batch = Batch {
                inputs: vec![row(&index)],
                outputs: vec![Row::ZERO; 2],
                locals: [100, 200, 300].map(|first| row(&|lane| first + lane)).into(),
                entry: Mask::MAX,
                real: Mask::MAX,
            };
            let native = Native::new(&program, target).unwrap();
            let mut frame = native.frame(&environment);
            assert_eq!(native.run(&mut environment, &mut frame), Ok(Progress::Finished));
            let uniform = row(&|lane| 6 + index(lane).min(1));
            let local = row(&|lane| 200 + 100 * index(lane).min(1) + lane);
            assert_eq!(environment.batch.outputs, [uniform, local]);
        }
    }
}
