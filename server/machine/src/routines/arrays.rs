//! Arrays that a shader indexes as it runs. An address past the end of its space reads some word
//! within it, and writes nothing.

use glsl_lens_ir::{Op, Space};

use super::memory;
use crate::simd::rows::{common_word, op, read, vectors, write};
use crate::simd::{Table, Task, Vector};
use crate::{Environment, LANES, Mask, Row, lanes_of};

const LANE_NUMBERS: Row = {
    let (mut row, mut lane) = (Row::ZERO, 0);
    while lane < LANES {
        row.0[lane] = lane as u32;
        lane += 1;
    }
    row
};

#[inline]
pub(super) fn load(
    environment: &Environment,
    space: Space,
    mask: Mask,
    addresses: &Row,
    results: &mut [Row],
) {
    environment.isa.run(&mut Load { environment, space, mask, addresses, results });
}

struct Load<'a> {
    environment: &'a Environment,
    space: Space,
    mask: Mask,
    addresses: &'a Row,
    results: &'a mut [Row],
}

impl Task for Load<'_> {
    #[inline(always)]
    fn run<V: Vector>(&mut self) {
        let Environment { resources, batch, shared, .. } = self.environment;
        let common = common_word::<V>(self.addresses, self.mask);
        match self.space {
            Space::Input => self.own_words::<V>(&batch.inputs, common),
            Space::Local => self.own_words::<V>(&batch.locals, common),
            Space::Uniform => self.shared_words::<V>(Table::new(&resources.uniforms), common),
            Space::Shared => self.shared_words::<V>(Table::new(shared), common),
            Space::UniformBuffer | Space::StorageBuffer => {
                memory::load_buffer(resources, self.addresses, common, self.results);
            }
        }
    }
}

impl Load<'_> {
    #[inline(always)]
    fn own_words<V: Vector>(&mut self, rows: &[Row], common: Option<u32>) {
        let table = Table::new(bytemuck::cast_slice(rows));
        for (offset, result) in (0..).zip(&mut *self.results) {
            let row = common.and_then(|address| rows.get(address as usize + offset as usize));
            for first in vectors::<V>() {
                let words: V = match row {
                    Some(row) => read(row, first),
                    None => {
                        let row = op(Op::IAdd, read(self.addresses, first), V::splat(offset));
                        let start = op(Op::Shl, row, V::splat(LANES.ilog2()));
                        table.gather(op(Op::Or, start, read(&LANE_NUMBERS, first)))
                    }
                };
                write(result, first, words);
            }
        }
    }

    #[inline(always)]
    fn shared_words<V: Vector>(&mut self, table: Table, common: Option<u32>) {
        for (offset, result) in (0..).zip(&mut *self.results) {
            if let Some(address) = common {
                *result = Row::splat(table.word(address.wrapping_add(offset)));
                continue;
            }
            for first in vectors::<V>() {
                let indices = op(Op::IAdd, read(self.addresses, first), V::splat(offset));
                write(result, first, table.gather(indices));
            }
        }
    }
}

pub(super) fn store_local(
    environment: &mut Environment,
    mask: Mask,
    addresses: &Row,
    words: &[Row],
) {
    let locals = &mut environment.batch.locals;
    environment.isa.run(&mut Store { locals, mask, addresses, words });
}

struct Store<'a> {
    locals: &'a mut [Row],
    mask: Mask,
    addresses: &'a Row,
    words: &'a [Row],
}

impl Task for Store<'_> {
    #[inline(always)]
    fn run<V: Vector>(&mut self) {
        if let Some(address) = common_word::<V>(self.addresses, self.mask) {
            for (row, source) in self.locals.iter_mut().skip(address as usize).zip(self.words) {
                blend::<V>(row, self.mask, source);
            }
            return;
        }
        for lane in lanes_of(self.mask) {
            let rows = self.locals.iter_mut().skip(self.addresses.0[lane] as usize);
            rows.zip(self.words).for_each(|(row, source)| row.0[lane] = source.0[lane]);
        }
    }
}

pub(super) fn clear(environment: &mut Environment, mask: Mask, start: u32, count: u32) {
    let rows = environment.batch.locals.get_mut(start as usize..).unwrap_or_default();
    let count = rows.len().min(count as usize);
    environment.isa.run(&mut Clear { rows: &mut rows[..count], mask });
}

struct Clear<'a> {
    rows: &'a mut [Row],
    mask: Mask,
}

impl Task for Clear<'_> {
    #[inline(always)]
    fn run<V: Vector>(&mut self) {
        for row in &mut *self.rows {
            blend::<V>(row, self.mask, &Row::ZERO);
        }
    }
}

#[inline(always)]
fn blend<V: Vector>(row: &mut Row, mask: Mask, source: &Row) {
    for first in vectors::<V>() {
        write(row, first, V::select(mask >> first, read(source, first), read(row, first)));
    }
}
