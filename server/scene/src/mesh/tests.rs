use base64::Engine;
use glam::vec3;

use super::*;

#[test]
fn shapes_wind_outwards_and_stay_within_one() {
    for shape in Shape::ALL {
        let mesh = shape.mesh();
        for &triangle in &mesh.triangles {
            let [a, b, c] = mesh.corners(triangle);
            let face = (b.position - a.position).cross(c.position - a.position);
            assert!(face.dot(a.normal + b.normal + c.normal) >= -1e-7, "{shape:?}");
        }
        let reach = mesh.vertices.iter().map(|it| it.position.abs().max_element());
        assert!((reach.fold(0.0, f32::max) - 1.0).abs() < 1e-6, "{shape:?}");
    }
}

#[test]
fn a_quad_has_five_edges_and_is_one_patch() {
    let quad = Shape::Quad.mesh();
    assert_eq!(quad.lines().len(), 10);
    assert_eq!(quad.quads(), [0, 1, 3, 2]);
    assert_eq!(quad.attribute(Attribute::Tangent), [[1.0, 0.0, 0.0, 1.0]; 4]);
}

#[test]
fn neighbours_are_found_across_the_seams_of_a_cube() {
    for corners in Shape::Cube.mesh().triangles_with_adjacency().chunks(6) {
        let own = [corners[0], corners[2], corners[4]];
        assert!([corners[1], corners[3], corners[5]].iter().all(|it| !own.contains(it)));
    }
}

#[test]
fn obj_polygons_become_triangles_with_normals() {
    let text = b"# caf\xe9\nmtllib absent.mtl\nv 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nf 1 2 3 4\n";
    let mesh = Mesh::decode("square.OBJ", text).unwrap();
    assert_eq!(mesh.triangles.len(), 2);
    assert_eq!(mesh.attribute(Attribute::Normal), [[0.0, 0.0, 1.0, 0.0]; 4]);
    assert_eq!(mesh.bounds().center, vec3(2.0, 2.0, 0.0));
}

#[test]
fn a_mesh_is_read_however_it_was_saved() {
    let obj = "# café\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3".to_owned();
    for (name, text) in [("a.obj", obj), ("a.gltf", gltf_text(&embedded(&TRIANGLE), ONE_NODE))] {
        let marked = format!("\u{feff}{text}");
        let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let texts = [text.replace('\n', "\r"), text.replace('\n', "\r\n"), marked, text + "\0"];
        for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
            assert_eq!(Mesh::decode(name, &bytes).unwrap().triangles.len(), 1);
        }
    }
}

fn gltf_text(uri: &str, nodes: &str) -> String {
    format!(
        r#"{{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [0]}}], "nodes": {nodes},
        "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}}}]}}],
        "accessors": [{{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
                        "min": [0, 0, 0], "max": [1, 1, 0]}}],
        "bufferViews": [{{"buffer": 0, "byteLength": 36}}],
        "buffers": [{{"byteLength": 36, "uri": "{uri}"}}]}}"#
    )
}

const TRIANGLE: [f32; 9] = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
const ONE_NODE: &str = r#"[{"mesh": 0}]"#;

fn embedded(positions: &[f32]) -> String {
    let encoded = base64::engine::general_purpose::STANDARD.encode(bytemuck::cast_slice(positions));
    format!("data:application/octet-stream;base64,{encoded}")
}

#[test]
fn gltf_nodes_move_their_meshes() {
    let nodes = r#"[{"translation": [5, 0, 0], "children": [1]}, {"scale": [2, 2, 2], "mesh": 0}]"#;
    let mesh = Mesh::decode("a.gltf", gltf_text(&embedded(&TRIANGLE), nodes).as_bytes()).unwrap();
    assert_eq!(mesh.vertices[1].position, vec3(7.0, 0.0, 0.0));
}

#[test]
fn only_a_gltf_file_on_disk_may_read_its_neighbours() {
    let folder = tempfile::tempdir().unwrap();
    let text = gltf_text("my%20data.bin", ONE_NODE);
    std::fs::write(folder.path().join("my data.bin"), bytemuck::cast_slice(&TRIANGLE)).unwrap();
    let path = folder.path().join("a.gltf");
    std::fs::write(&path, &text).unwrap();
    assert_eq!(Mesh::read(&path).unwrap().triangles.len(), 1);
    let error = Mesh::decode(path.to_str().unwrap(), text.as_bytes()).unwrap_err();
    assert!(error.cause.contains("needs the file `my data.bin`"), "{error}");
}

#[test]
fn damage_is_named() {
    let cycle = gltf_text(&embedded(&TRIANGLE), r#"[{"children": [0]}]"#);
    let short = gltf_text(&embedded(&TRIANGLE[..4]), ONE_NODE);
    let sound = gltf_text(&embedded(&TRIANGLE), ONE_NODE);
    let points = [r#"{"attributes": {"POSITION": 0}, "mode": 0}"#; 100].join(",");
    let repeated = gltf_text(&embedded(&TRIANGLE), r#"[{"children": [0], "mesh": 0}]"#)
        .replace(r#"{"attributes": {"POSITION": 0}}"#, &points);
    for (name, text, cause) in [
        ("a.gltf", sound.replace(r#""POSITION": 0"#, r#""POSITION": 5"#).as_str(), "no accessor 5"),
        ("a.gltf", &sound.replace(r#""count": 3"#, r#""count": 0"#), "wrong count"),
        ("a.gltf", &sound.replace(r#""count": 3"#, r#""count": 99999999"#), "4000000 triangles"),
        ("a.gltf", &sound.replace(r#""buffer": 0"#, r#""buffer": 0, "byteStride": 4"#), "stride"),
        ("a.gltf", &sound.replace(r#"{"attributes""#, r#"{"indices": 0, "attributes""#), "indices"),
        ("a.gltf", &repeated, "1000000 primitives"),
        ("a.gltf", &"[".repeat(4_000_001), "4000000 values"),
        ("a.glb", "glTF\x02\0\0\0\0\0\0\0", "header"),
        ("a.obj", &format!("f {}", "1 ".repeat(4_000_003)), "4000000 triangles"),
        ("a.obj", &"g\n".repeat(1_000_001), "1000000 objects"),
        ("a.obj", "PK\x03\x04", "a ZIP archive"),
        ("a.obj", "v 0 0 0\nf 1 2 3\n", "not valid OBJ"),
        ("a.obj", "v 0 0 0\nvn 0 0 1\nf 1//6148914691236517206 1 1", "out of range"),
        ("a.obj", "", "no triangles"),
        ("a.obj", "v nan 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "finite"),
        ("a.glb", "glTF", "not valid glTF"),
        ("a.gltf", &cycle, "cycle"),
        ("a.gltf", &short, "shorter"),
        ("a.stl", "solid", ".obj, .gltf or .glb"),
    ] {
        let message = Mesh::decode(name, text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
}
