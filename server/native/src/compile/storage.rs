//! Which value is in which register, and which has a copy in the frame.

use glsl_lens_ir::Value;

use crate::layout::{ENTRY_MASK, Place};

/// The rows, or the masks, of the frame.
pub(super) struct Pool {
    pub(super) count: u32,
    /// Used last in, first out, which keeps those in use few and in the cache.
    free: Vec<u32>,
}

impl Pool {
    fn fresh(&mut self) -> u32 {
        self.count += 1;
        self.count - 1
    }
}

#[derive(Clone, Copy, Default)]
struct Whereabouts {
    /// An index into [`Storage::registers`].
    register: Option<u8>,
    /// Its copy in memory, which it keeps as long as it lives.
    home: Option<Place>,
}

/// A value in a register.
#[derive(Clone, Copy)]
pub(super) struct Resident {
    pub(super) value: Value,
    pub(super) register: Place,
    pub(super) has_home: bool,
}

pub(super) struct Storage {
    registers: Vec<(Place, Option<Value>)>,
    values: Vec<Whereabouts>,
    /// The values that the table has an entry for.
    fixed: usize,
    pub(super) rows: Pool,
    pub(super) masks: Pool,
}

impl Storage {
    pub(super) fn new(
        registers: impl Iterator<Item = Place>,
        values: usize,
        fixed: usize,
        staging_rows: u32,
    ) -> Storage {
        Storage {
            registers: registers.map(|register| (register, None)).collect(),
            values: vec![Whereabouts::default(); values],
            fixed,
            rows: Pool { count: staging_rows, free: Vec::new() },
            masks: Pool { count: ENTRY_MASK + 1, free: Vec::new() },
        }
    }

    /// The best place to read a live value from.
    pub(super) fn place(&self, value: Value) -> Place {
        self.register(value).or(self.home(value)).unwrap_or_else(|| {
            assert!(value.index() < self.fixed, "a value is read after its last use");
            Place::Fixed(value)
        })
    }

    pub(super) fn register(&self, value: Value) -> Option<Place> {
        self.values[value.index()].register.map(|index| self.registers[usize::from(index)].0)
    }

    pub(super) fn home(&self, value: Value) -> Option<Place> {
        self.values[value.index()].home
    }

    pub(super) fn vector_registers(&self) -> usize {
        self.registers.iter().filter(|(register, _)| !register.holds_bits()).count()
    }

    pub(super) fn free_registers(&self, for_bits: bool) -> impl Iterator<Item = Place> {
        let free = self.registers.iter().filter(|(_, value)| value.is_none());
        free.map(|&(register, _)| register).filter(move |it| it.holds_bits() == for_bits)
    }

    pub(super) fn residents(&self) -> impl Iterator<Item = Resident> {
        self.registers.iter().filter_map(|&(register, value)| {
            value.map(|value| Resident { value, register, has_home: self.home(value).is_some() })
        })
    }

    pub(super) fn occupy(&mut self, register: Place, value: Value) {
        let index = self.registers.iter().position(|&it| it == (register, None));
        let index = index.expect("the register is free");
        self.registers[index].1 = Some(value);
        self.values[value.index()].register = Some(index as u8);
    }

    pub(super) fn vacate(&mut self, value: Value) {
        if let Some(index) = self.values[value.index()].register.take() {
            self.registers[usize::from(index)].1 = None;
        }
    }

    pub(super) fn set_home(&mut self, value: Value, home: Place) {
        self.values[value.index()].home = Some(home);
    }

    pub(super) fn new_home(&mut self, value: Value, for_bits: bool) -> Place {
        let reused = match for_bits {
            true => self.masks.free.pop().map(Place::Bits),
            false => self.rows.free.pop().map(Place::Row),
        };
        let home = reused.unwrap_or_else(|| self.reserve(for_bits));
        self.set_home(value, home);
        home
    }

    /// Memory that no value has had.
    pub(super) fn reserve(&mut self, for_bits: bool) -> Place {
        if for_bits { Place::Bits(self.masks.fresh()) } else { Place::Row(self.rows.fresh()) }
    }

    pub(super) fn release(&mut self, value: Value) {
        self.vacate(value);
        match self.values[value.index()].home.take() {
            Some(Place::Row(row)) => self.rows.free.push(row),
            Some(Place::Bits(mask)) => self.masks.free.push(mask),
            _ => {}
        }
    }
}
