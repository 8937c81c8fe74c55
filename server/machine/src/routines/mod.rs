//! The code of [`Routine`]s. No argument can make one touch memory that is not the shader's.

mod arrays;
mod memory;

use glsl_lens_facts::Scalar;
use glsl_lens_ir::{Function, LaneFunction, Routine, Space};

use crate::{Environment, LANES, Mask, Row, lanes_of, texture};

/// Runs a routine other than a barrier for the lanes of `mask`. What it leaves in the other lanes
/// of their quads does not depend on earlier runs.
pub fn call(
    routine: &Routine,
    environment: &mut Environment,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) {
    match *routine {
        _ if mask == 0 => results.fill(Row::ZERO),
        Routine::Lookup(lookup) => texture::lookup(environment, lookup, mask, arguments, results),
        Routine::Fetch(sampler, components) => {
            let results = &mut results[..components.into()];
            texture::fetch(environment, sampler, mask, arguments, results);
        }
        Routine::Load(space, _) => arrays::load(environment, space, mask, &arguments[0], results),
        _ => call_rare(routine, environment, mask, arguments, results),
    }
}

#[inline(never)]
fn call_rare(
    routine: &Routine,
    environment: &mut Environment,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) {
    if mask != Mask::MAX {
        results.fill(Row::ZERO);
    }
    let real = mask & environment.batch.real;
    let resources = &environment.resources;
    match *routine {
        Routine::Lane(function) => lane_function(function, mask, arguments, results),
        Routine::Store(Space::Local) => {
            arrays::store_local(environment, mask, &arguments[0], &arguments[1..]);
        }
        Routine::Store(space) => {
            memory::store(environment, space, real, &arguments[0], &arguments[1..]);
        }
        Routine::Clear { start, count } => arrays::clear(environment, mask, start, count),
        Routine::Atomic(space, atomic) => {
            results[0] = memory::atomic(environment, space, atomic, real, arguments);
        }
        Routine::BufferRest => {
            results[0] = Row(arguments[0].0.map(|address| memory::buffer_rest(resources, address)));
        }
        Routine::TextureSize => texture::size(resources, mask, arguments, results),
        Routine::ImageLoad => texture::image_load(resources, mask, arguments, results),
        Routine::ImageStore => texture::image_store(resources, real, arguments),
        Routine::ImageAtomic(atomic) => {
            let update = |old: u32, lane: usize| {
                memory::combine(atomic, old, arguments[5].0[lane], arguments[6].0[lane])
            };
            results[0] = texture::image_update(resources, real, arguments, &update);
        }
        Routine::Any => {
            results[0] = Row::splat(lanes_of(mask).any(|lane| arguments[0].0[lane] != 0).into());
        }
        Routine::First => results[0] = Row::splat(arguments[0].0[mask.trailing_zeros() as usize]),
        Routine::Demote => environment.batch.real &= !mask,
        Routine::IsHelper => {
            results[0] = Row(std::array::from_fn(|lane| (!real >> lane & 1) as u32));
        }
        Routine::EmitVertex => {
            environment.emitter.emit(real, &arguments[0], &environment.batch.outputs)
        }
        Routine::EndPrimitive => environment.emitter.end_primitive(real, &arguments[0]),
        Routine::Record { site, once } => environment.recorder.record(site, once, mask, arguments),
        Routine::Barrier | Routine::Lookup(_) | Routine::Fetch(..) | Routine::Load(..) => {}
    }
}

fn lane_function(function: LaneFunction, mask: Mask, arguments: &[Row], results: &mut [Row]) {
    // With the function known, the compiler reduces each of these loops to its one operation.
    macro_rules! specialize {
        ($($scalar:ident: $($name:ident)*;)*) => {
            match (function.scalar, function.function) {
                $($((Scalar::$scalar, Function::$name) => {
                    let known = LaneFunction { scalar: Scalar::$scalar, function: Function::$name };
                    each_lane(known, mask, arguments, results);
                })*)*
                _ => each_lane(function, mask, arguments, results),
            }
        };
    }
    specialize! {
        Double: Add Subtract Multiply Less;
    }
}

#[inline(always)]
fn each_lane(function: LaneFunction, mask: Mask, arguments: &[Row], results: &mut [Row]) {
    let words = function.operand_words();
    let half = |operand: usize, half: usize| {
        arguments.get(operand * words + half).filter(|_| half < words).unwrap_or(&Row::ZERO)
    };
    let [a, b, c] = [0, 1, 2].map(|operand| (half(operand, 0), half(operand, 1)));
    let mut halves = [Row::ZERO; 2];
    for lane in (0..LANES).filter(|lane| mask >> lane & 1 != 0) {
        let join =
            |(low, high): (&Row, &Row)| u64::from(high.0[lane]) << 32 | u64::from(low.0[lane]);
        let bits = function.evaluate([join(a), join(b), join(c)]);
        (halves[0].0[lane], halves[1].0[lane]) = (bits as u32, (bits >> 32) as u32);
    }
    results.copy_from_slice(&halves[..results.len()]);
}
