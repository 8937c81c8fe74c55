//! The outputs of one stage against the inputs of the next.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Stage};

use super::matching::{self, Rule, Typed};
use super::{Global, Link, StageShaders};
use crate::check::{Slot, interface_slots, is_arrayed, suggest};
use crate::hir::{Qualifiers, Sampling, Storage};

impl<'a> Global<'a> {
    /// Its type for one vertex.
    fn per_vertex(self) -> Typed<'a> {
        let array = self
            .module
            .types
            .array(self.variable().ty)
            .filter(|_| is_arrayed(self.module.dialect.stage, self.variable()));
        array.map_or(self.typed(), |array| Typed::new(self.module, array.element))
    }

    fn slots(self) -> Vec<Slot<'a>> {
        interface_slots(self.module, self.id)
    }

    fn first_use(self) -> Option<Span> {
        self.variable().first_use()
    }
}

struct Boundary<'s, 'a> {
    before: &'s StageShaders<'a>,
    after: &'s StageShaders<'a>,
    outputs: Vec<Global<'a>>,
    placed: Vec<(Global<'a>, Slot<'a>)>,
}

impl Link {
    pub(super) fn check_interface<'a>(
        &mut self,
        before: &StageShaders<'a>,
        after: &StageShaders<'a>,
    ) {
        let own = |stage: &StageShaders<'a>, storage: Storage| -> Vec<Global<'a>> {
            stage
                .globals()
                .filter(|it| it.variable().storage == storage && it.variable().builtin.is_none())
                .collect()
        };
        let outputs = own(before, Storage::Out);
        let placed = outputs
            .iter()
            .flat_map(|&output| output.slots().into_iter().map(move |slot| (output, slot)))
            .collect();
        let boundary = Boundary { before, after, outputs, placed };
        for input in own(after, Storage::In) {
            let slots = input.slots();
            let namesake = boundary.outputs.iter().find(|it| {
                it.name() == input.name() && it.block().is_some() == input.block().is_some()
            });
            let finding = match namesake {
                Some(&output) if slots.is_empty() || output.slots().is_empty() => {
                    boundary.compare(input, output)
                }
                _ if slots.is_empty() => boundary.missing(input, &format!("`{}`", input.name())),
                _ => slots
                    .iter()
                    .filter(|slot| slot.is_first)
                    .find_map(|slot| boundary.compare_placed(input, slot)),
            };
            self.diagnostics.extend(finding);
        }
    }
}

impl<'a> Boundary<'_, 'a> {
    /// With several shaders in a stage, any of them may be the one that sizes an array.
    fn rule(&self) -> Rule {
        if self.before.shaders.len() + self.after.shaders.len() > 2 {
            Rule::WithinStage
        } else {
            Rule::BetweenStages
        }
    }

    fn mismatch(&self, name: &str, span: Span, why: String, output: Span) -> Diagnostic {
        let message = format!(
            "`{name}` does not match the {} shader's output: {why}",
            self.before.stage.name()
        );
        Diagnostic::error(Code::LinkInterface, span, message).with_related(output, "the output")
    }

    /// An input that nothing feeds is only wrong when it is used.
    fn missing(&self, input: Global<'a>, what: &str) -> Option<Diagnostic> {
        input.first_use().filter(|_| self.before.is_whole())?;
        let message = format!("the {} shader has no output {what}", self.before.stage.name());
        let error = Diagnostic::error(Code::LinkInterface, input.span(), message)
            .with_related(self.before.place(), "that shader");
        let mut error = suggest(error, input.name(), self.outputs.iter().map(|it| it.name()));
        // The declaration is only one of the places that would have to change.
        error.fixes.clear();
        Some(error)
    }

    fn compare(&self, input: Global<'a>, output: Global<'a>) -> Option<Diagnostic> {
        let (own, other) = (input.per_vertex(), output.per_vertex());
        let why = if !own.matches(other, self.rule()) {
            matching::type_difference("it", own, other)
        } else if let (Some(a), Some(b)) = (input.block(), output.block()) {
            let members = |a: &Qualifiers, b: &Qualifiers| self.qualifier_difference(a, b);
            matching::member_difference(
                (input.module, a),
                (output.module, b),
                self.rule(),
                members,
            )?
        } else {
            format!(
                "it differs in {}",
                self.qualifier_difference(
                    &input.variable().qualifiers,
                    &output.variable().qualifiers
                )?
            )
        };
        Some(self.mismatch(input.name(), input.span(), why, output.span()))
    }

    fn compare_placed(&self, input: Global<'a>, slot: &Slot<'a>) -> Option<Diagnostic> {
        let found = self
            .placed
            .iter()
            .find(|(_, it)| it.location == slot.location && it.components & slot.components != 0);
        let Some((output, source)) = found else {
            return self.missing(input, &format!("at location {}", slot.location));
        };
        let (own, other) =
            (Typed::new(input.module, slot.ty), Typed::new(output.module, source.ty));
        // Vulkan lets an input take the first components of a wider vector.
        let is_narrower = match (own.ty.numeric(), other.ty.numeric()) {
            (Some(own), Some(other)) => {
                own.scalar == other.scalar
                    && !other.is_matrix()
                    && own.components() < other.components()
            }
            _ => false,
        };
        let why = if !source.is_first
            || source.components.trailing_zeros() != slot.components.trailing_zeros()
        {
            format!("it starts in the middle of `{}`", source.name)
        } else if !own.matches(other, self.rule())
            && (!is_narrower || self.after.has(Feature::LooseUniforms))
        {
            matching::type_difference(&format!("location {}", slot.location), own, other)
        } else {
            format!(
                "it differs in {}",
                self.qualifier_difference(slot.qualifiers, source.qualifiers)?
            )
        };
        Some(self.mismatch(slot.name, slot.span, why, source.span))
    }

    fn qualifier_difference(
        &self,
        input: &Qualifiers,
        output: &Qualifiers,
    ) -> Option<&'static str> {
        let must_agree = |feature: Feature| !self.before.has(feature) && !self.after.has(feature);
        let is_sample = |it: &Qualifiers| it.sampling == Some(Sampling::Sample);
        let is_unseen = self.after.stage == Stage::Fragment
            && output.layout.value("stream").is_some_and(|it| it != 0);
        let differences = [
            (input.patch != output.patch, "`patch`"),
            (input.per_primitive != output.per_primitive, "`perprimitiveEXT`"),
            (
                matching::interpolation(input) != matching::interpolation(output)
                    && must_agree(Feature::MixedInterpolation),
                "its interpolation",
            ),
            (
                is_sample(input) != is_sample(output) && must_agree(Feature::MixedSampling),
                "`sample`",
            ),
            (
                input.invariant != output.invariant
                    && !self.before.is_all_invariant()
                    && must_agree(Feature::MixedInvariance),
                "`invariant`",
            ),
            (is_unseen, "its stream: only stream 0 is drawn"),
        ];
        differences.into_iter().find(|it| it.0).map(|it| it.1)
    }
}
