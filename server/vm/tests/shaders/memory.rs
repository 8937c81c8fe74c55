use glsl_lens_vm::{Buffer, Shader};

use crate::support::{check_bound, check_lanes, run_bound};

#[test]
fn arrays_of_arrays_take_dynamic_indices() {
    for length in [3, 40] {
        let text = format!(
            "struct S {{ int a; ivec2 b[2]; }}; void main() {{ S s[{length}][2];
            s[lane % 3][lane % 2].b[lane / 32].yx = ivec2(lane, 7); s[1][1].b[0][lane % 2] += 100;
            result = s[lane % 3][lane % 2].b[lane / 32].y; }}"
        );
        check_lanes(&text, |lane| lane + if lane % 6 == 1 && lane < 32 { 100 } else { 0 });
    }
}

#[test]
fn constant_tables_and_swizzles_take_dynamic_indices() {
    let text = "const int squares[10] = int[](0, 1, 4, 9, 16, 25, 36, 49, 64, 81);
        void main() { result = squares[lane % 10] + ivec4(100, 200, 300, 400).wzx[lane % 3]; }";
    check_lanes(text, |lane| (lane % 10).pow(2) + [400, 300, 100][lane as usize % 3]);
}

#[test]
fn indices_out_of_range_are_clamped() {
    for length in [4, 200] {
        let text = format!(
            "void main() {{ int before = 1; int a[{length}]; int after = 2; a[0] = 10; a[{length} - 1] = 20;
            int far = (lane - 32) * 60000000 + 1000; a[far] += 100; result = a[far] + before + after; }}"
        );
        check_lanes(&text, |lane| if lane < 32 { 113 } else { 123 });
    }
}

fn counting(words: u32) -> Buffer {
    let buffer = Buffer::zeroed(words as usize * 4);
    buffer.write(0, &(0..words).map(|it| (it as f32).to_bits()).collect::<Vec<_>>());
    buffer
}

#[test]
fn blocks_follow_their_layouts() {
    let declarations =
        "layout(std140) uniform A { float f; vec3 v; float a[2]; layout(row_major) mat2 m; } a[2];
        layout(std430) buffer B { float g; vec2 w; float rest[]; };";
    let lines = "a[1].v == vec3(4, 5, 6) && a[1].a[lane % 2] == float(8 + lane % 2 * 4) && a[1].m == mat2(16, 20, 17, 21)
        a[lane % 2].v.x == float(lane % 2 * 4)
        w == vec2(2, 3) && rest.length() == 6 && rest[lane] == (lane < 6 ? float(lane + 4) : 0.0)";
    check_bound(declarations, lines, |shader, bindings| {
        let index =
            |name: &str| shader.interface().blocks.iter().position(|it| it.name == name).unwrap();
        bindings.set_block(index("A[1]"), counting(24));
        bindings.set_block(index("B"), counting(10));
    });
}

#[test]
fn a_block_is_indexed_alike_whatever_its_size() {
    for length in [8, 20_000] {
        let declarations = format!("uniform float before; uniform B {{ vec4 lights[{length}]; }};");
        let lines = "lights[lane % 8].yz == (lane % 8 < 6 ? vec2(1, 2) + float(lane % 8 * 4) : vec2(0))
            float sum = 0.0; for (int i = 0; i < int(before) + 3; i++) sum += lights[i].w; sum == 21.0";
        check_bound(&declarations, lines, |_, bindings| bindings.set_block(0, counting(24)));
    }
}

#[test]
fn atomics_happen_once_for_each_running_lane() {
    let text = "out uint result; layout(binding = 2, offset = 4) uniform atomic_uint counter;
        buffer B { int most; uint owner; };
        void main() { if (lane % 2 == 1) result = atomicCounterIncrement(counter) % 32u;
        atomicMax(most, lane - 70); atomicMax(most, lane); atomicCompSwap(owner, 0u, uint(lane)); }";
    let (counters, block) = (Buffer::zeroed(8), Buffer::zeroed(8));
    let rows = run_bound(text, |_: &Shader, bindings| {
        counters.write(4, &[0]);
        bindings.set_counters(2, counters.clone());
        bindings.set_block(0, block.clone());
    });
    assert_eq!(rows[0].0[..6], [0, 0, 0, 1, 0, 2]);
    // The shader ran twice.
    assert_eq!([counters.read(4), block.read(0), block.read(4)], [64, 63, 1]);
}
