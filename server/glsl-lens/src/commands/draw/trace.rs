//! `glsl-lens trace`: every value that one pixel's run stores.

use std::io::{self, BufWriter, Write};

use clap::builder::styling::{AnsiColor, Style};
use glsl_lens_scene::{Cancel, Component, FRAME_SECONDS, Inspection, Named, Vertex, value_text};
use serde::Serialize;

use super::FrameArgs;
use crate::options::Options;
use crate::outcome::{Failure, Outcome, Status};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The pixel, counted from the bottom left
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    pixel: [u32; 2],
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    frames: FrameArgs,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

fn parse_pixel(text: &str) -> Result<[u32; 2], &'static str> {
    let pixel = text
        .split_once(',')
        .and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]));
    pixel.ok_or("write two whole numbers, as in 320,180")
}

pub(crate) fn run(args: &Args, options: &Options) -> Outcome {
    args.frames.with_scene(options, |mut scene, mut shot| {
        let ([x, y], [width, height]) = (args.pixel, shot.size);
        if x >= width || y >= height {
            Err(Failure::new(format_args!(
                "pixel {x},{y} is outside the picture of {width}x{height}"
            )))?;
        }
        for _ in 1..args.frames.frames {
            if scene.has_feedback() {
                scene.draw(&shot, &Cancel::default())?;
                scene.advance();
            }
            shot.advance(FRAME_SECONDS);
        }
        let inspection = scene.inspect(&shot, args.pixel, &Cancel::default())?;
        let mut out = BufWriter::new(anstream::stdout().lock());
        let written = match args.format {
            Format::Text => write_text(&mut out, &inspection),
            Format::Json => write_json(&mut out, &inspection),
        };
        written.and_then(|()| out.flush()).map_err(Failure::from)?;
        Ok(if inspection.stopped { Status::Findings } else { Status::Success })
    })
}

fn write_text(out: &mut impl Write, inspection: &Inspection) -> io::Result<()> {
    let (bold, faint) = (Style::new().bold(), Style::new().dimmed());
    let red = AnsiColor::Red.on_default().bold();
    let text = |value: &[Component]| value_text(value, Some(6));
    let Inspection { pixel: [x, y], sites, steps, .. } = inspection;
    writeln!(out, "{bold}Pixel {x},{y}{bold:#} is {}", text(&inspection.color))?;
    inspection.remark.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;

    let mut section = |title: &str, lines: Vec<String>| {
        lines.iter().enumerate().try_for_each(|(index, line)| match index {
            0 => writeln!(out, "\n{bold}{title}{bold:#}\n  {line}"),
            _ => writeln!(out, "  {line}"),
        })
    };
    let named =
        |all: &[Named]| all.iter().map(|it| format!("{} = {}", it.name, text(&it.value))).collect();
    section("Inputs", named(&inspection.inputs))?;

    let places: Vec<String> =
        sites.iter().map(|it| format!("{}:{}", it.place.file, it.place.line)).collect();
    let width = places.iter().map(|it| it.chars().count()).max().unwrap_or(0);
    let lines = steps.iter().map(|step| {
        let iterations: String = step.iterations.iter().map(|it| format!("#{} ", it + 1)).collect();
        let (place, name) = (&places[step.site], &sites[step.site].name);
        format!("{faint}{place:width$}  {iterations}{faint:#}{name} = {}", text(&step.value))
    });
    let ending =
        inspection.truncated.then(|| "The run goes on: these are its first steps".to_owned());
    section("Steps", lines.chain(ending).collect())?;
    section("Outputs", named(&inspection.outputs))?;

    let vertex = |it: &Vertex| {
        format!(
            "clip {}  normalised {}  window {}",
            text(&it.clip),
            text(&it.normalized),
            text(&it.window)
        )
    };
    section(
        "gl_Position of the primitive's vertices",
        inspection.vertices.iter().map(vertex).collect(),
    )?;
    let problems = inspection.problems.iter().map(|problem| {
        let place = problem
            .finding
            .place
            .as_ref()
            .map(|it| format!("{}:{}:{}: ", it.file, it.line, it.column));
        format!("{}{red}{}{red:#}", place.unwrap_or_default(), problem.finding.message)
    });
    section("Problems", problems.collect())
}

#[derive(Serialize)]
struct Json<'a> {
    color: &'a [Component],
    inputs: Vec<JsonValue<'a>>,
    steps: Vec<JsonStep<'a>>,
    truncated: bool,
    outputs: Vec<JsonValue<'a>>,
    vertices: &'a [Vertex],
    problems: Vec<JsonProblem<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remark: Option<&'a str>,
}

#[derive(Serialize)]
struct JsonValue<'a> {
    name: &'a str,
    value: &'a [Component],
}

#[derive(Serialize)]
struct JsonStep<'a> {
    file: &'a str,
    line: u32,
    name: &'a str,
    value: &'a [Component],
    #[serde(skip_serializing_if = "<[u32]>::is_empty")]
    iterations: &'a [u32],
}

#[derive(Serialize)]
struct JsonProblem<'a> {
    file: Option<&'a str>,
    line: Option<u32>,
    message: &'a str,
}

fn write_json<'a>(out: &mut impl Write, inspection: &'a Inspection) -> io::Result<()> {
    let values = |all: &'a [Named]| {
        all.iter().map(|it| JsonValue { name: &it.name, value: &it.value }).collect()
    };
    let steps = inspection.steps.iter().map(|step| {
        let site = &inspection.sites[step.site];
        let (file, line) = (&site.place.file, site.place.line);
        JsonStep { file, line, name: &site.name, value: &step.value, iterations: &step.iterations }
    });
    let problems = inspection.problems.iter().map(|problem| {
        let (place, message) = (problem.finding.place.as_ref(), &problem.finding.message);
        JsonProblem {
            file: place.map(|it| it.file.as_str()),
            line: place.map(|it| it.line),
            message,
        }
    });
    let json = Json {
        color: &inspection.color,
        inputs: values(&inspection.inputs),
        steps: steps.collect(),
        truncated: inspection.truncated,
        outputs: values(&inspection.outputs),
        vertices: &inspection.vertices,
        problems: problems.collect(),
        remark: inspection.remark.as_deref(),
    };
    serde_json::to_writer(&mut *out, &json)?;
    writeln!(out)
}
