//! Compiles text, and runs it with the lane's number as input.

use glsl_lens_base::{Diagnostic, with_deep_stack};
use glsl_lens_facts::Stage;
use glsl_lens_sema::hir::Module;
use glsl_lens_vm::{Backend, Bindings, Cancel, Executor, LANES, Mask, Options, Row, Shader};

/// `ZERO` is 0 in a way that no compiler can know.
pub(crate) const HEADER: &str = "#version 460
#extension GL_ARB_gpu_shader_int64 : enable
#extension GL_EXT_demote_to_helper_invocation : enable
flat in int lane;
#define ZERO (lane >> 8)
";

pub(crate) fn module(stage: Stage, text: &str) -> Module {
    let target = match text.contains("vulkan") {
        true => glsl_lens_facts::Target::Vulkan,
        false => glsl_lens_facts::Target::OpenGl,
    };
    let options = glsl_lens_syntax::Options { stage: Some(stage), target, ..Default::default() };
    let unit = glsl_lens_syntax::parse_text(text, &options);
    let module = glsl_lens_sema::check(&unit, &Default::default());
    if let Some(error) = unit.diagnostics.iter().chain(&module.diagnostics).find(|it| it.is_error())
    {
        panic!("{} at `{}` in\n{text}", error.message, &text[error.span.range()]);
    }
    module
}

pub(crate) fn try_compile(
    stage: Stage,
    texts: &[&str],
    options: &Options,
) -> Result<Shader, Box<Diagnostic>> {
    with_deep_stack(|| {
        let modules: Vec<Module> = texts.iter().map(|text| module(stage, text)).collect();
        Shader::compile(stage, &modules.iter().collect::<Vec<_>>(), options)
    })
}

pub(crate) fn on_every_backend(stage: Stage, texts: &[&str]) -> Vec<Shader> {
    let compile = |backend| {
        try_compile(stage, texts, &Options { backend: Some(backend), ..Options::default() })
    };
    Backend::available().into_iter().map(|backend| compile(backend).unwrap()).collect()
}

pub(crate) fn executor(shader: &Shader, bindings: &Bindings) -> Executor {
    let mut executor = Executor::new(shader, bindings, &Cancel::default());
    if let Some(input) = shader.interface().input("lane") {
        executor.inputs_mut()[input.slot] = Row(std::array::from_fn(|lane| lane as u32));
    }
    executor
}

/// The rows of the output `result` of a fragment shader, on which all back ends must agree.
pub(crate) fn run_bound(text: &str, bind: impl Fn(&Shader, &mut Bindings)) -> Vec<Row> {
    let text = format!("{HEADER}{text}");
    let run = |shader: Shader| {
        let mut bindings = Bindings::new(&shader);
        bind(&shader, &mut bindings);
        let mut executor = executor(&shader, &bindings);
        let result = shader.interface().output("result").unwrap();
        // The second run starts with what the first left in the registers.
        [(); 2].map(|()| {
            executor.run(Mask::MAX, 0).unwrap();
            executor.outputs()[result.slot..][..result.ty.components()].to_vec()
        })
    };
    let mut outputs: Vec<_> =
        on_every_backend(Stage::Fragment, &[&text]).into_iter().flat_map(run).collect();
    assert!(outputs.iter().all(|it| *it == outputs[0]), "back ends differ on\n{text}");
    outputs.swap_remove(0)
}

/// Checks the `out int result` of each lane.
#[track_caller]
pub(crate) fn check_lanes(text: &str, expected: impl Fn(i32) -> i32) {
    let found = run_bound(&format!("out int result;\n{text}"), |_, _| {})[0].0.map(|it| it as i32);
    let expected: [i32; LANES] = std::array::from_fn(|lane| expected(lane as i32));
    assert_eq!(found, expected, "{text}");
}

/// Checks that each line is true in all lanes. `near(a, b)` allows a relative error of 1e-5.
#[track_caller]
pub(crate) fn check_bound(declarations: &str, lines: &str, bind: impl Fn(&Shader, &mut Bindings)) {
    let lines: Vec<&str> = lines.lines().map(str::trim).filter(|it| !it.is_empty()).collect();
    let mut text = String::from(
        "out int result;\n#define near(a, b) (distance(a, b) <= 1e-5 * length(b) + 1e-7)\n",
    );
    text += &format!("{declarations}\nvoid main() {{\n");
    for (number, line) in (1..).zip(&lines) {
        let (setup, claim) = line.rsplit_once(';').unwrap_or(("", line));
        text += &format!("{{ {setup}; if (!({claim})) {{ result = {number}; return; }} }}\n");
    }
    if let Some((lane, &number)) =
        run_bound(&(text + "}"), bind)[0].0.iter().enumerate().find(|it| *it.1 != 0)
    {
        panic!("false in lane {lane}: {}", lines[number as usize - 1]);
    }
}

/// Checks lines three times, in which `$(x)` is a constant, a uniform and a varying value.
#[track_caller]
pub(crate) fn check(lines: &str) {
    for hidden in ["false", "never", "ZERO != 0"] {
        let declarations = format!("uniform bool never;\n#define HIDE(x) ({hidden} ? -(x) : (x))");
        check_bound(&declarations, &lines.replace("$(", "HIDE("), |_, _| {});
    }
}
