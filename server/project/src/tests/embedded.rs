use super::{assumed, check};
use crate::embedded::Language;

const BODY: &str = "\nout vec4 color;\nvoid main() {\n    color = colour; // error\n}\n";

#[test]
fn every_marker_is_found() {
    for (name, open, close) in [
        ("a.js", "const é = /`/, s = '`'; const a = /* glsl */ `", "`;"),
        ("a.ts", "const a = glsl`", "`;"),
        ("a.tsx", "const a = frag`", "`;"),
        ("a.js", "// language=GLSL\nconst a = `", "`;"),
        ("a.js", "const a = `\n#version 330", "`;"),
        ("a.html", "<!-- <script> --><SCRIPT id=s type='x-shader/x-fragment'>", "</script>"),
        ("a.html", "<p>it's</p><script>const a = glsl`", "`</script>"),
        ("a.cpp", "char c = '\"'; int n = 1'000; auto a = R\"glsl(", ")glsl\";"),
        ("a.hpp", "auto a = R\"(#version 330", ")\";"),
        ("a.rs", "fn f<'a>() {} const A: &str = r#\"#version 330", "\"#;"),
        ("a.py", "# it's\na = \"\"\"\\\n#version 330", "\"\"\""),
        ("a.py", "# language=GLSL\na = '''", "'''"),
    ] {
        let analysis = check(&[(name, &format!("{open}{BODY}{close}\n"))]);
        assert_eq!(analysis.shaders.len(), 1, "{open}");
        assert!(analysis.shader_at(0).is_none());
    }
}

#[test]
fn other_strings_are_left_alone() {
    let text =
        "// glsl\nconst a = `not a shader`, header = `#version 300 es`; /* glsl */ f(`x`);\n";
    assert!(check(&[("a.js", text)]).shaders.is_empty());
}

#[test]
fn the_host_language_names_the_stage() {
    let text = "const m = { vertexShader: glsl`void main() {}`, fragmentShader: /*glsl*/`void main() {}` };";
    assert_eq!(assumed(&check(&[("a.js", text)]), "Stage"), ["vertex", "fragment"]);
    let text =
        "vulkano_shaders::shader! { ty: \"compute\", src: r\"\n#version 450\nvoid main() {}\" }";
    let analysis = check(&[("a.rs", text)]);
    assert_eq!(
        [assumed(&analysis, "Stage"), assumed(&analysis, "Target")],
        [["compute"], ["Vulkan"]]
    );
}

#[test]
fn holes_cause_no_false_errors() {
    let text = "const a = glsl`#version ${version}
        ${chunks.map((it) => `${it}\\n`).join('}')}
        #define COUNT ${count}
        #if ${flag}
        #endif
        uniform vec${size} offsets[${count}];
        ${qualifier} float gain;
        void main() {
            float a = ${n}.0 * helper(${x}, 1.0) + float(COUNT);
            ${body}
            if (a > 0.0) ${statement}
            ${target} = a;
            a += 1.0;
            int slip = vec2(a); // error
        }`;\n";
    check(&[("a.js", text)]);
}

#[test]
fn formatted_and_joined_strings_are_read() {
    check(&[(
        "a.py",
        "a = f'''#version 330\nvoid main() {{\n float a = {x:.2f};\n\n int b = a; // error\n}}'''\n",
    )]);
    check(&[(
        "a.py",
        "a = '''#version 330\nfloat a[%(n)d];\nvoid main() { a[0] = %f; }''' % values\n",
    )]);
    let joined = super::Project::new(&[(
        "a.c",
        "char *a = \"#version 330\\n\"\n \"int a = 1.5;\\n\"\n \"void main() {}\\0\";\n",
    )]);
    assert_eq!(joined.diagnose("a.c"), ["a.c:2 error type-mismatch"]);
}

#[test]
fn any_text_is_masked_to_the_same_offsets() {
    let words = [
        "glsl`",
        "`",
        "${",
        "}",
        "{",
        "\\",
        "é",
        "\"",
        "'",
        "'''",
        "R\"glsl(",
        ")glsl\"",
        "r#\"",
        "\"#",
        "\n",
        "#version 1;",
        "f",
        "%",
        "$",
        "(",
        "/",
        "/* glsl */",
        "<script type=x-shader>",
        "</script>",
        "<script>",
        " ",
        "+",
    ];
    let mut seed: u32 = 7;
    let mut next = |bound: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) as usize % bound
    };
    for _ in 0..20_000 {
        let text: String = (0..next(14)).map(|_| words[next(words.len())]).collect();
        crate::scan::Scan::new(&text);
        for language in
            [Language::JavaScript, Language::Html, Language::Cpp, Language::Rust, Language::Python]
        {
            for snippet in language.snippets(&text) {
                assert_eq!(snippet.glsl(&text).len(), snippet.body.end, "{language:?} {text:?}");
            }
        }
    }
}

#[test]
fn the_program_may_define_macros() {
    let text = "const m = { defines: { COUNT: 4 }, fragmentShader: glsl`float a[COUNT]; void main() {}` };";
    assert!(check(&[("a.js", text)]).diagnostics.is_empty());
}

#[test]
fn too_many_shaders_are_cut_off_with_a_warning() {
    let analysis = check(&[("a.js", &"glsl``;".repeat(1001))]);
    assert_eq!((analysis.shaders.len(), analysis.diagnostics[0].code.name()), (1000, "limit"));
}

#[test]
fn a_file_with_a_c_suffix_may_be_glsl() {
    check(&[("a.h", "// Lights.\nuniform vec3 sun;\nint i = 1.5; // error\n")]);
    assert!(check(&[("b.h", "struct Light { vec3 sun; };\n")]).shaders.is_empty());

    let mut project = super::Project::new(&[("c.h", "int i = 1.5; // error\n")]);
    project.workspace.set_language(project.id("c.h"), "glsl");
    project.check("c.h");
}

#[test]
fn a_shader_goes_on_past_what_stands_between_its_literals() {
    let start = r"#version 330\nout vec4 c;\nvoid main() {\n";
    for (name, text) in [
        ("a.cpp", format!("auto s = \"{start}\" // a\n/* b */ \"c = 1.0;\" // error\n\"}}\";")),
        ("a.cpp", format!("auto s = \"{start}\"\n#if A\n\"c = d;\"\n#endif\n\"}}\";")),
        ("a.py", format!("s = ('{start}' # a\n'c = 1.0;' # // error\n'}}')")),
        ("a.py", format!("s = ('{start}'\nf'c = {{d}};'\n'}}')")),
        ("a.rs", format!("const S: &str = concat!(\"{start}\", \"}}\");")),
    ] {
        check(&[(name, &text)]);
    }
}
