//! What the caller decides: the settings, and where included files come from.

use glsl_lens_base::{FileId, SourceFile};
use glsl_lens_facts::{Stage, Target, Version};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The specification alone. Otherwise what real compilers and hosts accept is no error.
    pub strict: bool,
    pub stage: Option<Stage>,
    pub target: Target,
    /// For a file with no `#version`. With `None` that is 1.10 when `strict`, else any version.
    pub default_version: Option<Version>,
    /// Names and bodies, as in `#define NAME BODY`. A name may have parameters: `SQUARE(x)`.
    pub defines: Vec<(String, String)>,
    /// Read right after the root's `#version` and leading `#extension`s.
    pub prelude: Vec<SourceFile>,
    /// Read after the root.
    pub epilogue: Vec<SourceFile>,
    /// Directives that a host reads, and that are passed over: `iUniform`. A trailing `*` stands
    /// for any ending: `iChannel*`.
    pub host_directives: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IncludeStyle {
    /// `#include "path"`
    Quoted,
    /// `#include <path>`
    Angle,
    /// `#moj_import <namespace:path>`. With quotes it is `Quoted`.
    MojImport,
    /// `#pragma glslify: name = require(path)`
    Glslify,
}

#[derive(Clone, Copy, Debug)]
pub struct IncludeRequest<'a> {
    /// The file that holds the directive.
    pub from: FileId,
    /// As written, without its quotes.
    pub path: &'a str,
    pub style: IncludeStyle,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum IncludeError {
    /// With the places that were tried.
    NotFound { searched: Vec<String> },
    /// With the cause, such as "it is a folder".
    Unreadable(String),
    /// The host supplies text that we do not have. It is no error, and the unit is incomplete.
    HostSupplied,
}

pub trait Includes {
    /// One file must always come back with one id.
    fn load(&mut self, request: IncludeRequest<'_>) -> Result<SourceFile, IncludeError>;
}

/// Finds no file.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoIncludes;

impl Includes for NoIncludes {
    fn load(&mut self, _: IncludeRequest<'_>) -> Result<SourceFile, IncludeError> {
        Err(IncludeError::NotFound { searched: Vec::new() })
    }
}
