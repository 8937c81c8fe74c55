//! Internal to glsl-lens, with no stable API: compiles and runs shaders
