//! The extra code that records a trace, or shows a watched value.

use std::ops::Range;

use glsl_lens_base::Span;
use glsl_lens_facts::Scalar;
use glsl_lens_ir::{Op, Routine, Value};
use glsl_lens_sema::hir::VariableId;

use super::Lowerer;
use super::flow::State;
use super::number::{Code, Number};
use super::place::{Place, Store};
use super::tensor::Tensor;
use crate::limits::Result;
use crate::trace::{INDEX_MARK, Site};
use crate::{Options, word_count};

/// A store to a larger value is left out of the trace.
const MAX_TRACED_WORDS: u32 = 256;

/// What to call a place.
#[derive(Clone, Debug)]
pub(super) struct Label {
    /// With an [`INDEX_MARK`] for each of the indices.
    name: String,
    indices: Vec<Value>,
    declaration: Span,
}

impl Label {
    pub(super) fn push_member(&mut self, member: &str) {
        self.name = crate::shape::member_name(&self.name, member);
    }

    pub(super) fn push_index(&mut self, index: Value) {
        self.name.extend(['[', INDEX_MARK, ']']);
        self.indices.push(index);
    }
}

#[derive(Debug)]
pub(super) struct Observer {
    is_tracing: bool,
    watch: Option<Span>,
    /// The cells of the watched colour.
    cells: Range<usize>,
    /// For each loop around this code, the count of its iterations.
    iterations: Vec<Value>,
}

impl Observer {
    pub(super) fn new(options: &Options, state: &mut State) -> Observer {
        let mut cells = 0..0;
        if options.watch.is_some() {
            cells = state.cells.len()..state.cells.len() + 4;
            state.cells.resize(cells.end, Value::ZERO);
        }
        Observer { is_tracing: options.trace, watch: options.watch, cells, iterations: Vec::new() }
    }

    pub(super) fn is_tracing(&self) -> bool {
        self.is_tracing
    }

    pub(super) fn is_watching(&self) -> bool {
        self.watch.is_some()
    }

    pub(super) fn is_on(&self) -> bool {
        self.is_tracing || self.is_watching()
    }

    pub(super) fn cells(&self) -> Range<usize> {
        self.cells.clone()
    }

    pub(super) fn label(&self, name: &str, declaration: Span) -> Option<Box<Label>> {
        self.is_on()
            .then(|| Box::new(Label { name: name.into(), indices: Vec::new(), declaration }))
    }

    pub(super) fn enter_loop(&mut self, code: &Code) {
        if self.is_tracing {
            let count = code.builder().phi(Value::ZERO);
            let next = code.op(Op::IAdd, count, code.word(1));
            code.builder().set_next(count, next);
            self.iterations.push(count);
        }
    }

    pub(super) fn leave_loop(&mut self) {
        self.iterations.pop();
    }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn observe_store(&mut self, place: &Place, span: Span) -> Result<()> {
        let Some(label) = place.label.as_deref().filter(|_| place.shape.words <= MAX_TRACED_WORDS)
        else {
            return Ok(());
        };
        let whole = Place { picks: None, ..place.clone() };
        if self.observer.watch.is_some_and(|watch| watch == span || watch == label.declaration) {
            self.watch(&whole)?;
        }
        if !self.observer.is_tracing {
            return Ok(());
        }
        let (mut words, code) = (self.load(&whole)?.into_iter(), self.code);
        whole.shape.for_each_leaf(self.module(), &label.name, 0, &mut |leaf| {
            let value: Vec<Value> = words.by_ref().take(leaf.shape.words as usize).collect();
            let Some(ty) = leaf.shape.as_numeric() else { return };
            debug_assert_eq!(value.len(), word_count(ty));
            let arguments = [&value[..], &label.indices, &self.observer.iterations].concat();
            let record = Routine::Record { site: self.annex.sites.len() as u32, once: false };
            code.builder().call(record, self.state.mask, &arguments);
            self.annex.sites.push(Site::Store {
                name: leaf.name.into(),
                span,
                declaration: label.declaration,
                ty,
            });
        });
        Ok(())
    }

    /// Notes when an operation gives NaN though no operand is NaN, or infinity though all are finite.
    pub(super) fn observe_operation(
        &mut self,
        name: &'static str,
        operands: &[Tensor<'a>],
        result: &Tensor<'a>,
        span: Span,
    ) {
        if !self.observer.is_tracing || !result.ty.scalar.is_float() {
            return;
        }
        let code = self.code;
        let any = |tensors: &[Tensor<'a>], test: &dyn Fn(Number<'a>) -> Number<'a>| {
            let floats = tensors.iter().flat_map(|it| &it.parts).filter(|it| it.scalar.is_float());
            floats.fold(Value::NONE, |any, &part| code.op(Op::MaskOr, any, test(part).mask()))
        };
        let is_new = |test: &dyn Fn(Number<'a>) -> Number<'a>| {
            code.op(Op::MaskAndNot, any(std::slice::from_ref(result), test), any(operands, test))
        };
        let is_unbounded = |part: Number<'a>| !part.abs().less(f64::INFINITY);
        let nan = is_new(&Number::is_nan);
        let mask =
            code.op(Op::MaskAnd, self.state.mask, code.op(Op::MaskOr, nan, is_new(&is_unbounded)));
        let last = &operands[operands.len().saturating_sub(1)..];
        let facts = [nan, any(operands, &is_unbounded), any(last, &|part| part.equals(0.0))];
        let record = Routine::Record { site: self.annex.sites.len() as u32, once: true };
        let arguments = facts.map(|fact| code.truth(fact).low);
        code.builder().call(record, mask, &arguments);
        self.annex.sites.push(Site::Operation { name, span });
    }

    /// Shows an input or a uniform, to which nothing is ever stored.
    pub(super) fn watch_declared(&mut self, id: VariableId) -> Result<()> {
        let place = &self.variables[&(self.module, id)];
        if self.observer.watch == Some(self.module()[id].span)
            && !matches!(place.store, Store::Cells)
        {
            self.watch(&place.clone())?;
        }
        Ok(())
    }

    fn watch(&mut self, place: &Place) -> Result<()> {
        let Some(ty) = place.shape.as_numeric() else { return Ok(()) };
        let value = Tensor::new(self.code, ty, &self.load(place)?).convert(Scalar::Float);
        for (component, cell) in self.observer.cells().enumerate() {
            self.state.cells[cell] = match value.parts.get(component) {
                Some(part) => part.low,
                None if component == 3 => self.code.word(1f32.to_bits()),
                None if ty.is_scalar() => value.at(0).low,
                None => Value::ZERO,
            };
        }
        Ok(())
    }

    /// Puts the watched value in place of the first colour.
    pub(super) fn show_watched(&mut self) {
        let outputs = &mut self.linked.interface.outputs;
        let is_color = |name: &str| {
            !name.starts_with("gl_") || name == "gl_FragColor" || name == "gl_FragData[0]"
        };
        let colors =
            outputs.iter_mut().filter(|it| self.observer.is_watching() && is_color(&it.name));
        let Some(color) = colors.min_by_key(|it| (!it.used, it.location, it.index)) else { return };
        color.used = true;
        for (slot, cell) in
            (color.slot..color.slot + word_count(color.ty)).zip(self.observer.cells())
        {
            self.state.cells[slot] = self.state.cells[cell];
        }
    }
}
