//! Picking the overload that fits a call.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{ArraySize, BasicType, BuiltinType, Direction, Feature, Handle, Overload};
use smallvec::SmallVec;

use crate::check::Checker;
use crate::check::conversions::Conversion;
use crate::display::{count, list};
use crate::hir::{ExprId, FunctionId, Length, Storage, Type};

/// The most candidates that a message lists.
const SHOWN_CANDIDATES: usize = 8;

const ANY_COOPERATIVE_MATRIX: BasicType = BasicType::Handle(Handle::CooperativeMatrix);

#[derive(Clone, Copy)]
pub(super) enum Candidate {
    Function(FunctionId),
    Builtin(&'static Overload),
}

pub(super) enum Resolution {
    One(Candidate),
    Ambiguous(Vec<Candidate>),
    None,
}

type Conversions = SmallVec<[Conversion; 8]>;

impl Checker<'_> {
    pub(in crate::check) fn takes_exactly(&self, overload: &Overload, arguments: &[Type]) -> bool {
        overload.parameters.len() == arguments.len()
            && overload
                .parameters
                .iter()
                .zip(arguments)
                .all(|(parameter, &ty)| self.is_builtin_type(ty, parameter.ty))
    }

    fn is_builtin_type(&self, ty: Type, builtin: BuiltinType) -> bool {
        match (builtin, ty) {
            (BuiltinType::Basic(ANY_COOPERATIVE_MATRIX), _) => matches!(ty, Type::Cooperative(_)),
            (BuiltinType::Basic(basic), _) => ty == basic.into(),
            (BuiltinType::Array(element, ArraySize::Unsized), Type::Array(id)) => {
                self.is_builtin_type(self.module[id].element, *element)
            }
            (BuiltinType::Array(element, ArraySize::Fixed(length)), Type::Array(id)) => {
                self.module[id].length == Length::Fixed(length)
                    && self.is_builtin_type(self.module[id].element, *element)
            }
            _ => false,
        }
    }

    pub(super) fn arity(&self, candidate: Candidate) -> usize {
        match candidate {
            Candidate::Function(id) => self.module[id].parameters.len(),
            Candidate::Builtin(overload) => overload.parameters.len(),
        }
    }

    /// A parameter's direction and type. `argument` stands in for a built-in's array or `coopmat`
    /// when it fits.
    pub(super) fn parameter_of(
        &self,
        candidate: Candidate,
        index: usize,
        argument: Type,
    ) -> (Direction, Type) {
        match candidate {
            Candidate::Function(id) => {
                let parameter = &self.module[self.module[id].parameters[index]];
                (
                    if let Storage::Parameter(direction) = parameter.storage {
                        direction
                    } else {
                        Direction::In
                    },
                    parameter.ty,
                )
            }
            Candidate::Builtin(overload) => {
                let parameter = &overload.parameters[index];
                let ty = match parameter.ty {
                    BuiltinType::Basic(basic) if basic != ANY_COOPERATIVE_MATRIX => basic.into(),
                    other if self.is_builtin_type(argument, other) => argument,
                    _ => Type::String,
                };
                (parameter.direction, ty)
            }
        }
    }

    fn argument_conversion(
        &self,
        candidate: Candidate,
        index: usize,
        argument: Type,
    ) -> Option<Conversion> {
        match self.parameter_of(candidate, index, argument) {
            (Direction::In, ty) => self.conversion(argument, ty),
            (Direction::Out, ty) => self.conversion(ty, argument),
            (Direction::InOut, ty) => {
                self.conversion(argument, ty).filter(|&it| it == Conversion::Exact)
            }
        }
    }

    pub(super) fn conversions(
        &self,
        candidate: Candidate,
        arguments: &[Type],
    ) -> Option<Conversions> {
        if self.arity(candidate) != arguments.len() {
            return None;
        }
        arguments
            .iter()
            .enumerate()
            .map(|(index, &ty)| self.argument_conversion(candidate, index, ty))
            .collect()
    }

    /// Of candidates with the same parameters, the earlier wins.
    pub(super) fn resolve(&self, candidates: &[Candidate], arguments: &[Type]) -> Resolution {
        let mut fitting: Vec<(Candidate, Conversions)> = Vec::new();
        let types = |candidate: Candidate| {
            arguments
                .iter()
                .enumerate()
                .map(move |(index, &ty)| self.parameter_of(candidate, index, ty).1)
        };
        for &candidate in candidates {
            let Some(conversions) = self.conversions(candidate, arguments) else { continue };
            if conversions.iter().all(|&it| it == Conversion::Exact) {
                return Resolution::One(candidate);
            }
            if !fitting.iter().any(|(other, _)| types(*other).eq(types(candidate))) {
                fitting.push((candidate, conversions));
            }
        }
        let beats = |a: &Conversions, b: &Conversions| {
            let pairs = || a.iter().zip(b);
            pairs().any(|(a, b)| a.is_better_than(*b))
                && !pairs().any(|(a, b)| b.is_better_than(*a))
        };
        let best = fitting.iter().enumerate().find(|(index, (_, own))| {
            fitting
                .iter()
                .enumerate()
                .all(|(other, (_, theirs))| other == *index || beats(own, theirs))
        });
        // Drivers disagree about the built-ins here, and none that is common refuses the call.
        let nearest = || {
            fitting
                .iter()
                .min_by_key(|(_, conversions)| conversions.iter().map(|&it| it as u32).sum::<u32>())
        };
        let is_lenient = fitting.iter().all(|it| matches!(it.0, Candidate::Builtin(_)))
            || self.dialect.version.is_none();
        match best {
            Some((_, (candidate, _)))
                if fitting.len() == 1 || self.has(Feature::RankedOverloads) =>
            {
                Resolution::One(*candidate)
            }
            _ => match nearest() {
                None => Resolution::None,
                Some((candidate, _)) if is_lenient => Resolution::One(*candidate),
                Some(_) => Resolution::Ambiguous(fitting.iter().map(|it| it.0).collect()),
            },
        }
    }

    fn call_text(&self, name: &str, arguments: &[ExprId]) -> String {
        let types: Vec<String> =
            arguments.iter().map(|&argument| self.name_of(self.ty(argument))).collect();
        format!("{name}({})", types.join(", "))
    }

    pub(super) fn ambiguous_call(
        &self,
        name: &str,
        fitting: &[Candidate],
        arguments: &[ExprId],
        span: Span,
    ) -> Diagnostic {
        let message = format!("`{}` fits more than one overload", self.call_text(name, arguments));
        self.with_candidates(Diagnostic::error(Code::Overload, span, message), fitting)
    }

    pub(super) fn unfit_call(
        &self,
        name: &str,
        candidates: &[Candidate],
        arguments: &[ExprId],
        span: Span,
    ) -> Diagnostic {
        let mut arities: Vec<usize> = candidates.iter().map(|&it| self.arity(it)).collect();
        if !arities.contains(&arguments.len()) {
            arities.sort_unstable();
            arities.dedup();
            let most = count(arities.pop().unwrap_or(0), "argument");
            let takes = list(arities.iter().map(usize::to_string).chain([most]), "or");
            let message = format!("`{name}` takes {takes}, but gets {}", arguments.len());
            return self
                .with_candidates(Diagnostic::error(Code::Overload, span, message), candidates);
        }
        let misfits = |candidate: Candidate| {
            let fits = move |index: &usize| {
                self.argument_conversion(candidate, *index, self.ty(arguments[*index])).is_some()
            };
            (0..arguments.len()).filter(move |index| !fits(index))
        };
        let wanted = |candidate: Candidate, index: usize| {
            self.parameter_of(candidate, index, self.ty(arguments[index])).1
        };
        let mut nearest: Vec<Candidate> =
            candidates.iter().copied().filter(|&it| self.arity(it) == arguments.len()).collect();
        nearest.sort_by_key(|&candidate| misfits(candidate).count());
        // The overloads for other kinds of sampler or image are of no use to the reader.
        let takes_first = |it: &Candidate| misfits(*it).next() != Some(0);
        let is_lookup =
            arguments.first().is_some_and(|&it| matches!(self.ty(it), Type::Sampler(_)));
        if is_lookup && nearest.iter().any(takes_first) {
            nearest.retain(takes_first);
        }
        let message = match (candidates, misfits(nearest[0]).next()) {
            (&[only @ Candidate::Function(_)], Some(index)) => {
                let (wanted, found) =
                    (self.name_of(wanted(only, index)), self.name_of(self.ty(arguments[index])));
                format!("argument {} of `{name}` must be `{wanted}`, not `{found}`", index + 1)
            }
            _ => format!("no overload fits `{}`", self.call_text(name, arguments)),
        };
        let mut error = Diagnostic::error(Code::Overload, span, message);
        // `pow(x, 2)` in GLSL ES: some overload fits once its whole numbers are floats.
        error.fixes.extend(nearest.iter().find_map(|&candidate| {
            let retype = |index: usize| {
                let scalar = wanted(candidate, index).numeric().filter(|it| it.is_scalar())?.scalar;
                self.retype_literal(arguments[index], scalar)
            };
            let mut fixes = misfits(candidate).map(retype);
            fixes.next()?.and_then(|first| {
                fixes.try_fold(first, |mut all, next| {
                    all.edits.extend(next?.edits);
                    all.title = "Change the type of the numbers".to_owned();
                    Some(all)
                })
            })
        }));
        self.with_candidates(error, &nearest)
    }

    fn with_candidates(&self, mut error: Diagnostic, candidates: &[Candidate]) -> Diagnostic {
        let mut texts: Vec<String> = Vec::new();
        for &candidate in candidates {
            let text = match candidate {
                Candidate::Function(id) => self.module.signature(id),
                Candidate::Builtin(overload) => overload.generic.to_owned(),
            };
            if texts.contains(&text) {
                continue;
            }
            if texts.len() == SHOWN_CANDIDATES {
                return error.with_help("and more");
            }
            error.help.push(format!("candidate: `{text}`"));
            texts.push(text);
            if let Candidate::Function(id) = candidate {
                error = error.with_related(self.module[id].span, "a candidate is declared here");
            }
        }
        error
    }
}
