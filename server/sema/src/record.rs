//! What checking a module left behind, so that the next check can tell which parts still hold.

use crate::Options;
use crate::hir::{ExprId, FunctionId, Module};

#[derive(Debug, Default)]
pub(crate) struct Record {
    pub(crate) options: Options,
    /// Beside the unit's items.
    pub(crate) items: Vec<ItemRecord>,
    /// Each place that is assigned to, in order.
    pub(crate) writes: Vec<(ExprId, Write)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Write {
    /// The old value is not looked at.
    Replace,
    /// `+=`, `++` or `inout`.
    Update,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ItemRecord {
    pub(crate) start: Sizes,
    pub(crate) end: Sizes,
    pub(crate) findings: usize,
    /// Its body changed something that outlives it, other than by adding to a list.
    pub(crate) has_lasting_effect: bool,
    /// `None` unless it is a function whose body can be copied.
    pub(crate) body: Option<BodyRecord>,
}

/// A body with no findings, which added nothing that other code can name. It ends with its item.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BodyRecord {
    pub(crate) function: FunctionId,
    pub(crate) start: Sizes,
    pub(crate) steps: usize,
    pub(crate) has_return: bool,
    pub(crate) has_doubts: bool,
}

/// The lengths of a module's lists at one moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    pub(crate) variables: u32,
    pub(crate) exprs: u32,
    pub(crate) values: u32,
    pub(crate) references: u32,
    pub(crate) writes: u32,
    pub(crate) shared: SharedSizes,
}

/// Those of the lists whose entries any later code may refer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SharedSizes {
    pub(crate) globals: u32,
    pub(crate) structs: u32,
    pub(crate) arrays: u32,
    pub(crate) functions: u32,
}

impl Sizes {
    pub(crate) fn of(module: &Module) -> Sizes {
        Sizes {
            variables: module.variables.len() as u32,
            exprs: module.exprs.len() as u32,
            values: module.values.len() as u32,
            references: module.references.len() as u32,
            writes: module.record.writes.len() as u32,
            shared: SharedSizes {
                globals: module.globals.len() as u32,
                structs: module.types.structs.len() as u32,
                arrays: module.types.arrays.len() as u32,
                functions: module.functions.len() as u32,
            },
        }
    }
}
