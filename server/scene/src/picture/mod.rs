//! Pictures in memory and in files.

mod compare;
mod cube;
mod patterns;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::io::Cursor;
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageReader};

use crate::asset::{self, AssetError};
use crate::limits::{MAX_SIDE, MAX_TEXELS};

pub use compare::Difference;
pub use patterns::Pattern;

/// Red, green, blue and alpha for each pixel, the bottom row first.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    pub pixels: Pixels,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pixels {
    Bytes(Vec<[u8; 4]>),
    Floats(Vec<[f32; 4]>),
}

/// As OpenGL stores a colour in eight bits. NaN gives zero.
#[inline]
#[expect(clippy::manual_clamp, reason = "`clamp` keeps NaN")]
pub fn to_bytes(color: [f32; 4]) -> [u8; 4] {
    // Adding 2^23 rounds to an integer in the low bits. Unlike a cast, it vectorises.
    color.map(|value| (value.max(0.0).min(1.0) * 255.0 + 8_388_608.0).to_bits() as u8)
}

impl Picture {
    /// Reads PNG, JPEG or Radiance HDR. `kind` is what to call it in an error.
    pub fn read(kind: &'static str, path: &Path) -> Result<Picture, AssetError> {
        asset::read(path)
            .and_then(|bytes| Picture::parse(&bytes))
            .map_err(|cause| AssetError::new(kind, path, cause))
    }

    pub fn decode(name: &str, bytes: &[u8]) -> Result<Picture, AssetError> {
        Picture::parse(bytes).map_err(|cause| AssetError::new("texture", Path::new(name), cause))
    }

    fn parse(bytes: &[u8]) -> Result<Picture, String> {
        let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok();
        let reader = reader
            .filter(|it| it.format().is_some_and(|format| format.reading_enabled()))
            .ok_or("it is not a PNG, JPEG or HDR picture")?;
        let damaged = |error: image::ImageError| format!("it is damaged ({error})");
        let mut decoder = reader.into_decoder().map_err(damaged)?;
        let (width, height) = decoder.dimensions();
        if width.max(height) > MAX_SIDE || u64::from(width) * u64::from(height) > MAX_TEXELS {
            let most = MAX_TEXELS / u64::from(MAX_SIDE);
            return Err(format!("it is {width}x{height}, and the limit is {MAX_SIDE}x{most}"));
        }
        if width.min(height) == 0 {
            return Err("it has no pixels".to_owned());
        }
        let orientation = decoder.orientation().map_err(damaged)?;
        let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
        image.apply_orientation(orientation);
        image.apply_orientation(image::metadata::Orientation::FlipVertical);
        let (width, height) = (image.width(), image.height());
        let is_deep = image.color().bytes_per_pixel() > image.color().channel_count();
        let pixels = if is_deep {
            Pixels::Floats(image.into_rgba32f().as_chunks().0.to_vec())
        } else {
            Pixels::Bytes(image.into_rgba8().as_chunks().0.to_vec())
        };
        Ok(Picture { width, height, pixels })
    }

    fn from_fn(width: u32, height: u32, color: impl FnMut((u32, u32)) -> [u8; 4]) -> Picture {
        let places = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        Picture { width, height, pixels: Pixels::Bytes(places.map(color).collect()) }
    }

    pub fn color(&self, x: u32, y: u32) -> [f32; 4] {
        let index = y as usize * self.width as usize + x as usize;
        match &self.pixels {
            Pixels::Bytes(pixels) => pixels[index].map(|byte| f32::from(byte) / 255.0),
            Pixels::Floats(pixels) => pixels[index],
        }
    }

    pub(crate) fn bytes(&self) -> Cow<'_, [[u8; 4]]> {
        match &self.pixels {
            Pixels::Bytes(pixels) => Cow::Borrowed(pixels),
            Pixels::Floats(pixels) => pixels.iter().copied().map(to_bytes).collect(),
        }
    }

    /// Whether a screen would show nothing but black.
    pub(crate) fn is_black(&self) -> bool {
        match &self.pixels {
            Pixels::Bytes(pixels) => pixels.iter().all(|it| it[..3] == [0; 3]),
            Pixels::Floats(pixels) => pixels.iter().all(|&it| to_bytes(it)[..3] == [0; 3]),
        }
    }

    /// The first `N` channels in eight bits each, the top row first.
    fn top_down<const N: usize>(&self) -> Vec<[u8; N]> {
        let width = self.width as usize;
        let keep = |color: [u8; 4]| std::array::from_fn(|channel| color[channel]);
        let mut result = Vec::with_capacity(width * self.height as usize);
        for row in self.bytes().rchunks(width) {
            result.extend(row.iter().map(|&color| keep(color)));
        }
        result
    }

    pub fn to_png(&self, with_alpha: bool) -> Vec<u8> {
        let (bytes, color_type) = if with_alpha {
            (self.top_down::<4>().into_flattened(), ExtendedColorType::Rgba8)
        } else {
            (self.top_down::<3>().into_flattened(), ExtendedColorType::Rgb8)
        };
        let mut png = Vec::with_capacity(bytes.len() / 2);
        PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Up)
            .write_image(&bytes, self.width, self.height, color_type)
            .expect("a picture has pixels, and a vector takes any write");
        png
    }
}
