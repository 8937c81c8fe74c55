//! Uniforms outside buffers. An opaque one is a word that holds its handle.

use glsl_lens_base::Span;
use glsl_lens_facts::{Handle, Numeric};
use glsl_lens_ir::{BUFFER_SHIFT, Space};
use glsl_lens_sema::hir::{Storage, Type, Variable, VariableId};

use super::{Global, InModule, Linked};
use crate::limits::{Limit, Result, refuse};
use crate::shape::{Kind, Leaf};
use crate::{Counter, SubroutineUniform, TextureUniform, Uniform, word_count};

impl Linked<'_> {
    pub(super) fn place_uniform(&mut self, (index, id): InModule<VariableId>) -> Result<Global> {
        let module = self.modules[index];
        let (variable, block) = (&module[id], module.block_of(id));
        let shape = self.named_shape(index, variable.ty, Storage::Uniform, &variable.name);
        let key =
            (Storage::Uniform, block.map_or(&variable.name, |it| &module[it].name).to_string());
        let (global, [numbers, textures]) = match self.placed_before(&key, &shape, variable.span)? {
            Some(placed) => placed,
            None => {
                let offset = self.uniforms.len();
                Limit::UNIFORMS.check(offset + shape.words as usize, variable.span)?;
                self.uniforms.resize(offset + shape.words as usize, 0);
                let starts = (self.interface.uniforms.len(), self.interface.textures.len());
                let name = if variable.name.is_empty() { "" } else { &key.1 };
                let (mut number, mut outcome) = (0, Ok(()));
                shape.for_each_leaf(module, name, offset as u32, &mut |leaf| {
                    if outcome.is_ok() {
                        outcome = self.list_uniform(index, variable, &leaf, number);
                    }
                    number += 1;
                });
                outcome?;
                let entries = [
                    starts.0..self.interface.uniforms.len(),
                    starts.1..self.interface.textures.len(),
                ];
                let placed =
                    (Global { space: Some(Space::Uniform), offset: offset as u32, shape }, entries);
                self.placed.insert(key, placed.clone());
                placed
            }
        };

        // Any of the modules may be the one that uses it, or that has its initialiser.
        let initial =
            variable.initializer.and_then(|it| module.value(it)).map(|it| global.shape.encode(it));
        if let Some(words) = &initial {
            self.uniforms[global.offset as usize..][..words.len()].copy_from_slice(words);
        }
        let used = variable.first_use().is_some();
        for uniform in &mut self.interface.uniforms[numbers] {
            uniform.used |= used;
            if initial.is_some() {
                uniform.initial =
                    Some(self.uniforms[uniform.offset..][..word_count(uniform.ty)].to_vec());
            }
        }
        for (texture, number) in self.interface.textures[textures].iter_mut().zip(0..) {
            texture.used |= used;
            texture.binding = texture.binding.or(nth(variable, "binding", number));
        }
        Ok(global)
    }

    /// The offset of a built-in uniform that a function reads, though the text need not name it.
    pub(crate) fn builtin_uniform(&mut self, name: &str, ty: Numeric, span: Span) -> u32 {
        if let Some(uniform) = self.interface.uniforms.iter_mut().find(|it| it.name == name) {
            uniform.used = true;
            return uniform.offset as u32;
        }
        let (name, offset) = (name.into(), self.uniforms.len());
        self.uniforms.resize(offset + word_count(ty), 0);
        let uniform = Uniform {
            name,
            ty,
            location: None,
            offset,
            remaining: 1,
            initial: None,
            used: true,
            span,
        };
        self.interface.uniforms.push(uniform);
        offset as u32
    }

    /// Lists the leaf with this number in its variable.
    fn list_uniform(
        &mut self,
        module: usize,
        variable: &Variable,
        leaf: &Leaf,
        number: u32,
    ) -> Result<()> {
        let (name, offset, span) = (leaf.name.to_string(), leaf.offset as usize, variable.span);
        let (location, binding) =
            (nth(variable, "location", number), nth(variable, "binding", number));
        let (set, used) = (variable.qualifiers.layout.value("set"), false);
        let interface = &mut self.interface;
        self.uniforms[offset] = match leaf.shape.kind {
            Kind::Numeric { ty, .. } => {
                let remaining = leaf.remaining as usize;
                interface.uniforms.push(Uniform {
                    name,
                    ty,
                    location,
                    offset,
                    remaining,
                    initial: None,
                    used,
                    span,
                });
                0
            }
            Kind::Opaque(Type::Sampler(ty)) => {
                interface.textures.push(TextureUniform {
                    name,
                    ty,
                    binding,
                    set,
                    location,
                    used,
                    span,
                });
                Limit::TEXTURES.check(interface.textures.len(), span)?;
                interface.textures.len() as u32 - 1
            }
            Kind::Opaque(Type::Handle(Handle::Sampler | Handle::SamplerShadow)) => {
                self.separate_samplers += 1;
                Limit::TEXTURES.check(self.separate_samplers, span)?;
                0
            }
            Kind::Opaque(Type::Handle(Handle::AtomicUint)) => {
                self.list_counter(name, variable, number)?
            }
            Kind::Opaque(Type::Subroutine(ty)) => {
                let compatible = self.implementations((module, ty));
                let first = compatible.first().map_or(0, |&it| it as u32);
                self.interface.subroutine_uniforms.push(SubroutineUniform {
                    name,
                    location,
                    compatible,
                    offset,
                });
                first
            }
            Kind::Opaque(ty) => {
                return refuse(
                    format_args!("a uniform of type `{}`", self.modules[module].type_name(ty)),
                    span,
                );
            }
            _ => 0,
        };
        Ok(())
    }

    /// Gives the counter's address.
    fn list_counter(&mut self, name: String, variable: &Variable, number: u32) -> Result<u32> {
        let layout = &variable.qualifiers.layout;
        let binding = layout.value("binding").unwrap_or(0);
        let previous = self.interface.counters.iter().rfind(|it| it.binding == binding);
        let offset = match layout.value("offset") {
            Some(offset) => offset.saturating_add(4 * number),
            None => previous.map_or(0, |it| it.offset + 4),
        };
        Limit::BLOCK_BYTES.check(offset as usize + 4, variable.span)?;
        self.interface.counters.push(Counter { name, binding, offset });
        let known = self.counter_bindings.iter().position(|&it| it == binding);
        let buffer = self.interface.blocks.len() + known.unwrap_or(self.counter_bindings.len());
        Limit::BUFFERS.check(buffer + 1, variable.span)?;
        self.counter_bindings.extend(known.is_none().then_some(binding));
        Ok((buffer as u32) << BUFFER_SHIFT | (offset / 4))
    }
}

/// A location or a binding, counted on to the leaf with this number.
fn nth(variable: &Variable, qualifier: &str, number: u32) -> Option<u32> {
    variable.qualifiers.layout.value(qualifier).map(|first| first.saturating_add(number))
}
