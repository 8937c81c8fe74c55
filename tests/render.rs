//! `render` and `trace`.

use std::path::Path;

use serde_json::json;

use crate::support::Folder;

const RAMP: &str = "uniform vec3 tint;
void mainImage(out vec4 color, in vec2 pixel) {
    vec2 uv = pixel / iResolution.xy;
    color = vec4(tint + vec3(floor(pixel) * 0.2, iTime), 0.4);
}";
const TEXTURED: &str =
    "void mainImage(out vec4 c, vec2 p) { c = texture2D(iChannel0, p / iResolution.xy + 1.0); }";

fn run(folder: &Folder, command: &str) -> crate::support::Run {
    folder.run(&command.split(' ').collect::<Vec<_>>())
}

/// Counted from the top left, as picture files do.
fn pixel(folder: &Folder, name: &str, x: u32, y: u32) -> [u8; 4] {
    image::open(folder.path(name)).unwrap().into_rgba8()[(x, y)].0
}

#[test]
fn a_picture_is_upright_and_opaque_unless_asked() {
    let folder = Folder::new(&[("a.glsl", RAMP)]);
    let quiet = run(&folder, "render a.glsl -o a.png --size 4x3 --time 0.6").expect_status(0);
    assert_eq!(quiet.stdout + &quiet.stderr, "");
    assert_eq!(pixel(&folder, "a.png", 3, 0), [153, 102, 153, 255]);
    run(&folder, "render a.glsl -o a.png --size 4x3 --alpha --uniform tint=1,0,0.2")
        .expect_status(0);
    assert_eq!(pixel(&folder, "a.png", 0, 2), [255, 0, 51, 102]);
}

#[test]
fn frames_are_a_sixtieth_of_a_second_apart() {
    let folder = Folder::new(&[("a.glsl", RAMP)]);
    run(&folder, "render a.glsl -o f%03d.png --size 2x2 --frames 13").expect_status(0);
    assert_eq!([pixel(&folder, "f000.png", 0, 0)[2], pixel(&folder, "f012.png", 0, 0)[2]], [0, 51]);
    assert!(!folder.path("f013.png").exists());
    run(&folder, "render a.glsl -o last.png --size 2x2 --frames 13 --threads 1 --compare f012.png --tolerance 0").expect_status(0);
}

#[test]
fn a_texture_repeats_and_starts_at_the_bottom_left() {
    let folder = Folder::new(&[("a.glsl", RAMP), ("b.glsl", TEXTURED)]);
    run(&folder, "render a.glsl -o a.png --size 4x4").expect_status(0);
    run(
        &folder,
        "render b.glsl --size 4x4 --texture iChannel0=a.png --compare a.png --tolerance 0",
    )
    .expect_status(0);
}

#[test]
fn a_mesh_file_keeps_its_coordinates() {
    let vertex = "#version 330\nin vec3 position; void main() { gl_Position = vec4(position, 1); }";
    let folder = Folder::new(&[
        ("a.vert", vertex),
        ("half.obj", "v -1 -1 0\nv 1 -1 0\nv -1 1 0\nf 1 2 3\n"),
    ]);
    run(&folder, "render a.vert -o a.png --size 8x8 --mesh half.obj --samples 4").expect_status(0);
    let reds = [(1, 6), (4, 4), (6, 1)].map(|(x, y)| pixel(&folder, "a.png", x, y)[0]);
    assert!(reds[0] > reds[1] && reds[1] > 0 && reds[2] == 0, "{reds:?}");
}

#[test]
fn a_mismatch_fails_and_writes_the_difference() {
    let folder = Folder::new(&[("a.glsl", RAMP)]);
    run(&folder, "render a.glsl -o golden.png --size 4x4").expect_status(0);
    let brighter = "render a.glsl -o new.png --size 4x4 --time 0.02 --compare golden.png";
    run(&folder, &format!("{brighter} --tolerance 5")).expect_status(0);
    assert!(!folder.path("new.diff.png").exists());
    assert!(run(&folder, brighter).expect_status(1).stdout.contains("16 of 16 pixels differ"));
    assert_eq!(pixel(&folder, "new.diff.png", 0, 0), [130, 0, 0, 255]);
    assert!(
        run(&folder, "render a.glsl --size 5x4 --compare golden.png")
            .expect_status(1)
            .stdout
            .contains("is 4x4")
    );
}

#[test]
fn a_faulty_shader_gets_its_line_and_no_file() {
    let endless = "void main() {\n float x = gl_FragCoord.x;\n while (x > 0.0) x = abs(x);\n gl_FragColor = vec4(x); }";
    let folder = Folder::new(&[
        ("typo.frag", "void main() {\n\n gl_FragColor = colr; }"),
        ("loop.frag", endless),
    ]);
    for name in ["typo.frag", "loop.frag"] {
        let failed = run(&folder, &format!("render {name} -o a.png --size 8x8")).expect_status(1);
        assert!(failed.stderr.contains(&format!("{name}:3")), "{failed:?}");
        assert!(!folder.path("a.png").exists());
    }
}

#[test]
fn a_wrong_call_names_its_cause() {
    let folder = Folder::new(&[("a.glsl", RAMP), ("broken.png", "\u{89}PNG")]);
    for (arguments, cause) in [
        ("absent.frag", "absent.frag"),
        ("--texture iChannel0=absent.png", "absent.png"),
        ("--texture iChannel0=broken.png", "broken.png"),
        ("--texture wood=grid", "no sampler `wood`"),
        ("--mesh absent.obj", "absent.obj"),
        ("--mesh teapot", "sphere"),
        ("--uniform tin=1", "it has tint"),
        ("--uniform tint=1,2", "takes 3"),
        ("--size 100000x100000", "8192"),
        ("--size 8000x8000", "million samples"),
        ("--time nan", "seconds"),
        ("--frames 4000000000", "1000000"),
        ("--size 0x4", "640x360"),
        ("--compare absent.png", "absent.png"),
    ] {
        let failed = run(&folder, &format!("render -o a.png a.glsl {arguments}")).expect_status(2);
        assert!(failed.stderr.contains(cause) && !folder.path("a.png").exists(), "{failed:?}");
    }
    run(&folder, "render a.glsl -o a.glsl").expect_status(2);
    assert_eq!(folder.read("a.glsl"), RAMP);
}

#[test]
fn a_blank_picture_is_written_with_its_reason() {
    let folder = Folder::new(&[("a.frag", "void main() { discard; }")]);
    assert!(run(&folder, "render a.frag -o a.png").expect_status(0).stderr.contains("discarded"));
    assert_eq!(pixel(&folder, "a.png", 0, 0), [0, 0, 0, 255]);
}

#[test]
fn every_example_draws_something() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let folder = Folder::new(&[]);
    for program in [
        "raymarcher.glsl",
        "feedback/image.glsl",
        "lit-mesh/lit.vert lit-mesh/lit.frag",
        "geometry/shatter.vert geometry/shatter.geom geometry/shatter.frag",
        "tessellation/island.vert tessellation/island.tesc tessellation/island.tese tessellation/island.frag",
    ] {
        let mut command = folder.command(&["render", "-o", "a.png", "--size", "48x27"]);
        let output =
            command.args(program.split(' ').map(|name| examples.join(name))).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{program}: {output:?}");
    }
    folder.run(&["test", examples.join("tonemap.shader_test").to_str().unwrap()]).expect_status(0);
}

const TRACED: &str = "#version 330
out vec4 color;
void main() {
    vec2 uv = gl_FragCoord.xy / 2.0;
    float sum = 0.0;
    for (int i = 1; i < 3; i++)
        sum += float(i);
    float root = sqrt(uv.x - 0.5);
    color = vec4(sum, root, 0, 1);
}";

#[test]
fn a_trace_lists_stores_in_order_and_the_first_nan() {
    let folder = Folder::new(&[("a.frag", TRACED)]);
    let trace =
        run(&folder, "trace a.frag --size 2x2 --pixel 0,1 --format json").expect_status(0).json();
    assert_eq!(trace["color"], json!([3.0, "NaN", 0.0, 1.0]));
    assert_eq!(
        trace["steps"][0],
        json!({"file": "a.frag", "line": 4, "name": "uv", "value": [0.25, 0.75]})
    );
    let sums = trace["steps"].as_array().unwrap().iter().filter(|step| step["line"] == 7);
    let sums: Vec<_> = sums.map(|step| json!([step["iterations"], step["value"]])).collect();
    assert_eq!(sums, [json!([[0], [1.0]]), json!([[1], [3.0]])]);
    assert_eq!(trace["problems"].as_array().unwrap().len(), 1);
    assert_eq!(trace["problems"][0]["line"], 8);

    let text = run(&folder, "trace a.frag --size 2x2 --pixel 1,1").expect_status(0).stdout;
    assert!(text.contains("a.frag:7  #2 sum = 3.0") && !text.contains("Problems"), "{text}");
    assert!(
        run(&folder, "trace a.frag --size 2x2 --pixel 2,0")
            .expect_status(2)
            .stderr
            .contains("outside")
    );
}

#[test]
fn a_trace_sees_the_frames_before_it() {
    let text = "#iChannel0 \"self\"\nvoid mainImage(out vec4 c, vec2 p) { c = texelFetch(iChannel0, ivec2(p), 0) + 2.0; }";
    let folder = Folder::new(&[("a.glsl", text)]);
    let trace = run(&folder, "trace a.glsl --size 2x2 --frames 3 --pixel 1,1 --format json")
        .expect_status(0)
        .json();
    assert_eq!(trace["color"][0], 6.0);
}
