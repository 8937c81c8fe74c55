use super::Setup;
use crate::memory::{Packing, field_offsets};

#[track_caller]
fn offsets(packing: Packing, members: &str) -> Vec<u32> {
    let text = format!(
        "#version 450\nstruct Pair {{ vec2 a; float b; }};\nlayout(std140) buffer Block {{ {members} }} it;"
    );
    let (_, module) = Setup::strict("comp").analyze(0, &text);
    assert_eq!(module.diagnostics, []);
    field_offsets(
        &module.types,
        module.block_of(module.global("it").unwrap()).unwrap(),
        packing,
        false,
    )
}

#[test]
fn each_packing_places_members_its_own_way() {
    let members = "float a; vec3 b; float c; float d[2]; mat2 e; Pair f; float g; dvec3 h;";
    assert_eq!(offsets(Packing::Std140, members), [0, 16, 28, 32, 64, 96, 112, 128]);
    assert_eq!(offsets(Packing::Std430, members), [0, 16, 28, 32, 40, 56, 72, 96]);
    assert_eq!(offsets(Packing::Scalar, members), [0, 4, 16, 20, 28, 44, 56, 64]);
}

#[test]
fn qualifiers_move_members() {
    assert_eq!(offsets(Packing::Std140, "layout(row_major) mat2x4 a; float b;"), [0, 64]);
    assert_eq!(
        offsets(Packing::Std140, "layout(offset = 8) float a; layout(align = 64) float b;"),
        [8, 64]
    );
}
