//! Runs `.shader_test` scripts: shaders, draw calls, and probes of what they give.
//!
//! `parse` reads the whole script first, so that nothing runs unless all of it is understood.
//! `build` makes a program of its shaders, and `run` carries out its commands on the pipeline.
//!
//! It does no I/O: included files come through a trait.

mod build;
mod command;
mod limits;
mod parse;
mod run;
#[cfg(test)]
mod tests;

use glsl_lens_base::{Diagnostic, SourceFile, Sources};
use glsl_lens_facts::Target;
use glsl_lens_pipeline::Framebuffer;
use glsl_lens_syntax::Includes;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The specification alone, and not also what drivers accept.
    pub strict: bool,
    pub target: Target,
    /// Names and bodies, as in `#define NAME BODY`.
    pub defines: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    /// A shader has errors, a command could not be carried out, or a probe does not hold.
    Failed,
    /// Some line is unknown or malformed, so nothing ran.
    NotUnderstood,
}

#[derive(Debug)]
pub struct Report {
    pub verdict: Verdict,
    /// They point into the script, or into files that it includes.
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
    /// What the first colour probe that failed was looking at.
    pub picture: Option<Framebuffer>,
}

/// Call it on a deep stack. It draws on the current rayon pool.
pub fn run(file: &SourceFile, options: &Options, includes: &mut dyn Includes) -> Report {
    let mut sources = Sources::default();
    sources.insert(file.clone());
    let script = match parse::script(file) {
        Ok(script) => script,
        Err(diagnostics) => {
            return Report { verdict: Verdict::NotUnderstood, diagnostics, sources, picture: None };
        }
    };
    let mut shaders = build::Shaders::check(&script, options, includes);
    let (mut diagnostics, picture) = match shaders.program(&script) {
        Ok(program) => run::commands(&script, program),
        Err(diagnostics) => (diagnostics, None),
    };
    shaders.relocate(&mut diagnostics, &mut sources);
    let failed = diagnostics.iter().any(Diagnostic::is_error);
    let verdict = if failed { Verdict::Failed } else { Verdict::Passed };
    Report { verdict, diagnostics, sources, picture }
}
