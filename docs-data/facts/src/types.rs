//! The types that GLSL names with a keyword.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Scalar {
    Bool,
    Int8,
    Uint8,
    Int16,
    Uint16,
    Int,
    Uint,
    Int64,
    Uint64,
    FloatE4M3,
    FloatE5M2,
    BFloat16,
    Float16,
    Float,
    Double,
}

impl Scalar {
    pub const ALL: [Scalar; 15] = {
        use Scalar::*;
        [
            Bool, Int8, Uint8, Int16, Uint16, Int, Uint, Int64, Uint64, FloatE4M3, FloatE5M2,
            BFloat16, Float16, Float, Double,
        ]
    };

    /// Its keyword, and what it puts before `vec`, `mat` or `sampler`.
    fn spelling(self) -> (&'static str, &'static str) {
        match self {
            Scalar::Bool => ("bool", "b"),
            Scalar::Int8 => ("int8_t", "i8"),
            Scalar::Uint8 => ("uint8_t", "u8"),
            Scalar::Int16 => ("int16_t", "i16"),
            Scalar::Uint16 => ("uint16_t", "u16"),
            Scalar::Int => ("int", "i"),
            Scalar::Uint => ("uint", "u"),
            Scalar::Int64 => ("int64_t", "i64"),
            Scalar::Uint64 => ("uint64_t", "u64"),
            Scalar::FloatE4M3 => ("floate4m3_t", "fe4m3"),
            Scalar::FloatE5M2 => ("floate5m2_t", "fe5m2"),
            Scalar::BFloat16 => ("bfloat16_t", "bf16"),
            Scalar::Float16 => ("float16_t", "f16"),
            Scalar::Float => ("float", ""),
            Scalar::Double => ("double", "d"),
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Scalar::Float16 | Scalar::Float | Scalar::Double) || self.is_compact_float()
    }

    /// The floats of machine learning, which are stored and converted but have no operators.
    pub fn is_compact_float(self) -> bool {
        matches!(self, Scalar::FloatE4M3 | Scalar::FloatE5M2 | Scalar::BFloat16)
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Scalar::Int8 | Scalar::Int16 | Scalar::Int | Scalar::Int64)
    }

    pub fn is_unsigned(self) -> bool {
        matches!(self, Scalar::Uint8 | Scalar::Uint16 | Scalar::Uint | Scalar::Uint64)
    }

    pub fn is_integer(self) -> bool {
        self.is_signed() || self.is_unsigned()
    }

    /// The size in a buffer, where a `bool` takes 32 bits.
    pub fn bits(self) -> u32 {
        match self {
            Scalar::Int8 | Scalar::Uint8 | Scalar::FloatE4M3 | Scalar::FloatE5M2 => 8,
            Scalar::Int16 | Scalar::Uint16 | Scalar::Float16 | Scalar::BFloat16 => 16,
            Scalar::Bool | Scalar::Int | Scalar::Uint | Scalar::Float => 32,
            Scalar::Int64 | Scalar::Uint64 | Scalar::Double => 64,
        }
    }
}

/// A scalar (1 by 1), a vector (one column) or a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeric {
    pub scalar: Scalar,
    pub columns: u8,
    pub rows: u8,
}

impl Numeric {
    pub const fn scalar(scalar: Scalar) -> Numeric {
        Numeric::vector(scalar, 1)
    }

    pub const fn vector(scalar: Scalar, rows: u8) -> Numeric {
        Numeric { scalar, columns: 1, rows }
    }

    pub const fn matrix(scalar: Scalar, columns: u8, rows: u8) -> Numeric {
        Numeric { scalar, columns, rows }
    }

    pub fn is_scalar(self) -> bool {
        self.components() == 1
    }

    pub fn is_vector(self) -> bool {
        self.columns == 1 && self.rows > 1
    }

    pub fn is_matrix(self) -> bool {
        self.columns > 1
    }

    pub fn components(self) -> usize {
        usize::from(self.columns * self.rows)
    }

    pub fn with_scalar(self, scalar: Scalar) -> Numeric {
        Numeric { scalar, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SamplerKind {
    /// `sampler2D`: a texture with its filter.
    Combined,
    /// Vulkan's `texture2D`.
    Texture,
    Image,
    SubpassInput,
    /// A colour attachment in tile memory.
    Attachment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimension {
    D1,
    D2,
    D3,
    Cube,
    Rect,
    Buffer,
    /// `samplerExternalOES`.
    External,
}

/// Any type that stands for texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampler {
    pub kind: SamplerKind,
    pub scalar: Scalar,
    pub dimension: Dimension,
    pub arrayed: bool,
    pub multisample: bool,
    pub shadow: bool,
}

/// The opaque types that are not texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Handle {
    AtomicUint,
    /// Vulkan's `sampler`.
    Sampler,
    SamplerShadow,
    AccelerationStructure,
    RayQuery,
    HitObject,
    /// `coopmat` before its parameters are given. In a signature it stands for any such type.
    CooperativeMatrix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BasicType {
    Void,
    Numeric(Numeric),
    Sampler(Sampler),
    Handle(Handle),
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.spelling().0)
    }
}

impl fmt::Display for Numeric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (keyword, prefix) = self.scalar.spelling();
        match (self.columns, self.rows) {
            (1, 1) => f.write_str(keyword),
            (1, rows) => write!(f, "{prefix}vec{rows}"),
            (columns, rows) if columns == rows => write!(f, "{prefix}mat{columns}"),
            (columns, rows) => write!(f, "{prefix}mat{columns}x{rows}"),
        }
    }
}

impl fmt::Display for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            SamplerKind::Combined => "sampler",
            SamplerKind::Texture => "texture",
            SamplerKind::Image => "image",
            SamplerKind::SubpassInput => "subpassInput",
            SamplerKind::Attachment => "attachmentEXT",
        };
        let dimension = match self.dimension {
            _ if matches!(self.kind, SamplerKind::SubpassInput | SamplerKind::Attachment) => "",
            Dimension::D1 => "1D",
            Dimension::D2 => "2D",
            Dimension::D3 => "3D",
            Dimension::Cube => "Cube",
            Dimension::Rect => "2DRect",
            Dimension::Buffer => "Buffer",
            Dimension::External => "ExternalOES",
        };
        write!(f, "{}{kind}{dimension}", self.scalar.spelling().1)?;
        [(self.multisample, "MS"), (self.arrayed, "Array"), (self.shadow, "Shadow")]
            .into_iter()
            .filter(|&(applies, _)| applies)
            .try_for_each(|(_, suffix)| f.write_str(suffix))
    }
}

impl fmt::Display for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Handle::AtomicUint => "atomic_uint",
            Handle::Sampler => "sampler",
            Handle::SamplerShadow => "samplerShadow",
            Handle::AccelerationStructure => "accelerationStructureEXT",
            Handle::RayQuery => "rayQueryEXT",
            Handle::HitObject => "hitObjectEXT",
            Handle::CooperativeMatrix => "coopmat",
        })
    }
}

impl fmt::Display for BasicType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BasicType::Void => f.write_str("void"),
            BasicType::Numeric(numeric) => numeric.fmt(f),
            BasicType::Sampler(sampler) => sampler.fmt(f),
            BasicType::Handle(handle) => handle.fmt(f),
        }
    }
}
