//! Internal to glsl-lens, with no stable API: OpenGL's fixed functions in software
