//! The state of a sampler.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    Nearest,
    Linear,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Repeat,
    MirroredRepeat,
    ClampToEdge,
    ClampToBorder,
    MirrorClampToEdge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessOrEqual,
    Greater,
    NotEqual,
    GreaterOrEqual,
    Always,
}

impl Compare {
    #[inline]
    pub fn holds(self, reference: f32, stored: f32) -> bool {
        match self {
            Compare::Never => false,
            Compare::Less => reference < stored,
            Compare::Equal => reference == stored,
            Compare::LessOrEqual => reference <= stored,
            Compare::Greater => reference > stored,
            Compare::NotEqual => reference != stored,
            Compare::GreaterOrEqual => reference >= stored,
            Compare::Always => true,
        }
    }
}

/// Where one component of a lookup's result comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Swizzle {
    Red,
    Green,
    Blue,
    Alpha,
    Zero,
    One,
}

impl Swizzle {
    pub const IDENTITY: [Swizzle; 4] =
        [Swizzle::Red, Swizzle::Green, Swizzle::Blue, Swizzle::Alpha];
}

/// How a texture is read. The default repeats and filters trilinearly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    pub magnify: Filter,
    pub minify: Filter,
    /// Between levels. `None` reads the base level alone.
    pub mipmap: Option<Filter>,
    pub wrap: [Wrap; 3],
    pub border: [f32; 4],
    /// What shadow lookups do with the red component. The outcome is the new red.
    pub compare: Compare,
    /// Applied last. A depth texture's luminance mode is `[Red, Red, Red, One]`.
    pub swizzle: [Swizzle; 4],
    pub base_level: u32,
    pub max_level: u32,
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
}

impl Default for Sampling {
    fn default() -> Sampling {
        Sampling {
            magnify: Filter::Linear,
            minify: Filter::Linear,
            mipmap: Some(Filter::Linear),
            wrap: [Wrap::Repeat; 3],
            border: [0.0; 4],
            compare: Compare::LessOrEqual,
            swizzle: Swizzle::IDENTITY,
            base_level: 0,
            max_level: 1000,
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
        }
    }
}
