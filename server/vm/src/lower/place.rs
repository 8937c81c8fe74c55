//! Parts of variables, and reading and writing them. Every index is clamped to its array.

use std::rc::Rc;

use glsl_lens_base::Span;
use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_ir::{BUFFER_SHIFT, Op, Routine, Space, Value};
use glsl_lens_sema::hir::{ExprId, ExprKind};
use smallvec::SmallVec;

use super::Lowerer;
use super::number::{Number, Words};
use super::observe::Label;
use crate::limits::{Limit, Result, refuse};
use crate::shape::{Kind, Shape, scalar_words};

/// A constant array with more elements than this is read from a table, not through selects.
const MAX_SELECTED_CONSTANTS: usize = 8;
/// The most words that one call moves.
const MAX_RUN: usize = 16;
/// Uniform blocks are copied to the uniforms until these have so many words.
const MAX_MIRRORED: usize = 1 << 15;

#[derive(Clone, Debug)]
pub(super) enum Store {
    Cells,
    /// Words that never change.
    Values(Rc<[Value]>),
    Memory(Space),
}

/// An index that is known only when the shader runs. It is below `count`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Index {
    value: Value,
    count: u32,
    stride: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Place {
    pub(super) store: Store,
    pub(super) shape: Rc<Shape>,
    pub(super) offset: u32,
    pub(super) indices: SmallVec<[Index; 1]>,
    /// The components that a swizzle picks of the vector that `shape` is.
    pub(super) picks: Option<SmallVec<[u8; 4]>>,
    /// Only while stores are observed.
    pub(super) label: Option<Box<Label>>,
}

impl Place {
    pub(super) fn new(store: Store, shape: Rc<Shape>, offset: u32) -> Place {
        Place { store, shape, offset, indices: SmallVec::new(), picks: None, label: None }
    }

    pub(super) fn of_values(words: &[Value], shape: Rc<Shape>) -> Place {
        Place::new(Store::Values(words.into()), shape, 0)
    }

    /// Where its words are when all indices are 0.
    pub(super) fn word_offsets(&self) -> SmallVec<[u32; 16]> {
        let mut offsets = SmallVec::new();
        let mut add = |scalar: Scalar, offset: u32| {
            offsets.extend((0..scalar_words(scalar)).map(|half| offset + half))
        };
        match (&self.picks, &self.shape.kind) {
            (Some(picks), &Kind::Numeric { ty, row_stride, .. }) => {
                picks
                    .iter()
                    .for_each(|&pick| add(ty.scalar, self.offset + u32::from(pick) * row_stride));
            }
            _ => self.shape.for_each_component(self.offset, &mut add),
        }
        offsets
    }
}

/// Splits offsets into runs of neighbours, as (position in the list, length).
fn runs(offsets: &[u32]) -> impl Iterator<Item = (usize, usize)> {
    let lengths =
        offsets.chunk_by(|a, b| a + 1 == *b).flat_map(|run| run.chunks(MAX_RUN)).map(<[u32]>::len);
    lengths.scan(0, |next, length| Some((std::mem::replace(next, *next + length), length)))
}

impl<'a> Lowerer<'a, '_> {
    /// Any expression has a place: that of a temporary, if no other.
    pub(super) fn place(&mut self, id: ExprId) -> Result<Place> {
        let module = self.module();
        self.nested(|this| match module[id].kind {
            ExprKind::Variable(variable)
                if this.variables.contains_key(&(this.module, variable)) =>
            {
                Ok(this.variables[&(this.module, variable)].clone())
            }
            ExprKind::Variable(variable) if module.value(id).is_none() => {
                refuse(format_args!("`{}` here", module[variable].name), module[id].span)
            }
            ExprKind::Field { base, index } => {
                let mut place = this.place(base)?;
                let Kind::Struct(owner, members) = &place.shape.clone().kind else {
                    return refuse("a buffer reference", module[id].span);
                };
                let member = &members[index as usize];
                (place.offset, place.shape) = (place.offset + member.offset, member.shape.clone());
                place
                    .label
                    .iter_mut()
                    .for_each(|it| it.push_member(&module[*owner].fields[index as usize].name));
                Ok(place)
            }
            ExprKind::Swizzle { base, lanes } => {
                let mut place = this.place(base)?;
                let through = |&lane: &u8| {
                    place.picks.as_ref().map_or(lane, |picks| picks[usize::from(lane)])
                };
                place.picks = Some(lanes.as_slice().iter().map(through).collect());
                Ok(place)
            }
            ExprKind::Index { base, index } => {
                let place = this.place(base)?;
                let index = this.tensor(index)?.at(0);
                Ok(this.element(place, index))
            }
            _ => {
                let words = this.expression(id)?;
                Ok(Place::of_values(&words, this.linked.shape(this.module, module[id].ty)))
            }
        })
    }

    fn element(&mut self, mut place: Place, index: Number<'a>) -> Place {
        let (shape, count, stride) = match place.shape.kind {
            Kind::Array { ref element, length: 0, stride } => {
                let room = (1 << BUFFER_SHIFT) - place.offset % (1 << BUFFER_SHIFT);
                (element.clone(), (room / stride.max(1)).max(1), stride)
            }
            Kind::Array { ref element, length, stride } => (element.clone(), length, stride),
            Kind::Numeric { ty, column_stride, row_stride } if ty.is_matrix() => (
                Shape::strided(Numeric::vector(ty.scalar, ty.rows), 0, row_stride),
                ty.columns.into(),
                column_stride,
            ),
            Kind::Numeric { ty, row_stride, .. } => {
                (Shape::numeric(Numeric::scalar(ty.scalar)), ty.rows.into(), row_stride)
            }
            _ => return place,
        };
        let mut index =
            index.convert(if index.scalar.is_signed() { Scalar::Int } else { Scalar::Uint });
        if let Some(picks) = place.picks.take() {
            let pick = |at: usize| index.constant(picks[at].into());
            index = (1..picks.len())
                .fold(pick(0), |rest, at| index.less(at as f64).choose(rest, pick(at)));
        }
        let index = if index.scalar.is_signed() { index.max(0.0) } else { index };
        let value = index.with(Op::UMin, count - 1).low;
        match self.code.bits(value) {
            Some(known) => place.offset += known * stride,
            None => place.indices.push(Index { value, count, stride }),
        }
        place.label.iter_mut().for_each(|label| label.push_index(value));
        Place { shape, ..place }
    }

    /// The address of a word of a place in memory.
    pub(super) fn address(&self, place: &Place, offset: u32) -> Value {
        let term =
            |index: &Index| self.code.op(Op::IMul, index.value, self.code.word(index.stride));
        let terms = place.indices.iter().map(term).chain([self.code.word(offset)]);
        terms.fold(Value::ZERO, |sum, term| self.code.op(Op::IAdd, sum, term))
    }

    /// Each offset that the indices can add, with the lanes where they do.
    fn candidates(&self, place: &Place) -> Vec<(u32, Value)> {
        place.indices.iter().fold(vec![(0, Value::ALL)], |outer, index| {
            let each = |(offset, mask): (u32, Value)| {
                (0..index.count).map(move |at| {
                    let here = self.code.op(Op::IEq, index.value, self.code.word(at));
                    (offset + at * index.stride, self.code.op(Op::MaskAnd, mask, here))
                })
            };
            outer.into_iter().flat_map(each).collect()
        })
    }

    pub(super) fn load(&mut self, place: &Place) -> Result<Words> {
        Limit::VALUE.check(place.shape.words as usize, self.span)?;
        let offsets = place.word_offsets();
        self.work += offsets.len() / 4;
        let values: &[Value] = match &place.store {
            Store::Cells => &self.state.cells,
            Store::Values(values) => values,
            Store::Memory(space) => return Ok(self.load_memory(*space, place, &offsets)),
        };
        if place.indices.is_empty() {
            return Ok(offsets.iter().map(|&offset| values[offset as usize]).collect());
        }

        let (first, end) = reach(place, &offsets);
        self.work += (end - first) / 4;
        let constants: Option<Vec<u32>> =
            values[first..end].iter().map(|&it| self.code.bits(it)).collect();
        let choices: usize = place.indices.iter().map(|index| index.count as usize).product();
        if let Some(table) = constants.filter(|_| choices > MAX_SELECTED_CONSTANTS) {
            let uniforms = &mut self.linked.uniforms;
            let start = *self.tables.entry(table).or_insert_with_key(|table| {
                uniforms.extend(table);
                (uniforms.len() - table.len()) as u32
            });
            Limit::UNIFORMS.check(uniforms.len(), self.span)?;
            let moved: Vec<u32> =
                offsets.iter().map(|offset| offset - first as u32 + start).collect();
            return Ok(self.load_memory(Space::Uniform, place, &moved));
        }
        let candidates = self.candidates(place);
        let choose = |&offset: &u32| {
            let select = |rest: Value, &(more, mask): &(u32, Value)| {
                self.code.select(mask, values[(offset + more) as usize], rest)
            };
            candidates[1..].iter().fold(values[offset as usize], select)
        };
        Ok(offsets.iter().map(choose).collect())
    }

    fn load_memory(&mut self, space: Space, place: &Place, offsets: &[u32]) -> Words {
        match (space, place.indices.is_empty()) {
            (Space::Uniform, true) => {
                return offsets.iter().map(|&it| self.code.builder().uniform(it)).collect();
            }
            (Space::Input, true) => {
                return offsets.iter().map(|&it| self.code.builder().input(it)).collect();
            }
            (Space::Input, false) => {
                let (first, end) = reach(place, offsets);
                self.annex.indexed_inputs.push(first..end);
            }
            (Space::UniformBuffer, false) => {
                if let Some(moved) = self.mirror(place, offsets) {
                    return self.load_memory(Space::Uniform, place, &moved);
                }
            }
            _ => {}
        }
        let mut words = Words::new();
        for (first, length) in runs(offsets) {
            let address = self.address(place, offsets[first]);
            words.extend(self.run(Routine::Load(space, length as u32), &[address]));
        }
        words
    }

    /// The offsets in a copy of a uniform block among the uniforms, which back ends index faster.
    fn mirror(&mut self, place: &Place, offsets: &[u32]) -> Option<Vec<u32>> {
        let (first, end) = reach(place, offsets);
        let block = first >> BUFFER_SHIFT;
        let (start, words) =
            (block << BUFFER_SHIFT, self.linked.interface.blocks.get(block)?.size / 4);
        let (uniforms, mirrors) = (&mut self.linked.uniforms, &mut self.annex.mirrors);
        if end > start + words {
            return None;
        }
        if !mirrors.contains_key(&block) && uniforms.len() + words <= MAX_MIRRORED {
            mirrors.insert(block, uniforms.len()..uniforms.len() + words);
            uniforms.resize(uniforms.len() + words, 0);
        }
        let copy = mirrors.get(&block)?.start;
        Some(offsets.iter().map(|&offset| (offset as usize - start + copy) as u32).collect())
    }

    /// Stores words, as the code at `span` asks.
    pub(super) fn assign(&mut self, place: &Place, words: &[Value], span: Span) -> Result<()> {
        Limit::VALUE.check(place.shape.words as usize, span)?;
        let offsets = place.word_offsets();
        let offsets = &offsets[..words.len().min(offsets.len())];
        match place.store {
            Store::Cells => {
                for (more, mask) in self.candidates(place) {
                    for (offset, &word) in offsets.iter().zip(words) {
                        let cell = &mut self.state.cells[(offset + more) as usize];
                        *cell = self.code.select(mask, word, *cell);
                    }
                }
            }
            Store::Memory(space) => {
                for (first, length) in runs(offsets) {
                    let mut arguments = vec![self.address(place, offsets[first])];
                    arguments.extend(&words[first..][..length]);
                    self.run(Routine::Store(space), &arguments);
                }
            }
            // Only its initialiser is ever stored to such a variable, and it has that already.
            Store::Values(_) => {}
        }
        self.observe_store(place, span)
    }
}

/// The first word that a place may have, and the one after the last.
fn reach(place: &Place, offsets: &[u32]) -> (usize, usize) {
    let span = |index: &Index| (index.count as usize - 1) * index.stride as usize;
    let furthest: usize = place.indices.iter().map(span).sum();
    let (first, last) = (offsets.iter().min().unwrap_or(&0), offsets.iter().max().unwrap_or(&0));
    (*first as usize, *last as usize + furthest + 1)
}
