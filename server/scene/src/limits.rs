//! How large pictures and assets may be. `docs/preview.md` lists these for users.

/// The longest side of a picture that is drawn, and of a texture.
pub const MAX_SIDE: u32 = 8192;

/// The samples of all passes together: 8K with one sample a pixel, or 4K with four.
pub const MAX_SAMPLES: u64 = 7680 * 4320;

/// The texels of one texture.
pub const MAX_TEXELS: u64 = 8192 * 4096;

/// The side of a cube map's face that is a file of its own.
pub const MAX_FACE_SIDE: u32 = 2048;

/// The texels of all textures of a scene together.
pub const MAX_SCENE_TEXELS: u64 = 2 * MAX_TEXELS;

pub const MAX_TRIANGLES: usize = 4_000_000;

/// A mesh's objects and groups, or its nodes and their primitives.
pub const MAX_PARTS: usize = 1_000_000;

/// The values in a glTF file's JSON.
pub const MAX_JSON_VALUES: usize = 4_000_000;

/// The size of a mesh's or a texture's file.
pub const MAX_ASSET_BYTES: u64 = 256 << 20;

/// The passes of one frame, the picture's included.
pub const MAX_PASSES: usize = 16;
