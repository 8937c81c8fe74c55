//! Gives values registers as the code is written. The one that is needed last makes room.

use glsl_lens_ir::Value;
use rustc_hash::FxHashMap;

use super::Compiler;
use super::storage::Resident;
use crate::layout::Place;

/// A copy from the second place to the first.
pub(super) type Move = (Place, Place);

impl Compiler<'_> {
    pub(super) fn is_bits(&self, value: Value) -> bool {
        self.set.has_mask_registers() && self.program.is_mask(value)
    }

    /// Where the instruction `at` reads an operand. Instructions can read memory, so it is loaded
    /// only if a register is to spare and it will be read again.
    pub(super) fn read(&mut self, value: Value, at: Value) -> Place {
        let place = self.storage.place(value);
        if matches!(place, Place::Row(_) | Place::Input(_) | Place::Bits(_))
            && self.survey.next_reader(value, at).is_some()
            && let Some(register) = { self.storage.free_registers(place.holds_bits()).nth(1) }
        {
            self.emitter.copy(register, place);
            self.storage.occupy(register, value);
            return register;
        }
        place
    }

    /// The register for a result, which may be that of an operand that is read for the last time.
    pub(super) fn define(&mut self, value: Value, operands: &[Place]) -> Place {
        self.survey.dying_at(value).iter().for_each(|&it| self.storage.vacate(it));
        let is_bits = self.is_bits(value);
        let wish = self.wishes.remove(&value);
        let merit = |register: &Place| (Some(*register) == wish, operands.contains(register));
        let free = self.storage.free_registers(is_bits).max_by_key(merit);
        let register = free.unwrap_or_else(|| {
            let rivals = self.storage.residents().filter(|it| it.register.holds_bits() == is_bits);
            let victim = rivals.max_by_key(|it| self.idleness(it, value));
            let victim = victim.expect("there are registers");
            self.evict(victim.value);
            victim.register
        });
        self.storage.occupy(register, value);
        self.defined.push(value);
        register
    }

    /// How little is lost by taking a value's register. One with a home needs no store.
    pub(super) fn idleness(&self, resident: &Resident, at: Value) -> u32 {
        let reader = self.survey.next_reader(resident.value, at);
        reader.map_or(u32::MAX, |reader| (reader.0 - at.0) * if resident.has_home { 4 } else { 1 })
    }

    pub(super) fn evict(&mut self, value: Value) {
        if self.storage.home(value).is_none() {
            let register = self.storage.place(value);
            let home = self.storage.new_home(value, register.holds_bits());
            self.emitter.copy(home, register);
        }
        self.storage.vacate(value);
    }

    pub(super) fn evict_all(&mut self) {
        let residents: Vec<Resident> = self.storage.residents().collect();
        residents.into_iter().for_each(|it| self.evict(it.value));
    }

    pub(super) fn release_dying(&mut self, at: Value) {
        self.survey.dying_at(at).iter().for_each(|&it| self.storage.release(it));
    }

    /// Memory for a register's contents that is in no value's way.
    pub(super) fn shelter(&mut self, register: Place) -> Place {
        *self
            .shelters
            .entry(register)
            .or_insert_with(|| self.storage.reserve(register.holds_bits()))
    }

    /// Makes the moves as if all read before any writes.
    pub(super) fn move_all(&mut self, mut moves: Vec<Move>) {
        moves.retain(|(to, from)| to != from);
        let mut readers: FxHashMap<Place, u32> = FxHashMap::default();
        moves.iter().for_each(|&(_, from)| *readers.entry(from).or_default() += 1);
        let mut pending: FxHashMap<Place, Place> = moves.iter().copied().collect();
        for &(first, _) in &moves {
            let mut to = first;
            while readers.get(&to).is_none_or(|&count| count == 0)
                && let Some(from) = pending.remove(&to)
            {
                self.emitter.copy(to, from);
                readers.entry(from).and_modify(|count| *count -= 1);
                to = from;
            }
        }
        // Only cycles are left.
        for &(first, _) in &moves {
            if !pending.contains_key(&first) {
                continue;
            }
            let aside = self.shelter(if first.holds_bits() {
                Place::MaskRegister(0)
            } else {
                Place::Vectors(0)
            });
            self.emitter.copy(aside, first);
            let mut to = first;
            while let Some(from) = pending.remove(&to) {
                self.emitter.copy(to, if from == first { aside } else { from });
                to = from;
            }
        }
    }
}
