//! The shader's own declarations, written out for people.

use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::{Module, Storage, StructId, Type, VariableId};
use glsl_lens_syntax::{Macro, TokenKind, Unit};

use crate::names::Meaning;

/// `vec3 lights[4]`
pub(crate) fn typed_name(module: &Module, ty: Type, name: &str) -> String {
    let type_name = module.type_name(ty);
    let (element, dimensions) = type_name.split_at(type_name.find('[').unwrap_or(type_name.len()));
    format!("{element} {name}{dimensions}").trim_end().to_owned()
}

/// `layout(location = 0) flat in int id`, with the qualifiers as they were written.
pub(crate) fn variable(analysis: &Analysis, id: VariableId) -> String {
    let module = &analysis.module;
    qualifiers(analysis, Meaning::Variable(id))
        + &typed_name(module, module[id].ty, &module[id].name)
}

pub(crate) fn field(analysis: &Analysis, id: StructId, index: u32) -> String {
    let field = &analysis.module[id].fields[index as usize];
    qualifiers(analysis, Meaning::Field(id, index))
        + &typed_name(&analysis.module, field.ty, &field.name)
}

/// `struct Light` or `layout(std140) uniform Camera`
pub(crate) fn struct_head(analysis: &Analysis, id: StructId) -> String {
    let it = &analysis.module[id];
    let keyword = match it.block {
        Some(_) => qualifiers(analysis, Meaning::Struct(id)),
        None => "struct ".to_owned(),
    };
    format!("{keyword}{}", it.name)
}

/// `SQUARE(x)` or `PI`
pub(crate) fn macro_head(unit: &Unit, definition: &Macro) -> String {
    let name = unit.text(definition.name);
    match &definition.parameters {
        Some(parameters) => {
            let parameters: Vec<&str> = parameters.iter().map(|&it| unit.text(it)).collect();
            format!("{name}({})", parameters.join(", "))
        }
        None => name.to_owned(),
    }
}

pub(crate) fn macro_definition(unit: &Unit, definition: &Macro) -> String {
    match definition.definition {
        Some(place) => unit.sources.text(place.directive).to_owned(),
        None => {
            let body = unit.spell(unit.macro_body(definition));
            format!("#define {} {body}", macro_head(unit, definition)).trim_end().to_owned()
        }
    }
}

/// With a space after them, if there are any.
fn qualifiers(analysis: &Analysis, meaning: Meaning) -> String {
    let Some(start) = declaration_start(analysis, meaning) else { return String::new() };
    let tokens = &analysis.unit.tokens[start..];
    let mut depth: i32 = 0;
    let count = tokens.iter().take_while(|token| {
        depth += i32::from(token.kind == TokenKind::LeftParen);
        let belongs = depth > 0 || token.kind == TokenKind::Qualifier;
        depth -= i32::from(token.kind == TokenKind::RightParen);
        belongs
    });
    match count.count() {
        0 => String::new(),
        count => analysis.unit.spell(&tokens[..count]) + " ",
    }
}

/// The index of the first token of the declaration, member or parameter that declares it.
pub(crate) fn declaration_start(analysis: &Analysis, meaning: Meaning) -> Option<usize> {
    let name = meaning.declaring_token(analysis)? as usize;
    let is_parameter = matches!(meaning, Meaning::Variable(id)
        if matches!(analysis.module[id].storage, Storage::Parameter(_)));
    let mut depth: i32 = 0;
    let boundary = analysis.unit.tokens[..name].iter().rposition(|token| match token.kind {
        TokenKind::Semicolon | TokenKind::LeftBrace | TokenKind::RightBrace => true,
        TokenKind::Comma => is_parameter && depth == 0,
        kind => {
            depth += i32::from(kind.is_closer()) - i32::from(kind.is_opener());
            depth < 0
        }
    });
    Some(boundary.map_or(0, |at| at + 1))
}
