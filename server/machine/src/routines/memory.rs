//! Loads, stores and atomics. Outside its space, a load gives zero and a store does nothing.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use glsl_lens_ir::{Atomic, BUFFER_SHIFT, Space};

use super::common_word;
use crate::{Buffer, Environment, Mask, Resources, Row, lanes_of};

/// The buffer of an address, and the offset in bytes.
fn buffer_at(resources: &Resources, address: usize) -> Option<(&Buffer, usize)> {
    Some((resources.buffers.get(address >> BUFFER_SHIFT)?, address % (1 << BUFFER_SHIFT) * 4))
}

fn buffer_word(resources: &Resources, address: usize) -> Option<&AtomicU32> {
    buffer_at(resources, address).and_then(|(buffer, offset)| buffer.word(offset))
}

pub(super) fn buffer_rest(resources: &Resources, address: u32) -> u32 {
    let buffer = buffer_at(resources, address as usize);
    buffer.map_or(0, |(buffer, offset)| (buffer.size().saturating_sub(offset) / 4) as u32)
}

pub(super) fn blend(row: &mut Row, mask: Mask, source: &Row) {
    if mask == Mask::MAX {
        *row = *source;
    } else {
        lanes_of(mask).for_each(|lane| row.0[lane] = source.0[lane]);
    }
}

pub(super) fn load(
    environment: &Environment,
    space: Space,
    mask: Mask,
    addresses: &Row,
    results: &mut [Row],
) {
    let Environment { resources, batch, shared, .. } = environment;
    match space {
        Space::Input => load_rows(&batch.inputs, mask, addresses, results),
        Space::Local => load_rows(&batch.locals, mask, addresses, results),
        Space::Uniform => {
            load_words(|at| resources.uniforms.get(at).copied(), mask, addresses, results)
        }
        Space::Shared => load_words(|at| shared.get(at).copied(), mask, addresses, results),
        Space::UniformBuffer | Space::StorageBuffer => {
            let word = |at: usize| buffer_word(resources, at).map(|word| word.load(Relaxed));
            load_words(word, mask, addresses, results);
        }
    }
}

fn load_rows(rows: &[Row], mask: Mask, addresses: &Row, results: &mut [Row]) {
    let common = common_word(addresses, mask);
    for (offset, result) in results.iter_mut().enumerate() {
        let row = |address: u32| rows.get(address as usize + offset).unwrap_or(&Row::ZERO);
        match common {
            Some(address) => *result = *row(address),
            None => lanes_of(mask).for_each(|lane| result.0[lane] = row(addresses.0[lane]).0[lane]),
        }
    }
}

fn load_words(
    word: impl Fn(usize) -> Option<u32>,
    mask: Mask,
    addresses: &Row,
    results: &mut [Row],
) {
    let common = common_word(addresses, mask);
    for (offset, result) in results.iter_mut().enumerate() {
        let word = |address: u32| word(address as usize + offset).unwrap_or(0);
        match common {
            Some(address) => *result = Row::splat(word(address)),
            None => lanes_of(mask).for_each(|lane| result.0[lane] = word(addresses.0[lane])),
        }
    }
}

pub(super) fn store(
    environment: &mut Environment,
    space: Space,
    mask: Mask,
    addresses: &Row,
    words: &[Row],
) {
    let Environment { resources, batch, shared, .. } = environment;
    if let (Space::Local, Some(address)) = (space, common_word(addresses, mask)) {
        let rows = batch.locals.iter_mut().skip(address as usize);
        return rows.zip(words).for_each(|(row, source)| blend(row, mask, source));
    }
    for lane in lanes_of(if space == Space::Local { mask } else { mask & batch.real }) {
        for (address, source) in (addresses.0[lane] as usize..).zip(words) {
            let cell = match space {
                Space::Local => batch.locals.get_mut(address).map(|row| &mut row.0[lane]),
                Space::Shared => shared.get_mut(address),
                Space::StorageBuffer => {
                    buffer_word(resources, address).inspect(|it| it.store(source.0[lane], Relaxed));
                    None
                }
                Space::Uniform | Space::Input | Space::UniformBuffer => None,
            };
            if let Some(cell) = cell {
                *cell = source.0[lane];
            }
        }
    }
}

pub(super) fn atomic(
    environment: &mut Environment,
    space: Space,
    atomic: Atomic,
    mask: Mask,
    arguments: &[Row],
) -> Row {
    let mut result = Row::ZERO;
    for lane in lanes_of(mask) {
        let address = arguments[0].0[lane] as usize;
        let update = |old: u32| combine(atomic, old, arguments[1].0[lane], arguments[2].0[lane]);
        let old = if space == Space::Shared {
            environment.shared.get_mut(address).map(|cell| std::mem::replace(cell, update(*cell)))
        } else {
            buffer_word(&environment.resources, address)
                .map(|it| it.update(Relaxed, Relaxed, update))
        };
        result.0[lane] = old.unwrap_or(0);
    }
    result
}

/// What an atomic operation leaves in memory.
pub(super) fn combine(atomic: Atomic, old: u32, word: u32, expected: u32) -> u32 {
    match atomic {
        Atomic::Add => old.wrapping_add(word),
        Atomic::AddFloat => (f32::from_bits(old) + f32::from_bits(word)).to_bits(),
        Atomic::MinSigned => (old as i32).min(word as i32) as u32,
        Atomic::MinUnsigned => old.min(word),
        Atomic::MaxSigned => (old as i32).max(word as i32) as u32,
        Atomic::MaxUnsigned => old.max(word),
        Atomic::And => old & word,
        Atomic::Or => old | word,
        Atomic::Xor => old ^ word,
        Atomic::CompareSwap if old != expected => old,
        Atomic::Exchange | Atomic::CompareSwap => word,
    }
}
