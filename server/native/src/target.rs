//! The instruction sets, and how many of their vectors run together.

use glsl_lens_machine::Isa;

use crate::pages::Pages;

/// An instruction set that this processor has, on a system that lets us run code of our own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    isa: Isa,
    pub(crate) set: InstructionSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InstructionSet {
    Avx2,
    Avx512,
}

impl Target {
    /// The fastest comes last.
    pub fn available() -> impl Iterator<Item = Target> {
        let target = |isa: Isa| Some(Target { isa, set: InstructionSet::of(isa)? });
        Isa::available().filter_map(target).filter(|_| Pages::are_allowed())
    }

    pub fn name(self) -> &'static str {
        match self.set {
            InstructionSet::Avx2 => "avx2",
            InstructionSet::Avx512 => "avx512",
        }
    }

    /// The same instructions, for the machine's routines.
    pub fn isa(self) -> Isa {
        self.isa
    }
}

impl InstructionSet {
    #[cfg(target_arch = "x86_64")]
    fn of(isa: Isa) -> Option<InstructionSet> {
        match isa.width() {
            8 => Some(InstructionSet::Avx2),
            16 if is_x86_feature_detected!("avx512bw") => Some(InstructionSet::Avx512),
            _ => None,
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn of(_: Isa) -> Option<InstructionSet> {
        None
    }

    pub(crate) fn vector_lanes(self) -> usize {
        match self {
            InstructionSet::Avx2 => 8,
            InstructionSet::Avx512 => 16,
        }
    }

    pub(crate) fn vector_registers(self) -> u8 {
        match self {
            InstructionSet::Avx2 => 16,
            InstructionSet::Avx512 => 32,
        }
    }

    /// The vectors that hold one value for a group. More of them hide more latency, but leave
    /// registers for fewer values. Both choices leave seven.
    pub(crate) fn parts(self) -> u8 {
        match self {
            InstructionSet::Avx2 => 2,
            InstructionSet::Avx512 => 4,
        }
    }

    /// The lanes that one call of the machine code computes.
    pub(crate) fn group_lanes(self) -> usize {
        self.vector_lanes() * usize::from(self.parts())
    }

    /// Whether masks have registers of their own. Without, a mask is the sign bits of vectors.
    pub(crate) fn has_mask_registers(self) -> bool {
        self == InstructionSet::Avx512
    }
}
