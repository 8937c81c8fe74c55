//! Text to tokens to a tree: the preprocessor, the adapter to glsl-lang's parser, and repair.
//!
//! It knows no types or scopes, and does no I/O: included files come through a trait.

pub mod ast;
mod lexer;
pub mod limits;
mod number;
mod options;
mod parser;
mod patch;
mod preprocessor;
mod report;
mod spell;
mod symbol;
#[cfg(test)]
mod tests;
mod token;
mod unit;

use glsl_lens_base::{FileId, SourceFile};

pub use lexer::{RawToken, lex};
pub use number::{Number, NumberError, NumberValue, number};
pub use options::{IncludeError, IncludeRequest, IncludeStyle, Includes, NoIncludes, Options};
pub use parser::ParseCache;
pub use patch::Patch;
pub use symbol::Symbol;
pub use token::{Token, TokenKind};
pub use unit::{
    Directive, DirectiveKind, Include, Macro, MacroDefinition, MacroUse, Unit, UnitItem,
};

/// Reads a shader. Broken text is normal input: the unit holds what could be read, and the errors.
pub fn parse(
    root: SourceFile,
    options: &Options,
    includes: &mut dyn Includes,
    cache: &mut ParseCache,
) -> Unit {
    let mut unit = preprocess(root, options, includes);
    parser::parse_items(&mut unit, cache);
    unit
}

/// The same as [`parse`], given the unit before an edit. Where it can, it reads only the text around
/// the edit again, and then also says what changed.
pub fn reparse(
    earlier: &Unit,
    root: SourceFile,
    options: &Options,
    includes: &mut dyn Includes,
    cache: &mut ParseCache,
) -> (Unit, Option<Patch>) {
    let Some((mut unit, patch)) = preprocessor::resume(earlier, &root, options, includes) else {
        return (parse(root, options, includes, cache), None);
    };
    parser::parse_items(&mut unit, cache);
    (unit, Some(patch))
}

/// The first half of [`parse`]: a unit with tokens and directives, and no items.
pub fn preprocess(root: SourceFile, options: &Options, includes: &mut dyn Includes) -> Unit {
    preprocessor::run(root, options, includes)
}

/// Reads a shader that includes nothing, as the file `FileId(0)`.
pub fn parse_text(text: &str, options: &Options) -> Unit {
    let root = SourceFile::new(FileId(0), "shader", text);
    parse(root, options, &mut NoIncludes, &mut ParseCache::default())
}
