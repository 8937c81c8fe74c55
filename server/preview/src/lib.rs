//! Internal to glsl-lens, with no stable API: scenes, pixel traces and the live page
