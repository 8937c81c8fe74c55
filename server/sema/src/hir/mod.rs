//! The typed module: what one shader declares and does.
//!
//! A module without errors holds no [`Type::Error`] and no [`ExprKind::Error`], and every implicit
//! conversion in it is written out. A module with errors keeps all that could be understood.

mod body;
mod qualifiers;
mod types;

use std::ops::{Index, Range};

use glsl_lens_base::{Diagnostic, Span};
use glsl_lens_facts as facts;
use glsl_lens_facts::Dialect;
use la_arena::{Arena, Idx};
use smol_str::SmolStr;

pub use body::*;
pub use qualifiers::*;
pub use types::*;

use crate::record::Record;

pub type VariableId = Idx<Variable>;
pub type FunctionId = Idx<Function>;

#[derive(Debug, Default)]
pub struct Module {
    /// As it stands at the end of the text.
    pub dialect: Dialect,
    pub types: Types,
    /// Globals, parameters and locals, and those built-ins that the shader uses or redeclares.
    pub variables: Arena<Variable>,
    pub functions: Arena<Function>,
    pub exprs: Arena<Expr>,
    /// The components of every constant; see [`Module::value`].
    pub(crate) values: Vec<Value>,
    /// The variables at file scope, built-ins too, in the order in which to initialise them.
    pub globals: Vec<VariableId>,
    pub layout: StageLayout,
    /// The built-in blocks that the shader redeclares, with the members that it kept.
    pub redeclared_blocks: Vec<StructId>,
    /// Every name in the text that was understood.
    pub references: Vec<Reference>,
    pub diagnostics: Vec<Diagnostic>,
    /// How many function bodies were copied from the module before an edit.
    pub reused_bodies: usize,
    pub(crate) record: Record,
}

impl Module {
    /// Room for what so many tokens usually become, since growing the arenas means copying them.
    pub(crate) fn sized_for(tokens: usize) -> Module {
        Module {
            variables: Arena::with_capacity(tokens / 24),
            exprs: Arena::with_capacity(tokens / 2),
            references: Vec::with_capacity(tokens / 4),
            ..Module::default()
        }
    }

    /// The components of a constant expression: column by column, element by element.
    pub fn value(&self, expr: ExprId) -> Option<&[Value]> {
        self[expr].value.map(|range| &self.values[range.start as usize..range.end as usize])
    }

    /// The definition of a function, by a name that has no overloads.
    pub fn definition(&self, name: &str) -> Option<FunctionId> {
        self.functions.iter().find(|(_, it)| it.name == name && it.body.is_some()).map(|(id, _)| id)
    }

    /// The block that a variable is an instance, or an array of instances, of.
    pub fn block_of(&self, variable: VariableId) -> Option<StructId> {
        match self.types.innermost(self[variable].ty) {
            Type::Struct(id) if self[id].block.is_some() => Some(id),
            _ => None,
        }
    }

    /// The base of a member, a swizzle or an element, then its base, and so on, from `expr` itself.
    pub fn access_path(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        std::iter::successors(Some(expr), |&expr| match self[expr].kind {
            ExprKind::Field { base, .. }
            | ExprKind::Swizzle { base, .. }
            | ExprKind::Index { base, .. } => Some(base),
            _ => None,
        })
    }

    /// The variable that `expr` is, or is a part of.
    pub fn root_variable(&self, expr: ExprId) -> Option<VariableId> {
        match self[self.access_path(expr).last()?].kind {
            ExprKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// The struct and the position of the member that `expr` selects, if it selects one.
    pub fn selected_field(&self, expr: ExprId) -> Option<(StructId, usize)> {
        let ExprKind::Field { base, index } = self[expr].kind else { return None };
        let (Type::Struct(id) | Type::Reference(id)) = self[base].ty else { return None };
        Some((id, index as usize))
    }

    pub fn field(&self, expr: ExprId) -> Option<&Field> {
        self.selected_field(expr).map(|(id, index)| &self[id].fields[index])
    }

    pub fn global(&self, name: &str) -> Option<VariableId> {
        self.globals.iter().rev().copied().find(|&id| self[id].name == name)
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Empty for a block without an instance name, and for a parameter without a name.
    pub name: SmolStr,
    /// Its last type: expressions before a redeclaration may see the array still unsized.
    pub ty: Type,
    pub storage: Storage,
    pub qualifiers: Qualifiers,
    /// Already converted to `ty`. For a constant, [`Module::value`] has its value.
    pub initializer: Option<ExprId>,
    pub builtin: Option<&'static facts::Variable>,
    /// The name where it is declared. For a built-in, its redeclaration or else its first use.
    pub span: Span,
    /// The tokens of the unit that can see it.
    pub visible: Range<u32>,
    /// For a [`Length::Implicit`] array, the highest constant index plus one.
    pub used_length: u32,
    pub redeclared: bool,
    /// The first place that reads it or a part of it, whether or not that code can run.
    pub first_read: Option<Span>,
    pub first_write: Option<Span>,
}

impl Variable {
    pub(crate) fn new(name: &str, ty: Type, storage: Storage, span: Span) -> Variable {
        Variable {
            name: name.into(),
            ty,
            storage,
            qualifiers: Qualifiers::default(),
            initializer: None,
            builtin: None,
            span,
            visible: 0..u32::MAX,
            used_length: 0,
            redeclared: false,
            first_read: None,
            first_write: None,
        }
    }

    pub fn first_use(&self) -> Option<Span> {
        self.first_read.or(self.first_write)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    Plain,
    /// `subroutine vec4 Shade(vec3);`, which declares a type.
    SubroutineType,
}

/// One signature, however many prototypes it has.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: SmolStr,
    pub kind: FunctionKind,
    pub result: Type,
    pub result_precision: Option<facts::Precision>,
    /// Those of the definition, when there is one.
    pub parameters: Vec<VariableId>,
    pub body: Option<Vec<Stmt>>,
    /// The name in the definition, or else in the first prototype.
    pub span: Span,
    /// The whole definition, or else the first prototype.
    pub extent: Span,
    /// The first token of the unit that can see it.
    pub visible_from: u32,
    /// The subroutine types that it implements.
    pub implements: Vec<FunctionId>,
    /// Its `layout(index = …)` as a subroutine.
    pub subroutine_index: Option<u32>,
    /// The functions that its body calls, with the place of each call.
    pub calls: Vec<(FunctionId, Span)>,
}

/// A name in the text, and what it means.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// An index into the unit's tokens. The token may come from a macro's body.
    pub token: u32,
    pub target: Definition,
    pub access: Access,
}

#[derive(Clone, Copy, Debug)]
pub enum Definition {
    Variable(VariableId),
    Function(FunctionId),
    /// A struct's or a block's name.
    Struct(StructId),
    Field(StructId, u32),
    BuiltinFunction(&'static facts::Overload),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Declare,
    Read,
    Write,
}

macro_rules! index_by {
    ($($id:ty => $item:ty, $($field:ident).+;)*) => {$(
        impl Index<$id> for Module {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$($field).+[id]
            }
        }
    )*};
}

index_by! {
    VariableId => Variable, variables;
    FunctionId => Function, functions;
    ExprId => Expr, exprs;
    StructId => Struct, types.structs;
    ArrayId => ArrayType, types.arrays;
}
