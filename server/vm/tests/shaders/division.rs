//! Integer division, against Rust's.

use crate::support::check_lanes;

const EDGES: [u32; 8] = [0, 1, 3, 0x00ff_ffff, 0x7fff_ffff, 0x8000_0000, 0x8000_0001, 0xffff_ffff];

fn divisions(a: u32, b: u32) -> [u32; 4] {
    let (i, j) = (a as i32, b as i32);
    match b {
        0 => [u32::MAX; 4],
        _ => [a / b, a % b, i.wrapping_div(j) as u32, i.wrapping_rem(j) as u32],
    }
}

/// Each lane starts with a pair of edges. Then come numbers of all sizes, and those on both sides
/// of a multiple, where an estimate is most easily wrong.
#[test]
fn quotients_and_remainders_are_exact() {
    let edges = EDGES.map(|edge| format!("{edge}u")).join(", ");
    let shader = format!(
        "const uint EDGES[8] = uint[8]({edges});
        uint hash = 0u, state;
        uint random() {{ state = state * 747796405u + 2891336453u; return state; }}
        void note(uint a, uint b) {{
            uvec4 found = uvec4(a / b, a % b, int(a) / int(b), int(a) % int(b));
            for (int i = 0; i < 4; i++) hash = hash * 31u + found[i];
        }}
        void main() {{
            state = uint(lane);
            note(EDGES[lane & 7], EDGES[lane >> 3]);
            for (int i = 0; i < 2048; i++) {{
                uint a = random() >> (i >> 8) * 3, b = random() >> (i & 31), multiple = a / b * b;
                note(a, b); note(multiple, b); note(multiple - 1u, -b); note(a, 7u);
            }}
            result = int(hash);
        }}"
    );
    check_lanes(&shader, |lane| {
        let mut state = lane as u32;
        let mut random = || {
            state = state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
            state
        };
        let mut pairs = vec![(EDGES[lane as usize & 7], EDGES[lane as usize >> 3])];
        for i in 0..2048 {
            let (a, b) = (random() >> ((i >> 8) * 3), random() >> (i & 31));
            let multiple = divisions(a, b)[0] * b;
            pairs.extend([
                (a, b),
                (multiple, b),
                (multiple.wrapping_sub(1), b.wrapping_neg()),
                (a, 7),
            ]);
        }
        let found = pairs.into_iter().flat_map(|(a, b)| divisions(a, b));
        found.fold(0u32, |hash, it| hash.wrapping_mul(31).wrapping_add(it)) as i32
    });
}
