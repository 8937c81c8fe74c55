//! Internal to glsl-lens, with no stable API: runs .shader_test scripts
