//! Comparisons, selects and tests.
//!
//! With AVX-512, one `k` register holds the mask of a whole group, and each part but the first is
//! shifted into a scratch register for a select. With AVX2, a mask is the sign bits of vectors.

use std::ops::Range;

use glsl_lens_ir::{Op, Value};

use super::Emitter;
use super::encoder::Operand::{self, Memory, Register};
use super::opcodes::*;
use crate::layout::{BIT_SHIFTS_ADDRESS, Place};

/// These hold no value, nor do 5 and 6. The first cannot choose lanes.
const K0: u8 = 0;
pub(super) const K7: u8 = 7;

impl Emitter {
    pub(super) fn mask_registers(&self) -> Range<u8> {
        if self.set.has_mask_registers() { 1..5 } else { 0..0 }
    }

    pub(crate) fn compare(&mut self, test: Op, to: Place, compared: [Place; 2]) {
        let Place::MaskRegister(to) = to else {
            for part in 0..self.parts {
                self.compare_part(test, self.register(to, part), compared, part);
            }
            return;
        };
        self.split_mask = None;
        for (half, part) in [(to, 0), (K7, 2)] {
            self.compare_part(test, half, compared, part);
            self.compare_part(test, K0, compared, part + 1);
            self.encoder.vex(KUNPCKWD, half, K0, Register(half));
        }
        self.encoder.vex(KUNPCKDQ, to, K7, Register(to));
    }

    /// The result may go to memory.
    pub(crate) fn select(&mut self, to: Place, mask: Place, choices: [Place; 2]) {
        if !self.set.has_mask_registers() {
            for part in 0..self.parts {
                let mask = self.in_register(self.operand(mask, part), 0);
                self.blend(to, mask, choices, part);
            }
            return;
        }
        let Place::MaskRegister(whole) = mask else {
            self.split_mask = None;
            for part in 0..self.parts {
                match mask {
                    Place::Bits(_) => self.encoder.vex(KMOVW, K7, 0, self.bits(mask, part)),
                    _ => self.load_mask(K7, mask),
                }
                self.blend(to, K7, choices, part);
            }
            return;
        };
        let is_split = self.split_mask.replace(whole) == Some(whole);
        self.blend(to, whole, choices, 0);
        for part in 1..self.parts {
            let piece = K7 + 1 - part;
            if !is_split {
                self.encoder.vex(KSHIFTRQ, piece, 0, Register(whole));
                self.encoder.immediate(16 * part);
            }
            self.blend(to, piece, choices, part);
        }
    }

    /// A select by a comparison that nothing else needs.
    pub(crate) fn choose(
        &mut self,
        test: Op,
        to: Place,
        compared: [Place; 2],
        choices: [Place; 2],
    ) {
        self.split_mask = None;
        let mask = if self.set.has_mask_registers() { K7 } else { 0 };
        for part in 0..self.parts {
            self.compare_part(test, mask, compared, part);
            self.overwrite_scratch(0);
            self.blend(to, mask, choices, part);
        }
    }

    /// Sets the zero flag if no lane of the group is in the mask.
    pub(crate) fn test(&mut self, mask: Place) {
        if self.set.has_mask_registers() {
            let mask = self.in_mask_register(mask, K0);
            return self.encoder.vex(KORTESTQ, mask, 0, Register(mask));
        }
        let mut any = self.in_register(self.operand(mask, 0), 0);
        for part in 1..self.parts {
            self.instruction(VORPS, 0, any, self.operand(mask, part));
            any = self.overwrite_scratch(0);
        }
        self.encoder.vex(VTESTPS, any, 0, Register(any));
    }

    pub(super) fn combine_masks(&mut self, op: Op, to: u8, a: Place, b: Place) {
        self.split_mask = None;
        let (a, b) = (self.in_mask_register(a, K0), self.in_mask_register(b, K7));
        let opcode = match op {
            Op::MaskAnd => KANDQ,
            Op::MaskOr => KORQ,
            Op::MaskXor => KXORQ,
            _ => KANDNQ,
        };
        self.encoder.vex(opcode, to, b, Register(a));
    }

    pub(super) fn copy_mask(&mut self, to: Place, from: Place) {
        self.split_mask = None;
        if let Place::MaskRegister(to) = to {
            return self.load_mask(to, from);
        }
        if self.set.has_mask_registers() {
            let from = self.in_mask_register(from, K0);
            return self.encoder.vex(KMOVQ_STORE, from, 0, self.bits(to, 0));
        }
        for part in 0..self.parts {
            if to.holds_bits() {
                let from = self.in_register(self.operand(from, part), 0);
                self.encoder.vex(VMOVMSKPS, 0, 0, Register(from));
                self.encoder.store_al(to.address(self.set).plus(part.into()));
            } else {
                let to = self.register(to, part);
                self.encoder.vex(VPBROADCASTB, to, 0, self.bits(from, part));
                self.encoder.vex(VPSLLVD, to, to, Memory(BIT_SHIFTS_ADDRESS));
            }
        }
    }

    /// A part's share of a mask in the frame.
    fn bits(&self, mask: Place, part: u8) -> Operand {
        let set = self.set;
        Memory(mask.address(set).plus(usize::from(part) * set.vector_lanes() / 8))
    }

    fn in_mask_register(&mut self, mask: Place, scratch: u8) -> u8 {
        if let Place::MaskRegister(register) = mask {
            return register;
        }
        self.load_mask(scratch, mask);
        scratch
    }

    pub(super) fn load_mask(&mut self, to: u8, from: Place) {
        match from {
            Place::MaskRegister(from) => self.encoder.vex(KMOVQ, to, 0, Register(from)),
            Place::Fixed(Value::ALL) => self.encoder.vex(KXNORQ, to, K0, Register(K0)),
            Place::Fixed(_) => self.encoder.vex(KXORQ, to, K0, Register(K0)),
            _ => self.encoder.vex(KMOVQ, to, 0, self.bits(from, 0)),
        }
    }

    /// Into a `k` register or a vector, whichever holds masks.
    fn compare_part(&mut self, test: Op, to: u8, compared: [Place; 2], part: u8) {
        let [a, b] = compared.map(|it| self.operand(it, part));
        // The predicate, and the one for swapped operands.
        let (opcode, predicates) = match (test, self.set.has_mask_registers()) {
            (Op::FEq, _) => (VCMPPS, [0x00, 0x00]),
            (Op::FNe, _) => (VCMPPS, [0x04, 0x04]),
            (Op::FLt, _) => (VCMPPS, [0x11, 0x1e]),
            (Op::FLe, _) => (VCMPPS, [0x12, 0x1d]),
            (Op::IEq, true) => (VPCMPD, [0, 0]),
            (Op::INe, true) => (VPCMPD, [4, 4]),
            (_, true) => (VPCMPD, [1, 6]),
            (Op::IEq, false) => return self.binary(VPCMPEQD, to, a, b),
            (Op::INe, false) => {
                self.binary(VPCMPEQD, to, a, b);
                return self.instruction(VXORPS, to, to, self.operand(Place::Fixed(Value::ALL), 0));
            }
            (_, false) => return self.binary(VPCMPGTD, to, b, a),
        };
        let swaps = !matches!(a, Register(_));
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        self.binary(opcode, to, a, b);
        self.encoder.immediate(predicates[usize::from(swaps)]);
    }

    /// It leaves scratch register 0 alone, where AVX2 may have the mask.
    fn blend(&mut self, to: Place, mask: u8, [then, otherwise]: [Place; 2], part: u8) {
        let (destination, then) = (self.operand(to, part), self.operand(then, part));
        let otherwise = self.in_register(self.operand(otherwise, part), 1);
        let to = if let Register(to) = destination { to } else { self.overwrite_scratch(1) };
        if self.set.has_mask_registers() {
            self.encoder.evex(VBLENDMPS, to, otherwise, then, mask);
        } else {
            self.encoder.vex(VBLENDVPS, to, otherwise, then);
            self.encoder.immediate(mask << 4);
        }
        if destination != Register(to) {
            self.instruction(VMOVAPS_STORE, to, 0, destination);
        }
    }
}
