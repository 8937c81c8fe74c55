//! An analysis that reuses the last one must equal one made from nothing.

use std::fmt::Write;

use glsl_lens_base::{Cancellation, with_deep_stack};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::Project;
use crate::{FileAnalysis, Settings};

const HEADER: &str = "#ifndef SHAPES
#define SHAPES
#define TAU (2.0 * HALF_TURN)
#define HALF_TURN 3.14159
struct Hit { float reach; vec3 tint; };
float ball(vec3 p) { /* radius one */ return length(p) - 1.0; }
float wave(float x) { return sin(x * TAU); }
#endif
";

const DESKTOP: &str = "#version 450
#include \"shapes.glsl\"
#include \"shapes.glsl\"
#define MIX(a, b) mix(a, b, 0.5)
out vec4 color;
float open[];
const float weights[3] = float[3](0.25, 0.5, 0.25);
uniform Scene { mat4 view; int count; };
float depth() { return gl_FragCoord.z; }
// The nearest hit.
Hit trace(vec3 from, inout float budget) {
    Hit hit = Hit(0.0, vec3(1.0));
    for (int i = 0; i < count; i++) {
#if __VERSION__ > 400
        hit.reach += MIX(ball(from), weights[i % 3]);
#else
        hit.reach += 1.0;
#endif
        if (hit.reach < 0.01) break;
    }
    budget -= hit.reach * weights[1];
    return hit;
}
float grown() { float pair[2]; pair[0] = open[1]; return pair[0] * TAU; }
float open[4];
invariant color;
#undef MIX
#extension GL_ARB_gpu_shader_int64 : enable
float later(int which) {
    const float twice = weights[2] * 2.0;
    float unused;
    switch (which) { case 0: return gl_FragCoord.x; default: break; }
    do { which--; } while (which > open.length());
    return which > 2 ? twice : wave(float(int64_t(which))); // the end
}
void main() {
    float budget = depth() + grown();
    color = vec4(trace((view * gl_FragCoord).xyz, budget).tint, later(2));
}
";

const EMBEDDED: &str = "#version 300 es
uniform mediump float gain;
out mediump vec4 color;
mediump float first() { mediump float a = gain; return a; }
mediump float second() { mediump float b = 1.0; return b + gain; }
void main() { color = vec4(first() + second() + gl_FragCoord.x); }
";

const HOSTED: &str = "#include \"shapes.glsl\"
float sample(vec2 p) { uint n = 3u; return p.x * float(n); }
float smooth(float x) { float flat = x * x; return flat; }
void mainImage(out vec4 color, in vec2 at) {
    color = vec4(sample(at) + smooth(iTime) + ball(at.xyy)) * texture(iChannel0, at);
}
";

const TYPED: [&str; 44] = [
    "",
    "",
    "",
    "q",
    " ",
    "\n",
    ";",
    "{",
    "}",
    "{}",
    "(",
    ")",
    ",",
    "/*",
    "*/",
    "// c\n",
    "/* c */",
    "\\\n",
    "#",
    "\n#define x 1\n",
    "1.0",
    "1.0ff",
    "TAU",
    "MIX(",
    "MIX(1.0, 2.0)",
    "__LINE__",
    "é",
    "float x = 1.0;",
    "float x;",
    "int y[7];",
    "open[9];",
    "color.x;",
    "gl_FragDepth = 0.5;",
    "gl_FragCoord.y;",
    "gl_MaxDrawBuffers;",
    "gl_DepthRange.far;",
    "struct S { int i; } s;",
    "return 1.0;",
    "precise color;",
    "float depth();",
    "later(1);",
    "int uint;",
    "switch",
    "TAU;",
];

/// All that users of an analysis can see of it. Symbols' numbers depend on history.
fn digest(analysis: &FileAnalysis) -> String {
    let mut all = format!("{:?}\n", analysis.diagnostics);
    for shader in &analysis.shaders {
        let unit = &shader.unit;
        for (token, at) in unit.tokens.iter().zip(0..) {
            let origin = unit.macro_origin(at);
            _ = writeln!(all, "{:?}", (token.kind, unit.text(token.symbol), token.span, origin));
        }
        for it in &unit.macros {
            _ = writeln!(all, "{:?}", (unit.text(it.name), it.definition, &it.scope));
        }
        let places = (&unit.directives, &unit.includes, &unit.comments, &unit.inactive);
        let state = (unit.dialect, unit.version_span, &unit.extension_changes, unit.incomplete);
        _ = writeln!(all, "{places:?}\n{state:?}\n{:?}\n{:?}", unit.macro_uses, unit.items);
        _ = writeln!(all, "{:?}\n{:?}\n{:?}", unit.diagnostics, unit.sources, shader.assumptions);
        let reused = format!("reused_bodies: {}", shader.module.reused_bodies);
        all += &format!("{:?}", shader.module).replace(&reused, "").replace("), ", "),\n");
    }
    all
}

struct Editor {
    project: Project,
    texts: [(&'static str, String); 2],
}

impl Editor {
    fn new(shader: &str) -> Editor {
        let texts = [("a.frag", shader.to_owned()), ("shapes.glsl", HEADER.to_owned())];
        let project = Project::new(&[("a.frag", shader), ("shapes.glsl", HEADER)]);
        project.analyze("a.frag");
        Editor { project, texts }
    }

    /// Returns how many bodies the analysis after the edit has reused.
    #[track_caller]
    fn set_text(&mut self, file: usize, text: String) -> usize {
        let (id, root) = (self.project.id(self.texts[file].0), self.project.id("a.frag"));
        self.project.workspace.set_buffer(id, &*text);
        self.texts[file].1 = text;
        let mut fresh = self.project.workspace.clone();
        std::sync::Arc::make_mut(&mut fresh.setup).interactive = false;
        let expected = digest(&with_deep_stack(|| fresh.analyze(root).unwrap()));
        let analysis = self.project.analyze("a.frag");
        let found = digest(&analysis);
        let difference = found.lines().zip(expected.lines()).find(|(a, b)| a != b);
        assert!(found == expected, "{difference:#?}\nin:\n{}", self.texts[file].1);
        analysis.shaders[0].module.reused_bodies
    }

    #[track_caller]
    fn replace(&mut self, file: usize, old: &str, new: &str) -> usize {
        assert!(self.texts[file].1.contains(old));
        self.set_text(file, self.texts[file].1.replacen(old, new, 1))
    }
}

/// `depth` is first to use a built-in and `grown` sizes an array, so both are always checked.
const REUSABLE: usize = 5;

#[test]
fn an_edit_in_a_body_leaves_the_other_bodies_unchecked() {
    let mut editor = Editor::new(DESKTOP);
    assert_eq!(editor.project.check("a.frag").diagnostics.len(), 1);
    assert_eq!(editor.replace(0, "return hit;", "float more = 2.0; return hit;"), REUSABLE - 1);
    assert_eq!(editor.replace(0, "return hit;", "return hitq;"), REUSABLE - 1);
    assert_eq!(editor.replace(0, "return hitq;", "return hit"), REUSABLE - 1);
    assert_eq!(editor.replace(0, "return hit\n", "return hit;\n"), REUSABLE - 1);
    assert_eq!(editor.replace(0, "{ return gl_Frag", "{ float z; return gl_Frag"), REUSABLE);
    assert_eq!(editor.replace(0, "nearest", "very nearest"), REUSABLE);
    assert_eq!(editor.replace(1, "- 1.0", "- 0.5 * 2.0"), REUSABLE - 1);
}

#[test]
fn what_later_code_can_see_ends_the_reuse() {
    let before_trace = 2;
    for (old, new) in [
        ("inout float budget", "inout double budget"),
        ("return hit;", "gl_FragDepth = 0.5; return hit;"),
        ("return hit;", "open[7] = 0.5; return hit;"),
    ] {
        assert_eq!(Editor::new(DESKTOP).replace(0, old, new), before_trace, "{new}");
    }
    assert_eq!(Editor::new(DESKTOP).replace(0, "b, 0.5", "b, 0.25"), 0);
}

#[test]
fn a_missing_precision_moves_on_to_the_next_function() {
    let mut editor = Editor::new(EMBEDDED);
    editor.replace(0, "{ mediump float a", "{ float a");
    editor.replace(0, "{ mediump float b", "{ float b");
    editor.replace(0, "{ float a", "{ mediump float a");
    assert_eq!(editor.project.diagnose("a.frag"), ["a.frag:5 error precision"]);
}

#[test]
fn a_cancelled_analysis_leaves_nothing_behind() {
    let mut editor = Editor::new(DESKTOP);
    let (file, cancellation) = (editor.project.id("a.frag"), Cancellation::default());
    editor.project.workspace.set_buffer(file, DESKTOP.replace("return hit;", "return 1;"));
    cancellation.cancel();
    let workspace = &editor.project.workspace;
    assert!(cancellation.run(|| workspace.analyze(file)).is_none());
    assert!(cancellation.run(|| workspace.analyze_with(file, &Settings::default())).is_none());
    assert_eq!(editor.replace(0, "return hit;", "return (hit);"), REUSABLE - 1);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_edits_give_what_a_fresh_analysis_gives(
        shader in prop::sample::select(vec![DESKTOP, DESKTOP, EMBEDDED, HOSTED]),
        edits in prop::collection::vec(any::<(u8, Index, Index)>(), 1..8),
    ) {
        let mut editor = Editor::new(shader);
        for (choices, place, typed) in edits {
            let file = usize::from(choices % 4 == 0);
            let (old, typed) = (editor.texts[file].1.clone(), *typed.get(&TYPED));
            let mut start = old.floor_char_boundary(place.index(old.len()));
            if typed.len() > 1 && typed.ends_with(';') {
                start = old[..start].rfind([';', '{']).map_or(0, |at| at + 1);
            }
            let removed = if typed.is_empty() { usize::from(choices / 32) + 1 } else { 0 };
            let end = old.floor_char_boundary(start + removed);
            editor.set_text(file, [&old[..start], typed, &old[end..]].concat());
            if choices & 4 == 0 {
                editor.set_text(file, old);
            }
        }
    }
}
