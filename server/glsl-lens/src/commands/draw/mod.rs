//! `render`, `trace` and `preview`, and the options that describe their scene.

pub(super) mod preview;
pub(super) mod render;
pub(super) mod trace;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::styling::AnsiColor;
use glsl_lens_base::FileId;
use glsl_lens_project::Workspace;
use glsl_lens_scene::{
    Assets, Finding, MeshSource, Scene, SceneError, Setup, Shot, TextureSource, UniformValue,
    parse_size,
};

use crate::options::Options;
use crate::outcome::{Failure, Outcome, Status};
use crate::report;

#[derive(Debug, clap::Args)]
struct SceneArgs {
    /// The shaders of one program. Stages that it lacks get default ones
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The picture's size [default: 640x360]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<[u32; 2]>,
    /// Set a uniform to numbers, or to what a usual name such as `mvp` would get
    #[arg(long = "uniform", value_name = "NAME=1,2,3", value_parser = parse_uniform)]
    uniforms: Vec<(String, UniformValue)>,
    /// Feed a sampler with a PNG, JPEG or HDR file, a shader, `self`, or grid, checker, noise,
    /// clouds, sky, flat, white or black
    #[arg(long = "texture", value_name = "NAME=FILE", value_parser = parse_texture)]
    textures: Vec<(String, TextureSource)>,
    /// quad, plane, cube, sphere, torus, or an OBJ or glTF file [default: sphere for a shader with
    /// camera matrices, else quad]
    #[arg(long, value_parser = MeshSource::parse)]
    mesh: Option<MeshSource>,
    /// Samples for each pixel [default: 1]
    #[arg(long, value_name = "1|4", value_parser = parse_samples)]
    samples: Option<u32>,
}

/// The options of the commands that draw without a clock.
#[derive(Debug, clap::Args)]
struct FrameArgs {
    #[command(flatten)]
    scene: SceneArgs,
    /// The time of the first frame, in seconds
    #[arg(long, value_name = "T", default_value_t = 0.0, allow_negative_numbers = true, value_parser = parse_time)]
    time: f64,
    /// Draw this many frames, 1/60 s apart
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=MAX_FRAMES))]
    frames: u32,
    /// The threads to draw on [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Keep the shader's alpha. Otherwise the picture is opaque, as a screen shows it
    #[arg(long)]
    alpha: bool,
    /// Draw the edges of triangles alone
    #[arg(long)]
    wireframe: bool,
    /// Leave out the triangles that face away
    #[arg(long)]
    cull: bool,
}

/// More threads than this only cost memory.
const MAX_THREADS: usize = 256;

/// Hours of film.
const MAX_FRAMES: i64 = 1_000_000;

fn parse_time(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|time: &f64| time.is_finite()).ok_or("write seconds, as in 2.5")
}

fn parse_samples(text: &str) -> Result<u32, &'static str> {
    text.parse().ok().filter(|samples| matches!(samples, 1 | 4)).ok_or("write 1 or 4")
}

fn parse_uniform(text: &str) -> Result<(String, UniformValue), &'static str> {
    let (name, value) =
        text.split_once('=').ok_or("write a name and a value, as in tint=1,0.5,0")?;
    let number = |item: &str| match item.trim() {
        "true" => Some(1.0),
        "false" => Some(0.0),
        item => item.parse().ok(),
    };
    let numbers: Option<Vec<f64>> = value.split(',').map(number).collect();
    Ok((
        name.to_owned(),
        numbers.map_or_else(|| UniformValue::Like(value.to_owned()), UniformValue::Numbers),
    ))
}

fn parse_texture(text: &str) -> Result<(String, TextureSource), &'static str> {
    let (name, source) =
        text.split_once('=').ok_or("write a sampler and a file, as in iChannel0=wood.png")?;
    Ok((name.to_owned(), TextureSource::parse(Path::new(source))))
}

impl SceneArgs {
    fn setup(&self) -> Setup {
        Setup {
            size: self.size,
            samples: self.samples,
            mesh: self.mesh.clone(),
            uniforms: self.uniforms.iter().cloned().collect(),
            textures: self.textures.iter().cloned().collect(),
            guess_partners: false,
            embedded: None,
        }
    }

    /// Fails on a file that cannot be read.
    fn file_ids(&self, workspace: &Workspace) -> Result<Vec<FileId>, Failure> {
        let mut files = Vec::new();
        for path in &self.files {
            let file = workspace.file_id(path);
            workspace.text(file).map_err(|error| Failure::at(path, error))?;
            if !files.contains(&file) {
                files.push(file);
            }
        }
        Ok(files)
    }
}

/// Why a command stopped before it had a picture.
enum Stop {
    Scene(SceneError),
    Failure(Failure),
}

impl From<SceneError> for Stop {
    fn from(error: SceneError) -> Stop {
        Stop::Scene(error)
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Stop {
        Stop::Failure(failure)
    }
}

impl FrameArgs {
    /// Hands the loaded scene and its first shot to `work`, and reports what stops either.
    fn with_scene(
        &self,
        options: &Options,
        work: impl FnOnce(Scene, Shot) -> Result<Status, Stop>,
    ) -> Outcome {
        match self.load(options).and_then(|(scene, shot)| work(scene, shot)) {
            Ok(status) => Ok(status),
            Err(Stop::Failure(failure)) => Err(failure),
            Err(Stop::Scene(SceneError::Setup(message))) => Err(Failure::new(message)),
            Err(Stop::Scene(SceneError::Cancelled)) => Err(Failure::Internal),
            Err(Stop::Scene(SceneError::Shader(found))) => {
                report::print_to_stderr(&found.diagnostics, &found.sources);
                Ok(Status::Findings)
            }
        }
    }

    fn load(&self, options: &Options) -> Result<(Scene, Shot), Stop> {
        let workspace = options.workspace()?;
        let setup = self.scene.setup();
        let scene = Scene::load(
            &workspace,
            &self.scene.file_ids(&workspace)?,
            &setup,
            &mut Assets::default(),
        )?;
        scene.check_setup(&setup).map_err(Failure::new)?;
        scene.warnings().iter().for_each(|warning| print_warning(&Finding::new(warning)));
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, |count| count.get().min(MAX_THREADS)))
            .use_current_thread()
            .build_global()
            .map_err(Failure::new)?;
        let default = Shot::default();
        let shot = Shot {
            size: scene.size().unwrap_or(default.size),
            samples: scene.samples(),
            time: self.time,
            wireframe: self.wireframe,
            cull: self.cull,
            ..default
        };
        Ok((scene, shot))
    }
}

fn print_warning(Finding { message, help, place }: &Finding) {
    let style = AnsiColor::Yellow.on_default().bold();
    let place = place.iter().map(|it| format!("\n  --> {}:{}:{}", it.file, it.line, it.column));
    let details: String = place.chain(help.iter().map(|line| format!("\n  {line}"))).collect();
    // With stderr gone there is nowhere left to complain.
    let _ = writeln!(anstream::stderr(), "{style}warning{style:#}: {message}{details}");
}
