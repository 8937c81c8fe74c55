//! Internal to glsl-lens, with no stable API: the formatter
