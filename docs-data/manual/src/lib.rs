//! Internal to glsl-lens, with no stable API: the reference pages and the man-page indexer
