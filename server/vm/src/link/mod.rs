//! Joins the modules of a stage by name, and gives their inputs, outputs, uniforms, blocks and
//! shared variables their places.

mod blocks;
mod uniforms;
mod varyings;

use std::rc::Rc;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Stage;
use glsl_lens_ir::Space;
use glsl_lens_sema::hir::{FunctionId, Module, Storage, Type, VariableId};
use rustc_hash::FxHashMap;

use crate::limits::{Limit, Result, refuse};
use crate::shape::Shape;
use crate::{Interface, Subroutine};

/// Something in one of the modules, with that module's index.
pub(crate) type InModule<T> = (usize, T);

/// Where a variable of the interface lives.
#[derive(Clone, Debug)]
pub(crate) struct Global {
    /// `None` for an output that each lane has to itself, whose offset is its slot.
    pub(crate) space: Option<Space>,
    pub(crate) offset: u32,
    pub(crate) shape: Rc<Shape>,
}

pub(crate) struct Linked<'a> {
    pub(crate) stage: Stage,
    pub(crate) modules: &'a [&'a Module],
    pub(crate) interface: Interface,
    pub(crate) globals: FxHashMap<InModule<VariableId>, Global>,
    /// The first values of the uniform space.
    pub(crate) uniforms: Vec<u32>,
    pub(crate) shared_words: usize,
    /// The bindings of the counter buffers, which follow the blocks' buffers.
    pub(crate) counter_bindings: Vec<u32>,
    /// The functions of [`Interface::subroutines`].
    pub(crate) subroutines: Vec<InModule<FunctionId>>,
    /// How many of Vulkan's `sampler` and `samplerShadow` there are.
    separate_samplers: usize,
    /// What is already placed, and its entries in the interface.
    placed: FxHashMap<(Storage, String), (Global, Entries)>,
    /// For each name of an array, the greatest length that any module declares or uses.
    lengths: FxHashMap<(Storage, &'a str), u32>,
    shapes: FxHashMap<InModule<Type>, Rc<Shape>>,
    definitions: FxHashMap<&'a str, Vec<InModule<FunctionId>>>,
}

/// Ranges of the numeric and of the opaque entries of a list of the interface.
type Entries = [std::ops::Range<usize>; 2];

pub(crate) fn link<'a>(stage: Stage, modules: &'a [&'a Module]) -> Result<Linked<'a>> {
    let mut linked = Linked {
        stage,
        modules,
        interface: Interface::default(),
        globals: FxHashMap::default(),
        uniforms: Vec::new(),
        shared_words: 0,
        counter_bindings: Vec::new(),
        subroutines: Vec::new(),
        separate_samplers: 0,
        placed: FxHashMap::default(),
        lengths: FxHashMap::default(),
        shapes: FxHashMap::default(),
        definitions: FxHashMap::default(),
    };
    modules.iter().try_for_each(|module| refuse_foreign_types(module))?;
    (0..modules.len()).for_each(|module| linked.survey(module));
    let variables = || {
        let of = |(index, module): (usize, &&'a Module)| {
            module.globals.iter().map(move |&id| (index, id))
        };
        modules.iter().enumerate().flat_map(of)
    };
    // Blocks first, so that their buffers come before those of counters.
    let is_buffer = |&(module, id): &InModule<VariableId>| blocks::has_buffer(modules[module], id);
    for variable in variables().filter(is_buffer) {
        let global = linked.place_block(variable)?;
        linked.globals.insert(variable, global);
    }
    for variable in variables().filter(|it| !is_buffer(it)) {
        let declared = &modules[variable.0][variable.1];
        let global = match declared.storage {
            Storage::In | Storage::Out => linked.place_varying(variable)?,
            Storage::Uniform => linked.place_uniform(variable)?,
            Storage::Shared => linked.place_shared(variable)?,
            Storage::Global => continue,
            other => return refuse(other.noun(), declared.span),
        };
        linked.globals.insert(variable, global);
    }
    Ok(linked)
}

/// The types that are checked, but that the machine has no form for.
fn refuse_foreign_types(module: &Module) -> Result<()> {
    let is_foreign = |ty: Type| match ty {
        Type::Numeric(numeric) => numeric.scalar.is_compact_float(),
        _ => matches!(ty, Type::Cooperative(_)),
    };
    let of_variables = module.variables.values().map(|it| (module.types.innermost(it.ty), it.span));
    let of_members = module.types.structs.values().flat_map(|it| &it.fields);
    let of_members = of_members.map(|it| (module.types.innermost(it.ty), it.span));
    let of_values = module.exprs.values().map(|it| (it.ty, it.span));
    match of_variables.chain(of_members).chain(of_values).find(|it| is_foreign(it.0)) {
        Some((ty, span)) => refuse(format!("the type `{}`", module.type_name(ty)), span),
        None => Ok(()),
    }
}

impl<'a> Linked<'a> {
    /// Gathers what one module says about the whole stage.
    fn survey(&mut self, index: usize) {
        let module = self.modules[index];
        let frag_coord = module.global("gl_FragCoord").map(|id| &module[id].qualifiers.layout);
        for entry in module
            .layout
            .input
            .entries()
            .iter()
            .chain(frag_coord.into_iter().flat_map(|it| it.entries()))
        {
            self.interface.input_layout.0.push((entry.name, entry.value));
        }
        let output = module.layout.output.entries().iter();
        self.interface.output_layout.0.extend(output.map(|entry| (entry.name, entry.value)));

        for &id in &module.globals {
            let variable = &module[id];
            let fields = module.block_of(id).into_iter().flat_map(|block| &module[block].fields);
            let members = fields.map(|field| (&field.name, field.ty, field.used_length));
            for (name, ty, used) in
                members.chain([(&variable.name, variable.ty, variable.used_length)])
            {
                let Some(array) = module.types.array(ty) else { continue };
                let length = self.lengths.entry((variable.storage, name)).or_default();
                *length = array.length.fixed().unwrap_or(used).max(*length);
            }
        }
        for (id, function) in module.functions.iter().filter(|it| it.1.body.is_some()) {
            self.definitions.entry(&function.name).or_default().push((index, id));
            if !function.implements.is_empty() {
                self.subroutines.push((index, id));
                let name = function.name.to_string();
                self.interface
                    .subroutines
                    .push(Subroutine { name, index: function.subroutine_index });
            }
        }
    }

    pub(crate) fn main(&self) -> Option<InModule<FunctionId>> {
        self.definitions.get("main")?.first().copied()
    }

    /// The definition of a function, in whichever module has it.
    pub(crate) fn definition(
        &self,
        (index, id): InModule<FunctionId>,
    ) -> Option<InModule<FunctionId>> {
        let signature = |(index, id): InModule<FunctionId>| {
            let module = self.modules[index];
            module[id].parameters.iter().map(move |&it| module.type_name(module[it].ty))
        };
        let function = &self.modules[index][id];
        if function.body.is_some() {
            return Some((index, id));
        }
        let candidates = self.definitions.get(function.name.as_str())?;
        candidates.iter().copied().find(|&it| signature(it).eq(signature((index, id))))
    }

    /// The subroutines that implement a subroutine type, as indices into their list.
    pub(crate) fn implementations(&self, (index, ty): InModule<FunctionId>) -> Vec<usize> {
        let implements = |&(_, &(module, id)): &(usize, &InModule<FunctionId>)| {
            let module = self.modules[module];
            module[id].implements.iter().any(|&it| module[it].name == self.modules[index][ty].name)
        };
        self.subroutines.iter().enumerate().filter(implements).map(|it| it.0).collect()
    }

    /// The packed shape of a type whose arrays all have a length.
    pub(crate) fn shape(&mut self, module: usize, ty: Type) -> Rc<Shape> {
        if let Some(shape) = self.shapes.get(&(module, ty)) {
            return shape.clone();
        }
        let shape = Shape::packed(self.modules[module], ty, 1, |part, _| self.shape(module, part));
        self.shapes.insert((module, ty), shape.clone());
        shape
    }

    /// The packed shape of a variable or a block's member, with the lengths that linking gives.
    pub(crate) fn named_shape(
        &mut self,
        module: usize,
        ty: Type,
        storage: Storage,
        name: &str,
    ) -> Rc<Shape> {
        let length = self.lengths.get(&(storage, name)).copied().unwrap_or(1);
        self.shape_with_length(module, ty, storage, length)
    }

    pub(crate) fn shape_with_length(
        &mut self,
        index: usize,
        ty: Type,
        storage: Storage,
        length: u32,
    ) -> Rc<Shape> {
        let module = self.modules[index];
        let is_block =
            matches!(module.types.innermost(ty), Type::Struct(id) if module[id].block.is_some());
        if !is_block && !module.types.is_unsized(ty) {
            return self.shape(index, ty);
        }
        Shape::packed(module, ty, length, |part, name| {
            self.named_shape(index, part, storage, name.unwrap_or_default())
        })
    }

    /// The place that an earlier module gave this name, with this module's own shape for it.
    fn placed_before(
        &self,
        key: &(Storage, String),
        shape: &Rc<Shape>,
        span: Span,
    ) -> Result<Option<(Global, Entries)>> {
        let Some((global, entries)) = self.placed.get(key) else { return Ok(None) };
        check_same_size(&key.1, &global.shape, shape, span)?;
        Ok(Some((Global { shape: shape.clone(), ..*global }, entries.clone())))
    }

    fn place_shared(&mut self, (module, id): InModule<VariableId>) -> Result<Global> {
        let variable = &self.modules[module][id];
        let shape = self.named_shape(module, variable.ty, Storage::Shared, &variable.name);
        let key = (Storage::Shared, variable.name.to_string());
        if let Some((global, _)) = self.placed_before(&key, &shape, variable.span)? {
            return Ok(global);
        }
        let offset = self.shared_words as u32;
        self.shared_words += shape.words as usize;
        Limit::SHARED.check(self.shared_words, variable.span)?;
        let global = Global { space: Some(Space::Shared), offset, shape };
        self.placed.insert(key, (global.clone(), Entries::default()));
        Ok(global)
    }
}

/// Guards against modules that were not linked, and so may disagree about a variable.
pub(crate) fn check_same_size(name: &str, first: &Shape, second: &Shape, span: Span) -> Result<()> {
    if first.words == second.words {
        return Ok(());
    }
    let message = format!("`{name}` has another type in another shader of this stage");
    Err(Box::new(Diagnostic::error(Code::LinkUniform, span, message)))
}
