//! Inputs and outputs.

use std::rc::Rc;

use glsl_lens_base::Span;
use glsl_lens_facts::{Numeric, Stage};
use glsl_lens_ir::Space;
use glsl_lens_sema::hir::{Field, Module, Qualifiers, Storage, Type, VariableId};
use glsl_lens_sema::memory::location_count;

use super::{Entries, Global, InModule, Linked};
use crate::limits::{Limit, Result, refuse};
use crate::shape::{Kind, Member, Shape, member_name};
use crate::{MAX_PATCH_VERTICES, Varying, word_count};

/// A variable, or a member of a block.
#[derive(Clone, Copy)]
struct Declaration<'a> {
    qualifiers: &'a Qualifiers,
    is_patch: bool,
    is_written: bool,
    span: Span,
}

impl<'a> Declaration<'a> {
    fn of_member(field: &'a Field, block: Declaration) -> Declaration<'a> {
        let is_patch = block.is_patch || field.qualifiers.patch;
        Declaration {
            qualifiers: &field.qualifiers,
            is_patch,
            is_written: field.first_write.is_some(),
            span: field.span,
        }
    }
}

/// Lists the leaves of one variable.
struct Lister<'a> {
    module: &'a Module,
    vertices: Option<u32>,
    vertex_stride: usize,
    /// The next one, when the shader gives locations.
    location: Option<u32>,
    is_vertex_input: bool,
    found: Vec<Varying>,
}

impl Lister<'_> {
    fn list(&mut self, name: &str, shape: &Shape, offset: u32, declaration: Declaration) {
        let Declaration { qualifiers, is_patch, is_written, span } = declaration;
        shape.for_each_leaf(self.module, name, offset, &mut |leaf| {
            let Some(ty) = leaf.shape.as_numeric() else { return };
            self.found.push(Varying {
                name: leaf.name.into(),
                ty,
                slot: leaf.offset as usize,
                vertices: self.vertices,
                vertex_stride: self.vertex_stride,
                location: self.location,
                component: qualifiers.layout.value("component").unwrap_or(0),
                index: qualifiers.layout.value("index").unwrap_or(0),
                stream: qualifiers.layout.value("stream").unwrap_or(0),
                interpolation: qualifiers.interpolation,
                sampling: qualifiers.sampling,
                patch: is_patch,
                used: is_written,
                span,
            });
            let count = match self.is_vertex_input {
                true => ty.columns.into(),
                false => location_count(&self.module.types, Type::Numeric(ty)),
            };
            self.location = self.location.map(|location| location.saturating_add(count));
        });
    }

    /// A block, or an array of them. Later elements take the locations after the first's.
    fn list_block(&mut self, name: &str, shape: &Shape, offset: u32, block: Declaration) {
        match &shape.kind {
            &Kind::Array { ref element, length, stride } => (0..length).for_each(|index| {
                self.list_block(
                    &format!("{name}[{index}]"),
                    element,
                    offset + index * stride,
                    block,
                );
            }),
            Kind::Struct(id, members) => {
                let is_first = self.found.is_empty();
                for (member, field) in members.iter().zip(&self.module[*id].fields) {
                    let own = field.qualifiers.layout.value("location").filter(|_| is_first);
                    self.location = own.or(self.location);
                    let declaration = Declaration::of_member(field, block);
                    self.list(
                        &member_name(name, &field.name),
                        &member.shape,
                        offset + member.offset,
                        declaration,
                    );
                }
            }
            _ => {}
        }
    }
}

impl Linked<'_> {
    pub(super) fn place_varying(&mut self, (index, id): InModule<VariableId>) -> Result<Global> {
        let module = self.modules[index];
        let (variable, block) = (&module[id], module.block_of(id));
        let (storage, qualifiers, span) = (variable.storage, &variable.qualifiers, variable.span);
        if qualifiers.per_vertex {
            return refuse("a per-vertex fragment input", span);
        }
        let is_patch = qualifiers.patch
            || variable.builtin.is_some_and(|it| it.patch)
            || block.is_some_and(|it| {
                module[it].qualifiers.patch
                    || module[it].fields.iter().all(|it| it.qualifiers.patch)
            });
        let declaration =
            Declaration { qualifiers, is_patch, is_written: variable.first_write.is_some(), span };
        let mut lister = Lister {
            module,
            vertices: self.vertex_count(storage).filter(|_| variable.ty.is_array() && !is_patch),
            vertex_stride: 0,
            location: qualifiers.layout.value("location"),
            is_vertex_input: self.stage == Stage::Vertex && storage == Storage::In,
            found: Vec::new(),
        };
        let prefix = block.filter(|&it| !module[it].is_builtin).map_or("", |it| &module[it].name);

        // Another module may declare a member of a nameless block alone, as with `gl_Position`.
        if let Some(block) = block.filter(|_| variable.name.is_empty()) {
            let mut members: Vec<Member> = Vec::new();
            for field in &module[block].fields {
                let shape = self.named_shape(index, field.ty, storage, &field.name);
                let (name, declaration) =
                    (member_name(prefix, &field.name), Declaration::of_member(field, declaration));
                lister.location = field.qualifiers.layout.value("location").or(lister.location);
                let Global { offset, shape, .. } =
                    self.place_slots(storage, &name, shape, span, |offset, shape| {
                        lister.list(&name, shape, offset, declaration);
                        std::mem::take(&mut lister.found)
                    })?;
                members.push(Member { offset, shape });
            }
            return Ok(Global {
                space: self.space_of(storage),
                offset: 0,
                shape: Shape::structure(block, members),
            });
        }

        let shape = match lister.vertices {
            Some(vertices) => self.shape_with_length(index, variable.ty, storage, vertices),
            None => self.named_shape(index, variable.ty, storage, &variable.name),
        };
        let key = block.map_or(&variable.name, |it| &module[it].name);
        self.place_slots(storage, key, shape, span, |offset, mut shape| {
            if let (Some(_), Kind::Array { element, length, stride }) =
                (lister.vertices, &shape.kind)
            {
                (lister.vertices, lister.vertex_stride, shape) =
                    (Some(*length), *stride as usize, element);
            }
            match block {
                Some(_) => lister.list_block(prefix, shape, offset, declaration),
                None => lister.list(&variable.name, shape, offset, declaration),
            }
            lister.found
        })
    }

    /// The first slot of a built-in input that a function reads, though the text need not name it.
    pub(crate) fn builtin_input(&mut self, name: &str, ty: Numeric, span: Span) -> u32 {
        if let Some(input) = self.interface.input(name) {
            return input.slot as u32;
        }
        let slot = self.interface.input_slots;
        self.interface.input_slots += word_count(ty);
        let qualifiers = &Qualifiers::default();
        let (module, found) = (self.modules[0], Vec::new());
        let mut lister = Lister {
            module,
            vertices: None,
            vertex_stride: 0,
            location: None,
            is_vertex_input: false,
            found,
        };
        lister.list(
            name,
            &Shape::numeric(ty),
            slot as u32,
            Declaration { qualifiers, is_patch: false, is_written: false, span },
        );
        self.interface.inputs.extend(lister.found);
        slot as u32
    }

    /// The length of the arrays that have an element for each vertex, if this stage has them.
    fn vertex_count(&self, storage: Storage) -> Option<u32> {
        const PRIMITIVES: [(&str, u32); 4] =
            [("points", 1), ("lines", 2), ("lines_adjacency", 4), ("triangles_adjacency", 6)];
        match (self.stage, storage) {
            (Stage::TessControl | Stage::TessEvaluation, Storage::In) => Some(MAX_PATCH_VERTICES),
            (Stage::TessControl, _) => {
                Some(self.interface.output_layout.value("vertices").unwrap_or(1))
            }
            (Stage::Geometry, Storage::In) => Some(
                PRIMITIVES
                    .iter()
                    .find(|it| self.interface.input_layout.has(it.0))
                    .map_or(3, |it| it.1),
            ),
            _ => None,
        }
    }

    fn space_of(&self, storage: Storage) -> Option<Space> {
        match storage {
            Storage::In => Some(Space::Input),
            _ => (self.stage == Stage::TessControl).then_some(Space::Shared),
        }
    }

    /// Gives slots to a name, unless another module has. `list` gives its entries from an offset.
    fn place_slots(
        &mut self,
        storage: Storage,
        name: &str,
        shape: Rc<Shape>,
        span: Span,
        list: impl FnOnce(u32, &Shape) -> Vec<Varying>,
    ) -> Result<Global> {
        let (key, space) = ((storage, name.to_string()), self.space_of(storage));
        let before = self.placed_before(&key, &shape, span)?;
        let (entries, slots) = match storage {
            Storage::In => (&mut self.interface.inputs, &mut self.interface.input_slots),
            _ => (&mut self.interface.outputs, &mut self.interface.output_slots),
        };
        if let Some((global, [range, _])) = before {
            for (known, again) in entries[range].iter_mut().zip(list(global.offset, &shape)) {
                known.used |= again.used;
                known.location = known.location.or(again.location);
            }
            return Ok(global);
        }
        let (offset, first) = (*slots as u32, entries.len());
        *slots += shape.words as usize;
        Limit::SLOTS.check(*slots, span)?;
        entries.extend(list(offset, &shape));
        let (global, entries): (Global, Entries) =
            (Global { space, offset, shape }, [first..entries.len(), 0..0]);
        self.placed.insert(key, (global.clone(), entries));
        Ok(global)
    }
}
