//! Which qualifiers and types a variable of each storage may have.

use glsl_lens_base::{Code, Diagnostic};
use glsl_lens_facts::{Feature, Interface, Scalar, Subject};

use super::Checker;
use super::arrayed::is_arrayed;
use super::layout::interface_of;
use super::qualifiers::{Kind, Word, Written};
use crate::hir::{Length, Storage, Type, Variable};

impl Checker<'_> {
    pub(super) fn check_variable_qualifiers(
        &mut self,
        variable: &mut Variable,
        written: &Written<'_>,
    ) {
        let storage = variable.storage;
        let is_plain = matches!(storage, Storage::Local | Storage::Global);
        let is_constant = variable.qualifiers.is_const && is_plain;
        if is_constant {
            self.refuse_nonuniform(written, "a constant");
        } else if !is_plain && storage != Storage::In {
            self.refuse_nonuniform(written, storage.noun());
        }
        let interface = interface_of(storage).or(is_constant.then_some(Interface::Constant));
        let place = interface.map(|it| (it, Subject::Variable)).ok_or(storage.noun());
        let element = self.module.types.innermost(variable.ty);
        let is_bindless_image = element.is_image() && self.has(Feature::BindlessHandles);
        if !is_bindless_image || storage == Storage::Uniform {
            self.place_layout(&mut variable.qualifiers.layout, place, &variable.name);
        }
        if let Some(word) = self.misplaced_memory_word(written, element) {
            self.refuse(word, "anything but an image or a buffer variable");
        }
        if let (Type::Reference(_), Some(word)) = (element, written.word(Kind::Const)) {
            self.refuse(word, "a buffer reference");
        }
        if storage == Storage::Local {
            return;
        }
        self.check_interface_qualifiers(written, storage);
        if storage.is_stage_interface() {
            let word = written.word(Kind::Storage).filter(|it| matches!(it.text, "in" | "out"));
            if let Some(word) = word.filter(|_| written.named("varying").is_none()) {
                self.require(Feature::InputsAndOutputs, word.span);
            }
            if storage == Storage::Out {
                variable.qualifiers.layout.inherit(&self.defaults.output, |_| true);
            }
        }
        let is_scalar =
            variable.ty.numeric().is_some_and(|it| it.is_scalar()) || variable.ty == Type::Error;
        if let Some(entry) = variable.qualifiers.layout.entry("constant_id").filter(|_| !is_scalar)
        {
            self.error(Code::Layout, entry.span, "only a scalar can be a specialisation constant");
        }
    }

    /// The first memory qualifier that a variable or parameter of this type cannot have.
    pub(super) fn misplaced_memory_word<'w>(
        &self,
        written: &Written<'w>,
        element: Type,
    ) -> Option<Word<'w>> {
        let takes_all = element.is_image() || matches!(element, Type::Error | Type::Reference(_));
        let fits =
            |word: &Word<'_>| word.text == "nonprivate" && matches!(element, Type::Sampler(_));
        let mut words = written.words.iter().copied().filter(|word| word.kind == Kind::Memory);
        words.find(|word| !takes_all && !fits(word))
    }

    pub(super) fn check_variable_type(&mut self, variable: &mut Variable, written: &Written<'_>) {
        let Variable { ty, storage, span, .. } = *variable;
        let is_plain = matches!(storage, Storage::Local | Storage::Global);
        if is_plain {
            self.require_arithmetic(ty, span);
        }
        if is_plain && ty.numeric().is_some() && written.word(Kind::Subroutine).is_none() {
            return;
        }
        self.check_array_is_sized(variable);
        self.check_subroutine_variable(variable, written);
        if !self.check_storable(variable.ty, storage, span) || storage == Storage::TileImage {
            return;
        }
        let types = &self.module.types;

        let is_bindless = self.has(Feature::BindlessHandles) && storage != Storage::Shared;
        let needs_uniform = |ty: Type| match ty {
            Type::Sampler(_) => !is_bindless,
            _ => ty.is_opaque() && !ty.is_ray_state(),
        };
        if storage != Storage::Uniform && types.contains(ty, &needs_uniform) {
            let message = format!(
                "`{}` is opaque, so it can only be a uniform or a parameter",
                self.name_of(ty)
            );
            return self.error(Code::Declaration, span, message);
        }
        if !is_plain && types.contains(ty, &Type::is_ray_state) {
            return self.error(
                Code::Declaration,
                span,
                format!("{} cannot be a `{}`", storage.noun(), self.name_of(ty)),
            );
        }
        match storage {
            Storage::In | Storage::Out => self.check_interface_type(variable, written),
            Storage::Buffer => {
                self.error(Code::Declaration, span, "`buffer` is only for blocks and their members")
            }
            Storage::Uniform => self.check_plain_uniform(variable),
            _ => {}
        }
    }

    fn check_plain_uniform(&mut self, variable: &Variable) {
        let element = self.module.types.innermost(variable.ty);
        self.check_image_qualifiers(&variable.qualifiers, variable.ty, variable.span, true);
        let types = &self.module.types;
        if (!types.contains_opaque(element) || types.contains_scalar(element, |_| true))
            && element != Type::Error
            && !self.has(Feature::LooseUniforms)
        {
            let error = Diagnostic::error(
                Code::Target,
                variable.span,
                "in Vulkan, a uniform that is not opaque must be in a block",
            );
            self.report(error.with_help("write `layout(binding = …) uniform Name { … };`"));
        }
        if element.numeric().is_some_and(|it| matches!(it.scalar, Scalar::Int8 | Scalar::Uint8)) {
            self.require_arithmetic(element, variable.span);
        }
    }

    pub(super) fn check_array_is_sized(&mut self, variable: &mut Variable) {
        let Some(array) = self.module.types.array(variable.ty) else { return };
        let is_descriptor = matches!(variable.storage, Storage::Uniform | Storage::Buffer)
            && self.has(Feature::RuntimeDescriptorArrays);
        let may_be_unsized = is_arrayed(self.dialect.stage, variable)
            || (self.dialect.stage.is_none() && variable.storage.is_stage_interface())
            || is_descriptor
            || (self.has(Feature::UnsizedArrays) && !variable.storage.is_payload());
        if self.module.types.is_unsized(array.element) {
            self.error(
                Code::ArraySize,
                variable.span,
                "only the outermost dimension of an array may lack a size",
            );
            variable.ty = Type::Error;
        } else if array.length == Length::Implicit && !may_be_unsized {
            self.error(
                Code::ArraySize,
                variable.span,
                format!("`{}` needs a size or an initialiser", variable.name),
            );
            variable.ty = Type::Error;
        }
    }
}
