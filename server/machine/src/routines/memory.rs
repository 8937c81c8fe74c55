//! Buffers and shared variables. Outside its space, a load gives zero and a store does nothing.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use glsl_lens_ir::{Atomic, BUFFER_SHIFT, Space};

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

/// `common` is the address that all lanes of the mask have, if they agree.
pub(super) fn load_buffer(
    resources: &Resources,
    addresses: &Row,
    common: Option<u32>,
    results: &mut [Row],
) {
    for (offset, result) in results.iter_mut().enumerate() {
        let word = |address: u32| {
            buffer_word(resources, address as usize + offset).map_or(0, |word| word.load(Relaxed))
        };
        *result = common.map_or_else(|| Row(addresses.0.map(word)), |it| Row::splat(word(it)));
    }
}

pub(super) fn store(
    environment: &mut Environment,
    space: Space,
    mask: Mask,
    addresses: &Row,
    words: &[Row],
) {
    let Environment { resources, shared, .. } = environment;
    for lane in lanes_of(mask) {
        for (address, source) in (addresses.0[lane] as usize..).zip(words) {
            match space {
                Space::Shared if address < shared.len() => shared[address] = source.0[lane],
                Space::StorageBuffer => {
                    buffer_word(resources, address).inspect(|it| it.store(source.0[lane], Relaxed));
                }
                _ => {}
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
