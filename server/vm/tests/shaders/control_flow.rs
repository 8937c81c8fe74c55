use glsl_lens_facts::Stage;
use glsl_lens_vm::Bindings;

use crate::support::{HEADER, check_lanes, executor, on_every_backend};

#[test]
fn lanes_leave_a_loop_at_different_times() {
    check_lanes("void main() { int i = 0; while (i * i < lane) i++; result = i; }", |lane| {
        (0..).find(|i| i * i >= lane).unwrap()
    });
    check_lanes(
        "void main() { int i = 0; do { if (++i % 2 == 0) continue; result += i; } while (i < lane); }",
        |lane| (1..=lane.max(1)).filter(|i| i % 2 == 1).sum(),
    );
}

#[test]
fn a_counted_loop_keeps_the_values_of_lanes_that_left_early() {
    for (bound, trips) in [("n", 40), ("n - 40", 0), ("300", 300), ("60", 60)] {
        let text = format!(
            "uniform int n = 40; void main() {{ int i = 0, sum = 0;
            for (; i < {bound}; i++) {{ if (i % 3 == lane % 4) continue; sum += (i * i * n + i) % 7; if (sum > 3 * lane) break; }}
            result = 1000 * sum + i; }}"
        );
        check_lanes(&text, |lane| {
            let mut sum = 0;
            let stop = (0..trips).filter(|i| i % 3 != lane % 4).find(|i| {
                sum += (i * i * 40 + i) % 7;
                sum > 3 * lane
            });
            1000 * sum + stop.unwrap_or(trips)
        });
    }
}

#[test]
fn loop_values_change_all_at_once() {
    let text = "void main() { int a = 1, b = 2, c = 3;
        for (int i = 0; i < lane; i++) { int t = a; a = b; b = c; c = t; } result = a * 10 + b; }";
    check_lanes(text, |lane| [12, 23, 31][lane as usize % 3]);
}

#[test]
fn a_return_leaves_nested_loops() {
    let text = "int tries; int factor(int n) {
        for (int i = 2; i < n; i++) for (int j = 2; j <= i; j++) { tries = i; if (i * j == n) return j; } return -1; }
        void main() { result = factor(lane); result += 100 * tries; }";
    check_lanes(text, |n| {
        let found = (2..n).find_map(|i| (2..=i).find(|j| i * j == n).map(|j| 100 * i + j));
        found.unwrap_or(if n > 2 { 100 * (n - 1) - 1 } else { -1 })
    });
}

#[test]
fn cases_fall_through() {
    let text = "void main() { switch (lane % 5) {
        case 0: int shared_later; result += 1; default: shared_later = 10; result += shared_later; break;
        case 2: result += 100; if (lane > 30) break; case 3: result += 1000; } }";
    check_lanes(text, |lane| match lane % 5 {
        0 => 11,
        2 if lane > 30 => 100,
        2 => 1100,
        3 => 1000,
        _ => 10,
    });
}

#[test]
fn only_the_chosen_operands_have_effects() {
    let text = "bool note(int n) { result += n; return lane > 40; }
        void main() { bool b = (lane < 10 || note(1)) && note(10); lane % 2 == 0 ? note(100) : b; }";
    check_lanes(text, |lane| {
        i32::from(lane >= 10)
            + 10 * i32::from(!(10..=40).contains(&lane))
            + 100 * i32::from(lane % 2 == 0)
    });
}

#[test]
fn arguments_are_copied_in_and_out() {
    let text = "void f(int a, inout int b, out int c) { a++; c = a + b; if (a > 9) return; b = 0; }
        void main() { int a = lane, i = 0; int v[2] = int[](5, 6); float c; f(a, v[i++], c);
        result = a + 100 * v[0] + 1000 * int(c) + 100000 * i; }";
    check_lanes(text, |lane| lane + if lane > 8 { 500 } else { 0 } + 1000 * (lane + 6) + 100_000);
}

#[test]
fn variables_start_at_zero_in_each_iteration() {
    let text = "void main() { for (int i = 0; i < lane % 4; i++) { int x; int big[100]; x++; big[lane]++; result += x + big[lane]; } }";
    check_lanes(text, |lane| 2 * (lane % 4));
}

#[test]
fn a_discarded_lane_stops_and_a_demoted_one_goes_on() {
    let text = format!(
        "{HEADER}out int result; void main() {{ if (lane == 1) demote; while (lane == 2) discard;
        result = int(dFdx(float(lane))) + 10 * int(helperInvocationEXT()); }}"
    );
    for shader in on_every_backend(Stage::Fragment, &[&text]) {
        assert!(shader.interface().discards && shader.interface().needs_helpers);
        let mut executor = executor(&shader, &Bindings::new(&shader));
        assert_eq!(executor.run(0b0111, 0b1000), Ok(0b0001));
        assert_eq!(executor.outputs()[0].0[..2], [1, 11]);
    }
}
