//! Appends instructions, folding constants and sharing equal values as it goes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::math::Arithmetic;
use crate::{Call, Effect, Inst, LaneFunction, Op, Program, Routine, Value};

/// Builds a [`Program`], but for two rules that [`optimize`](crate::optimize) then brings about:
/// constants and uniforms may stand anywhere, and a phi anywhere directly in its loop.
#[derive(Debug)]
pub struct Builder {
    program: Program,
    /// For each value, whether it is the same in all lanes and runs of a draw.
    is_uniform: Vec<bool>,
    known: FxHashMap<Inst, Value>,
    /// Where each open skip starts.
    skips: Vec<Value>,
    /// The known values that the end of a skip around them makes unfit to share.
    scoped: Vec<Value>,
}

impl Default for Builder {
    fn default() -> Builder {
        let (program, is_uniform, known, skips, scoped) = Default::default();
        let mut builder = Builder { program, is_uniform, known, skips, scoped };
        for inst in [Inst::ConstMask(false), Inst::ConstMask(true), Inst::Const(0)] {
            builder.share(inst);
        }
        builder
    }
}

impl Builder {
    pub fn finish(self) -> Program {
        self.program
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The value that the next instruction will have.
    pub fn position(&self) -> Value {
        Value(self.program.insts.len() as u32)
    }

    /// The bits of a constant word, or 0 or 1 for a constant mask.
    pub fn bits(&self, value: Value) -> Option<u32> {
        match self.program[value] {
            Inst::Const(bits) => Some(bits),
            Inst::ConstMask(all) => Some(all.into()),
            _ => None,
        }
    }

    pub fn is_uniform(&self, value: Value) -> bool {
        self.is_uniform[value.index()]
    }

    pub fn uniform(&mut self, index: u32) -> Value {
        self.share(Inst::Uniform(index))
    }

    pub fn entry(&mut self) -> Value {
        self.share(Inst::Entry)
    }

    pub fn input(&mut self, row: u32) -> Value {
        self.share(Inst::Input(row))
    }

    pub fn output(&mut self, row: u32, value: Value) {
        self.push(Inst::Output(row, value), false);
    }

    /// A choice between two words, or between two masks.
    pub fn select(&mut self, mask: Value, then: Value, otherwise: Value) -> Value {
        self.apply(Op::Select, [mask, then, otherwise])
    }

    /// Gives the routine's results.
    pub fn call(
        &mut self,
        routine: Routine,
        mask: Value,
        arguments: &[Value],
    ) -> SmallVec<[Value; 4]> {
        let count = routine.result_count();
        if mask == Value::NONE {
            return SmallVec::from_elem(Value::ZERO, count);
        }
        if let Routine::Lane(function) = routine
            && let Some(bits) = self.evaluate(function, arguments)
        {
            return (0..count).map(|half| self.constant((bits >> (32 * half)) as u32)).collect();
        }
        let is_pure = routine.effect() == Effect::None;
        // Without its mask, it can be computed once for the draw.
        let is_uniform = is_pure && arguments.iter().all(|&it| self.is_uniform(it));
        let mask = if is_uniform { Value::ALL } else { mask };
        let inst = Inst::Call(Box::new(Call { routine, mask, arguments: arguments.into() }));
        let end = self.position();
        let call = if is_pure { self.share(inst) } else { self.push(inst, false) };
        if call == end {
            for number in 0..count as u32 {
                self.push(Inst::Result(call, number), is_uniform);
            }
        }
        (1..=count as u32).map(|after| Value(call.0 + after)).collect()
    }

    pub fn begin_skip(&mut self, mask: Value) {
        let start = self.push(Inst::Skip(mask), false);
        self.skips.push(start);
    }

    pub fn end_skip(&mut self) {
        let start = self.skips.pop().expect("a skip is open");
        while let Some(value) = self.scoped.pop_if(|value| *value > start) {
            self.known.remove(&self.program[value]);
        }
        self.push(Inst::EndSkip, false);
    }

    /// Forgets all from `position` on. What was begun since then must have ended.
    pub fn rewind(&mut self, position: Value) {
        for inst in self.program.insts.drain(position.index()..) {
            self.known.remove(&inst);
        }
        self.is_uniform.truncate(position.index());
        self.scoped.truncate(self.scoped.partition_point(|&value| value < position));
    }

    pub fn begin_loop(&mut self) {
        self.push(Inst::Loop, false);
    }

    /// A value that stays `first` until [`Builder::set_next`] says otherwise.
    pub fn phi(&mut self, first: Value) -> Value {
        self.push(Inst::Phi { first, next: self.position() }, false)
    }

    pub fn set_next(&mut self, phi: Value, value: Value) {
        if let Inst::Phi { next, .. } = &mut self.program.insts[phi.index()] {
            *next = value;
        }
    }

    pub fn end_loop(&mut self, mask: Value, id: u32) {
        self.push(Inst::EndLoop { mask, id }, false);
    }

    fn evaluate(&self, function: LaneFunction, arguments: &[Value]) -> Option<u64> {
        let (mut operands, words) = ([0; 3], function.operand_words());
        for (index, &argument) in arguments.iter().enumerate() {
            operands[index / words] |= u64::from(self.bits(argument)?) << (32 * (index % words));
        }
        Some(function.evaluate(operands))
    }

    /// Appends a pure instruction, unless an equal one is at hand.
    pub(crate) fn share(&mut self, inst: Inst) -> Value {
        if let Some(&value) = self.known.get(&inst) {
            return value;
        }
        let mut is_uniform = !matches!(inst, Inst::Entry | Inst::Input(_));
        inst.for_each_operand(|operand| is_uniform &= self.is_uniform(operand));
        if !inst.is_fixed() {
            self.scoped.push(self.position());
        }
        self.known.insert(inst.clone(), self.position());
        self.push(inst, is_uniform)
    }

    fn push(&mut self, inst: Inst, is_uniform: bool) -> Value {
        let value = self.position();
        self.program.insts.push(inst);
        self.is_uniform.push(is_uniform);
        value
    }
}

/// Here `apply` takes operations of every class.
impl Arithmetic for Builder {
    type Word = Value;

    fn constant(&mut self, bits: u32) -> Value {
        self.share(Inst::Const(bits))
    }

    fn apply(&mut self, op: Op, mut operands: [Value; 3]) -> Value {
        operands[op.arity()..].fill(Value::NONE);
        // Constants go second, so that the rules of folding need look only there.
        let rank = |value: Value| (self.bits(value).is_some(), self.is_uniform(value), value);
        if op.is_commutative() && rank(operands[0]) > rank(operands[1]) {
            operands.swap(0, 1);
        }
        self.fold(op, operands).unwrap_or_else(|| self.share(Inst::Op(op, operands)))
    }

    fn choose(&mut self, test: Op, [a, b]: [Value; 2], [then, otherwise]: [Value; 2]) -> Value {
        let mask = self.binary(test, a, b);
        self.select(mask, then, otherwise)
    }
}
