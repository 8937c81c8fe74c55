//! Every instruction set against the definition of each operation.

use glsl_lens_ir::{Class, Op};

use super::rows::{read, vectors, write};
use super::{Isa, Table, Task, Vector};
use crate::Row;

struct Apply {
    op: Op,
    operands: [Row; 3],
    result: Row,
}

impl Task for Apply {
    #[inline(always)]
    fn run<V: Vector>(&mut self) {
        for first in vectors::<V>() {
            let [a, b, c] = &self.operands;
            let [a, b, c]: [V; 3] = [read(a, first), read(b, first), read(c, first)];
            let result = match self.op.class() {
                Class::Compare => V::select(V::compare(self.op, a, b), V::splat(1), V::splat(0)),
                _ => V::apply(self.op, [a, b, c]),
            };
            write(&mut self.result, first, result);
        }
    }
}

#[test]
fn operations_give_the_bits_that_define_them() {
    #[rustfmt::skip]
    let sizes = [
        0.0, 0.3, 0.5, 0.6, 1.0, 1.5, 2.5, 1e-20, 8_388_607.5, 8_388_609.0, 2_147_483_648.0, 3e38,
        // Their product, plus 1e-20, is one that doubles would round the wrong way.
        4097.0, 4097.0 / 8192.0, f32::INFINITY, f32::NAN,
    ];
    let words: Vec<u32> = sizes.iter().flat_map(|it| [it.to_bits(), (-it).to_bits()]).collect();
    let ops = Op::ALL.iter().filter(|op| matches!(op.class(), Class::Word | Class::Compare));
    for (isa, &op) in Isa::available().flat_map(|isa| ops.clone().map(move |op| (isa, op))) {
        for case in (0..words.len().pow(3)).step_by(64) {
            let word = |number: u32, lane: usize| words[(case + lane) >> (5 * number) & 31];
            let mut operands = [0, 1, 2].map(|it| Row(std::array::from_fn(|lane| word(it, lane))));
            if matches!(op, Op::Shl | Op::ShrU | Op::ShrS) {
                operands[1] = Row(std::array::from_fn(|lane| (lane * case / 4096) as u32 % 32));
            }
            let mut task = Apply { op, operands, result: Row::ZERO };
            isa.run(&mut task);
            for (lane, found) in task.result.0.into_iter().enumerate() {
                let operands = operands.map(|row| row.0[lane]);
                let wanted = op.evaluate(operands);
                let are_nan = [found, wanted].iter().all(|&it| f32::from_bits(it).is_nan());
                // Denormals are flushed when shaders run.
                let is_tiny = op == Op::Fma && f32::from_bits(wanted).is_subnormal();
                assert!(found == wanted || are_nan || is_tiny, "{isa:?} {op:?} {operands:x?}");
            }
        }
    }
}

#[test]
fn no_index_leaves_a_table() {
    struct Gather<'a>(Table<'a>, Row, [Row; 3]);

    impl Task for Gather<'_> {
        #[inline(always)]
        fn run<V: Vector>(&mut self) {
            for first in vectors::<V>() {
                let indices: V = read(&self.1, first);
                let [left, right] = self.0.gather_pairs(indices);
                for (row, words) in self.2.iter_mut().zip([self.0.gather(indices), left, right]) {
                    write(row, first, words);
                }
            }
        }
    }

    let memory = [9, 1, 2, 3, 9];
    let indices = Row(std::array::from_fn(|lane| if lane < 32 { lane as u32 } else { u32::MAX }));
    for (isa, length) in Isa::available().flat_map(|isa| (0..=3).map(move |it| (isa, it))) {
        let mut task = Gather(Table::new(&memory[1..][..length]), indices, [Row::ZERO; 3]);
        isa.run(&mut task);
        assert_eq!(task.2[0].0, indices.0.map(|it| it.saturating_add(1).min(length as u32)));
        assert!(task.2.iter().all(|row| !row.0.contains(&9)));
    }
}
