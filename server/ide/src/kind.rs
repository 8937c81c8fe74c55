//! The sorts of things that editors give an icon or a colour.

use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::Storage;

use crate::names::Meaning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Constant,
    Parameter,
    Field,
    Function,
    Struct,
    Block,
    Macro,
    /// A built-in type.
    Type,
    Keyword,
    LayoutName,
    Extension,
    File,
    Folder,
}

impl Kind {
    pub(crate) fn of(analysis: &Analysis, meaning: Meaning) -> Kind {
        let module = &analysis.module;
        match meaning {
            Meaning::Variable(id) => match module[id].storage {
                Storage::Parameter(_) => Kind::Parameter,
                _ if module[id].qualifiers.is_const => Kind::Constant,
                _ => Kind::Variable,
            },
            Meaning::MacroParameter(..) => Kind::Parameter,
            Meaning::Function(_) | Meaning::BuiltinFunction => Kind::Function,
            Meaning::Struct(id) if module[id].block.is_some() => Kind::Block,
            Meaning::Struct(_) => Kind::Struct,
            Meaning::Field(..) => Kind::Field,
            Meaning::Macro(_) => Kind::Macro,
        }
    }
}
