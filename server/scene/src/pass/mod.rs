//! One draw of a frame: a program with its mesh, uniforms and samplers.

mod channels;
mod embedded;
mod geometry;
mod partners;
mod role;
mod shaders;
mod slots;
mod uniforms;

use std::sync::Arc;

use glsl_lens_base::{FileId, Span};
use glsl_lens_facts::Stage;
use glsl_lens_pipeline::{
    self as pipeline, Counters, Draw, Face, Framebuffer, FramebufferLayout, PolygonMode, Program,
    State,
};
use glsl_lens_project::Workspace;
use glsl_lens_vm::{Cancel, Compare, Format, Options, Texture};
use serde_json::Value;

pub(crate) use self::channels::{Channel, Feed};
use self::geometry::Geometry;
use self::partners::Transform;
pub(crate) use self::role::{Role, Variant, isf_passes};
pub use self::shaders::entry_points;
pub(crate) use self::shaders::{Shaders, entry_point, program_files};
use self::slots::Wired;
pub(crate) use self::slots::declared_slots;
pub(crate) use self::uniforms::{Context, Source, Uniform, Uniforms, fit, is_named};
use crate::camera::Camera;
use crate::{Assets, Mesh, MeshSource, SceneError, Setup, Shape, Shot};

/// The level of an evaluation shader that has no control shader before it.
const TESSELLATION_LEVEL: f32 = 8.0;

/// What loading a pass needs from its scene.
pub(crate) struct Loader<'a> {
    pub(crate) workspace: &'a Workspace,
    /// The files of the scene's own program.
    pub(crate) files: &'a [FileId],
    pub(crate) setup: &'a Setup,
    pub(crate) assets: &'a mut Assets,
    pub(crate) warnings: &'a mut Vec<String>,
}

/// Which build of the fragment shader to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Build {
    Plain,
    Traced,
    Watched(Span),
}

#[derive(Debug)]
pub(crate) struct Pass {
    pub(crate) role: Role,
    pub(crate) name: String,
    pub(crate) shaders: Arc<Shaders>,
    pub(crate) uniforms: Uniforms,
    pub(crate) channels: Vec<Channel>,
    pub(crate) geometry: Geometry,
    /// What the user named. `None` when the mesh is our choice.
    pub(crate) mesh_name: Option<String>,
    /// Whether it is a fragment shader alone, over the whole picture.
    pub(crate) covers_picture: bool,
    /// The plain one first. The others are compiled when they are asked for.
    builds: Vec<(Build, Wired)>,
}

impl Pass {
    pub(crate) fn load(
        loader: &mut Loader,
        role: Role,
        shaders: Arc<Shaders>,
    ) -> Result<Pass, SceneError> {
        let mut program = shaders.compile()?;
        let settings = shaders.settings().preview;
        let configured = settings
            .mesh
            .as_deref()
            .map(MeshSource::parse)
            .transpose()
            .map_err(SceneError::Setup)?;
        // Buffers and post-processing cover the picture, whatever the scene shows.
        let is_main = role.files == loader.files && !matches!(role.variant, Variant::Define(_));
        let named = loader.setup.mesh.clone().or(configured).filter(|_| is_main);

        let has_camera = uniforms::has_camera(&program);
        let is_alone = program.stages().iter().all(|it| it.shader.stage() == Stage::Fragment);
        let wants_solid = !is_alone && (has_camera || !shaders.has(Stage::Vertex));
        let source = named.clone().unwrap_or(MeshSource::Shape(if wants_solid {
            Shape::Sphere
        } else {
            Shape::Quad
        }));
        let covers_picture = is_alone && matches!(source, MeshSource::Shape(Shape::Quad));
        let is_flat = matches!(source, MeshSource::Shape(Shape::Quad | Shape::Plane));
        let mesh = if covers_picture {
            Arc::new(Mesh::covering_triangle())
        } else {
            loader.assets.mesh(&source)?
        };
        let transform = match covers_picture {
            true if shaders.is_vulkan() => Transform::FlipY,
            false if is_alone || !has_camera => Transform::Camera,
            _ => Transform::None,
        };
        partners::complete(&mut program, transform)?;

        let channels = channels::channels(loader, &role, &shaders, &program)?;
        let mut uniforms =
            Uniforms::new(&program, &shaders, &channels, &settings.uniforms, !is_flat);
        uniforms.choose(&loader.setup.uniforms);
        Ok(Pass {
            name: role.name(loader.workspace),
            geometry: Geometry::new(&program, &shaders, &mesh, is_flat),
            builds: vec![(Build::Plain, Wired::new(program, &uniforms))],
            mesh_name: named.map(|it| it.name()),
            role,
            shaders,
            uniforms,
            channels,
            covers_picture,
        })
    }

    pub(crate) fn program(&self) -> &Program {
        &self.builds[0].1.program
    }

    pub(crate) fn choose_uniforms(&mut self, setup: &Setup) {
        self.uniforms.choose(&setup.uniforms);
    }

    fn isf_description(&self) -> Option<&Value> {
        let Variant::Isf(index) = self.role.variant else { return None };
        isf_passes(&self.shaders).get(index)
    }

    pub(crate) fn size(&self, shot: &Shot) -> [u32; 2] {
        let side = |key: &str| role::isf_side(&self.isf_description()?[key], shot.size);
        [side("WIDTH").unwrap_or(shot.size[0]), side("HEIGHT").unwrap_or(shot.size[1])]
    }

    /// How its host keeps its output for other passes.
    pub(crate) fn buffer_format(&self) -> Format {
        let is_float = match self.isf_description() {
            Some(pass) => pass["FLOAT"] == true || pass["FLOAT"] == 1,
            None => !self.channels.iter().any(|it| it.name == "backbuffer"),
        };
        if is_float { Format::Float } else { Format::Rgba8 }
    }

    pub(crate) fn layout(&self, shot: &Shot, format: Format, samples: u32) -> FramebufferLayout {
        let outputs =
            self.program().stage(Stage::Fragment).map_or(&[][..], |it| &it.interface().outputs);
        let mut colors = outputs.iter().filter(|it| !it.name.starts_with("gl_"));
        let is_integer = colors
            .find(|it| it.location.unwrap_or(0) == 0)
            .is_some_and(|it| it.ty.scalar.is_integer());
        let format = if is_integer { Format::Integer } else { format };
        FramebufferLayout {
            samples,
            depth: !self.covers_picture,
            ..FramebufferLayout::new(self.size(shot), format)
        }
    }

    /// `textures` has one for each channel.
    pub(crate) fn context<'a>(&self, shot: &'a Shot, textures: &[Arc<Texture>]) -> Context<'a> {
        let size = self.size(shot);
        let orbit = shot.orbit.unwrap_or(self.geometry.first_orbit);
        Context {
            shot,
            size,
            camera: Camera::new(
                orbit,
                self.geometry.bounds,
                size[0] as f32 / size[1] as f32,
                self.shaders.is_vulkan(),
            ),
            pass_index: if let Variant::Isf(index) = self.role.variant { index as u32 } else { 0 },
            texture_sizes: textures.iter().map(|it| it.size(0).unwrap_or_default()).collect(),
        }
    }

    /// Readies a build for a shot, and gives its index.
    pub(crate) fn bind(
        &mut self,
        build: Build,
        shot: &Shot,
        textures: &[Arc<Texture>],
    ) -> Result<usize, SceneError> {
        let index = match self.builds.iter().position(|it| it.0 == build) {
            Some(index) => index,
            None => self.compile(build)?,
        };
        let context = self.context(shot, textures);
        let wired = &mut self.builds[index].1;
        wired.set_uniforms(&self.uniforms, &context);
        for (channel, texture) in self.channels.iter().zip(textures) {
            wired.program.set_texture(&channel.name, texture, channel.sampling);
        }
        Ok(index)
    }

    fn compile(&mut self, build: Build) -> Result<usize, SceneError> {
        let watch = if let Build::Watched(span) = build { Some(span) } else { None };
        let options = Options { trace: build == Build::Traced, watch, ..Options::default() };
        let mut program = self.program().clone();
        self.shaders
            .compile_fragment(&options)?
            .into_iter()
            .for_each(|shader| program.attach(shader));
        self.builds.retain(|it| watch.is_none() || !matches!(it.0, Build::Watched(_)));
        self.builds.push((build, Wired::new(program, &self.uniforms)));
        Ok(self.builds.len() - 1)
    }

    pub(crate) fn draw(
        &self,
        build: usize,
        shot: &Shot,
        target: &mut Framebuffer,
        cancel: &Cancel,
    ) -> Result<Counters, SceneError> {
        self.call(build, shot, cancel, |program, draw| program.draw(draw, target))
    }

    pub(crate) fn inspect(
        &self,
        build: usize,
        shot: &Shot,
        target: &mut Framebuffer,
        pixel: [u32; 2],
        cancel: &Cancel,
    ) -> Result<Option<pipeline::Inspection>, SceneError> {
        self.call(build, shot, cancel, |program, draw| program.inspect(draw, target, pixel))
    }

    fn call<T>(
        &self,
        build: usize,
        shot: &Shot,
        cancel: &Cancel,
        call: impl FnOnce(&Program, &Draw) -> Result<T, pipeline::DrawError>,
    ) -> Result<T, SceneError> {
        let is_mesh = !self.covers_picture;
        let is_vulkan = self.shaders.is_vulkan();
        let state = State {
            zero_to_one_depth: is_vulkan,
            front_clockwise: is_vulkan,
            cull: (is_mesh && shot.cull).then_some(Face::Back),
            polygon_mode: if is_mesh && shot.wireframe {
                PolygonMode::Line
            } else {
                PolygonMode::Fill
            },
            depth_test: (is_mesh && shot.depth_test).then_some(Compare::Less),
            outer_levels: [TESSELLATION_LEVEL; 4],
            inner_levels: [TESSELLATION_LEVEL; 2],
            ..State::default()
        };
        let Geometry { topology, vertex_count, ref indices, .. } = self.geometry;
        let attributes = self.geometry.attributes();
        let draw = Draw {
            indices: indices.as_deref(),
            state,
            clears: true,
            cancel: cancel.clone(),
            ..Draw::new(topology, &attributes, vertex_count)
        };
        call(&self.builds[build].1.program, &draw)
            .map_err(|error| SceneError::of_draw(error, &self.shaders.sources))
    }
}
