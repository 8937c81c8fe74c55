use glsl_lens_facts::Stage;
use glsl_lens_vm::{Bindings, Buffer, Row};

use crate::support::{HEADER, executor, on_every_backend};

fn counting() -> Row {
    Row(std::array::from_fn(|lane| lane as u32))
}

#[test]
fn each_lane_emits_its_own_strips() {
    let text = "#version 450
        layout(points) in; layout(line_strip, max_vertices = 3) out; out int number;
        void main() { for (int i = 0; i < gl_PrimitiveIDIn; i++) { number = i; EmitVertex(); if (i == 1) EndPrimitive(); } }";
    for shader in on_every_backend(Stage::Geometry, &[text]) {
        let mut executor = executor(&shader, &Bindings::new(&shader));
        executor.inputs_mut()[0] = counting();
        executor.run(0b10_0010, 0).unwrap();
        let emitted = |lane| {
            executor.emitted(lane).map(|it| (it.words[0], it.starts_strip)).collect::<Vec<_>>()
        };
        assert_eq!(emitted(1), [(0, true)]);
        assert_eq!(emitted(2), []);
        assert_eq!(emitted(5), [(0, true), (1, false), (2, true)]);
    }
}

#[test]
fn control_invocations_share_their_outputs() {
    let text = "#version 450
        layout(vertices = 3) out; out int own[]; patch out int sum;
        void main() { own[gl_InvocationID] = 1 << gl_InvocationID; barrier();
        if (gl_InvocationID == 2) sum = own[0] + own[1] + own[2] + 10 * own.length(); }";
    for shader in on_every_backend(Stage::TessControl, &[text]) {
        let mut executor = executor(&shader, &Bindings::new(&shader));
        executor.inputs_mut()[0] = counting();
        executor.run(0b111, 0).unwrap();
        assert_eq!(executor.patch_outputs(), [1, 2, 4, 37]);
    }
}

#[test]
fn a_barrier_holds_a_work_group_of_several_batches() {
    let text = "#version 450
        layout(local_size_x = 32, local_size_y = 8) in; shared uint parts[256];
        layout(std430) buffer B { uint sums[]; };
        void main() { uint i = gl_LocalInvocationIndex; parts[i] = gl_GlobalInvocationID.x + gl_LocalInvocationID.y;
        for (uint step = gl_NumWorkGroups.x * 64u; step > 0u; step /= 2u) { barrier(); if (i < step) parts[i] += parts[i + step]; }
        if (i == 0u) sums[gl_WorkGroupID.x] = parts[0]; }";
    for shader in on_every_backend(Stage::Compute, &[text]) {
        let (mut bindings, sums) = (Bindings::new(&shader), Buffer::zeroed(8));
        bindings.set_block(0, sums.clone());
        let mut executor = executor(&shader, &bindings);
        (0..2).for_each(|group| executor.run_work_group([group, 0, 0], [2, 1, 1]).unwrap());
        let first = 8 * (0..32).sum::<u32>() + 32 * (0..8).sum::<u32>();
        assert_eq!([sums.read(0), sums.read(4)], [first, first + 256 * 32]);
    }
}

#[test]
fn helpers_have_no_side_effects() {
    let text = format!(
        "{HEADER}buffer B {{ int count; }}; out float result;
        void main() {{ atomicAdd(count, 1); result = dFdx(float(gl_HelperInvocation)); }}"
    );
    for shader in on_every_backend(Stage::Fragment, &[&text]) {
        let (mut bindings, count) = (Bindings::new(&shader), Buffer::zeroed(4));
        bindings.set_block(0, count.clone());
        let mut executor = executor(&shader, &bindings);
        executor.run(0b0101, 0b1010).unwrap();
        assert_eq!((count.read(0), executor.outputs()[0].floats()[0]), (2, 1.0));
    }
}

#[test]
fn interpolation_at_an_offset_is_perspective_correct() {
    let text = "#version 450
        in float value; out float result; void main() { result = interpolateAtOffset(value, vec2(0.5, 0)); }";
    for shader in on_every_backend(Stage::Fragment, &[text]) {
        let mut executor = executor(&shader, &Bindings::new(&shader));
        let w = shader.interface().input("gl_FragCoord").unwrap().slot + 3;
        executor.inputs_mut()[0].floats_mut()[..4].copy_from_slice(&[0.0, 1.0, 0.0, 1.0]);
        executor.inputs_mut()[w].floats_mut()[..4].copy_from_slice(&[1.0, 3.0, 1.0, 3.0]);
        executor.run(0b1, 0b1110).unwrap();
        assert_eq!(executor.outputs()[0].floats()[0], 0.75);
    }
}
