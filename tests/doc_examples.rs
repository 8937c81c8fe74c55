//! Compiles each example of the reference, in the setting that the comment above it gives.
//! docs/reference.md describes the comment.

use crate::support::Folder;

const PAGES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs-data/manual/pages");
const DEFAULT_VERSIONS: [&str; 2] = ["330", "300es"];
/// What a snippet cannot help.
const EXPECTED_CODES: [&str; 2] = ["unused", "position-unwritten"];

struct Shader {
    /// Says where the example stands: `common-line41-330.frag`.
    name: String,
    text: String,
    target: &'static str,
}

/// One for each example and version.
fn shaders(page_name: &str, page: &str) -> Vec<Shader> {
    let lines: Vec<&str> = page.lines().collect();
    let mut shaders = Vec::new();
    for fence in (1..lines.len()).filter(|&at| lines[at] == "```glsl") {
        let place = format!("{page_name}-line{}", fence + 1);
        let comment = lines[fence - 1].strip_prefix("<!-- ").and_then(|it| it.strip_suffix("-->"));
        let setting = comment.and_then(|it| it.split_once(':'));
        let (words, given) =
            setting.unwrap_or_else(|| panic!("{place}: the example has no setting"));
        let words: Vec<&str> = words.split(' ').collect();
        let code: Vec<&str> =
            lines[fence + 1..].iter().copied().take_while(|&it| it != "```").collect();
        let mut versions = words.clone();
        versions.retain(|it| it.starts_with(char::is_numeric));
        if versions.is_empty() {
            versions.extend(DEFAULT_VERSIONS);
        }
        shaders.extend(versions.iter().map(|version| Shader {
            name: format!("{place}-{version}.{}", words[0]),
            text: source(version, &words, given, &code.join("\n")),
            target: if words.contains(&"vulkan") { "vulkan" } else { "opengl" },
        }));
    }
    shaders
}

fn source(version: &str, words: &[&str], given: &str, code: &str) -> String {
    let mut lines = vec![format!("#version {}", version.replace("es", " es"))];
    let extensions = words.iter().filter(|it| it.starts_with("GL_"));
    lines.extend(extensions.map(|it| format!("#extension {it} : require")));
    if version == "100" || version.ends_with("es") {
        lines.push("precision highp float;".to_owned());
    }
    lines.push(given.to_owned());
    lines.push(match words.contains(&"global") {
        true if code.contains("void main()") => code.to_owned(),
        true => format!("{code}\nvoid main() {{}}"),
        false => format!("void main() {{\n{code}\n}}"),
    });
    lines.join("\n") + "\n"
}

/// Each as `file: code: message`.
fn findings(shaders: &[Shader]) -> Vec<String> {
    let mut findings = Vec::new();
    for target in ["opengl", "vulkan"] {
        let files: Vec<(&str, &str)> = shaders
            .iter()
            .filter(|it| it.target == target)
            .map(|it| (&*it.name, &*it.text))
            .collect();
        if files.is_empty() {
            continue;
        }
        let mut args = vec!["check", "--strict", "--format", "json", "--target", target];
        args.extend(files.iter().map(|it| it.0));
        for finding in Folder::new(&files).run(&args).json().as_array().unwrap() {
            let [file, code, message] =
                ["file", "code", "message"].map(|it| finding[it].as_str().unwrap());
            if !EXPECTED_CODES.contains(&code) {
                findings.push(format!("{file}: {code}: {message}"));
            }
        }
    }
    findings
}

#[test]
fn every_example_of_the_reference_compiles() {
    let mut all = Vec::new();
    for path in std::fs::read_dir(PAGES).unwrap().map(|it| it.unwrap().path()) {
        let page = std::fs::read_to_string(&path).unwrap();
        all.extend(shaders(path.file_stem().unwrap().to_str().unwrap(), &page));
    }
    assert!(all.len() > 200, "only {} examples were found", all.len());
    let findings = findings(&all);
    assert!(findings.is_empty(), "{}", findings.join("\n"));
}

#[test]
fn a_wrong_example_is_caught() {
    let count = |setting: &str, code: &str| {
        findings(&shaders("page", &format!("<!-- {setting} -->\n```glsl\n{code}\n```"))).len()
    };
    assert_eq!(count("vert: vec3 p;", "gl_Position = vec4(p, 1.0);"), 0);
    assert_eq!(count("vert: vec3 p;", "gl_Position = p;"), 2, "a wrong type");
    assert_eq!(count("frag: vec3 p;", "gl_Position = vec4(p, 1.0);"), 2, "a wrong stage");
    assert_eq!(count("vert: vec3 p;", "gl_Position = vec4(q, 1.0);"), 2, "an undeclared name");
    assert_eq!(count("vert: vec4 p;", "gl_Position = p * 2;"), 1, "wrong in GLSL ES alone");
}
