//! The built-in uniforms that mirror OpenGL's state.

use glam::{DMat3, DMat4};

use crate::{BoundShader, Program};

/// Initial values that are not zero, by the end of the uniform's name.
const INITIAL: [(&str, &str, &[f64]); 25] = [
    ("gl_DepthRange", ".far", &[1.0]),
    ("gl_DepthRange", ".diff", &[1.0]),
    ("gl_NormalScale", "", &[1.0]),
    ("gl_Point", ".size", &[1.0]),
    ("gl_Point", ".sizeMax", &[crate::raster::MAX_POINT_SIZE]),
    ("gl_Point", ".fadeThresholdSize", &[1.0]),
    ("gl_Point", ".distanceConstantAttenuation", &[1.0]),
    ("gl_Fog", ".density", &[1.0]),
    ("gl_Fog", ".end", &[1.0]),
    ("gl_Fog", ".scale", &[1.0]),
    ("gl_", "Material.ambient", &[0.2, 0.2, 0.2, 1.0]),
    ("gl_", "Material.diffuse", &[0.8, 0.8, 0.8, 1.0]),
    ("gl_LightModel", ".ambient", &[0.2, 0.2, 0.2, 1.0]),
    ("gl_", "LightModelProduct.sceneColor", &[0.04, 0.04, 0.04, 1.0]),
    ("gl_", "LightProduct[0].diffuse", &[0.8, 0.8, 0.8, 1.0]),
    ("gl_LightSource[0]", ".diffuse", &[1.0; 4]),
    ("gl_LightSource[0]", ".specular", &[1.0; 4]),
    ("gl_LightSource", ".position", &[0.0, 0.0, 1.0, 0.0]),
    ("gl_LightSource", ".halfVector", &[0.0, 0.0, 1.0, 1.0]),
    ("gl_LightSource", ".spotDirection", &[0.0, 0.0, -1.0]),
    ("gl_LightSource", ".spotCutoff", &[180.0]),
    ("gl_LightSource", ".spotCosCutoff", &[-1.0]),
    ("gl_LightSource", ".constantAttenuation", &[1.0]),
    ("gl_", "PlaneS[0]", &[1.0, 0.0, 0.0, 0.0]),
    ("gl_", "PlaneT[0]", &[0.0, 1.0, 0.0, 0.0]),
];

/// The colours that are opaque black unless [`INITIAL`] has them.
const COLORS: [&str; 4] = [".ambient", ".diffuse", ".specular", ".emission"];

pub(crate) fn set_initial_state(BoundShader { shader, bindings }: &mut BoundShader) {
    for uniform in shader.interface().uniforms.iter().filter(|it| it.name.starts_with("gl_")) {
        let name = uniform.name.as_str();
        let listed = INITIAL.iter().find(|row| name.starts_with(row.0) && name.ends_with(row.1));
        match (listed, uniform.ty.columns) {
            (Some(row), _) => bindings.set_numbers(uniform, row.2),
            (_, 4) => bindings.set_numbers(uniform, &DMat4::IDENTITY.to_cols_array()),
            (_, 3) => bindings.set_numbers(uniform, &DMat3::IDENTITY.to_cols_array()),
            _ if COLORS.iter().any(|color| name.ends_with(color)) => {
                bindings.set_numbers(uniform, &[0.0, 0.0, 0.0, 1.0]);
            }
            _ => {}
        }
    }
}

impl Program {
    /// Sets `gl_ModelViewMatrix`, `gl_ProjectionMatrix` and all that derive from them. They start
    /// as the identity.
    pub fn set_matrices(&mut self, model_view: DMat4, projection: DMat4) {
        let matrices = [
            ("ModelView", model_view),
            ("Projection", projection),
            ("ModelViewProjection", projection * model_view),
        ];
        for (name, matrix) in matrices {
            let forms = [
                ("", matrix),
                ("Inverse", matrix.inverse()),
                ("Transpose", matrix.transpose()),
                ("InverseTranspose", matrix.inverse().transpose()),
            ];
            for (form, matrix) in forms {
                self.set_uniform(&format!("gl_{name}Matrix{form}"), &matrix.to_cols_array());
            }
        }
        let normal = DMat3::from_mat4(model_view).inverse().transpose();
        self.set_uniform("gl_NormalMatrix", &normal.to_cols_array());
    }
}
