//! Times whole frames at 1280x720, with clearing and reading back, and then the raymarchers.
//!
//! `cargo bench -p glsl-lens-pipeline`, with the end of a name to run that one alone.

use std::f32::consts::TAU;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec3;
use glsl_lens_facts::Stage;
use glsl_lens_pipeline::{
    Attribute, Draw, Framebuffer, FramebufferLayout, Program, State, Topology,
};
use glsl_lens_vm::{Backend, Compare, Format, Options, Sampling, Texels, Texture, TextureKind};

const SIZE: [u32; 2] = [1280, 720];
const FRAMES: usize = 21;
/// The torus has twice their product in triangles.
const RINGS: u32 = 400;
const SIDES: u32 = 125;

const LIT: [&str; 2] = [
    "#version 330
    in vec3 position, normal;
    out vec3 eyePosition, eyeNormal;
    const mat3 tilt = mat3(1, 0, 0, 0, 0.6, -0.8, 0, 0.8, 0.6);
    void main() {
        eyePosition = tilt * position - vec3(0, -0.15, 2.6);
        eyeNormal = tilt * normal;
        gl_Position = vec4(eyePosition.xy * vec2(1.35, 2.4), -1.1 * eyePosition.z - 1.0, -eyePosition.z);
    }",
    "#version 330
    in vec3 eyePosition, eyeNormal;
    out vec4 color;
    void main() {
        vec3 n = normalize(eyeNormal), l = normalize(vec3(2, 3, 1) - eyePosition);
        float shine = pow(max(dot(n, normalize(l - normalize(eyePosition))), 0.0), 40.0);
        color = vec4(vec3(0.8, 0.4, 0.2) * (0.1 + max(dot(n, l), 0.0)) + shine, 1);
    }",
];

const GRADIENT: [&str; 2] = [
    "#version 330
    in vec4 position;
    void main() { gl_Position = position; }",
    "#version 330
    out vec4 color;
    void main() { color = vec4(gl_FragCoord.xy / 1280.0, 0, 1); }",
];

const SHADERTOY: &str = "#version 330
    uniform vec3 iResolution;
    uniform float iTime;
    uniform sampler2D iChannel0;
    out vec4 result;
    void mainImage(out vec4 color, in vec2 pixel);
    void main() { mainImage(result, gl_FragCoord.xy); }
";

fn main() {
    let (positions, normals, indices) = torus();
    let attributes =
        [Attribute::floats("position", &positions), Attribute::floats("normal", &normals)];
    let mesh = Draw {
        indices: Some(&indices),
        clears: true,
        state: State { depth_test: Some(Compare::Less), ..State::default() },
        ..Draw::new(Topology::Triangles, &attributes, positions.len() as u32)
    };
    let corners = [Attribute::floats("position", &[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]])];
    let screen = Draw { clears: true, ..Draw::new(Topology::Triangles, &corners, 3) };
    measure("full-screen gradient", GRADIENT, &screen, 1);
    measure("100,000 lit triangles", LIT, &mesh, 1);
    measure("100,000 lit triangles, 4 samples", LIT, &mesh, 4);
    raymarchers(&screen);
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("peak memory: {}", peak.trim());
    }
}

fn is_wanted(name: &str) -> bool {
    std::env::args().skip(1).all(|word| word.starts_with('-') || name.ends_with(&word))
}

/// One frame of each shader in `benchmarks/` at 640x360, on one thread of every back end. That
/// includes the interpreter with narrower vectors than this processor would choose.
fn raymarchers(screen: &Draw) {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../benchmarks"));
    let mut paths: Vec<PathBuf> =
        folder.into_iter().flatten().flatten().map(|it| it.path()).collect();
    paths.sort();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("threads start");
    let layout = FramebufferLayout::new([640, 360], Format::Rgba8);
    let mut target = Framebuffer::new(layout).expect("the layout is possible");
    for path in paths.iter().filter(|path| is_wanted(&path.to_string_lossy())) {
        let text = SHADERTOY.to_owned() + &std::fs::read_to_string(path).expect("it is text");
        print!("{}:", path.file_name().unwrap_or_default().display());
        for backend in Backend::available() {
            let mut program = compile([GRADIENT[0], &text], Some(backend));
            program.set_uniform("iResolution", &[640.0, 360.0, 1.0]);
            program.set_uniform("iTime", &[1.5]);
            program.set_texture("iChannel0", &Arc::new(waves()), Sampling::default());
            let start = Instant::now();
            pool.install(|| program.draw(screen, &mut target)).expect("the draw is sound");
            let width = program.stages()[0].shader.isa().width();
            print!("  {} by {width}: {} ms", backend.name(), start.elapsed().as_millis());
        }
        println!();
    }
}

fn waves() -> Texture {
    let texel = |index: u32| {
        let [x, y] = [index % 256, index / 256].map(|it| it as f32 / 256.0 * TAU);
        [x + 2.0 * y, 2.0 * x + y, x - 3.0 * y, 1.0]
            .map(|angle| (angle.sin() * 110.0 + 145.0) as u8)
    };
    let texels: Vec<[u8; 4]> = (0..256 * 256).map(texel).collect();
    let texture = Texture::new(TextureKind::D2, [256, 256, 1], Texels::Rgba8(&texels));
    texture.expect("the texels fit").with_mipmaps()
}

fn measure(name: &str, shaders: [&str; 2], draw: &Draw, samples: u32) {
    if !is_wanted(name) {
        return;
    }
    let program = compile(shaders, None);
    let depth = draw.state.depth_test.is_some();
    let layout =
        FramebufferLayout { samples, depth, ..FramebufferLayout::new(SIZE, Format::Rgba8) };
    let mut target = Framebuffer::new(layout).expect("the layout is possible");
    for threads in [1, 2] {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start");
        let mut fragments = 0;
        let mut frame = |_| {
            let start = Instant::now();
            fragments = program.draw(draw, &mut target).expect("the draw is sound").fragments;
            std::hint::black_box(target.rgba8(0));
            start.elapsed()
        };
        let mut times: Vec<Duration> = pool.install(|| (0..FRAMES).map(&mut frame).collect());
        times.sort();
        let (best, median) = (times[0], times[FRAMES / 2]);
        println!(
            "{name}, {threads} thread(s): median {median:.1?}, best {best:.1?}, {fragments} fragments"
        );
    }
}

fn compile([vertex, fragment]: [&str; 2], backend: Option<Backend>) -> Program {
    let modules = [(Stage::Vertex, vertex), (Stage::Fragment, fragment)].map(|(stage, text)| {
        let options = glsl_lens_syntax::Options { stage: Some(stage), ..Default::default() };
        (
            stage,
            glsl_lens_sema::check(
                &glsl_lens_syntax::parse_text(text, &options),
                &Default::default(),
            ),
        )
    });
    let modules = modules.each_ref().map(|(stage, module)| (*stage, module));
    Program::compile(&modules, &Options { backend, ..Options::default() })
        .expect("the shaders compile")
}

/// Positions, normals and indices.
fn torus() -> (Vec<[f32; 3]>, Vec<[f32; 3]>, Vec<u32>) {
    let (mut positions, mut normals, mut indices) = (Vec::new(), Vec::new(), Vec::new());
    for ring in 0..RINGS {
        let (sin, cos) = (ring as f32 / RINGS as f32 * TAU).sin_cos();
        let centre = Vec3::new(cos, sin, 0.0);
        for side in 0..SIDES {
            let (sin, cos) = (side as f32 / SIDES as f32 * TAU).sin_cos();
            let normal = centre * cos + Vec3::Z * sin;
            positions.push((centre + normal * 0.45).into());
            normals.push(normal.into());
            let corners = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)];
            indices.extend(corners.map(|(i, j)| (ring + i) % RINGS * SIDES + (side + j) % SIDES));
        }
    }
    (positions, normals, indices)
}
