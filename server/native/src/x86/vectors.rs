//! Operations on words, as one instruction or a few for each part of a group.
//!
//! The result may share its registers with any operand.

use glsl_lens_ir::Op;

use super::encoder::{Encoder, Jump, Operand};
use super::opcodes::*;
use crate::layout::{Array, Place};
use crate::target::InstructionSet;

/// The vector registers from 0 that hold no value, but operands on their way from memory.
const SCRATCH: u8 = 2;

pub(crate) struct Emitter {
    pub(crate) encoder: Encoder,
    pub(super) set: InstructionSet,
    /// Those that operations compute.
    pub(super) parts: u8,
    /// The constant or uniform that each scratch register still holds.
    scratch: [Option<Operand>; SCRATCH as usize],
    /// The mask register whose later parts are still in the scratch mask registers.
    pub(super) split_mask: Option<u8>,
}

impl Emitter {
    pub(crate) fn new(set: InstructionSet) -> Emitter {
        let encoder = Encoder::default();
        Emitter { encoder, set, parts: set.parts(), scratch: [None; _], split_mask: None }
    }

    /// The registers that are free for values.
    pub(crate) fn registers(&self) -> impl Iterator<Item = Place> + use<> {
        let vectors =
            (SCRATCH..=self.set.vector_registers() - self.parts).step_by(self.parts.into());
        vectors.map(Place::Vectors).chain(self.mask_registers().map(Place::MaskRegister))
    }

    /// Computes a word that is the same in all lanes only once.
    pub(crate) fn for_first_part(&mut self, emit: impl FnOnce(&mut Emitter)) {
        self.parts = 1;
        emit(self);
        (self.parts, self.split_mask) = (self.set.parts(), None);
    }

    pub(crate) fn spread_first_part(&mut self, place: Place) {
        (1..self.parts)
            .for_each(|part| self.load(self.register(place, part), self.operand(place, 0)));
    }

    /// Makes the next instruction one that can be reached from elsewhere.
    pub(crate) fn label(&mut self) -> usize {
        (self.scratch, self.split_mask) = ([None; _], None);
        self.encoder.position()
    }

    pub(crate) fn land(&mut self, jump: Jump) {
        let here = self.label();
        self.encoder.aim(jump, here);
    }

    pub(crate) fn copy(&mut self, to: Place, from: Place) {
        if to == from {
            return;
        }
        if to.holds_bits() || from.holds_bits() {
            return self.copy_mask(to, from);
        }
        for part in 0..self.parts {
            match (self.operand(to, part), self.operand(from, part)) {
                (Operand::Register(to), from) => self.load(to, from),
                (to, from) => {
                    let from = self.in_register(from, 0);
                    self.instruction(VMOVAPS_STORE, from, 0, to);
                }
            }
        }
    }

    /// An operation of the classes `Word` and `Shuffle`, or `Logic` on vectors.
    pub(crate) fn compute(&mut self, op: Op, to: Place, operands: [Place; 3]) {
        if let Place::MaskRegister(to) = to {
            return self.combine_masks(op, to, operands[0], operands[1]);
        }
        for part in 0..self.parts {
            let to = self.register(to, part);
            let [a, b, c] = operands.map(|it| self.operand(it, part));
            if op == Op::Fma {
                self.multiply_add(to, a, b, c);
                continue;
            }
            let (opcode, immediate) = encoding(op);
            let is_register = |operand: Operand| matches!(operand, Operand::Register(_));
            match op.arity() {
                1 => self.instruction(opcode, to, 0, a),
                _ if op == Op::MaskAndNot => self.binary(opcode, to, b, a),
                _ if op.is_commutative() && !is_register(a) => self.binary(opcode, to, b, a),
                _ => self.binary(opcode, to, a, b),
            }
            immediate.into_iter().for_each(|byte| self.encoder.immediate(byte));
        }
    }

    /// Each form overwrites one of its three operands.
    fn multiply_add(&mut self, to: u8, mut a: Operand, mut b: Operand, mut c: Operand) {
        let result = Operand::Register(to);
        let is_register = |operand: Operand| matches!(operand, Operand::Register(_));
        if b == result || (a != result && is_register(a)) {
            (a, b) = (b, a);
        }
        if a != result && c != result {
            let overwritten = if is_register(a) { &mut c } else { &mut a };
            self.load(to, std::mem::replace(overwritten, result));
        }
        if a != result {
            self.binary(VFMADD231PS, to, b, a);
        } else if is_register(b) {
            self.binary(VFMADD213PS, to, b, c);
        } else {
            self.binary(VFMADD132PS, to, c, b);
        }
    }

    pub(super) fn operand(&self, place: Place, part: u8) -> Operand {
        let set = self.set;
        match place {
            Place::Vectors(first) => Operand::Register(first + part),
            Place::Fixed(_) | Place::Element { array: Array::Uniforms, .. } => {
                Operand::Broadcast(place.address(set))
            }
            _ => {
                Operand::Memory(place.address(set).plus(usize::from(part) * 4 * set.vector_lanes()))
            }
        }
    }

    pub(super) fn register(&self, place: Place, part: u8) -> u8 {
        let Place::Vectors(first) = place else { unreachable!("results go to registers") };
        first + part
    }

    /// The operand's own register, or else this scratch register with the operand in it.
    pub(super) fn in_register(&mut self, operand: Operand, scratch: u8) -> u8 {
        if let Operand::Register(register) = operand {
            return register;
        }
        if self.scratch[usize::from(scratch)] != Some(operand) {
            self.load(scratch, operand);
            let is_fixed = matches!(operand, Operand::Broadcast(_));
            self.scratch[usize::from(scratch)] = is_fixed.then_some(operand);
        }
        scratch
    }

    /// A scratch register that is about to be written.
    pub(super) fn overwrite_scratch(&mut self, scratch: u8) -> u8 {
        self.scratch[usize::from(scratch)] = None;
        scratch
    }

    pub(super) fn load(&mut self, to: u8, from: Operand) {
        let opcode = if matches!(from, Operand::Broadcast(_)) { VBROADCASTSS } else { VMOVAPS };
        self.instruction(opcode, to, 0, from);
    }

    /// It may use scratch register 0.
    pub(super) fn binary(&mut self, opcode: Opcode, to: u8, a: Operand, b: Operand) {
        let a = self.in_register(a, 0);
        self.instruction(opcode, to, a, b);
    }

    pub(super) fn instruction(&mut self, opcode: Opcode, first: u8, second: u8, last: Operand) {
        match self.set {
            InstructionSet::Avx2 => self.encoder.vex(opcode, first, second, last),
            InstructionSet::Avx512 => self.encoder.evex(opcode, first, second, last, 0),
        }
    }
}

/// The instruction for an operation, with its immediate byte.
fn encoding(op: Op) -> (Opcode, Option<u8>) {
    let opcode = match op {
        Op::RoundEven => return (VROUNDPS, Some(8)),
        Op::Floor => return (VROUNDPS, Some(9)),
        Op::Ceil => return (VROUNDPS, Some(10)),
        Op::Trunc => return (VROUNDPS, Some(11)),
        Op::QuadLeft => return (VPERMILPS, Some(0b10_10_00_00)),
        Op::QuadRight => return (VPERMILPS, Some(0b11_11_01_01)),
        Op::QuadBottom => return (VPERMILPS, Some(0b01_00_01_00)),
        Op::QuadTop => return (VPERMILPS, Some(0b11_10_11_10)),
        Op::Sqrt => VSQRTPS,
        Op::IntToFloat => VCVTDQ2PS,
        Op::FloatToInt => VCVTTPS2DQ,
        Op::FAdd => VADDPS,
        Op::FSub => VSUBPS,
        Op::FMul => VMULPS,
        Op::FDiv => VDIVPS,
        Op::FMin => VMINPS,
        Op::FMax => VMAXPS,
        Op::IAdd => VPADDD,
        Op::ISub => VPSUBD,
        Op::IMul => VPMULLD,
        Op::IMin => VPMINSD,
        Op::IMax => VPMAXSD,
        Op::UMin => VPMINUD,
        Op::UMax => VPMAXUD,
        Op::Shl => VPSLLVD,
        Op::ShrU => VPSRLVD,
        Op::ShrS => VPSRAVD,
        Op::And | Op::MaskAnd => VANDPS,
        Op::Or | Op::MaskOr => VORPS,
        Op::Xor | Op::MaskXor => VXORPS,
        Op::MaskAndNot => VANDNPS,
        _ => unreachable!("{op:?} is not one instruction"),
    };
    (opcode, None)
}
