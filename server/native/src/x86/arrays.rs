//! The only accesses whose address a shader chooses. Each clamps its index to the array first.

use glsl_lens_ir::Value;
use glsl_lens_machine::LANES;

use super::Emitter;
use super::encoder::Operand::{Gathered, Memory, Register};
use super::masks::K7;
use super::opcodes::*;
use crate::layout::{Array, LANE_NUMBERS_ADDRESS, Place};

impl Emitter {
    /// Gives [`Place::Element`] its meaning: `count` elements from the index in the first lane.
    pub(crate) fn index(&mut self, array: Array, index: Place, count: u32) {
        let scratch = self.overwrite_scratch(0);
        self.load(scratch, self.operand(index, 0));
        self.encoder.vex(VMOVD_STORE, scratch, 0, Register(0));
        self.encoder.index(array.extent(), array.element_bytes(), count);
    }

    /// Readies [`Emitter::gather`] for `count` elements from each lane's index. What goes to
    /// `indices` counts words.
    pub(crate) fn index_lanes(&mut self, array: Array, index: Place, count: u32, indices: Place) {
        let [start, length] = array.extent();
        let (words, limit) = (self.overwrite_scratch(0), self.overwrite_scratch(1));
        self.encoder.load_rax(length);
        self.encoder.subtract(Register(0), count);
        self.encoder.vex(VMOVD, limit, 0, Register(0));
        self.instruction(VBROADCASTSS, limit, 0, Register(limit));
        self.encoder.load_rax(start);
        for part in 0..self.parts {
            self.instruction(VPMINUD, words, limit, self.operand(index, part));
            if array == Array::Locals {
                self.instruction(VPSLLD, SHIFT_LEFT, words, Register(words));
                self.encoder.immediate(LANES.ilog2() as u8);
                self.instruction(VPADDD, words, words, Memory(LANE_NUMBERS_ADDRESS));
            }
            self.instruction(VMOVAPS_STORE, words, 0, self.operand(indices, part));
        }
    }

    /// Reads the element `number` on from each lane's index.
    pub(crate) fn gather(&mut self, to: Place, array: Array, indices: Place, number: u32) {
        let (words, all) = (self.overwrite_scratch(0), self.overwrite_scratch(1));
        self.split_mask = None;
        for part in 0..self.parts {
            let to = self.register(to, part);
            let mut offset = number as usize * array.element_bytes();
            if array == Array::Locals {
                offset += usize::from(part) * 4 * self.set.vector_lanes();
            }
            self.load(words, self.operand(indices, part));
            // A gather merges into its register, so it would wait for what was there.
            self.instruction(VXORPS, to, to, Register(to));
            if self.set.has_mask_registers() {
                self.load_mask(K7, Place::Fixed(Value::ALL));
                self.encoder.evex(VGATHERDPS, to, 0, Gathered(offset as i32), K7);
            } else {
                self.encoder.vex(VPCMPEQD, all, all, Register(all));
                self.encoder.vex(VGATHERDPS, to, all, Gathered(offset as i32));
            }
        }
    }
}
