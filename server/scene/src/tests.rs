//! Whole scenes, from files to pixels.

use glsl_lens_project::{Settings, Workspace};

use super::*;

const SIZE: u32 = 32;
const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLACK: [u8; 3] = [0; 3];
const RED_FRAGMENT: &str =
    "#version 330\nout vec4 color; void main() { color = vec4(1, 0, 0, 1); }";

struct Studio {
    scene: Scene,
    shot: Shot,
}

/// Files whose names start with `+` are the program. The others lie beside it.
fn try_load(files: &[(&str, &str)], setup: &Setup) -> Result<Studio, SceneError> {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name.trim_start_matches('+'));
    files.iter().for_each(|(name, text)| std::fs::write(path(name), text).unwrap());
    let workspace = Workspace::new(Settings::default(), None);
    let named = files.iter().filter(|file| file.0.starts_with('+'));
    let ids: Vec<_> = named.map(|file| workspace.file_id(&path(file.0))).collect();
    let scene = glsl_lens_base::with_deep_stack(|| {
        Scene::load(&workspace, &ids, setup, &mut Assets::default())
    })?;
    Ok(Studio { scene, shot: Shot { size: [SIZE; 2], ..Shot::default() } })
}

fn load(files: &[(&str, &str)]) -> Studio {
    load_with(files, Setup::default())
}

fn load_with(files: &[(&str, &str)], setup: Setup) -> Studio {
    try_load(files, &setup).unwrap_or_else(|error| panic!("{:#?}", error.findings()))
}

fn with_mesh(shape: Shape) -> Setup {
    Setup { mesh: Some(MeshSource::Shape(shape)), ..Setup::default() }
}

impl Studio {
    fn picture(&mut self) -> Picture {
        self.scene.draw(&self.shot, &Cancel::default()).unwrap();
        self.scene.picture(&self.shot).unwrap()
    }

    fn pixel(&mut self, x: u32, y: u32) -> [u8; 3] {
        let [red, green, blue, _] = to_bytes(self.picture().color(x, y));
        [red, green, blue]
    }

    fn middle(&mut self) -> [u8; 3] {
        self.pixel(SIZE / 2, SIZE / 2)
    }

    /// The red of the middle pixel in each of some frames.
    fn reds(&mut self, frames: usize) -> Vec<u8> {
        let frame = |_| {
            let red = self.middle()[0];
            self.scene.advance();
            self.shot.advance(FRAME_SECONDS);
            red
        };
        (0..frames).map(frame).collect()
    }

    fn why_blank(&mut self) -> String {
        let picture = self.picture();
        let blank = self.scene.why_blank(&self.shot, &picture);
        blank.map(|it| format!("{} {}", it.finding.message, it.finding.help[0])).unwrap_or_default()
    }
}

#[test]
fn each_host_gets_its_values() {
    let isf = r#"/*{ "INPUTS": [{ "NAME": "level", "TYPE": "float", "DEFAULT": 0.5 }] }*/
        void main() { bool ok = RENDERSIZE.x == 32.0 && TIME == 0.25 && level == 0.5 && isf_FragNormCoord.x > 0.5;
        gl_FragColor = vec4(0, ok, 0, 1); }"#;
    for (name, text) in [
        ("+a.glsl", "#iUniform float gain = 0.5 in { 0.0, 2.0 }\nvoid mainImage(out vec4 c, vec2 p) {
            bool ok = iResolution == vec3(32, 32, 1) && iTime == 0.25 && iGlobalTime == 0.25 && iFrame == 0
                && iMouse == vec4(0) && iChannelResolution[1].x == 256.0 && gain == 0.5 && iTimeDelta > 0.016;
            c = vec4(0, ok, 0, 1); }"),
        ("+a.frag", "uniform vec2 u_resolution, u_mouse, u_tex0Resolution; uniform float u_time; uniform sampler2D u_tex0;
            void main() { bool ok = u_resolution == vec2(32) && u_time == 0.25 && u_tex0Resolution.y == 256.0;
            gl_FragColor = vec4(u_mouse.x, ok, 0, 1); }"),
        ("+a.frag", "uniform float time; uniform vec2 resolution, surfaceSize; varying vec2 surfacePosition;
            void main() { bool ok = time == 0.25 && resolution.y == 32.0 && surfaceSize == vec2(1) && length(surfacePosition) < 0.03;
            gl_FragColor = vec4(0, ok, 0, 1); }"),
        ("+a.glsl", "uniform float size; // = 0.5\nvec4 transition(vec2 uv) {
            bool ok = progress == 0.25 && ratio == 1.0 && size == 0.5 && getFromColor(uv) != getToColor(uv) && uv.x < 0.6;
            return vec4(0, ok, 0, 1); }"),
        ("+a.fs", isf),
    ] {
        let mut studio = load(&[(name, text)]);
        studio.shot.time = 0.25;
        assert_eq!(studio.middle(), GREEN, "{text}");
    }
}

#[test]
fn three_js_shaders_get_a_mesh_and_a_camera() {
    let vertex = "varying vec3 n; void main() { n = normalMatrix * normal;
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }";
    let fragment =
        "varying vec3 n; void main() { gl_FragColor = vec4(0.0, step(0.98, n.z), 0.0, 1.0); }";
    let mut studio = load(&[("+a.vert", vertex), ("+a.frag", fragment)]);
    assert_eq!((studio.middle(), studio.pixel(0, 0)), (GREEN, BLACK));
}

#[test]
fn vulkan_shaders_are_upright_and_face_the_camera() {
    let vertex = "#version 450\nlayout(set = 0, binding = 0) uniform Camera { mat4 model, view; layout(row_major) mat4 proj; } ubo;
        layout(location = 0) in vec3 inPosition; layout(location = 0) out float height;
        void main() { height = inPosition.y; gl_Position = ubo.proj * ubo.view * ubo.model * vec4(inPosition, 1); }";
    let fragment =
        "#version 450\nlayout(location = 0) in float height; layout(location = 0) out vec4 color;
        void main() { color = vec4(height < 0.0, height > 0.0, !gl_FrontFacing, 1); }";
    let mut studio =
        load_with(&[("+a.vert", vertex), ("+a.frag", fragment)], with_mesh(Shape::Quad));
    assert_eq!((studio.pixel(16, 1), studio.pixel(16, 30)), (RED, GREEN));
    let inspection = studio.scene.inspect(&studio.shot, [16, 30], &Cancel::default()).unwrap();
    assert_eq!(value_text(&inspection.color, None), "(0.0, 1.0, 0.0, 1.0)");
    assert!(inspection.sites[0].place.file.ends_with("a.frag"));
}

#[test]
fn a_fragment_shader_alone_covers_the_picture_and_gets_its_varyings() {
    let text = "#version 330\nin vec2 vUv; in Data { vec3 normal; } data; out vec4 color;
        void main() { color = vec4(step(0.5, vUv), data.normal.z, 1); gl_FragDepth = 1.0; }";
    let mut studio = load(&[("+a.frag", text), ("a.vert", "not GLSL")]);
    assert_eq!((studio.pixel(0, 31), studio.pixel(31, 0)), ([0, 255, 255], [255, 0, 255]));
    let vulkan = "#version 450\nlayout(set = 0, binding = 0) uniform U { float time; }; layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 color; void main() { color = vec4(gl_FragCoord.y < 1, uv.y > 0.9, gl_FrontFacing, 1); }";
    assert_eq!(load(&[("+a.frag", vulkan)]).pixel(0, 31), [255; 3]);
    let mut on_mesh = load_with(&[("+a.frag", RED_FRAGMENT)], with_mesh(Shape::Sphere));
    assert_eq!((on_mesh.middle(), on_mesh.pixel(0, 0)), (RED, BLACK));
}

#[test]
fn every_other_stage_alone_gets_partners() {
    for file in [
        ("+a.vert", "#version 330\nin vec3 aPos; uniform mat4 mvp; void main() { gl_Position = mvp * vec4(aPos, 1); }"),
        ("+a.vert", "#version 330\nin vec3 aPos; uniform mat4 projection; void main() { gl_Position = projection * vec4(aPos, 1); }"),
        ("+a.vert", "#version 330\nin vec2 corner; out vec2 uv; void main() { uv = corner; gl_Position = vec4(corner, 0, 1); }"),
        ("+a.vert", "void main() { gl_FrontColor = gl_Color; gl_Position = ftransform(); }"),
        ("+a.vert", "#version 330\nvec2 at[4] = vec2[](vec2(-1, -1), vec2(-1, 0), vec2(-0.9, -1), vec2(9, 3));
            void main() { gl_Position = vec4(at[gl_VertexID], 0, 1); }"),
        ("+a.geom", "#version 330\nlayout(triangles) in; layout(triangle_strip, max_vertices = 3) out; in vec3 vNormal[]; out vec3 color;
            void main() { for (int i = 0; i < 3; i++) { color = abs(vNormal[i]); gl_Position = gl_in[i].gl_Position; EmitVertex(); } }"),
        ("+a.tese", "#version 400\nlayout(triangles) in; void main() { vec3 t = gl_TessCoord;
            gl_Position = t.x * gl_in[0].gl_Position + t.y * gl_in[1].gl_Position + t.z * gl_in[2].gl_Position; }"),
        ("+a.tesc", "#version 400\nlayout(vertices = 4) out; void main() { gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
            gl_TessLevelOuter = float[](1, 1, 1, 1); gl_TessLevelInner = float[](1, 1); }"),
    ] {
        assert_ne!(load(&[file]).middle(), BLACK, "{}", file.1);
    }
}

const ADD_TO_LAST_FRAME: &str =
    "void mainImage(out vec4 c, vec2 p) { c = texelFetch(iChannel0, ivec2(p), 0) + 0.2; }";
const SHOW_CHANNEL: &str =
    "void mainImage(out vec4 c, vec2 p) { c = texelFetch(iChannel0, ivec2(p), 0); }";

#[test]
fn feedback_works_as_each_host_writes_it() {
    let own = format!("#iChannel0 \"self\"\n{ADD_TO_LAST_FRAME}");
    let directed = format!("#iChannel0 \"file://state.glsl\"\n{SHOW_CHANNEL}");
    let config = "[preview.textures]\niChannel0 = \"state.glsl\"";
    let viewer =
        "uniform sampler2D u_doubleBuffer0, u_buffer0; uniform vec2 u_resolution; void main() {
        vec2 uv = gl_FragCoord.xy / u_resolution;\n#if defined(DOUBLE_BUFFER_0)
        gl_FragColor = texture2D(u_doubleBuffer0, uv) + 0.2;\n#elif defined(BUFFER_0)
        gl_FragColor = vec4(1.0);\n#else
        gl_FragColor = texture2D(u_doubleBuffer0, uv) * texture2D(u_buffer0, uv);\n#endif\n}";
    let sandbox = "uniform sampler2D backbuffer; uniform vec2 resolution;
        void main() { gl_FragColor = texture2D(backbuffer, gl_FragCoord.xy / resolution) + 0.2; }";
    let isf = r#"/*{ "PASSES": [{ "TARGET": "sum", "PERSISTENT": true, "WIDTH": "floor($WIDTH / 4.0)" }, {}] }*/
        void main() { gl_FragColor = IMG_THIS_PIXEL(sum) + (PASSINDEX == 0 && RENDERSIZE.x == 8.0 ? 0.2 : 0.0); }"#;
    for files in [
        &[("+a.glsl", own.as_str())][..],
        &[("+a.glsl", &directed), ("state.glsl", &own)],
        &[("+a.glsl", SHOW_CHANNEL), ("state.glsl", ADD_TO_LAST_FRAME), ("glsl-lens.toml", config)],
        &[("+image.glsl", SHOW_CHANNEL), ("Buffer A.glsl", ADD_TO_LAST_FRAME)],
        &[
            ("+fire.glsl", SHOW_CHANNEL),
            ("fire.bufferA.glsl", ADD_TO_LAST_FRAME),
            ("bufferA.glsl", ""),
        ],
        &[("+a.frag", viewer)],
        &[("+a.frag", sandbox)],
        &[("+a.fs", isf)],
    ] {
        assert_eq!(load(files).reds(3), [51, 102, 153], "{files:?}");
    }
}

#[test]
fn buffers_run_from_a_to_d_and_a_redraw_does_not_move_them_on() {
    let read_b = "void mainImage(out vec4 c, vec2 p) { c = texelFetch(iChannel1, ivec2(p), 0); }";
    let mut studio = load(&[
        ("+image.glsl", SHOW_CHANNEL),
        ("buffer-a.glsl", read_b),
        ("buffer-b.glsl", ADD_TO_LAST_FRAME),
    ]);
    assert_eq!(studio.reds(3), [0, 51, 102]);
    assert_eq!([studio.middle()[0], studio.middle()[0]], [153; 2]);
    studio.shot.pass = Some(1);
    assert_eq!(studio.middle()[0], 204);
    studio.scene.clear_buffers();
    assert_eq!(studio.middle()[0], 51);
}

#[test]
fn chosen_values_win_over_configured_ones_and_initialisers() {
    let text = "#version 330\nuniform float a = 1, b = 1, c = 1, w[2]; uniform Block { vec2 d; } block; out vec4 color;
        void main() { color = vec4(0, vec3(a, b, c) == vec3(1, 2, 3) && w[1] == 5 && block.d == vec2(6), 0, 1); }";
    let chosen = [("c", vec![3.0]), ("w", vec![4.0, 5.0]), ("d", vec![6.0])];
    let uniforms =
        chosen.map(|(name, numbers)| (name.to_owned(), UniformValue::Numbers(numbers))).into();
    let files = [("+a.frag", text), ("glsl-lens.toml", "[preview.uniforms]\nb = 2\nc = 2")];
    assert_eq!(load_with(&files, Setup { uniforms, ..Setup::default() }).middle(), GREEN);
}

#[test]
fn a_separate_sampler_reads_a_pass_as_a_combined_one_does() {
    let halves =
        "void main() { gl_FragColor = vec4(gl_FragCoord.x < 16.0, gl_FragCoord.x > 16.0, 0, 1); }";
    let past_the_edge = "#version 450
        layout(set = 0, binding = 0) uniform texture2D t; layout(set = 0, binding = 1) uniform sampler s;
        layout(location = 0) out vec4 color;
        void main() { color = texture(sampler2D(t, s), vec2(1.25, 0.5)); }";
    let config = "[preview.textures]\nt = \"halves.frag\"";
    let files = [("+a.frag", past_the_edge), ("halves.frag", halves), ("glsl-lens.toml", config)];
    assert_eq!(load(&files).middle(), GREEN);
}

#[test]
fn every_kind_of_sampler_gets_a_built_in_texture() {
    for (ty, lookup) in [
        ("sampler1D", "0.5"),
        ("sampler2D", "vec2(0.5)"),
        ("sampler3D", "vec3(0.5)"),
        ("samplerCube", "vec3(1)"),
        ("sampler2DArray", "vec3(0.5)"),
        ("sampler2DRect", "vec2(9)"),
        ("sampler2DShadow", "vec3(0.5)"),
        ("usampler2D", "vec2(0.5)"),
    ] {
        let text = format!(
            "#version 330\nuniform {ty} s; out vec4 color; void main() {{ color = vec4(texture(s, {lookup})); }}"
        );
        assert_ne!(load(&[("+a.frag", &text)]).middle(), BLACK, "{ty}");
    }
}

#[test]
fn a_blank_picture_has_its_reason() {
    for (body, reason) in [
        ("", "never writes `gl_Position`"),
        ("gl_Position = vec4(position.xy, 0, 0);", "`gl_Position.w` is zero"),
        ("gl_Position = warp * vec4(position, 1);", "the matrix `warp` is zero"),
        ("gl_Position = vec4(position, 1) * weight;", "No attribute of the mesh feeds `weight`"),
        ("gl_Position = vec4(position / weight, 1);", "NaN or infinite"),
        ("gl_Position = vec4(position.xy, 2, 1);", "clipped by the far plane"),
        ("gl_Position = vec4(position.x - 3, position.yz, 1);", "clipped by the left plane"),
        ("gl_Position = vec4(position, -1);", "behind the camera"),
        ("gl_Position = vec4(position, 1); gl_ClipDistance[0] = -1;", "the shader's own planes"),
        ("gl_Position = vec4(position.yxz, 1);", "culled"),
        ("gl_Position = vec4(position.xx, 0, 1);", "no primitive has any area"),
        ("gl_Position = vec4(position, 1000);", "cover no pixel"),
        ("gl_Position = vec4(position.xy, 1, 1);", "fails the depth test"),
    ] {
        let vertex = format!(
            "#version 330\nin vec3 position; in float weight; uniform mat4 warp; void main() {{ {body} }}"
        );
        let mut studio = load(&[("+a.vert", &vertex), ("+a.frag", RED_FRAGMENT)]);
        studio.shot.cull = true;
        let said = studio.why_blank();
        assert!(said.contains(reason), "{body}: {said}");
    }
    for (body, reason) in [
        ("discard;", "every fragment is discarded"),
        ("", "writes no colour"),
        ("color = tint;", "nothing has set `tint`"),
    ] {
        let text =
            format!("#version 330\nuniform vec4 tint; out vec4 color; void main() {{ {body} }}");
        let said = load(&[("+a.frag", &text)]).why_blank();
        assert!(said.contains(reason), "{body}: {said}");
    }
    let far = "#version 330\nin vec2 position; void main() { gl_Position = vec4(position, 1, 1); }";
    let mut studio = load(&[("+a.vert", far), ("+a.frag", RED_FRAGMENT)]);
    studio.shot.depth_test = false;
    assert_eq!(studio.middle(), RED);
    let silent = "#version 330\nlayout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
        void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }";
    assert!(load(&[("+a.geom", silent)]).why_blank().contains("emits no whole primitive"));
    assert_eq!(load(&[("+a.frag", RED_FRAGMENT)]).why_blank(), "");
}

#[test]
fn a_traced_variable_can_be_drawn_over_the_picture() {
    let text = "void mainImage(out vec4 c, vec2 p) {\n float side = step(16.0, p.x);\n c = vec4(0.5 * side); }";
    let mut studio = load(&[("+a.glsl", text)]);
    let inspection = studio.scene.inspect(&studio.shot, [20, 3], &Cancel::default()).unwrap();
    assert!(inspection.sites.iter().all(|site| !site.name.starts_with("shadertoy")));
    let site = inspection.sites.iter().find(|site| site.name == "side").unwrap();
    assert_eq!(site.place.line, 2);
    studio.shot.watch = Some(site.place.span);
    assert_eq!((studio.pixel(3, 3), studio.pixel(20, 3)), (BLACK, [255; 3]));
}

#[test]
fn steps_know_their_calls() {
    let text = "float total; struct Pair { float a, b; };
        float leaf(float x) { return x; }
        void add(float y) { total += leaf(y); }
        Pair pair(float z) { return Pair(z, z); }
        void mainImage(out vec4 c, vec2 p) { add(leaf(1.0) + leaf(2.0)); add(3.0); c = vec4(pair(total).b); }";
    let mut studio = load(&[("+a.glsl", text)]);
    let inspection = studio.scene.inspect(&studio.shot, [0, 0], &Cancel::default()).unwrap();
    let stack = |step: &Step| {
        step.calls
            .iter()
            .map(|&it| format!("{}{it}", inspection.calls[it]))
            .collect::<Vec<_>>()
            .join(">")
    };
    let mut stacks: Vec<String> = inspection.steps.iter().map(stack).collect();
    stacks.dedup();
    assert_eq!(stacks.join(" "), " leaf0 leaf1 add2 add2>leaf3 add2 add4 add4>leaf5 add4 pair6 ");
}

#[test]
fn what_cannot_be_drawn_is_refused_by_name() {
    let reader = "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p); }";
    let chain: Vec<(String, String)> = (0..20)
        .map(|index| {
            (
                format!("{}{index}.glsl", if index == 0 { "+" } else { "" }),
                format!("#iChannel0 \"file://{}.glsl\"\n{reader}", index + 1),
            )
        })
        .collect();
    let chain: Vec<(&str, &str)> =
        chain.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    for (files, cause) in [
        (
            &[("+a.comp", "#version 430\nlayout(local_size_x = 1) in; void main() {}")][..],
            "compute shader",
        ),
        (
            &[("+a.rgen", "#version 460\n#extension GL_EXT_ray_tracing : require\nvoid main() {}")],
            "ray generation",
        ),
        (&[("+a.glsl", "float helper() { return 1.0; }")], "no entry point"),
        (&chain, "more than 16 passes"),
    ] {
        let findings = try_load(files, &Setup::default()).err().unwrap().findings();
        assert!(findings[0].message.contains(cause), "{findings:?}");
    }
}

#[test]
fn the_mouse_reads_as_in_shadertoy() {
    let mut mouse = Mouse::default();
    mouse.move_to([9.0, 9.0], false);
    assert_eq!(mouse.as_drag(), [0.0; 4]);
    mouse.move_to([1.0, 2.0], true);
    assert_eq!(mouse.as_drag(), [1.0, 2.0, 1.0, 2.0]);
    mouse.settle();
    mouse.move_to([3.0, 4.0], true);
    assert_eq!(mouse.as_drag(), [3.0, 4.0, 1.0, -2.0]);
    mouse.move_to([5.0, 6.0], false);
    assert_eq!(mouse.as_drag(), [3.0, 4.0, -1.0, -2.0]);
}

#[test]
fn an_embedded_shader_is_drawn_with_its_own_partner() {
    let vertex = |color: &str| {
        format!(
            "vert`#version 330\nin vec4 position; out vec3 c;
            void main() {{ c = vec3({color}); gl_Position = position; }}`;\n"
        )
    };
    let fragment = |color: &str| {
        format!(
            "frag`#version 330\nin vec3 c; out vec4 o; void main() {{ o = vec4({color}, 1); }}`;\n"
        )
    };
    let [red, green] = ["1, 0, 0", "0, 1, 0"].map(vertex);
    let text = [red, fragment("c"), fragment("c.zzz"), green, fragment("c"), fragment("wrong")];
    let middle = |index: usize| {
        let setup = Setup { embedded: Some(index), ..Setup::default() };
        try_load(&[("+a.js", &text.concat())], &setup).ok().map(|mut it| it.middle())
    };
    let expected = [Some(RED), Some(RED), Some(BLACK), Some(GREEN), Some(GREEN), None];
    assert_eq!([0, 1, 2, 3, 4, 5].map(middle), expected);
}
