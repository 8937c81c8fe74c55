//! Calls. Most end a block. An access to an array at an index that all lanes share, as in a loop
//! over lights or spheres, is a few instructions instead.

use glsl_lens_ir::{Call, Inst, Routine, Value};

use super::Compiler;
use crate::layout::Place;
use crate::run::Exit;

impl Compiler<'_> {
    pub(super) fn call(&mut self, at: Value, call: &Call) {
        if let Some((array, count)) = self.survey.direct_access(call) {
            let longest = &mut self.longest_accesses[array as usize];
            *longest = (count as usize).max(*longest);
            self.emitter.index(array, self.storage.place(call.arguments[0]), count);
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

    /// Where a result is right after its call.
    pub(super) fn result(&self, call: Value, number: u32) -> Place {
        let Inst::Call(call) = &self.program[call] else { unreachable!("only calls have results") };
        match self.survey.direct_access(call) {
            Some((array, count)) => Place::Element { array, back: count - number },
            None => Place::Row(call.arguments.len() as u32 + number),
        }
    }
}
