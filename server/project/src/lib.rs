//! Internal to glsl-lens, with no stable API: files, settings, includes and hosts
