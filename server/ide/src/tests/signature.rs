use super::Fixture;
use crate::signature_help;

/// The active signature, with the active parameter between `«` and `»`.
fn active(text: &str) -> Option<String> {
    let help = signature_help(&Fixture::new(text).cursor())?;
    let signature = &help.signatures[help.active_signature];
    let (mut label, range) =
        (signature.label.clone(), signature.parameters.get(help.active_parameter)?);
    label.replace_range(range.clone(), &format!("«{}»", &label[range.clone()]));
    Some(label)
}

#[test]
fn the_overload_follows_the_arguments() {
    let functions = "void f(int a) {} void f(int a, int b) {} void f(vec2 p, out float d[2]) {} void main() { vec2 v;";
    assert_eq!(active(&format!("{functions} f($0")).unwrap(), "void f(«int a»)");
    assert_eq!(active(&format!("{functions} f(1, $0")).unwrap(), "void f(int a, «int b»)");
    assert_eq!(
        active(&format!("{functions} f(v * 2.0, $0")).unwrap(),
        "void f(vec2 p, «out float[2] d»)"
    );
    assert_eq!(active(&format!("{functions} f($01, 2); }}")).unwrap(), "void f(«int a», int b)");
}

#[test]
fn nested_brackets_do_not_count() {
    let found = active("void main() { smoothstep(max(0.0, 1.0), (2.0 + $0").unwrap();
    assert!(found.contains("smoothstep(") && found.contains("edge1»"), "{found}");
    let found = active("uniform samplerCube sky; void main() { texture(sky, $0").unwrap();
    assert!(found.contains("samplerCube") && found.contains("«vec3 P»"), "{found}");
}

#[test]
fn constructors_and_macros_have_signatures() {
    assert_eq!(active("struct S { int a; vec2 b; }; S s = S(1, $0").unwrap(), "S(int a, «vec2 b»)");
    assert_eq!(active("#define M(a, b) a\nint x = M(1, $0").unwrap(), "M(a, «b»)");
    assert_eq!(active("vec3 c; vec4 v = vec4(c, $0").unwrap(), "vec4(vec3 xyz, «float w»)");
}

#[test]
fn declarations_and_control_flow_have_none() {
    for text in ["void f(int a); void f($0", "void main() { if ($0", "void main() { sin(1.0); $0"] {
        assert_eq!(active(text), None, "{text}");
    }
}
