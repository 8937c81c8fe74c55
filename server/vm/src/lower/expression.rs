//! Expressions.

use glsl_lens_base::Span;
use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_ir::{Op, Routine, Value};
use glsl_lens_sema::hir::{self, BinaryOp, ExprId, ExprKind, Type, UnaryOp};

use super::Lowerer;
use super::number::Words;
use super::tensor::Tensor;
use crate::limits::{Limit, Result, refuse};
use crate::shape::{Kind, scalar_words};

impl<'a> Lowerer<'a, '_> {
    pub(super) fn expression(&mut self, id: ExprId) -> Result<Words> {
        let module = self.module();
        let (kind, ty, span) = (&module[id].kind, module[id].ty, module[id].span);
        self.span = span;
        if let Some(values) =
            module.value(id).filter(|values| !self.explains_constant(kind, values))
        {
            return self.constant(ty, values);
        }
        self.nested(|this| match *kind {
            ExprKind::Error => {
                refuse("this: it uses an extension or a name that it does not know", span)
            }
            ExprKind::Literal => refuse("a string", span),
            ExprKind::Variable(_)
            | ExprKind::Field { .. }
            | ExprKind::Swizzle { .. }
            | ExprKind::Index { .. } => {
                let place = this.place(id)?;
                this.load(&place)
            }
            ExprKind::Unary(op, operand) => this.unary(op, operand),
            ExprKind::Binary(op, left, right) => this.binary(op, left, right, span),
            ExprKind::Assign { op, target, value } => this.assignment(op, target, value, span),
            ExprKind::Conditional { condition, then, otherwise } => {
                let condition = this.condition(condition)?;
                this.branch(condition, &mut |this, holds| {
                    this.expression(if holds { then } else { otherwise })
                })
            }
            ExprKind::Comma(first, second) => {
                this.expression(first).and_then(|_| this.expression(second))
            }
            ExprKind::Convert(operand) => {
                let words = this.expression(operand)?;
                Ok(this.converted(words, module[operand].ty, ty))
            }
            ExprKind::Construct(ref arguments) => this.construct(ty, arguments),
            ExprKind::Call { callee, ref arguments } => this.call(callee, arguments, ty, span),
            ExprKind::Length(array) => this.length(array),
        })
    }

    /// Whether a trace must see how a constant came to be NaN or infinite.
    fn explains_constant(&self, kind: &ExprKind, values: &[hir::Value]) -> bool {
        self.observer.is_tracing()
            && !matches!(kind, ExprKind::Literal | ExprKind::Variable(_))
            && values.iter().any(|value| matches!(value, hir::Value::Float(it) if !it.is_finite()))
    }

    fn constant(&mut self, ty: Type, values: &[hir::Value]) -> Result<Words> {
        Limit::VALUE.check(values.len(), self.span)?;
        self.work += values.len() / 4;
        let words = self.linked.shape(self.module, ty).encode(values);
        Ok(words.into_iter().map(|bits| self.code.word(bits)).collect())
    }

    pub(super) fn numeric_type(&self, id: ExprId) -> Result<Numeric> {
        let (module, expr) = (self.module(), &self.module()[id]);
        match expr.ty {
            Type::Numeric(numeric) => Ok(numeric),
            other => refuse(format_args!("this use of `{}`", module.type_name(other)), expr.span),
        }
    }

    pub(super) fn tensor(&mut self, id: ExprId) -> Result<Tensor<'a>> {
        Ok(Tensor::new(self.code, self.numeric_type(id)?, &self.expression(id)?))
    }

    /// The lanes where a `bool` is true, whether or not they are running.
    pub(super) fn condition(&mut self, id: ExprId) -> Result<Value> {
        Ok(self.tensor(id)?.at(0).mask())
    }

    /// Converts each component, when the types are numeric or arrays of such.
    pub(super) fn converted(&self, words: Words, from: Type, to: Type) -> Words {
        let types = &self.module().types;
        match (types.innermost(from), types.innermost(to)) {
            (Type::Numeric(Numeric { scalar: from, .. }), Type::Numeric(to))
                if from != to.scalar =>
            {
                let parts = words.chunks(scalar_words(from) as usize);
                parts
                    .flat_map(|part| self.code.number(from, part).convert(to.scalar).words())
                    .collect()
            }
            _ => words,
        }
    }

    fn unary(&mut self, op: UnaryOp, operand: ExprId) -> Result<Words> {
        let change = match op {
            UnaryOp::Plus => return self.expression(operand),
            UnaryOp::Negate => return Ok(self.tensor(operand)?.map(|it| -it).words()),
            UnaryOp::Not | UnaryOp::Complement => {
                return Ok(self.tensor(operand)?.map(|it| !it).words());
            }
            UnaryOp::PreIncrement | UnaryOp::PostIncrement => 1.0,
            UnaryOp::PreDecrement | UnaryOp::PostDecrement => -1.0,
        };
        let place = self.place(operand)?;
        let old = self.load(&place)?;
        let new =
            Tensor::new(self.code, self.numeric_type(operand)?, &old).map(|it| it + change).words();
        self.assign(&place, &new, self.module()[operand].span)?;
        Ok(if matches!(op, UnaryOp::PreIncrement | UnaryOp::PreDecrement) { new } else { old })
    }

    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId, span: Span) -> Result<Words> {
        match op {
            BinaryOp::And | BinaryOp::Or => {
                let (condition, is_and) = (self.condition(left)?, op == BinaryOp::And);
                self.branch(condition, &mut |this, holds| match holds == is_and {
                    true => this.expression(right),
                    false => Ok(Words::from_slice(&[this.code.word(holds.into())])),
                })
            }
            BinaryOp::Equal | BinaryOp::NotEqual => {
                let equal = self.are_equal(left, right)?;
                let truth = self.code.truth(equal);
                Ok(if op == BinaryOp::Equal { truth } else { !truth }.words().collect())
            }
            _ => {
                let operands = [self.tensor(left)?, self.tensor(right)?];
                Ok(self.operate(op, &operands, span).words())
            }
        }
    }

    fn operate(&mut self, op: BinaryOp, operands: &[Tensor<'a>; 2], span: Span) -> Tensor<'a> {
        let result = operands[0].binary(op, &operands[1]);
        let name = match op {
            BinaryOp::Add => "+",
            BinaryOp::Subtract => "-",
            BinaryOp::Multiply => "*",
            _ => "/",
        };
        self.observe_operation(name, operands, &result, span);
        result
    }

    fn are_equal(&mut self, left: ExprId, right: ExprId) -> Result<Value> {
        let (a, b) = (self.expression(left)?, self.expression(right)?);
        let (code, mut all) = (self.code, Value::ALL);
        self.linked.shape(self.module, self.module()[left].ty).for_each_component(
            0,
            &mut |scalar, offset| {
                let [a, b] = [&a, &b].map(|words| code.number(scalar, &words[offset as usize..]));
                all = code.op(Op::MaskAnd, all, a.equals(b).mask());
            },
        );
        Ok(all)
    }

    fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: ExprId,
        value: ExprId,
        span: Span,
    ) -> Result<Words> {
        let place = self.place(target)?;
        let words = match op {
            None => self.expression(value)?,
            Some(op) => {
                let (ty, right) = (self.numeric_type(target)?, self.tensor(value)?);
                let left = Tensor::new(self.code, ty, &self.load(&place)?);
                self.operate(op, &[left, right], span).words()
            }
        };
        self.assign(&place, &words, self.module()[target].span)?;
        Ok(words)
    }

    fn construct(&mut self, ty: Type, arguments: &[ExprId]) -> Result<Words> {
        if let Type::Numeric(numeric) = ty {
            let arguments: Vec<Tensor> =
                arguments.iter().map(|&it| self.tensor(it)).collect::<Result<_>>()?;
            return Ok(Tensor::construct(numeric, &arguments).words());
        }
        let mut words = Words::new();
        for &argument in arguments {
            words.extend(self.expression(argument)?);
            Limit::VALUE.check(words.len(), self.span)?;
        }
        match (ty, &words[..]) {
            (Type::Struct(_) | Type::Array(_), _) => Ok(words),
            // Nothing sets up Vulkan's separate samplers, so the texture's own sampling counts.
            (Type::Sampler(_), &[texture, _]) if arguments.len() == 2 => {
                Ok(Words::from_slice(&[texture]))
            }
            _ => refuse(
                format_args!("a constructor of `{}`", self.module().type_name(ty)),
                self.span,
            ),
        }
    }

    /// The length of an array that the linker or its buffer sizes.
    fn length(&mut self, array: ExprId) -> Result<Words> {
        let place = self.place(array)?;
        let length = match place.shape.kind {
            Kind::Array { length: 0, stride, .. } => {
                let rest = self.run(Routine::BufferRest, &[self.address(&place, place.offset)]);
                self.code.number(Scalar::Uint, &rest) / f64::from(stride)
            }
            Kind::Array { length, .. } => self.code.constant(Scalar::Int, length.into()),
            _ => {
                let ty = self.numeric_type(array)?;
                self.code
                    .constant(Scalar::Int, if ty.is_matrix() { ty.columns } else { ty.rows }.into())
            }
        };
        Ok(length.words().collect())
    }
}
