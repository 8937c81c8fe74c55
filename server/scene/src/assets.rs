//! Meshes and textures that are ready to draw with, kept from one load of a scene to the next.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use glsl_lens_facts::{Dimension, Sampler};
use glsl_lens_vm::{Texels, Texture, TextureKind};

use crate::limits::MAX_SCENE_TEXELS;
use crate::{Mesh, MeshSource, Pattern, Picture, Pixels, SceneError, TextureSource};

/// What stands for `{}` in the names of a cube map's six files.
const FACE_NAMES: [[&str; 6]; 4] = [
    ["px", "nx", "py", "ny", "pz", "nz"],
    ["posx", "negx", "posy", "negy", "posz", "negz"],
    ["right", "left", "top", "bottom", "front", "back"],
    ["e", "w", "u", "d", "n", "s"],
];

/// A file as it was when it was read.
type Stamp = (PathBuf, Option<(SystemTime, u64)>);

#[derive(Debug, PartialEq)]
enum Origin {
    Pattern(Pattern),
    Files(Vec<Stamp>),
    Loaded(Arc<Picture>),
}

#[derive(Debug)]
struct Entry {
    origin: Origin,
    ty: Sampler,
    texture: Arc<Texture>,
    is_wanted: bool,
}

#[derive(Debug, Default)]
pub struct Assets {
    textures: Vec<Entry>,
    mesh: Option<(Stamp, Arc<Mesh>)>,
    files: BTreeSet<PathBuf>,
}

impl Assets {
    /// Every file that the last load read or looked for, whether or not it succeeded.
    pub fn files_read(&self) -> impl Iterator<Item = PathBuf> {
        self.files.iter().cloned()
    }

    pub(crate) fn note_files(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.files.extend(paths.into_iter().map(|path| glsl_lens_project::normalize_path(&path)));
    }

    pub(crate) fn begin_load(&mut self) {
        self.files.clear();
        self.textures.iter_mut().for_each(|entry| entry.is_wanted = false);
    }

    pub(crate) fn forget_unwanted(&mut self) {
        self.textures.retain(|entry| entry.is_wanted);
    }

    fn stamp(&mut self, path: &Path) -> Stamp {
        self.note_files([path.to_owned()]);
        let metadata = std::fs::metadata(path).ok();
        (path.to_owned(), metadata.and_then(|it| Some((it.modified().ok()?, it.len()))))
    }

    pub(crate) fn mesh(&mut self, source: &MeshSource) -> Result<Arc<Mesh>, SceneError> {
        let stamp = match source {
            MeshSource::Shape(shape) => return Ok(Arc::new(shape.mesh())),
            MeshSource::Loaded(_, mesh) => return Ok(mesh.clone()),
            MeshSource::File(path) => self.stamp(path),
        };
        let mesh = match self.mesh.take() {
            Some((known, mesh)) if known == stamp => mesh,
            _ => Arc::new(Mesh::read(&stamp.0)?),
        };
        self.mesh = Some((stamp, mesh.clone()));
        Ok(mesh)
    }

    /// `None` for the output of a pass.
    pub(crate) fn texture(
        &mut self,
        source: &TextureSource,
        ty: Sampler,
    ) -> Result<Option<Arc<Texture>>, SceneError> {
        let origin = match source {
            TextureSource::Pattern(pattern) => Origin::Pattern(*pattern),
            TextureSource::Loaded(_, picture) => Origin::Loaded(picture.clone()),
            TextureSource::File(path) => {
                Origin::Files(files_of(path, ty).iter().map(|it| self.stamp(it)).collect())
            }
            TextureSource::Shader(_) | TextureSource::Feedback => return Ok(None),
        };
        if let Some(entry) = self.textures.iter_mut().find(|it| it.ty == ty && it.origin == origin)
        {
            entry.is_wanted = true;
            return Ok(Some(entry.texture.clone()));
        }
        let texture = Arc::new(make_texture(&origin, ty)?);
        self.textures.push(Entry { origin, ty, texture: texture.clone(), is_wanted: true });
        let sizes =
            self.textures.iter().filter(|it| it.is_wanted).filter_map(|it| it.texture.size(0));
        if sizes.map(|size| size.map(u64::from).iter().product::<u64>()).sum::<u64>()
            > MAX_SCENE_TEXELS
        {
            let millions = MAX_SCENE_TEXELS / 1_000_000;
            return Err(SceneError::Setup(format!(
                "the textures have more than {millions} million texels together"
            )));
        }
        Ok(Some(texture))
    }
}

/// The six files of a cube map whose name holds `{}`, or else the one file.
fn files_of(path: &Path, ty: Sampler) -> Vec<PathBuf> {
    let Some(name) =
        path.to_str().filter(|it| ty.dimension == Dimension::Cube && it.contains("{}"))
    else {
        return vec![path.to_owned()];
    };
    let sets = FACE_NAMES.map(|faces| faces.map(|face| PathBuf::from(name.replace("{}", face))));
    sets.iter().find(|files| files[0].exists()).unwrap_or(&sets[0]).to_vec()
}

fn make_texture(origin: &Origin, ty: Sampler) -> Result<Texture, SceneError> {
    let is_cube = ty.dimension == Dimension::Cube;
    let fitted = |picture: &Picture| {
        if is_cube { to_texture(&picture.to_cube(), ty) } else { to_texture(picture, ty) }
    };
    match origin {
        Origin::Pattern(pattern) if is_cube => to_texture(&pattern.cube(), ty),
        Origin::Pattern(pattern) if ty.dimension == Dimension::D3 => fitted(&pattern.volume()),
        Origin::Pattern(pattern) => fitted(&pattern.picture()),
        Origin::Loaded(picture) => fitted(picture),
        Origin::Files(files) if files.len() == 1 => fitted(&Picture::read("texture", &files[0].0)?),
        Origin::Files(files) => {
            let paths: Vec<&Path> = files.iter().map(|file| file.0.as_path()).collect();
            to_texture(&Picture::read_faces(&paths)?, ty)
        }
    }
}

/// A picture that is a column of squares gives the layers of a cube map, an array or a volume.
fn to_texture(picture: &Picture, ty: Sampler) -> Result<Texture, SceneError> {
    let Picture { width, height, .. } = *picture;
    let layers =
        if height % width == 0 { [width, width, height / width] } else { [width, height, 1] };
    let (kind, size) = match (ty.dimension, ty.arrayed) {
        (Dimension::D1, true) => (TextureKind::D1Array, [width, height, 1]),
        (Dimension::D1 | Dimension::Buffer, _) => (TextureKind::D1, [width, 1, 1]),
        (Dimension::D3, _) => (TextureKind::D3, layers),
        (Dimension::Cube, _) | (_, true) => (TextureKind::D2Array, layers),
        _ => (TextureKind::D2, [width, height, 1]),
    };
    let count = size.iter().product::<u32>() as usize;
    let texture = match &picture.pixels {
        _ if ty.scalar.is_integer() => {
            let texels: Vec<[u32; 4]> =
                picture.bytes()[..count].iter().map(|it| it.map(u32::from)).collect();
            Texture::new(kind, size, Texels::Integer(&texels))
        }
        Pixels::Bytes(texels) => Texture::new(kind, size, Texels::Rgba8(&texels[..count])),
        Pixels::Floats(texels) => Texture::new(kind, size, Texels::Float(&texels[..count])),
    };
    texture.map(Texture::with_mipmaps).map_err(|error| SceneError::Setup(error.to_string()))
}
