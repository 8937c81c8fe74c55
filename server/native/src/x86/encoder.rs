//! The bytes of single instructions.

use super::opcodes::{Opcode, VBROADCASTSS};

/// The pointers that a block's function is given, as the numbers of System V's argument registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Table = 7,
    Rows = 6,
    Inputs = 2,
    Outputs = 1,
    Masks = 8,
    Context = 9,
    /// Not an argument, but `rax` as [`Encoder::index`] leaves it.
    Indexed = 0,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Address {
    pub(crate) base: Base,
    pub(crate) offset: i32,
}

impl Address {
    pub(super) fn plus(self, bytes: usize) -> Address {
        Address { offset: self.offset + bytes as i32, ..self }
    }
}

/// The last operand of an instruction, the only one that may be in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Register(u8),
    Memory(Address),
    /// One word for all lanes. VEX cannot spread it, and reads a whole vector there.
    Broadcast(Address),
    /// `[rax + 4 * each word of vector register 0 + offset]`
    Gathered(i32),
}

impl Operand {
    fn number(self) -> u8 {
        match self {
            Operand::Register(number) => number,
            Operand::Memory(address) | Operand::Broadcast(address) => address.base as u8,
            Operand::Gathered(_) => Base::Indexed as u8,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Condition {
    Always,
    Zero,
    NotNegative,
}

/// A jump that has no target yet, known by where it ends.
#[derive(Debug)]
#[must_use]
pub(crate) struct Jump(usize);

#[derive(Debug, Default)]
pub(crate) struct Encoder {
    pub(crate) bytes: Vec<u8>,
}

/// Prefixes hold the high bits of registers inverted.
fn inverted_bit(number: u8, bit: u8) -> u8 {
    !number >> bit & 1
}

impl Encoder {
    /// An instruction without a `second` operand takes 0 for it.
    pub(super) fn vex(&mut self, opcode: Opcode, first: u8, second: u8, last: Operand) {
        let (r, b) = (inverted_bit(first, 3), inverted_bit(last.number(), 3));
        let tail = (!second & 15) << 3 | opcode.long << 2 | opcode.prefix;
        if opcode.map == 1 && opcode.wide == 0 && b == 1 {
            self.bytes.extend([0xc5, r << 7 | tail, opcode.byte]);
        } else {
            let head = r << 7 | 1 << 6 | b << 5 | opcode.map;
            self.bytes.extend([0xc4, head, opcode.wide << 7 | tail, opcode.byte]);
        }
        self.operands(first, last, 1);
    }

    /// An instruction on 512 bits, for the lanes of a `k` register, or for all with 0.
    pub(super) fn evex(&mut self, opcode: Opcode, first: u8, second: u8, last: Operand, mask: u8) {
        let is_word = matches!(last, Operand::Broadcast(_));
        let spreads = u8::from(is_word && opcode != VBROADCASTSS);
        let (x, b) = (inverted_bit(last.number(), 4), inverted_bit(last.number(), 3));
        self.bytes.extend([
            0x62,
            inverted_bit(first, 3) << 7
                | x << 6
                | b << 5
                | inverted_bit(first, 4) << 4
                | opcode.map,
            opcode.wide << 7 | (!second & 15) << 3 | 1 << 2 | opcode.prefix,
            2 << 5 | spreads << 4 | inverted_bit(second, 4) << 3 | mask,
            opcode.byte,
        ]);
        self.operands(
            first,
            last,
            if is_word || matches!(last, Operand::Gathered(_)) { 4 } else { 64 },
        );
    }

    pub(super) fn immediate(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    /// The ModRM byte and the displacement, whose short form counts in units of `scale`.
    fn operands(&mut self, first: u8, last: Operand, scale: i32) {
        let fields = (first & 7) << 3 | last.number() & 7;
        // The last field 4 asks for a SIB byte.
        let (offset, fields, sib) = match last {
            Operand::Register(_) => return self.bytes.push(0xc0 | fields),
            Operand::Memory(address) | Operand::Broadcast(address) => {
                (address.offset, fields, None)
            }
            Operand::Gathered(offset) => (offset, fields | 4, Some(0x80)),
        };
        let short = i8::try_from(offset / scale).ok().filter(|_| offset % scale == 0);
        self.bytes.push(fields | if short.is_some() { 0x40 } else { 0x80 });
        self.bytes.extend(sib);
        match short {
            Some(short) => self.bytes.push(short as u8),
            None => self.bytes.extend(offset.to_le_bytes()),
        }
    }

    /// `mov [address], al`
    pub(super) fn store_al(&mut self, address: Address) {
        self.bytes.extend([0x40 | address.base as u8 >> 3, 0x88]);
        self.operands(0, Operand::Memory(address), 1);
    }

    /// An instruction on 64 bits, of which `field` is a register below 8 or more of the opcode.
    fn wide(&mut self, opcode: &[u8], field: u8, last: Operand) {
        self.bytes.push(0x48 | last.number() >> 3);
        self.bytes.extend(opcode);
        self.operands(field, last, 1);
    }

    /// From an index in `eax`, the address after `count` elements, or at most the array's end.
    pub(super) fn index(
        &mut self,
        [start, length]: [Address; 2],
        element_bytes: usize,
        count: u32,
    ) {
        self.wide(&[0x81], 0, Operand::Register(0)); // add rax, count
        self.bytes.extend(count.to_le_bytes());
        self.wide(&[0x3b], 0, Operand::Memory(length)); // cmp rax, [length]
        self.wide(&[0x0f, 0x47], 0, Operand::Memory(length)); // cmova rax, [length]
        self.wide(&[0xc1], 4, Operand::Register(0)); // shl rax, log2(element_bytes)
        self.immediate(element_bytes.ilog2() as u8);
        self.wide(&[0x03], 0, Operand::Memory(start)); // add rax, [start]
    }

    /// `mov rax, [address]`
    pub(super) fn load_rax(&mut self, address: Address) {
        self.wide(&[0x8b], 0, Operand::Memory(address));
    }

    /// `sub from, amount`, on 64 bits
    pub(super) fn subtract(&mut self, from: Operand, amount: u32) {
        self.wide(&[0x81], 5, from);
        self.bytes.extend(i32::try_from(amount).unwrap_or(i32::MAX).to_le_bytes());
    }

    pub(crate) fn spend(&mut self, counter: Address, cost: u32) {
        self.subtract(Operand::Memory(counter), cost);
    }

    /// `mov eax, result`, `vzeroupper` and `ret`
    pub(crate) fn leave(&mut self, result: u32) {
        self.bytes.push(0xb8);
        self.bytes.extend(result.to_le_bytes());
        self.bytes.extend([0xc5, 0xf8, 0x77, 0xc3]);
    }

    pub(crate) fn position(&self) -> usize {
        self.bytes.len()
    }

    pub(crate) fn jump(&mut self, condition: Condition) -> Jump {
        self.bytes.extend_from_slice(match condition {
            Condition::Always => &[0xe9],
            Condition::Zero => &[0x0f, 0x84],
            Condition::NotNegative => &[0x0f, 0x89],
        });
        self.bytes.extend([0; 4]);
        Jump(self.position())
    }

    pub(crate) fn aim(&mut self, Jump(end): Jump, target: usize) {
        let distance = target as i32 - end as i32;
        self.bytes[end - 4..end].copy_from_slice(&distance.to_le_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::super::opcodes::*;
    use super::Operand::*;
    use super::*;

    /// `objdump` reads the bytes as the instructions in the comments.
    #[track_caller]
    fn check(expected: &str, write: impl FnOnce(&mut Encoder)) {
        let mut encoder = Encoder::default();
        write(&mut encoder);
        let found: Vec<String> = encoder.bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(found.join(" "), expected);
    }

    fn at(base: Base, offset: i32) -> Address {
        Address { base, offset }
    }

    #[test]
    fn vex() {
        // vaddps ymm1, ymm2, ymm3
        check("c5 ec 58 cb", |it| it.vex(VADDPS, 1, 2, Register(3)));
        // vsubps ymm9, ymm15, ymm12
        check("c4 41 04 5c cc", |it| it.vex(VSUBPS, 9, 15, Register(12)));
        // vpmulld ymm2, ymm3, [rsi - 128]
        check("c4 e2 65 40 56 80", |it| it.vex(VPMULLD, 2, 3, Memory(at(Base::Rows, -128))));
        // vmovaps [rcx + 128], ymm10
        check("c5 7c 29 91 80 00 00 00", |it| {
            it.vex(VMOVAPS_STORE, 10, 0, Memory(at(Base::Outputs, 128)))
        });
        // kmovw k3, [r8 + 16]
        check("c4 c1 78 90 58 10", |it| it.vex(KMOVW, 3, 0, Memory(at(Base::Masks, 16))));
        // vgatherdps ymm2, [rax + ymm0 * 4 + 8], ymm1
        check("c4 e2 75 92 54 80 08", |it| it.vex(VGATHERDPS, 2, 1, Gathered(8)));
        // kortestq k1, k1
        check("c4 e1 f8 98 c9", |it| it.vex(KORTESTQ, 1, 0, Register(1)));
        // kunpckwd k2, k0, k2
        check("c5 fc 4b d2", |it| it.vex(KUNPCKWD, 2, 0, Register(2)));
    }

    #[test]
    fn evex() {
        // vmulps zmm1, zmm2, zmm3
        check("62 f1 6c 48 59 cb", |it| it.evex(VMULPS, 1, 2, Register(3), 0));
        // vfmadd231ps zmm25, zmm18, zmm29
        check("62 02 6d 40 b8 cd", |it| it.evex(VFMADD231PS, 25, 18, Register(29), 0));
        // vblendmps zmm8{k7}, zmm9, zmm16
        check("62 32 35 4f 65 c0", |it| it.evex(VBLENDMPS, 8, 9, Register(16), 7));
        // vdivps zmm4, zmm5, [rsi - 8192]
        check("62 f1 54 48 5e 66 80", |it| it.evex(VDIVPS, 4, 5, Memory(at(Base::Rows, -8192)), 0));
        // vmovaps zmm4, [rdx + 8192]
        check("62 f1 7c 48 28 a2 00 20 00 00", |it| {
            it.evex(VMOVAPS, 4, 0, Memory(at(Base::Inputs, 8192)), 0)
        });
        // vpaddd zmm4, zmm5, [rdi + 12]{1to16}
        check("62 f1 55 58 fe 67 03", |it| {
            it.evex(VPADDD, 4, 5, Broadcast(at(Base::Table, 12)), 0)
        });
        // vgatherdps zmm2{k7}, [rax + zmm0 * 4 + 8]
        check("62 f2 7d 4f 92 54 80 02", |it| it.evex(VGATHERDPS, 2, 0, Gathered(8), 7));
        // vbroadcastss zmm20, [rdi - 4]
        check("62 e2 7d 48 18 67 ff", |it| {
            it.evex(VBROADCASTSS, 20, 0, Broadcast(at(Base::Table, -4)), 0)
        });
    }

    #[test]
    fn scalar_instructions() {
        // mov [r8 + 1], al
        check("41 88 40 01", |it| it.store_al(at(Base::Masks, 1)));
        // {disp8} sub qword ptr [r9], 1000
        check("49 81 69 00 e8 03 00 00", |it| it.spend(at(Base::Context, 0), 1000));
        // add rax, 1000; cmp rax, [r9 + 16]; cmova rax, [r9 + 16]; shl rax, 8; add rax, [r9 + 8]
        let clamp = "48 81 c0 e8 03 00 00 49 3b 41 10 49 0f 47 41 10 48 c1 e0 08 49 03 41 08";
        check(clamp, |it| it.index([8, 16].map(|field| at(Base::Context, field)), 256, 1000));
        // mov eax, 2; vzeroupper; ret
        check("b8 02 00 00 00 c5 f8 77 c3", |it| it.leave(2));
        // 0: {disp32} jns 0b
        check("0f 89 fa ff ff ff", |it| {
            let jump = it.jump(Condition::NotNegative);
            it.aim(jump, 0);
        });
    }
}
