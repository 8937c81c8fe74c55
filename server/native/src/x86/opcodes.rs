//! The instructions that we use, by their names in Intel's manual.

/// The fields that VEX and EVEX have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Opcode {
    /// 0 for none, 1 for `66` and 2 for `F3`.
    pub(super) prefix: u8,
    /// 1 for `0F`, 2 for `0F38` and 3 for `0F3A`.
    pub(super) map: u8,
    /// The bit `W`.
    pub(super) wide: u8,
    /// The bit `L` of VEX.
    pub(super) long: u8,
    pub(super) byte: u8,
}

macro_rules! opcodes {
    ($($name:ident $prefix:literal $map:literal $wide:literal $long:literal $byte:literal)*) => {
        $(pub(super) const $name: Opcode =
            Opcode { prefix: $prefix, map: $map, wide: $wide, long: $long, byte: $byte };)*
    };
}

/// The shifts by an immediate count share an opcode, and take this in place of a first operand.
pub(super) const SHIFT_LEFT: u8 = 6;

opcodes! {
    //         prefix map W L byte
    VMOVAPS         0 1 0 1 0x28
    VMOVAPS_STORE   0 1 0 1 0x29
    VMOVD           1 1 0 0 0x6e
    VMOVD_STORE     1 1 0 0 0x7e
    VMOVMSKPS       0 1 0 1 0x50
    VBROADCASTSS    1 2 0 1 0x18
    VPBROADCASTB    1 2 0 1 0x78
    VGATHERDPS      1 2 0 1 0x92
    VPERMILPS       1 3 0 1 0x04
    VBLENDVPS       1 3 0 1 0x4a
    VBLENDMPS       1 2 0 1 0x65

    VSQRTPS         0 1 0 1 0x51
    VADDPS          0 1 0 1 0x58
    VMULPS          0 1 0 1 0x59
    VSUBPS          0 1 0 1 0x5c
    VMINPS          0 1 0 1 0x5d
    VDIVPS          0 1 0 1 0x5e
    VMAXPS          0 1 0 1 0x5f
    VFMADD132PS     1 2 0 1 0x98
    VFMADD213PS     1 2 0 1 0xa8
    VFMADD231PS     1 2 0 1 0xb8
    // With EVEX, this is VRNDSCALEPS.
    VROUNDPS        1 3 0 1 0x08
    VCVTDQ2PS       0 1 0 1 0x5b
    VCVTTPS2DQ      2 1 0 1 0x5b

    VPADDD          1 1 0 1 0xfe
    VPSUBD          1 1 0 1 0xfa
    VPMULLD         1 2 0 1 0x40
    VPMINSD         1 2 0 1 0x39
    VPMINUD         1 2 0 1 0x3b
    VPMAXSD         1 2 0 1 0x3d
    VPMAXUD         1 2 0 1 0x3f
    VPSRLVD         1 2 0 1 0x45
    VPSRAVD         1 2 0 1 0x46
    VPSLLVD         1 2 0 1 0x47
    VPSLLD          1 1 0 1 0x72
    VANDPS          0 1 0 1 0x54
    VANDNPS         0 1 0 1 0x55
    VORPS           0 1 0 1 0x56
    VXORPS          0 1 0 1 0x57

    VCMPPS          0 1 0 1 0xc2
    VPCMPD          1 3 0 1 0x1f
    VPCMPGTD        1 1 0 1 0x66
    VPCMPEQD        1 1 0 1 0x76
    VTESTPS         1 2 0 1 0x0e

    KANDQ           0 1 1 1 0x41
    KANDNQ          0 1 1 1 0x42
    KORQ            0 1 1 1 0x45
    KXNORQ          0 1 1 1 0x46
    KXORQ           0 1 1 1 0x47
    KUNPCKWD        0 1 0 1 0x4b
    KUNPCKDQ        0 1 1 1 0x4b
    KSHIFTRQ        1 3 1 0 0x31
    KMOVW           0 1 0 0 0x90
    KMOVQ           0 1 1 0 0x90
    KMOVQ_STORE     0 1 1 0 0x91
    KORTESTQ        0 1 1 0 0x98
}
