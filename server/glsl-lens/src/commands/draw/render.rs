//! `glsl-lens render`: shaders to PNG files.

use std::io::Write;
use std::path::{Path, PathBuf};

use glsl_lens_scene::{Cancel, FRAME_SECONDS, Picture};
use indicatif::ProgressBar;

use super::{FrameArgs, print_warning};
use crate::options::Options;
use crate::outcome::{Failure, Outcome, Status};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The PNG file for the last frame. A name with %04d writes every frame
    #[arg(short, long, value_name = "OUT.png", required_unless_present = "compare", value_parser = parse_output)]
    output: Option<PathBuf>,
    #[command(flatten)]
    frames: FrameArgs,
    /// Exit with 1, and write a picture of the difference, unless the last frame matches this one
    #[arg(long, value_name = "GOLDEN.png")]
    compare: Option<PathBuf>,
    /// How far a channel may be from the golden picture's, of 255
    #[arg(long, value_name = "N", default_value_t = 2, requires = "compare")]
    tolerance: u8,
}

fn parse_output(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let is_png = path.extension().is_none_or(|suffix| suffix.eq_ignore_ascii_case("png"));
    is_png.then_some(path).ok_or("pictures are written as PNG, so end the name in .png")
}

/// The name for one frame, when the output's has `%d` or `%04d` in it.
fn numbered(output: &Path, frame: u32) -> Option<PathBuf> {
    let (before, rest) = output.to_str()?.rsplit_once('%')?;
    let (digits, after) = rest.split_once('d')?;
    let width = if digits.is_empty() { 0 } else { usize::from(digits.parse::<u8>().ok()?) };
    Some(format!("{before}{frame:0width$}{after}").into())
}

fn write(path: &Path, picture: &Picture, with_alpha: bool) -> Result<(), Failure> {
    std::fs::write(path, picture.to_png(with_alpha)).map_err(|error| Failure::at(path, error))
}

pub(crate) fn run(args: &Args, options: &Options) -> Outcome {
    let FrameArgs { frames, alpha, .. } = args.frames;
    args.frames.with_scene(options, |mut scene, mut shot| {
        // Before any output, which may replace it.
        let golden = args.compare.as_deref().map(|path| Picture::read("golden picture", path));
        let golden = golden.transpose().map_err(Failure::new)?;
        let progress = (frames > 1).then(|| ProgressBar::new(frames.into()));
        let output_for = |frame: u32| numbered(args.output.as_deref()?, frame);
        for frame in 0..frames - 1 {
            scene.draw(&shot, &Cancel::default())?;
            if let Some(path) = output_for(frame) {
                write(&path, &scene.picture(&shot).ok_or(Failure::Internal)?, alpha)?;
            }
            scene.advance();
            shot.advance(FRAME_SECONDS);
            progress.iter().for_each(|bar| bar.inc(1));
        }
        scene.draw(&shot, &Cancel::default())?;
        progress.iter().for_each(ProgressBar::finish_and_clear);

        let picture = scene.picture(&shot).ok_or(Failure::Internal)?;
        let output = output_for(frames - 1).or(args.output.clone());
        output.iter().try_for_each(|path| write(path, &picture, alpha))?;
        scene.why_blank(&shot, &picture).iter().for_each(|blank| print_warning(&blank.finding));
        let Some((golden, path)) = golden.zip(args.compare.as_deref()) else {
            return Ok(Status::Success);
        };
        Ok(compare(args, &picture, &golden, path, output.as_deref().unwrap_or(path))?)
    })
}

/// The picture of the difference goes beside the file `beside`.
fn compare(
    args: &Args,
    picture: &Picture,
    golden: &Picture,
    golden_path: &Path,
    beside: &Path,
) -> Outcome {
    let (mut out, name) = (anstream::stdout(), golden_path.display());
    let Some(difference) = picture.compare(golden, args.tolerance, args.frames.alpha) else {
        let size = |it: &Picture| format!("{}x{}", it.width, it.height);
        writeln!(out, "{name} is {}, and the picture is {}", size(golden), size(picture))?;
        return Ok(Status::Findings);
    };
    if difference.pixels == 0 {
        writeln!(out, "the picture matches {name}")?;
        return Ok(Status::Success);
    }
    let path = beside.with_extension("diff.png");
    write(&path, &difference.picture, false)?;
    let (all, [x, y]) = (picture.width * picture.height, difference.largest_at);
    writeln!(
        out,
        "{} of {all} pixels differ from {name} by more than {}",
        difference.pixels, args.tolerance
    )?;
    writeln!(
        out,
        "the most is {}, at {x},{y}; they are red in {}",
        difference.largest,
        path.display()
    )?;
    Ok(Status::Findings)
}
