//! Where values are kept. The compiler and the code that runs its output agree on this.
//!
//! A frame holds the table of constants and uniforms, then rows, then masks of 64 bits.

use std::mem::offset_of;

use glsl_lens_ir::{Inst, Value};
use glsl_lens_machine::{Mask, Row};

use crate::target::InstructionSet;
use crate::x86::{Address, Base};

const ROW: usize = size_of::<Row>();

/// Pointers lead this far into their memory, since short displacements are signed.
pub(crate) const TABLE_BIAS: usize = 128 * 4;
pub(crate) const ROWS_BIAS: usize = 128 * 64;

/// The mask that a block leaves for its exit, and the mask of the lanes that run.
pub(crate) const EXIT_MASK: u32 = 0;
pub(crate) const ENTRY_MASK: u32 = 1;

/// The table starts with the shifts that take each bit of a byte to the sign of its lane, and the
/// number of each lane in a vector.
const BIT_SHIFTS: [u32; 8] = [31, 30, 29, 28, 27, 26, 25, 24];
const LANE_NUMBERS: [u32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Memory that the code indexes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Array {
    /// Of words.
    Uniforms,
    /// Of rows.
    Locals,
}

impl Array {
    pub(crate) fn element_bytes(self) -> usize {
        if self == Array::Locals { ROW } else { size_of::<u32>() }
    }

    /// Where the context has its start, and its length.
    pub(crate) fn extent(self) -> [Address; 2] {
        let extent = offset_of!(Context, arrays) + self as usize * size_of::<Extent>();
        [offset_of!(Extent, start), offset_of!(Extent, length)]
            .map(|field| Address { base: Base::Context, offset: (extent + field) as i32 })
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Extent {
    start: *mut u8,
    length: usize,
}

impl Extent {
    #[inline]
    pub(crate) fn new(start: *mut u8, length: usize) -> Extent {
        // A gather counts words in 31 bits.
        Extent { start, length: length.min(1 << 24) }
    }
}

#[repr(C)]
pub(crate) struct Context {
    pub(crate) fuel: i64,
    /// For each [`Array`].
    pub(crate) arrays: [Extent; 2],
}

pub(crate) const FUEL_ADDRESS: Address =
    Address { base: Base::Context, offset: offset_of!(Context, fuel) as i32 };

/// Where all the lanes of a group have one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// A run of vector registers, one for each part, from this one on.
    Vectors(u8),
    /// One `k` register for all parts.
    MaskRegister(u8),
    /// A row of the frame. The first ones hold the arguments and results of calls.
    Row(u32),
    /// A mask of the frame.
    Bits(u32),
    Input(u32),
    Output(u32),
    /// The table's entry for a constant or a uniform.
    Fixed(Value),
    /// So many elements before the end of the run that was last indexed.
    Element {
        array: Array,
        back: u32,
    },
}

impl Place {
    pub(crate) fn holds_bits(self) -> bool {
        matches!(self, Place::MaskRegister(_) | Place::Bits(_))
    }

    /// Of the group's first lane.
    pub(crate) fn address(self, set: InstructionSet) -> Address {
        let (base, offset, bias) = match self {
            Place::Row(row) => (Base::Rows, row as usize * ROW, ROWS_BIAS),
            Place::Input(row) => (Base::Inputs, row as usize * ROW, 0),
            Place::Output(row) => (Base::Outputs, row as usize * ROW, 0),
            Place::Bits(mask) => (Base::Masks, mask as usize * size_of::<Mask>(), 0),
            Place::Fixed(value) => (Base::Table, 4 * table_word(set, value.index()), TABLE_BIAS),
            Place::Element { array, back } => {
                (Base::Indexed, 0, back as usize * array.element_bytes())
            }
            Place::Vectors(_) | Place::MaskRegister(_) => unreachable!("a register has no address"),
        };
        let offset = i32::try_from(offset).expect("the size of programs is limited");
        Address { base, offset: offset - bias as i32 }
    }
}

pub(crate) const BIT_SHIFTS_ADDRESS: Address =
    Address { base: Base::Table, offset: -(TABLE_BIAS as i32) };
pub(crate) const LANE_NUMBERS_ADDRESS: Address =
    Address { base: Base::Table, offset: size_of_val(&BIT_SHIFTS) as i32 - TABLE_BIAS as i32 };

/// Only AVX-512 can spread a word over the lanes as it reads an operand.
fn table_word(set: InstructionSet, entry: usize) -> usize {
    BIT_SHIFTS.len() + LANE_NUMBERS.len() + entry * if set == InstructionSet::Avx2 { 8 } else { 1 }
}

/// The memory that a program's code touches.
#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) set: InstructionSet,
    /// The program up to its last constant or uniform.
    pub(crate) fixed: Vec<Inst>,
    pub(crate) rows: usize,
    pub(crate) masks: usize,
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    /// For each [`Array`], the most elements that are accessed at one index.
    pub(crate) longest_accesses: [usize; 2],
}

impl Layout {
    #[inline]
    pub(crate) fn first_row(&self) -> usize {
        (4 * table_word(self.set, self.fixed.len())).div_ceil(ROW)
    }

    #[inline]
    pub(crate) fn first_mask_row(&self) -> usize {
        self.first_row() + self.rows
    }

    #[inline]
    pub(crate) fn frame_rows(&self) -> usize {
        self.first_mask_row() + (self.masks * size_of::<Mask>()).div_ceil(ROW)
    }

    pub(crate) fn new_frame(&self, uniforms: &[u32]) -> Vec<Row> {
        let mut rows = vec![Row::ZERO; self.frame_rows()];
        let words: &mut [u32] = bytemuck::cast_slice_mut(&mut rows);
        words[..BIT_SHIFTS.len()].copy_from_slice(&BIT_SHIFTS);
        words[BIT_SHIFTS.len()..][..LANE_NUMBERS.len()].copy_from_slice(&LANE_NUMBERS);
        for (entry, inst) in self.fixed.iter().enumerate() {
            let word = match *inst {
                Inst::Const(bits) => bits,
                Inst::ConstMask(true) => u32::MAX,
                Inst::Uniform(index) => uniforms[index as usize],
                _ => 0,
            };
            words[table_word(self.set, entry)..table_word(self.set, entry + 1)].fill(word);
        }
        rows
    }
}
