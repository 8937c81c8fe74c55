//! The commands that make textures, set their parameters and attach them.

use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_vm::{Filter, Format, Swizzle, Wrap};

use super::commands::{FILTERS, comparison};
use super::words::{Parsed, Words};
use crate::command::{
    NewTexture, Parameter, Pattern, SurfaceChoice, TexelFormat, TextureCommand, TextureTarget,
};

const TARGETS: [(&str, TextureTarget); 8] = [
    ("1D", TextureTarget::D1),
    ("2D", TextureTarget::D2),
    ("3D", TextureTarget::D3),
    ("Rect", TextureTarget::Rect),
    ("Cube", TextureTarget::Cube),
    ("1DArray", TextureTarget::D1Array),
    ("2DArray", TextureTarget::D2Array),
    ("CubeArray", TextureTarget::CubeArray),
];

/// How a texture's size is given.
#[derive(Clone, Copy)]
enum Size {
    Fixed([u32; 3]),
    /// This many numbers, after the unit.
    Written(usize),
}

/// The textures that take nothing but a unit, a size and perhaps a format.
const SIMPLE: [(&str, (TextureTarget, Size, Pattern)); 12] = [
    ("rgbw 1D", (TextureTarget::D1, Size::Fixed([4, 1, 1]), Pattern::Texels)),
    ("rgbw 3D", (TextureTarget::D3, Size::Fixed([2, 2, 2]), Pattern::Texels)),
    ("rgbw 1DArray", (TextureTarget::D1Array, Size::Written(2), Pattern::Layers)),
    ("rgbw 2DArray", (TextureTarget::D2Array, Size::Written(3), Pattern::Layers)),
    ("rgbw", (TextureTarget::D2, Size::Written(2), Pattern::Quarters)),
    ("miptree", (TextureTarget::D2, Size::Fixed([8, 8, 1]), Pattern::Levels)),
    ("junk 2DArray", (TextureTarget::D2Array, Size::Written(3), Pattern::Zeros)),
    ("shadow1D", (TextureTarget::D1, Size::Written(1), Pattern::DepthRamp)),
    ("shadow2D", (TextureTarget::D2, Size::Written(2), Pattern::DepthRamp)),
    ("shadowRect", (TextureTarget::Rect, Size::Written(2), Pattern::DepthRamp)),
    ("shadow1DArray", (TextureTarget::D1Array, Size::Written(2), Pattern::DepthRamp)),
    ("shadow2DArray", (TextureTarget::D2Array, Size::Written(3), Pattern::DepthRamp)),
];

const RGBA8: TexelFormat = TexelFormat { format: Format::Rgba8, channels: 4 };
const DEPTH: TexelFormat = TexelFormat { format: Format::Float, channels: 1 };

const MINIFY: [(&str, (Filter, Option<Filter>)); 6] = [
    ("nearest", (Filter::Nearest, None)),
    ("linear", (Filter::Linear, None)),
    ("nearest_mipmap_nearest", (Filter::Nearest, Some(Filter::Nearest))),
    ("linear_mipmap_nearest", (Filter::Linear, Some(Filter::Nearest))),
    ("nearest_mipmap_linear", (Filter::Nearest, Some(Filter::Linear))),
    ("linear_mipmap_linear", (Filter::Linear, Some(Filter::Linear))),
];

const WRAPS: [(&str, Wrap); 4] = [
    ("repeat", Wrap::Repeat),
    ("mirrored_repeat", Wrap::MirroredRepeat),
    ("clamp_to_edge", Wrap::ClampToEdge),
    ("clamp_to_border", Wrap::ClampToBorder),
];

const CHANNELS: [(&str, Swizzle); 4] = [
    ("red", Swizzle::Red),
    ("green", Swizzle::Green),
    ("blue", Swizzle::Blue),
    ("alpha", Swizzle::Alpha),
];

const DEPTH_MODES: [(&str, [Swizzle; 4]); 4] = {
    use Swizzle::{One, Red, Zero};
    [
        ("red", [Red, Zero, Zero, One]),
        ("luminance", [Red, Red, Red, One]),
        ("intensity", [Red; 4]),
        ("alpha", [Zero, Zero, Zero, Red]),
    ]
};

pub(super) fn create(line: &mut Words) -> Parsed<TextureCommand> {
    type Reader = fn(&mut Words) -> Parsed<NewTexture>;
    let readers: [(&str, Reader); 4] = [
        ("checkerboard", |line| cells(line, true)),
        ("quads", |line| cells(line, false)),
        ("integer", integer),
        ("storage", storage),
    ];
    line.pick(&readers).unwrap_or(simple)(line).map(TextureCommand::Create)
}

fn simple(line: &mut Words) -> Parsed<NewTexture> {
    let ((target, size, pattern), unit) = (line.choice(&SIMPLE)?, line.count()?);
    let size = match size {
        Size::Fixed(size) => size,
        Size::Written(count) => sides(line, count)?,
    };
    let format = match pattern {
        Pattern::DepthRamp => DEPTH,
        Pattern::Quarters if !line.is_empty() => texel_format(line)?,
        _ => RGBA8,
    };
    let levels = if matches!(pattern, Pattern::Levels) { 4 } else { 1 };
    Ok(NewTexture { unit, target, size, levels, format, pattern })
}

fn cells(line: &mut Words, is_checkerboard: bool) -> Parsed<NewTexture> {
    let unit = line.count()?;
    line.choice(&[("0", ())])?;
    let size = sides(line, 2)?;
    let pattern = if is_checkerboard {
        let [even, odd] = line.several(Words::floats)?;
        Pattern::Cells { size: [size[0] / 2, size[1] / 2], colors: [even, odd, odd, even] }
    } else {
        Pattern::Cells { size: line.counts()?, colors: line.several(Words::floats)? }
    };
    Ok(NewTexture { unit, target: TextureTarget::D2, size, levels: 1, format: RGBA8, pattern })
}

fn integer(line: &mut Words) -> Parsed<NewTexture> {
    let (unit, size) = (line.count()?, sides(line, 2)?);
    let rest = line.value(Numeric::vector(Scalar::Int, 2))?;
    let (pattern, format) = (Pattern::Coordinates([rest[0], rest[1]]), texel_format(line)?);
    if format.format != Format::Integer {
        return Err(line.expected("an integer format such as `GL_R32I`"));
    }
    Ok(NewTexture { unit, target: TextureTarget::D2, size, levels: 1, format, pattern })
}

fn storage(line: &mut Words) -> Parsed<NewTexture> {
    let (unit, target, format) = (line.count()?, line.choice(&TARGETS)?, texel_format(line)?);
    let levels = line.count()?;
    let size = match target {
        TextureTarget::D1 => sides(line, 1)?,
        TextureTarget::D2 | TextureTarget::Rect | TextureTarget::D1Array => sides(line, 2)?,
        TextureTarget::Cube => [line.count()?, line.count()?, 6],
        TextureTarget::D3 | TextureTarget::D2Array | TextureTarget::CubeArray => sides(line, 3)?,
    };
    Ok(NewTexture { unit, target, size, levels, format, pattern: Pattern::Zeros })
}

fn sides(line: &mut Words, count: usize) -> Parsed<[u32; 3]> {
    let mut size = [1; 3];
    for side in &mut size[..count] {
        *side = line.count()?;
    }
    Ok(size)
}

/// Formats of 8 bits are kept as they are. All others are kept in 32.
fn texel_format(line: &mut Words) -> Parsed<TexelFormat> {
    line.read("a colour format such as `GL_RGBA8`, `GL_RG32F` or `GL_R32UI`", |word| {
        let name = match word.strip_prefix("GL_")? {
            "R11F_G11F_B10F" | "RGB9_E5" => "RGB16F",
            // A driver is free not to compress.
            name => name.strip_prefix("COMPRESSED_").unwrap_or(name),
        };
        let channels = [("RGBA", 4), ("RGB", 3), ("RG", 2), ("RED", 1), ("R", 1)];
        let (rest, channels) =
            channels.iter().find_map(|it| Some((name.strip_prefix(it.0)?, it.1)))?;
        let format = match rest {
            "" | "8" => Format::Rgba8,
            "16" | "16F" | "32F" => Format::Float,
            "8I" | "8UI" | "16I" | "16UI" | "32I" | "32UI" => Format::Integer,
            _ => return None,
        };
        Some(TexelFormat { format, channels })
    })
}

pub(super) fn parameter(line: &mut Words) -> Parsed<TextureCommand> {
    type Reader = fn(&mut Words) -> Parsed<Parameter>;
    let readers: [(&str, Reader); 12] = [
        ("min", |line| {
            line.choice(&MINIFY).map(|(texels, levels)| Parameter::Minify(texels, levels))
        }),
        ("mag", |line| line.choice(&FILTERS).map(Parameter::Magnify)),
        ("wrap_s", |line| Ok(Parameter::Wrap(0, line.choice(&WRAPS)?))),
        ("wrap_t", |line| Ok(Parameter::Wrap(1, line.choice(&WRAPS)?))),
        ("wrap_r", |line| Ok(Parameter::Wrap(2, line.choice(&WRAPS)?))),
        ("border_color", |line| line.floats().map(Parameter::Border)),
        ("base_level", |line| line.count().map(Parameter::BaseLevel)),
        ("max_level", |line| line.count().map(Parameter::MaxLevel)),
        ("lod_bias", |line| line.float().map(Parameter::LodBias)),
        ("compare_func", |line| comparison(line).map(Parameter::Compare)),
        ("depth_mode", |line| line.choice(&DEPTH_MODES).map(Parameter::DepthMode)),
        ("swizzle_r", |line| line.choice(&CHANNELS).map(Parameter::RedSource)),
    ];
    Ok(TextureCommand::Parameter(line.choice(&TARGETS)?, line.choice(&readers)?(line)?))
}

pub(super) fn image(line: &mut Words) -> Parsed<TextureCommand> {
    let unit = line.count()?;
    texel_format(line)?;
    Ok(TextureCommand::Image(unit))
}

/// What follows `fb`, `fb draw` or `fb read`.
pub(super) fn surface(line: &mut Words) -> Parsed<SurfaceChoice> {
    type Reader = fn(&mut Words) -> Parsed<SurfaceChoice>;
    let readers: [(&str, Reader); 5] = [
        ("winsys", |_| Ok(SurfaceChoice::Window)),
        ("tex 2d", |line| {
            let mut units = vec![line.count()?];
            while !line.is_empty() {
                units.push(line.count()?);
            }
            Ok(SurfaceChoice::Textures { units, level: 0, layer: Some(0) })
        }),
        ("tex slice", |line| {
            line.choice(&TARGETS)?;
            let [unit, level, layer] = line.counts()?;
            Ok(SurfaceChoice::Textures {
                units: vec![unit],
                level: level as usize,
                layer: Some(layer),
            })
        }),
        ("tex layered", |line| {
            Ok(SurfaceChoice::Textures { units: vec![line.count()?], level: 0, layer: None })
        }),
        ("ms", |line| {
            let (format, size, samples) =
                (texel_format(line)?.format, line.counts()?, line.count()?);
            Ok(SurfaceChoice::Multisample {
                format,
                size,
                samples: if samples > 1 { 4 } else { 1 },
            })
        }),
    ];
    line.choice(&readers)?(line)
}
