//! Atomic functions on counters, and on buffer and shared variables.

use glsl_lens_facts::Scalar;
use glsl_lens_ir::{Atomic, Op, Routine, Space, Value};

use super::Use;
use crate::limits::Result;
use crate::lower::Lowerer;
use crate::lower::number::{Number, Words};
use crate::lower::place::Store;

/// The operation that the end of a function's name asks for, with its word and the expected one.
pub(super) fn atomic_operation(
    name: &str,
    scalar: Scalar,
    data: &[Number],
) -> Option<(Atomic, [Value; 2])> {
    let word = data.first().map_or(Value::ZERO, |it| it.low);
    let atomic = match (name, scalar) {
        _ if scalar.bits() != 32 => return None,
        ("CompSwap", _) => return Some((Atomic::CompareSwap, [data.get(1)?.low, word])),
        ("Subtract", _) => return Some((Atomic::Add, [(-data[0]).low, Value::ZERO])),
        ("Load", _) => return Some((Atomic::Or, [Value::ZERO; 2])),
        ("Exchange" | "Store", _) => Atomic::Exchange,
        ("Add", Scalar::Float) => Atomic::AddFloat,
        (_, Scalar::Float) => return None,
        ("Add", _) => Atomic::Add,
        ("Min", Scalar::Int) => Atomic::MinSigned,
        ("Min", _) => Atomic::MinUnsigned,
        ("Max", Scalar::Int) => Atomic::MaxSigned,
        ("Max", _) => Atomic::MaxUnsigned,
        ("And", _) => Atomic::And,
        ("Or", _) => Atomic::Or,
        ("Xor", _) => Atomic::Xor,
        _ => return None,
    };
    Some((atomic, [word, Value::ZERO]))
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn atomic_function(&mut self, call: Use) -> Result<Words> {
        let (target, rest) = (call.arguments[0], &call.arguments[1..]);
        let (name, space, address, scalar) = match call.name.strip_prefix("atomicCounter") {
            Some(name) => (name, Space::StorageBuffer, self.expression(target)?[0], Scalar::Uint),
            None => {
                let place = self.place(target)?;
                let Store::Memory(space @ (Space::Shared | Space::StorageBuffer)) = place.store
                else {
                    return call.refuse();
                };
                let address = self.address(&place, place.word_offsets()[0]);
                (&call.name["atomic".len()..], space, address, self.numeric_type(target)?.scalar)
            }
        };
        let data: Vec<Number> =
            rest.iter().map(|&it| Ok(self.tensor(it)?.at(0))).collect::<Result<_>>()?;
        let one = [self.code.constant(scalar, 1.0)];
        let operation = match name {
            "" => return Ok(self.run(Routine::Load(space, 1), &[address])),
            "Increment" => atomic_operation("Add", scalar, &one),
            "Decrement" => atomic_operation("Subtract", scalar, &one),
            _ => atomic_operation(name, scalar, &data),
        };
        let Some((atomic, [word, expected])) = operation else { return call.refuse() };
        let mut words = self.run(Routine::Atomic(space, atomic), &[address, word, expected]);
        // Alone among them, it gives the new value.
        if name == "Decrement" {
            words[0] = self.code.op(Op::ISub, words[0], one[0].low);
        }
        Ok(words)
    }
}
