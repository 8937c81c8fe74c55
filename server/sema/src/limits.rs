//! Limits: the implementation's, and our own against input that would take too long.

/// Scalars in one type.
pub(crate) const MAX_COMPONENTS: usize = 1 << 28;
/// Dimensions of one array, and structs inside structs.
pub(crate) const MAX_TYPE_DEPTH: usize = 64;
/// Members of one struct, counting those of the structs in it.
pub(crate) const MAX_NESTED_MEMBERS: usize = 1 << 16;
/// Scalars in all the constants of one shader.
pub(crate) const MAX_CONSTANT_COMPONENTS: usize = 1 << 24;
/// Steps through lists that a shader can make as long as it likes: members, overloads, constants.
pub(crate) const MAX_STEPS: usize = 100_000_000;
pub(crate) const MAX_DIAGNOSTICS: usize = 1000;
/// Only this many findings get a "did you mean", which compares against every name.
pub(crate) const MAX_SUGGESTIONS: usize = 50;

/// A limit of the implementation by its name in GLSL or OpenGL. One that the data lacks binds nothing.
pub(crate) fn implementation(name: &str) -> u32 {
    glsl_lens_facts::limit(name).and_then(|value| value.try_into().ok()).unwrap_or(u32::MAX)
}
