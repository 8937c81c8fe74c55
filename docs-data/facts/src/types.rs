//! The types that GLSL names with a keyword.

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
    Float16,
    Float,
    Double,
}

impl Scalar {
    pub fn is_float(self) -> bool {
        matches!(self, Scalar::Float16 | Scalar::Float | Scalar::Double)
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
            Scalar::Int8 | Scalar::Uint8 => 8,
            Scalar::Int16 | Scalar::Uint16 | Scalar::Float16 => 16,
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BasicType {
    Void,
    Numeric(Numeric),
    Sampler(Sampler),
    Handle(Handle),
}
