use glsl_lens_base::Span;
use glsl_lens_facts::Stage;
use glsl_lens_vm::{Backend, Bindings, Mask, Options, Trace};

use crate::support::{HEADER, executor, try_compile};

fn trace(text: &str, lane: usize) -> Trace {
    let run = |backend| {
        let options = Options { backend: Some(backend), trace: true, ..Options::default() };
        let shader = try_compile(Stage::Fragment, &[text], &options).unwrap();
        let mut executor = executor(&shader, &Bindings::new(&shader));
        executor.trace(lane);
        executor.run(Mask::MAX, 0).unwrap();
        executor.take_trace()
    };
    let mut traces: Vec<Trace> = Backend::available().into_iter().map(run).collect();
    assert!(traces.iter().all(|it| format!("{it:?}") == format!("{:?}", traces[0])));
    traces.swap_remove(0)
}

#[test]
fn every_store_of_one_lane_is_a_step() {
    let text = format!(
        "{HEADER}struct S {{ bool on; int a[2]; }}; int twice(int n) {{ return 2 * n; }}
        void main() {{ vec2 uv = vec2(0.5); uv.y = 2.0; S s;
        for (int i = 0; i < lane; i++) if (i == 1) s.a[i] = twice(lane); }}"
    );
    let steps = trace(&text, 2).steps;
    let shown: Vec<_> =
        steps.iter().map(|it| format!("{} {:?} {:?}", it.name, it.value, it.iterations)).collect();
    let expected = [
        "uv [Float(0.5), Float(0.5)] []",
        "uv [Float(0.5), Float(2.0)] []",
        "i [Int(0)] []",
        "i [Int(1)] [0]",
        "n [Int(2)] [1]",
        "return [Int(4)] [1]",
        "s.a[1] [Int(4)] [1]",
        "i [Int(2)] [1]",
    ];
    assert_eq!(shown, expected);
    assert_eq!(&text[steps[1].span.range()], "uv.y");
    assert_eq!(steps[1].declaration, steps[0].span);
}

#[test]
fn problems_are_where_nan_and_infinity_begin() {
    let text = format!(
        "{HEADER}void main() {{ float x = float(lane) - 3.0; float root = sqrt(x - 1.0) * 2.0;
        for (int i = 0; i < 3; i++) root += 1.0 / x; vec2 n = normalize(vec2(x)); }}"
    );
    let problems = trace(&text, 3).problems;
    let shown: Vec<_> =
        problems.iter().map(|it| (&text[it.span.range()], it.message.as_str())).collect();
    let expected = [
        ("sqrt(x - 1.0)", "sqrt of a negative number gives NaN"),
        ("1.0 / x", "division by zero gives infinity"),
        ("normalize(vec2(x))", "normalize of a vector of length zero gives NaN"),
    ];
    assert_eq!(shown, expected);
    assert_eq!(trace(&text, 9).problems, []);
}

#[test]
fn a_watched_value_replaces_the_colour() {
    let text = format!(
        "{HEADER}out vec4 color; void main() {{ color = vec4(9);
        for (int i = 0; i < lane; i++) {{ vec2 seen = vec2(i, 7); }} if (lane == 3) discard; }}"
    );
    let start = text.find("seen").unwrap() as u32;
    let options = Options {
        watch: Some(Span { start, end: start + 4, ..Span::default() }),
        ..Options::default()
    };
    let shader = try_compile(Stage::Fragment, &[&text], &options).unwrap();
    let mut executor = executor(&shader, &Bindings::new(&shader));
    assert_eq!(executor.run(0xff, 0), Ok(0xff));
    let color =
        |lane: usize| executor.outputs().iter().map(|row| row.floats()[lane]).collect::<Vec<_>>();
    assert_eq!(
        [color(0), color(3), color(5)],
        [[0.0; 4], [2.0, 7.0, 0.0, 1.0], [4.0, 7.0, 0.0, 1.0]]
    );
}
