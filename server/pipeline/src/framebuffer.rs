//! Colour and depth targets.
//!
//! Pixels are stored as the vm shades them: each block of 8x8 is one [`Row`] of 16 quads for each
//! sample and channel. A band, which is one line of blocks, is then one slice for one thread.

use bytemuck::Pod;
use glsl_lens_vm::{Format, Row, Texels, Texture, TextureError, TextureKind};
use rayon::prelude::*;

/// The side of a block, in pixels.
pub(crate) const BLOCK: usize = 8;
pub(crate) const MAX_SIDE: u32 = 16384;
const MAX_BYTES: u64 = 2 << 30;
const MAX_COLORS: usize = 8;
const FAR: Row = Row::splat(1f32.to_bits());
/// Reading back fewer pixels is not worth another thread.
const JOB_PIXELS: usize = 1 << 15;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FramebufferLayout {
    pub size: [u32; 2],
    /// For `gl_Layer`.
    pub layers: u32,
    /// 1 or 4.
    pub samples: u32,
    /// One target for each output location. A float target keeps NaN and infinities.
    pub colors: Vec<Format>,
    pub depth: bool,
}

impl FramebufferLayout {
    /// One colour target, with one sample and no depth.
    pub fn new(size: [u32; 2], format: Format) -> FramebufferLayout {
        FramebufferLayout { size, layers: 1, samples: 1, colors: vec![format], depth: false }
    }

    pub(crate) fn bands_per_layer(&self) -> usize {
        (self.size[1] as usize).div_ceil(BLOCK)
    }

    pub(crate) fn band_count(&self) -> usize {
        self.bands_per_layer() * self.layers as usize
    }

    /// The rows of one channel in one band.
    fn band_rows(&self) -> usize {
        (self.size[0] as usize).div_ceil(BLOCK) * self.samples as usize
    }

    /// Where the first sample of a pixel is, in a target of one channel: its row and its lane.
    fn locate(&self, [x, y, layer]: [u32; 3]) -> Option<(usize, usize)> {
        let inside = x < self.size[0] && y < self.size[1] && layer < self.layers;
        let (x, y) = (x as usize, y as usize);
        let band = layer as usize * self.bands_per_layer() + y / BLOCK;
        inside.then(|| (band * self.band_rows() + x / BLOCK * self.samples as usize, lane(x, y)))
    }
}

/// A pixel's place in the rows of its block.
pub(crate) const fn lane(x: usize, y: usize) -> usize {
    (y & 6) << 3 | (x & 6) << 1 | (y & 1) << 1 | x & 1
}

/// The rows that one sample of a block takes.
pub(crate) fn channels(format: Format) -> usize {
    if format == Format::Rgba8 { 1 } else { 4 }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FramebufferError {
    #[error("a picture of {}x{} is not possible: each side takes 1 to {MAX_SIDE} pixels", .0[0], .0[1])]
    Size([u32; 2]),
    #[error("{0} samples are not possible: use 1 or 4")]
    Samples(u32),
    #[error("a framebuffer has at most {MAX_COLORS} colour targets")]
    Colors,
    #[error("the picture would take more than 2 GiB")]
    Memory,
}

/// It starts with zero colours, and a depth of 1. Methods that take the index of a colour target
/// panic if the layout has no such target.
#[derive(Clone, Debug)]
pub struct Framebuffer {
    layout: FramebufferLayout,
    colors: Vec<Vec<Row>>,
    /// Empty when there is none.
    depth: Vec<Row>,
}

/// One line of blocks of every target.
pub(crate) struct Band<'a> {
    /// Counted through all layers.
    pub(crate) index: usize,
    /// Its lowest line of pixels.
    pub(crate) y: i32,
    pub(crate) colors: Vec<&'a mut [Row]>,
    pub(crate) depth: &'a mut [Row],
}

impl Band<'_> {
    pub(crate) fn clear(&mut self) {
        self.colors.iter_mut().for_each(|rows| bytemuck::fill_zeroes(rows));
        self.depth.fill(FAR);
    }
}

impl Framebuffer {
    pub fn new(layout: FramebufferLayout) -> Result<Framebuffer, FramebufferError> {
        if layout.layers == 0 || layout.size.iter().any(|side| !(1..=MAX_SIDE).contains(side)) {
            return Err(FramebufferError::Size(layout.size));
        }
        if !matches!(layout.samples, 1 | 4) {
            return Err(FramebufferError::Samples(layout.samples));
        }
        if layout.colors.len() > MAX_COLORS {
            return Err(FramebufferError::Colors);
        }
        let planes = layout.colors.iter().copied().map(channels).sum::<usize>() + 1;
        let layer_bytes = (layout.bands_per_layer() * layout.band_rows()) as u64
            * (planes * size_of::<Row>()) as u64;
        if layer_bytes.saturating_mul(layout.layers.into()) > MAX_BYTES {
            return Err(FramebufferError::Memory);
        }
        let rows = layout.band_count() * layout.band_rows();
        let colors = layout.colors.iter().map(|&it| vec![Row::ZERO; rows * channels(it)]).collect();
        let depth = vec![FAR; if layout.depth { rows } else { 0 }];
        Ok(Framebuffer { layout, colors, depth })
    }

    pub fn layout(&self) -> &FramebufferLayout {
        &self.layout
    }

    /// Clears every colour target.
    pub fn clear_color(&mut self, color: [f32; 4]) {
        for (rows, format) in self.colors.iter_mut().zip(&self.layout.colors) {
            let words = match format {
                Format::Rgba8 => [u32::from_le_bytes(color.map(to_byte)); 4],
                Format::Float => color.map(f32::to_bits),
                Format::Integer => color.map(|value| value as i32 as u32),
            };
            for (index, row) in rows.iter_mut().enumerate() {
                *row = Row::splat(words[index % 4]);
            }
        }
    }

    pub fn clear_depth(&mut self, depth: f32) {
        self.depth.fill(Row::splat(depth.clamp(0.0, 1.0).to_bits()));
    }

    /// The depth of a pixel's first sample. A position is x, y and the layer.
    pub fn depth(&self, position: [u32; 3]) -> Option<f32> {
        let (row, lane) = self.layout.locate(position)?;
        Some(self.depth.get(row)?.floats()[lane])
    }

    /// The bits of four floats, averaged over the samples, or the four integers of the first.
    pub fn texel(&self, target: usize, position: [u32; 3]) -> Option<[u32; 4]> {
        let (row, lane) = self.layout.locate(position)?;
        let (rows, samples) = (&self.colors[target], self.layout.samples as usize);
        let words = |row: usize| std::array::from_fn(|channel| rows[row * 4 + channel].0[lane]);
        let format = self.layout.colors[target];
        if format == Format::Integer || format == Format::Float && samples == 1 {
            return Some(words(row));
        }
        let colors = (row..row + samples).map(|row| match format {
            Format::Rgba8 => rows[row].0[lane].to_le_bytes().map(from_byte),
            _ => words(row).map(f32::from_bits),
        });
        let sum: glam::Vec4 = colors.map(glam::Vec4::from_array).sum();
        Some((sum / samples as f32).to_array().map(f32::to_bits))
    }

    /// Sets all samples of a pixel to what [`Framebuffer::texel`] gives.
    pub fn set_texel(&mut self, target: usize, position: [u32; 3], texel: [u32; 4]) {
        let Some((first, lane)) = self.layout.locate(position) else { return };
        let rows = &mut self.colors[target];
        for row in first..first + self.layout.samples as usize {
            if self.layout.colors[target] == Format::Rgba8 {
                rows[row].0[lane] = u32::from_le_bytes(texel.map(f32::from_bits).map(to_byte));
            } else {
                (0..4).for_each(|channel| rows[row * 4 + channel].0[lane] = texel[channel]);
            }
        }
    }

    /// The first layer of a target, line by line from the bottom, with its samples averaged.
    pub fn rgba8(&self, target: usize) -> Vec<[u8; 4]> {
        let rows = &self.colors[target];
        match (self.layout.colors[target], self.layout.samples) {
            (Format::Rgba8, 1) => self.lines(|block, lane| rows[block].0[lane].to_le_bytes()),
            (Format::Rgba8, _) => self.lines(|block, lane| {
                let samples = [0, 1, 2, 3].map(|it| rows[block * 4 + it].0[lane].to_le_bytes());
                let sum = |channel: usize| samples.iter().map(|it| u16::from(it[channel])).sum();
                [0, 1, 2, 3].map(sum).map(|sum: u16| ((sum + 2) / 4) as u8)
            }),
            _ => self.floats(target).into_iter().map(|color| color.map(to_byte)).collect(),
        }
    }

    /// As [`Framebuffer::rgba8`], without clamping or rounding.
    pub fn floats(&self, target: usize) -> Vec<[f32; 4]> {
        let (rows, samples) = (&self.colors[target], self.layout.samples as usize);
        let wide = |index: usize, lane: usize| {
            rows.as_chunks::<4>().0[index].each_ref().map(|row| row.floats()[lane])
        };
        match (self.layout.colors[target], samples) {
            (Format::Rgba8, _) => self.rgba8(target).iter().map(|it| it.map(from_byte)).collect(),
            (Format::Float, 4) => self.lines(|block, lane| {
                let sample = |index: usize| glam::Vec4::from(wide(block * 4 + index, lane));
                ((sample(0) + sample(1) + sample(2) + sample(3)) / 4.0).into()
            }),
            _ => self.lines(|block, lane| wide(block * samples, lane)),
        }
    }

    /// A copy of the first layer of a target, for a later pass to read.
    pub fn texture(&self, target: usize) -> Result<Texture, TextureError> {
        let [width, height] = self.layout.size;
        let new = |texels: Texels| Texture::new(TextureKind::D2, [width, height, 1], texels);
        match self.layout.colors[target] {
            Format::Rgba8 => new(Texels::Rgba8(&self.rgba8(target))),
            Format::Float => new(Texels::Float(&self.floats(target))),
            Format::Integer => new(Texels::Integer(bytemuck::cast_slice(&self.floats(target)))),
        }
    }

    /// The first layer in reading order, from each pixel's block and lane.
    fn lines<T: Pod + Send>(&self, read: impl Fn(usize, usize) -> T + Sync) -> Vec<T> {
        let [width, height] = self.layout.size.map(|side| side as usize);
        let mut pixels = vec![T::zeroed(); width * height];
        let lines = pixels.par_chunks_mut(width).enumerate();
        lines.with_min_len(JOB_PIXELS.div_ceil(width)).for_each(|(y, line)| {
            let first_block = y / BLOCK * width.div_ceil(BLOCK);
            let eight = |block: usize| -> [T; BLOCK] {
                std::array::from_fn(|x| read(first_block + block, lane(0, y) + lane(x, 0)))
            };
            let (whole, rest) = line.as_chunks_mut::<BLOCK>();
            whole.iter_mut().enumerate().for_each(|(block, pixels)| *pixels = eight(block));
            if !rest.is_empty() {
                rest.copy_from_slice(&eight(whole.len())[..width % BLOCK]);
            }
        });
        pixels
    }

    pub(crate) fn bands(&mut self) -> impl Iterator<Item = Band<'_>> + Send {
        let (layout, rows) = (&self.layout, self.layout.band_rows());
        let targets = self.colors.iter_mut().zip(&layout.colors);
        let mut colors: Vec<_> =
            targets.map(|(target, &format)| target.chunks_mut(rows * channels(format))).collect();
        let mut depth = self.depth.chunks_mut(rows);
        (0..layout.band_count()).map(move |index| Band {
            index,
            y: (index % layout.bands_per_layer() * BLOCK) as i32,
            colors: colors.iter_mut().filter_map(Iterator::next).collect(),
            depth: depth.next().unwrap_or_default(),
        })
    }
}

/// Clamps to 0..1, with NaN as 0. The comparisons are those that vector units have.
#[inline]
pub(crate) fn saturate(value: f32) -> f32 {
    let positive = if value > 0.0 { value } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}

/// Adding 2^23 rounds to an integer in the low bits. Unlike a cast, it vectorises.
#[inline]
pub(crate) fn to_byte(value: f32) -> u8 {
    (saturate(value) * 255.0 + 8_388_608.0).to_bits() as u8
}

#[inline]
pub(crate) fn from_byte(byte: u8) -> f32 {
    f32::from(byte) / 255.0
}
