//! The names of the matrices that take a mesh to the screen.

use glam::Mat4;

use super::words;
use crate::camera::Camera;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Space {
    Object,
    World,
    View,
    Clip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    pub(crate) from: Space,
    pub(crate) to: Space,
    pub(crate) inverse: bool,
    pub(crate) transpose: bool,
}

impl Matrix {
    pub(crate) fn of(name: &str) -> Option<Matrix> {
        let mut words = words(name);
        words.retain(|word| !matches!(word.as_str(), "u" | "i" | "mat" | "matrix"));
        let joined = words.concat();
        let has = |parts: &[&str]| parts.iter().any(|part| joined.contains(part));
        let has_word = |wanted: &str| words.iter().any(|word| word == wanted);
        // `mvp`, `mv`, `p` and so on, but not the `m` of `m_view`.
        let initials = words
            .iter()
            .rfind(|word| word.len() <= 3 && word.chars().all(|it| "mwvp".contains(it)));
        let initials =
            initials.filter(|word| word.len() > 1 || words.len() == 1).map_or("", |it| it);

        let model = has(&["model", "object", "local"]) || initials.contains(['m', 'w']);
        let view = has(&["view", "cam", "eye", "lookat"]) || initials.contains('v');
        let projection = has(&["proj", "persp", "clip", "ortho"]) || initials.contains('p');
        let model = model || has(&["world"]) && !has_word("to");
        let inverse = has(&["inv"]) || has_word("it") || joined.ends_with("toworld") && !model;
        let transpose = has(&["transpose"]) || has_word("it");

        if has(&["normal"]) || joined == "n" {
            let to = if model && !view { Space::World } else { Space::View };
            return Some(Matrix { from: Space::Object, to, inverse: true, transpose: true });
        }
        let (from, to) = match (model, view, projection) {
            _ if has(&["viewport", "light", "shadow", "bone", "joint"]) => return None,
            (true, _, true) => (Space::Object, Space::Clip),
            (true, true, false) => (Space::Object, Space::View),
            (false, _, true) if view || has(&["world"]) => (Space::World, Space::Clip),
            (false, _, true) => (Space::View, Space::Clip),
            (false, true, false) => (Space::World, Space::View),
            (true, false, false) => (Space::Object, Space::World),
            // These change nothing until the user says so.
            _ if has(&["tex", "uv", "rot", "scale", "translat", "identity"]) => {
                (Space::World, Space::World)
            }
            _ if matches!(&*joined, "" | "transform" | "transformation") => {
                (Space::Object, Space::World)
            }
            _ => return None,
        };
        Some(Matrix { from, to, inverse, transpose })
    }

    /// Whether it takes points through the step that ends in `space`.
    pub(crate) fn enters(self, space: Space) -> bool {
        !self.inverse && self.from < space && space <= self.to
    }

    /// The mesh stays where its file puts it, so the model matrix is the identity.
    pub(crate) fn value(self, camera: &Camera) -> Mat4 {
        let step = |space: Space, matrix: Mat4| {
            if self.from < space && space <= self.to { matrix } else { Mat4::IDENTITY }
        };
        let matrix = step(Space::Clip, camera.projection) * step(Space::View, camera.view);
        let matrix = if self.inverse { matrix.inverse() } else { matrix };
        if self.transpose { matrix.transpose() } else { matrix }
    }
}
