//! The modern names of what later versions dropped.

/// What replaced a built-in of the old versions or of an extension: `texture` for `texture2D`.
///
/// The old names are regular: a lookup names its sampler's shape, and an extension adds its tag.
pub fn successor(name: &str) -> Option<&'static str> {
    const SHAPES: [&str; 7] = ["1DArray", "2DArray", "2DRect", "1D", "2D", "3D", "Cube"];
    let plain = ["EXT", "ARB", "OES"].iter().find_map(|tag| name.strip_suffix(tag)).unwrap_or(name);
    let modern = match plain {
        "gl_VertexID" => "gl_VertexIndex".to_owned(),
        "gl_InstanceID" if plain == name => "gl_InstanceIndex".to_owned(),
        "gl_VertexIndex" => "gl_VertexID".to_owned(),
        "gl_InstanceIndex" => "gl_InstanceID".to_owned(),
        _ if plain.starts_with("gl_") => plain.to_owned(),
        _ => {
            let shapeless =
                SHAPES.iter().fold(plain.to_owned(), |rest, shape| rest.replacen(shape, "", 1));
            shapeless.replacen("shadow", "texture", 1)
        }
    };
    let variable = crate::variables(&modern).first().map(|it| it.name);
    variable.or(crate::overloads(&modern).first().map(|it| it.name)).filter(|&it| it != name)
}

#[cfg(test)]
mod tests {
    use super::successor;

    #[test]
    fn old_names_lead_to_modern_ones() {
        assert_eq!(successor("texture2DProjLod"), Some("textureProjLod"));
        assert_eq!(successor("textureCubeLodEXT"), Some("textureLod"));
        assert_eq!(successor("shadow2D"), Some("texture"));
        assert_eq!(successor("gl_FragDepthEXT"), Some("gl_FragDepth"));
        assert_eq!(successor("gl_VertexID"), Some("gl_VertexIndex"));
        assert_eq!(successor("sin"), None);
    }
}
