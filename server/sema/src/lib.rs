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
#[cfg(test)]
mod tests;

use glsl_lens_base::Diagnostic;
use glsl_lens_syntax::Unit;

pub use link::{Link, LinkInput, link};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Hold the shader to the specification, even where drivers let a breach pass.
    pub strict: bool,
    /// Text that we cannot see may declare things, so undeclared names are no errors.
    pub open_world: bool,
}

/// The module's diagnostics do not repeat the unit's.
pub fn check(unit: &Unit, options: &Options) -> hir::Module {
    let (mut module, is_understood) = check::run(unit, *options);
    if is_understood && !unit.diagnostics.iter().any(Diagnostic::is_error) {
        let warnings = [flow::check(&module), lints::check(unit, &module)].concat();
        module.diagnostics.extend(warnings.into_iter().take(limits::MAX_DIAGNOSTICS));
    }
    module
}
