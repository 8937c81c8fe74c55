//! Instructions, and the rules that hold between them.

use std::fmt;

use smallvec::SmallVec;

use crate::{Effect, Op, Routine};

/// The result of the instruction with this index: a 32-bit word for each lane, or a mask of lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub u32);

impl Value {
    /// The mask of no lanes. Every program starts with these three constants.
    pub const NONE: Value = Value(0);
    /// The mask of all lanes.
    pub const ALL: Value = Value(1);
    /// The word 0.
    pub const ZERO: Value = Value(2);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Inst {
    Const(u32),
    /// All lanes, or none.
    ConstMask(bool),
    /// A word of the environment's uniforms, the same in all lanes.
    Uniform(u32),
    /// The mask of the lanes that the run starts with.
    Entry,
    /// A row of the environment's inputs.
    Input(u32),
    /// Writes all lanes of a row of the environment's outputs.
    Output(u32, Value),
    /// Operands past the arity are [`Value::NONE`].
    Op(Op, [Value; 3]),
    /// It has no value itself. Those of its results that are used follow it directly.
    Call(Box<Call>),
    /// The result with this number of the call before it.
    Result(Value, u32),
    /// When the mask is empty, a back end may go on after the matching [`Inst::EndSkip`]. It must
    /// then make zero the values from in between that are used later.
    Skip(Value),
    EndSkip,
    /// Starts a loop, whose phis follow directly.
    Loop,
    /// `first` in the first iteration, and then what `next` was at the end of the one before.
    Phi {
        first: Value,
        next: Value,
    },
    /// Repeats the loop if the mask has a lane, after spending fuel. `id` names the loop in errors.
    EndLoop {
        mask: Value,
        id: u32,
    },
}

/// Runs a routine of the machine on some words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub routine: Routine,
    /// The lanes to run it for. The results of the others mean nothing.
    pub mask: Value,
    pub arguments: SmallVec<[Value; 6]>,
}

impl Inst {
    /// Visits the values that it reads, `next` of a phi included.
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(Value)) {
        match self {
            Inst::Op(op, operands) => operands[..op.arity()].iter().copied().for_each(visit),
            Inst::Call(call) => {
                visit(call.mask);
                call.arguments.iter().copied().for_each(visit);
            }
            Inst::Phi { first, next } => {
                visit(*first);
                visit(*next);
            }
            Inst::Output(_, value)
            | Inst::Result(value, _)
            | Inst::Skip(value)
            | Inst::EndLoop { mask: value, .. } => visit(*value),
            _ => {}
        }
    }

    pub(crate) fn map_operands(&mut self, map: impl Fn(Value) -> Value) {
        let visit = |value: &mut Value| *value = map(*value);
        match self {
            Inst::Op(op, operands) => operands[..op.arity()].iter_mut().for_each(visit),
            Inst::Call(call) => call.arguments.iter_mut().chain([&mut call.mask]).for_each(visit),
            Inst::Phi { first, next } => [first, next].into_iter().for_each(visit),
            Inst::Output(_, value)
            | Inst::Result(value, _)
            | Inst::Skip(value)
            | Inst::EndLoop { mask: value, .. } => visit(value),
            _ => {}
        }
    }

    /// Whether it is a constant or a uniform, which needs no register and has no place in time.
    #[inline]
    pub fn is_fixed(&self) -> bool {
        matches!(self, Inst::Const(_) | Inst::ConstMask(_) | Inst::Uniform(_))
    }

    /// Whether its value follows from its operands alone, and it changes nothing.
    pub(crate) fn is_pure(&self) -> bool {
        match self {
            Inst::Call(call) => call.routine.effect() == Effect::None,
            Inst::Entry | Inst::Input(_) | Inst::Op(..) | Inst::Result(..) => true,
            _ => self.is_fixed(),
        }
    }

    /// Roughly, in additions.
    pub fn cost(&self) -> u32 {
        match self {
            Inst::Op(op, _) => op.cost(),
            Inst::Call(call) => call.routine.cost(),
            Inst::Loop => 16,
            _ => u32::from(!self.is_fixed()),
        }
    }
}

/// One straight list of instructions in SSA form, with all calls of the shader inlined.
///
/// - Operations compute all lanes. Masks are ordinary values, and matter only to selects, calls,
///   skips and loops. What a lane computes while it is not in the running mask is never used.
/// - Skips and loops nest. Neither is a scope: after a loop, its values are those of the last
///   iteration. A loop's body runs at least once.
/// - A program is right whether or not a skip is taken.
/// - An operand comes before its use, but for `next` of a phi.
/// - All indices of rows and uniforms are in range. Routines check their own addresses.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub insts: Vec<Inst>,
}

impl Program {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Value, &Inst)> {
        self.insts.iter().enumerate().map(|(index, inst)| (Value(index as u32), inst))
    }

    pub fn routines(&self) -> impl Iterator<Item = &Routine> {
        self.insts.iter().filter_map(|inst| match inst {
            Inst::Call(call) => Some(&call.routine),
            _ => None,
        })
    }

    pub fn is_mask(&self, value: Value) -> bool {
        match self[value] {
            Inst::ConstMask(_) | Inst::Entry => true,
            Inst::Op(op, _) => op.gives_mask(),
            Inst::Phi { first, .. } => self.is_mask(first),
            _ => false,
        }
    }
}

impl std::ops::Index<Value> for Program {
    type Output = Inst;

    #[inline]
    fn index(&self, value: Value) -> &Inst {
        &self.insts[value.index()]
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut depth = 0;
        for (value, inst) in self.iter().filter(|(_, inst)| !inst.is_fixed()) {
            depth -= usize::from(matches!(inst, Inst::EndSkip | Inst::EndLoop { .. }));
            let name = match inst {
                Inst::Op(op, _) => format!("{op:?}"),
                Inst::Call(call) => format!("{:?}", call.routine),
                Inst::Output(row, _) => format!("Output({row})"),
                Inst::Result(_, number) => format!("Result({number})"),
                Inst::Skip(_) => "Skip".into(),
                Inst::Phi { .. } => "Phi".into(),
                Inst::EndLoop { .. } => "EndLoop".into(),
                _ => format!("{inst:?}"),
            };
            let mut operands = String::new();
            inst.for_each_operand(|operand| match &self[operand] {
                fixed if fixed.is_fixed() => operands += &format!(" {fixed:x?}"),
                _ => operands += &format!(" v{}", operand.0),
            });
            writeln!(f, "{:indent$}v{} = {name}{operands}", "", value.0, indent = depth * 2)?;
            depth += usize::from(matches!(inst, Inst::Skip(_) | Inst::Loop));
        }
        Ok(())
    }
}
