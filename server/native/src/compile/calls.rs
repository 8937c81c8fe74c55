//! Calls. Most end a block. An access to an array at an index that all lanes share, as in a loop
//! over lights or spheres, is a few instructions instead, and so is a short load at any index.

use glsl_lens_ir::{Call, Inst, Routine, Value};

use super::Compiler;
use super::survey::Access;
use crate::layout::Place;
use crate::run::Exit;

/// Holds the indices of a gather until its results have been read.
const INDICES: Place = Place::Row(0);

impl Compiler<'_> {
    pub(super) fn call(&mut self, at: Value, call: &Call) {
        if let Some(Access { array, count, gathers }) = self.survey.direct_access(call) {
            let longest = &mut self.longest_accesses[array as usize];
            *longest = (count as usize).max(*longest);
            let index = self.storage.place(call.arguments[0]);
            if gathers {
                return self.emitter.index_lanes(array, index, count, INDICES);
            }
            self.emitter.index(array, index, count);
            let mask = self.storage.place(call.mask);
            for (number, &word) in (0..).zip(&call.arguments[1..]) {
                let element = Place::Element { array, back: count - number };
                self.emitter.select(element, mask, [self.storage.place(word), element]);
            }
            return;
        }
        for (row, &argument) in (0..).zip(&call.arguments) {
            self.emitter.copy(Place::Row(row), self.storage.place(argument));
        }
        let exit = match call.routine {
            Routine::Barrier => Exit::Barrier,
            routine => Exit::Call { routine, arguments: call.arguments.len() },
        };
        self.end_block_with_mask(at, call.mask, exit);
    }

    /// Takes a result from where it is right after its call.
    pub(super) fn result(&mut self, value: Value, call: Value, number: u32) {
        let Inst::Call(call) = &self.program[call] else { unreachable!("only calls have results") };
        match self.survey.direct_access(call) {
            Some(Access { array, gathers: true, .. }) => {
                let to = self.define(value, &[]);
                self.emitter.gather(to, array, INDICES, number);
            }
            Some(Access { array, count, .. }) => {
                self.fetch(value, Place::Element { array, back: count - number });
            }
            None => self.fetch(value, Place::Row(call.arguments.len() as u32 + number)),
        }
    }
}
