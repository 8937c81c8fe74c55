//! Skips and loops. One without calls is a jump in the machine code, which each group takes or not
//! for itself. One with calls is a jump between blocks, for the whole batch.

use glsl_lens_ir::{Inst, Value};
use glsl_lens_machine::LANES;

use super::Compiler;
use super::allocate::Move;
use super::storage::Resident;
use super::survey::{Phi, phis_of};
use crate::layout::{FUEL_ADDRESS, Place};
use crate::run::{Exit, Pause};
use crate::x86::{Condition, Jump};

/// The fuel that repeating a loop costs beyond its body.
const REPEAT_COST: u64 = 8;

pub(super) struct OpenSkip {
    start: Value,
    origin: Origin,
    residents: Vec<Resident>,
}

enum Origin {
    Jump(Jump),
    ExitOf(usize),
}

pub(super) struct OpenLoop {
    has_calls: bool,
    /// A block's index if it has calls, or else a position in the code.
    head: usize,
    /// What the head expects in each place when the loop repeats.
    expected: Vec<(Place, Value)>,
    cost_before: u64,
}

impl Compiler<'_> {
    pub(super) fn begin_skip(&mut self, start: Value, mask: Value) {
        let origin = if self.survey.contents[start.index()].has_calls {
            self.end_block_with_mask(start, mask, Exit::Next);
            Origin::ExitOf(self.blocks.len() - 1)
        } else {
            self.emitter.test(self.storage.place(mask));
            self.release_dying(start);
            Origin::Jump(self.emitter.encoder.jump(Condition::Zero))
        };
        self.skips.push(OpenSkip { start, origin, residents: self.storage.residents().collect() });
    }

    /// The way past a skip has code of its own, which puts all values where the way through it has.
    pub(super) fn end_skip(&mut self, end: Value) {
        let skip = self.skips.pop().expect("skips nest");
        match skip.origin {
            Origin::Jump(past) => {
                let moves = self.moves_past(skip.start, end, &skip.residents);
                if moves.is_empty() {
                    return self.emitter.land(past);
                }
                let through = self.emitter.encoder.jump(Condition::Always);
                self.emitter.land(past);
                self.move_all(moves);
                self.emitter.land(through);
            }
            Origin::ExitOf(block) => {
                self.end_block(Exit::Jump(self.blocks.len() + 2));
                self.blocks[block].exit = Exit::JumpIfEmpty(self.blocks.len());
                let moves = self.moves_past(skip.start, end, &[]);
                self.move_all(moves);
                self.end_block(Exit::Next);
            }
        }
    }

    fn moves_past(&mut self, start: Value, end: Value, before: &[Resident]) -> Vec<Move> {
        let storage = &self.storage;
        let mut moves: Vec<Move> = Vec::new();
        for old in before.iter().filter(|it| !it.has_home) {
            moves.extend(storage.home(old.value).map(|home| (home, old.register)));
        }
        let is_older =
            |value: Value| value < start || matches!(self.program[value], Inst::Input(_));
        for now in storage.residents().filter(|it| is_older(it.value)) {
            let register = before.iter().find(|it| it.value == now.value).map(|it| it.register);
            moves.extend(register.or(storage.home(now.value)).map(|from| (now.register, from)));
        }
        let mut escaping = self.defined.split_off(self.defined.partition_point(|&it| it < start));
        escaping.retain(|&it| !self.survey.ends_by(it, end));
        for &value in &escaping {
            let zero =
                Place::Fixed(if self.program.is_mask(value) { Value::NONE } else { Value::ZERO });
            let places = storage.register(value).into_iter().chain(storage.home(value));
            moves.extend(places.map(|place| (place, zero)));
        }
        self.defined.extend(escaping);
        moves.retain(|(to, from)| to != from);
        moves
    }

    pub(super) fn begin_loop(&mut self, start: Value) {
        let has_calls = self.survey.contents[start.index()].has_calls;
        let phis: Vec<Phi> = phis_of(self.program, start).collect();
        let last_phi = Value(start.0 + phis.len() as u32);
        let mut expected = self.make_room_for_loop(start, last_phi);

        let firsts: Vec<Place> = phis.iter().map(|phi| self.storage.place(phi.first)).collect();
        for phi in phis.iter().filter(|phi| self.survey.ends_by(phi.first, last_phi)) {
            self.storage.release(phi.first);
        }
        let mut moves: Vec<Move> = Vec::new();
        for (phi, first) in phis.iter().zip(firsts) {
            let is_bits = self.is_bits(phi.value);
            let register = self.storage.free_registers(is_bits).max_by_key(|&it| it == first);
            let place = match register.filter(|_| !has_calls) {
                Some(register) => {
                    self.storage.occupy(register, phi.value);
                    self.wishes.insert(phi.next, register);
                    register
                }
                None => self.storage.new_home(phi.value, is_bits),
            };
            self.defined.push(phi.value);
            moves.push((place, first));
            expected.push((place, phi.next));
        }
        self.move_all(moves);
        if has_calls {
            self.end_block(Exit::Next);
        }
        let head = if has_calls { self.blocks.len() } else { self.emitter.label() };
        self.loops.push(OpenLoop { has_calls, head, expected, cost_before: self.cost });
    }

    /// Of the values that outlast a loop, stores beforehand those whose registers it will need.
    /// Gives the others.
    fn make_room_for_loop(&mut self, start: Value, last_phi: Value) -> Vec<(Place, Value)> {
        let contents = self.survey.contents[start.index()];
        let spare = self.storage.vector_registers().saturating_sub(contents.pressure as usize + 1);
        let mut outlasting: Vec<Resident> = self
            .storage
            .residents()
            .filter(|it| !self.survey.ends_by(it.value, last_phi))
            .collect();
        outlasting.sort_by_key(|it| self.idleness(it, last_phi));
        let mut kept: Vec<(Place, Value)> = Vec::new();
        for Resident { value, register, .. } in outlasting {
            if contents.has_calls || register.holds_bits() || kept.len() == spare {
                self.evict(value);
            } else {
                kept.push((register, value));
            }
        }
        kept
    }

    /// The moves for the next iteration are off the way out, where the phis keep their values.
    pub(super) fn end_loop(&mut self, mask: Value, id: u32) {
        let open = self.loops.pop().expect("loops nest");
        let cost = self.cost - open.cost_before + REPEAT_COST;
        let cost = u32::try_from(cost).unwrap_or(u32::MAX);
        if open.has_calls {
            self.leave_mask(mask);
            self.end_block(Exit::Repeat { cost, id });
            self.restore(&open.expected);
            return self.end_block(Exit::Jump(open.head));
        }
        self.emitter.test(self.storage.place(mask));
        let out = self.emitter.encoder.jump(Condition::Zero);
        self.restore(&open.expected);
        self.emitter.encoder.spend(FUEL_ADDRESS, cost / (LANES / self.set.group_lanes()) as u32);
        let again = self.emitter.encoder.jump(Condition::NotNegative);
        self.emitter.encoder.aim(again, open.head);
        self.pause(&open, id);
        self.emitter.land(out);
    }

    fn restore(&mut self, expected: &[(Place, Value)]) {
        self.move_all(
            expected.iter().map(|&(place, value)| (place, self.storage.place(value))).collect(),
        );
    }

    /// Returns for more fuel, and starts the function that goes on afterwards.
    fn pause(&mut self, open: &OpenLoop, id: u32) {
        let places = open.expected.iter().map(|&(place, _)| place);
        let registers =
            places.filter(|it| matches!(it, Place::Vectors(_) | Place::MaskRegister(_)));
        let saved: Vec<(Place, Place)> = registers.map(|it| (it, self.shelter(it))).collect();
        saved.iter().for_each(|&(register, shelter)| self.emitter.copy(shelter, register));
        self.emitter.encoder.leave(self.pauses.len() as u32 + 1);
        self.pauses.push(Pause { id, resume: self.emitter.label() });
        saved.iter().for_each(|&(register, shelter)| self.emitter.copy(register, shelter));
        let again = self.emitter.encoder.jump(Condition::Always);
        self.emitter.encoder.aim(again, open.head);
    }
}
