//! Declarations, and where variables live.

use std::rc::Rc;

use glsl_lens_ir::{Routine, Space, Value};
use glsl_lens_sema::hir::{Storage, VariableId};
use rustc_hash::FxHashMap;

use super::Lowerer;
use super::place::{Place, Store};
use crate::limits::{Limit, Result};
use crate::link::check_same_size;
use crate::shape::Shape;

/// A larger variable lives in memory, so that branches need not copy it.
const MAX_CELLS: u32 = 512;
/// Up to this size, selects are a faster way to index a variable than memory is.
const MAX_INDEXED_CELLS: u32 = 48;

impl Lowerer<'_, '_> {
    /// Lowers code whose variables end with it.
    pub(super) fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (cells, variables, locals_top) =
            (self.state.cells.len(), self.scope.len(), self.locals_top);
        let result = lower(self);
        self.state.cells.truncate(cells);
        self.locals_top = locals_top;
        for variable in self.scope.drain(variables..) {
            self.variables.remove(&variable);
        }
        result
    }

    pub(super) fn declare_globals(&mut self) -> Result<()> {
        let modules = self.linked.modules;
        let mut by_name: FxHashMap<&str, Place> = FxHashMap::default();
        // Several modules share their globals, so all get a place before any is initialised.
        for (index, module) in modules.iter().enumerate() {
            self.module = index;
            for &id in &module.globals {
                let variable = &module[id];
                let place = if let Some(global) = self.linked.globals.get(&(index, id)) {
                    let store = global.space.map_or(Store::Cells, Store::Memory);
                    Place::new(store, global.shape.clone(), global.offset)
                } else if modules.len() == 1 || variable.qualifiers.is_const {
                    continue;
                } else if let Some(first) = by_name.get(variable.name.as_str()) {
                    let shape = self.variable_shape(id)?;
                    check_same_size(&variable.name, &first.shape, &shape, variable.span)?;
                    Place { shape, ..first.clone() }
                } else {
                    let place = self.allocate_variable(id)?;
                    by_name.insert(&variable.name, place.clone());
                    place
                };
                self.bind(id, place);
                self.watch_declared(id)?;
            }
        }
        for (index, module) in modules.iter().enumerate() {
            self.module = index;
            for &id in module.globals.iter().filter(|&&id| module[id].storage == Storage::Global) {
                // A built-in constant has its value at each use.
                if module[id].builtin.is_none() {
                    self.declare_local(id)?;
                }
            }
        }
        Ok(())
    }

    /// Gives a variable its place ahead of its declaration.
    pub(super) fn reserve_local(&mut self, id: VariableId) -> Result<()> {
        let place = self.allocate_variable(id)?;
        self.bind(id, place);
        Ok(())
    }

    pub(super) fn declare_local(&mut self, id: VariableId) -> Result<()> {
        let initializer = self.module()[id].initializer;
        let words = initializer.map(|it| self.expression(it)).transpose()?;
        self.define(id, words.as_deref())
    }

    /// Brings a variable into being, with these words or else with zeros.
    pub(super) fn define(&mut self, id: VariableId, words: Option<&[Value]>) -> Result<()> {
        let key = (self.module, id);
        if !self.variables.contains_key(&key) {
            let shape = self.variable_shape(id)?;
            let is_constant =
                |words: &[Value]| words.iter().all(|&it| self.code.bits(it).is_some());
            let place = match words.filter(|_| !self.summaries.written.contains(&key)) {
                // A variable that never changes is only a name for its value.
                Some(words) if !self.wants_memory(id, &shape) || is_constant(words) => {
                    Place::of_values(words, shape)
                }
                _ => self.allocate_variable(id)?,
            };
            self.bind(id, place);
        }
        match words {
            Some(words) => {
                self.assign(&self.variables[&key].clone(), words, self.module()[id].span)
            }
            None => Ok(()),
        }
    }

    fn bind(&mut self, id: VariableId, place: Place) {
        let variable = &self.module()[id];
        let label = self.observer.label(&variable.name, variable.span);
        self.scope.push((self.module, id));
        self.variables.insert((self.module, id), Place { label, ..place });
    }

    fn variable_shape(&mut self, id: VariableId) -> Result<Rc<Shape>> {
        let variable = &self.module()[id];
        let shape = match variable.storage {
            Storage::Global => {
                self.linked.named_shape(self.module, variable.ty, Storage::Global, &variable.name)
            }
            storage => self.linked.shape_with_length(
                self.module,
                variable.ty,
                storage,
                variable.used_length,
            ),
        };
        Limit::VALUE.check(shape.words as usize, variable.span)?;
        Ok(shape)
    }

    fn wants_memory(&self, id: VariableId, shape: &Shape) -> bool {
        let is_indexed = self.summaries.indexed.contains(&(self.module, id));
        shape.words > if is_indexed { MAX_INDEXED_CELLS } else { MAX_CELLS }
    }

    fn allocate_variable(&mut self, id: VariableId) -> Result<Place> {
        let shape = self.variable_shape(id)?;
        if !self.wants_memory(id, &shape) {
            return Ok(self.allocate_cells(shape));
        }
        let start = self.locals_top as u32;
        self.locals_top += shape.words as usize;
        Limit::LOCALS.check(self.locals_top, self.module()[id].span)?;
        self.annex.local_rows = self.annex.local_rows.max(self.locals_top);
        self.run(Routine::Clear { start, count: shape.words }, &[]);
        Ok(Place::new(Store::Memory(Space::Local), shape, start))
    }

    pub(super) fn allocate_cells(&mut self, shape: Rc<Shape>) -> Place {
        let start = self.state.cells.len();
        self.work += shape.words as usize;
        self.state.cells.resize(start + shape.words as usize, Value::ZERO);
        Place::new(Store::Cells, shape, start as u32)
    }
}
