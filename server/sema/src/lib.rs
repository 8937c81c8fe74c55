//! A parsed unit to a typed module and its diagnostics: names, types, constants, flow, linking.
//!
//! It does no I/O, and knows nothing of editors or of running shaders.

mod check;
mod constant;
mod display;
mod flow;
pub mod hir;
mod limits;
mod link;
mod lints;
pub mod memory;
mod record;
#[cfg(test)]
mod tests;

use glsl_lens_base::Diagnostic;
use glsl_lens_syntax::{Patch, Unit};

pub use link::{Link, LinkInput, link};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Hold the shader to the specification, even where drivers let a breach pass.
    pub strict: bool,
    /// Text that we cannot see may declare things, so undeclared names are no errors.
    pub open_world: bool,
}

/// A shader as it was before an edit, and what the edit did to its unit.
#[derive(Clone, Copy)]
pub struct Earlier<'a> {
    pub unit: &'a Unit,
    pub module: &'a hir::Module,
    pub patch: Patch,
}

/// The module's diagnostics do not repeat the unit's.
pub fn check(unit: &Unit, options: &Options) -> hir::Module {
    recheck(unit, options, None)
}

/// Gives what [`check`] gives, but copies the function bodies that an edit cannot have changed.
pub fn recheck(unit: &Unit, options: &Options, earlier: Option<Earlier<'_>>) -> hir::Module {
    let (mut module, is_understood) = check::run(unit, *options, earlier);
    if is_understood && !unit.diagnostics.iter().any(Diagnostic::is_error) {
        let warnings = [flow::check(&module), lints::check(unit, &module)].concat();
        module.diagnostics.extend(warnings.into_iter().take(limits::MAX_DIAGNOSTICS));
    }
    module
}
