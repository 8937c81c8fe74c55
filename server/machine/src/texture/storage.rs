//! Texels and mipmap levels.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// The longest side. Coordinates up to it are exact as floats.
const MAX_SIDE: u32 = 1 << 24;
/// One gibibyte for all levels together.
const MAX_WORDS: u64 = 1 << 28;

/// What the three sizes of a texture mean. Those that it does not use are 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureKind {
    /// Width. Also a buffer texture.
    D1,
    /// Width and layers.
    D1Array,
    /// Width and height. Also a rectangle texture.
    D2,
    /// Width, height and layers. A cube map has six layers (+X, -X, +Y, -Y, +Z, -Z) for each cube.
    D2Array,
    D3,
    /// Width, height, and this many samples for each layer.
    Multisample(u32),
}

impl TextureKind {
    /// How many of the sizes halve from level to level.
    fn shrinking_axes(self) -> usize {
        match self {
            TextureKind::D1 | TextureKind::D1Array => 1,
            TextureKind::D2 | TextureKind::D2Array | TextureKind::Multisample(_) => 2,
            TextureKind::D3 => 3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Rgba8,
    Float,
    /// Signed or unsigned, as the shader says.
    Integer,
}

impl Format {
    pub(super) fn words(self) -> usize {
        if self == Format::Rgba8 { 1 } else { 4 }
    }
}

/// The texels of one level, row by row from coordinate 0. A depth is the red component.
#[derive(Clone, Copy, Debug)]
pub enum Texels<'a> {
    Rgba8(&'a [[u8; 4]]),
    Float(&'a [[f32; 4]]),
    Integer(&'a [[u32; 4]]),
}

impl Texels<'_> {
    fn format_and_count(self) -> (Format, usize) {
        match self {
            Texels::Rgba8(texels) => (Format::Rgba8, texels.len()),
            Texels::Float(texels) => (Format::Float, texels.len()),
            Texels::Integer(texels) => (Format::Integer, texels.len()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TextureError {
    #[error("a texture of {}x{}x{} texels is empty, or larger than 512 MiB", .0[0], .0[1], .0[2])]
    Size([u32; 3]),
    #[error("the texels do not fit the size and format of level {0}")]
    Texels(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) size: [u32; 3],
    /// The index of its first texel.
    pub(super) start: u32,
}

/// Texels for samplers and images. Images write to it through a shared reference.
#[derive(Debug)]
pub struct Texture {
    kind: TextureKind,
    format: Format,
    pub(super) levels: Vec<Level>,
    pub(super) words: Vec<AtomicU32>,
}

impl Texture {
    /// A texture of one level.
    pub fn new(kind: TextureKind, size: [u32; 3], texels: Texels) -> Result<Texture, TextureError> {
        let format = texels.format_and_count().0;
        let count = size.iter().fold(1u64, |count, &side| count.saturating_mul(side.into()));
        let too_large = count > MAX_WORDS / 2 / format.words() as u64;
        if count == 0 || too_large || size.iter().any(|&side| side > MAX_SIDE) {
            return Err(TextureError::Size(size));
        }
        let mut texture = Texture { kind, format, levels: Vec::new(), words: Vec::new() };
        texture.append(size, texels)?;
        Ok(texture)
    }

    /// Adds the next smaller level, whose size is [`Texture::next_size`].
    pub fn push_level(&mut self, texels: Texels) -> Result<(), TextureError> {
        let size = self.next_size().ok_or(TextureError::Texels(self.levels.len()))?;
        self.append(size, texels)
    }

    /// The size of the level after the last, unless that is the smallest.
    pub fn next_size(&self) -> Option<[u32; 3]> {
        let last = self.levels.last()?.size;
        let halve = |axis: usize| last[axis] >> u32::from(axis < self.kind.shrinking_axes());
        Some(std::array::from_fn(|axis| halve(axis).max(1))).filter(|&size| size != last)
    }

    /// Adds all missing levels, each filtered linearly from the one before.
    pub fn with_mipmaps(mut self) -> Texture {
        while let Some(size) = self.next_size() {
            let source = self.levels[self.levels.len() - 1];
            self.start_level(size);
            for z in 0..size[2] {
                for y in 0..size[1] {
                    for x in 0..size[0] {
                        let texel = self.encode(self.shrink(source, size, [x, y, z]));
                        let words = &texel[..self.format.words()];
                        self.words.extend(words.iter().copied().map(AtomicU32::new));
                    }
                }
            }
        }
        self
    }

    pub fn kind(&self) -> TextureKind {
        self.kind
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn level_count(&self) -> usize {
        self.levels.len()
    }

    pub fn size(&self, level: usize) -> Option<[u32; 3]> {
        self.levels.get(level).map(|level| level.size)
    }

    /// The bits of four floats, or four integers. `None` outside the texture.
    pub fn texel(&self, level: usize, position: [u32; 3]) -> Option<[u32; 4]> {
        self.index(level, position).map(|index| self.load(index))
    }

    /// Does nothing outside the texture.
    pub fn set_texel(&self, level: usize, position: [u32; 3], texel: [u32; 4]) {
        self.index(level, position).into_iter().for_each(|index| self.store(index, texel));
    }

    pub(super) fn store(&self, index: usize, texel: [u32; 4]) {
        let words = self.format.words();
        for (cell, word) in self.words[index * words..][..words].iter().zip(self.encode(texel)) {
            cell.store(word, Relaxed);
        }
    }

    #[inline]
    pub(super) fn index(&self, level: usize, [x, y, z]: [u32; 3]) -> Option<usize> {
        let Level { size: [width, height, depth], start } = *self.levels.get(level)?;
        (x < width && y < height && z < depth)
            .then(|| (start + (z * height + y) * width + x) as usize)
    }

    #[inline]
    pub(super) fn load(&self, index: usize) -> [u32; 4] {
        if self.format == Format::Rgba8 {
            let bytes = self.words[index].load(Relaxed).to_le_bytes();
            return bytes.map(|byte| (f32::from(byte) * (1.0 / 255.0)).to_bits());
        }
        std::array::from_fn(|component| self.words[index * 4 + component].load(Relaxed))
    }

    /// The stored form of a texel, in the first [`Format::words`] words.
    fn encode(&self, texel: [u32; 4]) -> [u32; 4] {
        if self.format != Format::Rgba8 {
            return texel;
        }
        let bytes = texel.map(|bits| (f32::from_bits(bits) * 255.0 + 0.5) as u8);
        [u32::from_le_bytes(bytes), 0, 0, 0]
    }

    fn start_level(&mut self, size: [u32; 3]) {
        self.levels.push(Level { size, start: (self.words.len() / self.format.words()) as u32 });
    }

    fn append(&mut self, size: [u32; 3], texels: Texels) -> Result<(), TextureError> {
        if texels.format_and_count() != (self.format, size.iter().product::<u32>() as usize) {
            return Err(TextureError::Texels(self.levels.len()));
        }
        self.start_level(size);
        let words: &[u32] = match texels {
            Texels::Rgba8(texels) => {
                self.words.extend(texels.iter().map(|&it| AtomicU32::new(u32::from_le_bytes(it))));
                return Ok(());
            }
            Texels::Float(texels) => bytemuck::cast_slice(texels),
            Texels::Integer(texels) => texels.as_flattened(),
        };
        self.words.extend(words.iter().copied().map(AtomicU32::new));
        Ok(())
    }

    /// The texel at `position` of a level of `size`, filtered from `source`.
    fn shrink(&self, source: Level, size: [u32; 3], position: [u32; 3]) -> [u32; 4] {
        let taps: [[(u32, f32); 2]; 3] = std::array::from_fn(|axis| {
            let scale = source.size[axis] as f32 / size[axis] as f32;
            let centre = (position[axis] as f32 + 0.5) * scale - 0.5;
            let (first, weight) = (centre as u32, centre - (centre as u32) as f32);
            let last = source.size[axis] - 1;
            [(first.min(last), 1.0 - weight), ((first + 1).min(last), weight)]
        });
        let mut sum = [0.0f32; 4];
        for corner in 0..1usize << self.kind.shrinking_axes() {
            let [x, y, z] = std::array::from_fn(|axis| taps[axis][corner >> axis & 1]);
            let index = source.start + (z.0 * source.size[1] + y.0) * source.size[0] + x.0;
            let texel = self.load(index as usize);
            if self.format == Format::Integer {
                return texel;
            }
            for (sum, bits) in sum.iter_mut().zip(texel) {
                *sum += f32::from_bits(bits) * (x.1 * y.1 * z.1);
            }
        }
        sum.map(f32::to_bits)
    }
}
