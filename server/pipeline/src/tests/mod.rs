//! Draws with small shaders. What scripts can express is tested with the scripts.

mod coverage;
mod diagnosis;
mod fragments;

use glsl_lens_facts::Stage;
use glsl_lens_sema::hir::Module;
use glsl_lens_vm::{Format, Options};
use proptest::test_runner::{Config, RngSeed};

use crate::{Attribute, Counters, Draw, Framebuffer, FramebufferLayout, Program, State, Topology};

const VERTEX: &str = "in vec4 position; void main() { gl_Position = position; }";
/// It covers the whole picture.
const COVER: [[f32; 4]; 3] = [[-1.0, -1.0, 0.0, 1.0], [3.0, -1.0, 0.0, 1.0], [-1.0, 3.0, 0.0, 1.0]];

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

fn check(stage: Stage, text: &str) -> Module {
    let options = glsl_lens_syntax::Options { stage: Some(stage), ..Default::default() };
    let unit = glsl_lens_syntax::parse_text(&format!("#version 450\n{text}"), &options);
    let module = glsl_lens_sema::check(&unit, &Default::default());
    let errors: Vec<_> =
        unit.diagnostics.iter().chain(&module.diagnostics).filter(|it| it.is_error()).collect();
    assert!(errors.is_empty(), "{errors:#?}");
    module
}

fn program_with(vertex: &str, fragment: &str, options: &Options) -> Program {
    let vertex = check(Stage::Vertex, vertex);
    let fragment =
        check(Stage::Fragment, &format!("layout(location = 0) out vec4 color;\n{fragment}"));
    Program::compile(&[(Stage::Vertex, &vertex), (Stage::Fragment, &fragment)], options).unwrap()
}

fn program(vertex: &str, fragment: &str) -> Program {
    program_with(vertex, fragment, &Options::default())
}

/// Floats and depth.
fn target(size: [u32; 2], samples: u32) -> Framebuffer {
    let layout =
        FramebufferLayout { samples, depth: true, ..FramebufferLayout::new(size, Format::Float) };
    Framebuffer::new(layout).unwrap()
}

fn draw(
    program: &Program,
    topology: Topology,
    positions: &[[f32; 4]],
    state: State,
    target: &mut Framebuffer,
) -> Counters {
    let attributes = [Attribute::floats("position", positions)];
    let draw = Draw { state, ..Draw::new(topology, &attributes, positions.len() as u32) };
    program.draw(&draw, target).unwrap()
}

fn pixel(target: &Framebuffer, x: u32, y: u32) -> [f32; 4] {
    target.texel(0, [x, y, 0]).unwrap().map(f32::from_bits)
}

#[track_caller]
fn assert_near(found: [f32; 4], wanted: [f32; 4]) {
    assert!(
        glam::Vec4::from(found).abs_diff_eq(wanted.into(), 1e-4),
        "{found:?} is not {wanted:?}"
    );
}
