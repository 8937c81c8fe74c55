//! The uniforms of a pass, and where each gets its value.

use std::collections::BTreeMap;

use glam::{Mat4, Vec3};
use glsl_lens_base::Span;
use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_pipeline::Program;
use glsl_lens_project::UniformHint;
use rustc_hash::FxHashMap;

use super::slots::{Slot, slots};
use super::{Channel, Shaders};
use crate::camera::Camera;
use crate::names::{Matrix, Space, Supply};
use crate::{Shot, UniformValue};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    Numbers(Vec<f64>),
    Supplied(Supply),
}

#[derive(Debug)]
pub(crate) struct Uniform {
    pub(crate) name: String,
    pub(crate) ty: Numeric,
    pub(crate) span: Span,
    pub(crate) hint: Option<UniformHint>,
    /// What it has when the user says nothing.
    pub(crate) default: Source,
    pub(crate) source: Source,
    /// What the user said in the setup.
    pub(crate) chosen: Option<UniformValue>,
}

/// Those that the text uses, each once whatever stages share it.
#[derive(Debug)]
pub(crate) struct Uniforms {
    pub(crate) all: Vec<Uniform>,
    by_name: FxHashMap<(String, Numeric), usize>,
}

/// All that supplied values are worked out from.
pub(crate) struct Context<'a> {
    pub(super) shot: &'a Shot,
    pub(super) size: [u32; 2],
    pub(super) camera: Camera,
    pub(super) pass_index: u32,
    pub(super) texture_sizes: Vec<[u32; 3]>,
}

impl Uniforms {
    /// `is_solid` says that the mesh has depth, and so needs a camera.
    pub(super) fn new(
        program: &Program,
        shaders: &Shaders,
        channels: &[Channel],
        configured: &BTreeMap<String, Vec<f64>>,
        is_solid: bool,
    ) -> Uniforms {
        let mut uniforms = Uniforms { all: Vec::new(), by_name: FxHashMap::default() };
        let hints: Vec<&UniformHint> =
            shaders.analyses().flat_map(|it| &it.inputs.uniforms).collect();
        let host = shaders.host();
        for slot in slots(program) {
            let Slot { name, ty, span, .. } = slot.clone();
            if uniforms.index_of(&slot).is_some() {
                continue;
            }
            let hint = hints.iter().find(|hint| hint.name == name).map(|&hint| hint.clone());
            let supply = (Supply::of_host(host, &name).or_else(|| texture_size(&name, channels)))
                .or_else(|| Supply::of(&name, ty))
                .filter(|supply| !supply.is_guess() || is_solid && slot.initial.is_none());
            let is_builtin = name.starts_with("gl_");
            let given = find(configured, &name, ty, |it| Some(it))
                .or_else(|| fit(&hint.as_ref()?.default, ty));
            let default = match (given, supply) {
                (Some(numbers), _) => Source::Numbers(numbers),
                (None, Some(supply)) if hint.is_none() && (!is_builtin || ty.is_matrix()) => {
                    Source::Supplied(supply)
                }
                // The pipeline gives these OpenGL's own first values.
                _ if is_builtin => continue,
                _ => Source::Numbers(slot.initial.unwrap_or_else(|| vec![0.0; ty.components()])),
            };
            uniforms.by_name.insert((name.clone(), ty), uniforms.all.len());
            uniforms.all.push(Uniform {
                name,
                ty,
                span,
                hint,
                source: default.clone(),
                default,
                chosen: None,
            });
        }
        uniforms.complete_camera(is_solid);
        uniforms
    }

    pub(super) fn index_of(&self, slot: &Slot) -> Option<usize> {
        self.by_name.get(&(slot.name.clone(), slot.ty)).copied()
    }

    /// When the matrices leave out the view or the projection, the nearest one takes it on.
    fn complete_camera(&mut self, is_solid: bool) {
        let mut matrices: Vec<&mut Matrix> = (self.all.iter_mut())
            .filter_map(|uniform| match &mut uniform.default {
                Source::Supplied(Supply::Matrix(it))
                    if !it.inverse && it.from < it.to && uniform.ty.rows == 4 =>
                {
                    Some(it)
                }
                _ => None,
            })
            .collect();
        let enters = |space: Space| matrices.iter().any(|it| it.enters(space));
        match (enters(Space::View), enters(Space::Clip)) {
            (false, true) => matrices.iter_mut().for_each(|it| it.from = it.from.min(Space::World)),
            (has_view, false) if has_view || is_solid => {
                matrices
                    .into_iter()
                    .max_by_key(|it| it.to)
                    .into_iter()
                    .for_each(|it| it.to = Space::Clip);
            }
            _ => {}
        }
    }

    pub(super) fn choose(&mut self, choices: &BTreeMap<String, UniformValue>) {
        for uniform in &mut self.all {
            let Uniform { name, ty, .. } = uniform;
            let like = match choices.get(name) {
                Some(UniformValue::Like(other)) => {
                    Supply::of(other, *ty).map(|supply| (other, supply))
                }
                _ => None,
            };
            (uniform.source, uniform.chosen) =
                match (like, find(choices, name, *ty, UniformValue::numbers)) {
                    (Some((other, supply)), _) => {
                        (Source::Supplied(supply), Some(UniformValue::Like(other.clone())))
                    }
                    (_, Some(numbers)) => {
                        (Source::Numbers(numbers.clone()), Some(UniformValue::Numbers(numbers)))
                    }
                    _ => (uniform.default.clone(), None),
                };
        }
    }

    pub(crate) fn supplies(&self) -> impl Iterator<Item = Supply> {
        self.all.iter().filter_map(|uniform| match uniform.source {
            Source::Supplied(supply) => Some(supply),
            Source::Numbers(_) => None,
        })
    }
}

/// Whether a stage has a matrix that takes points to the view or the screen.
pub(crate) fn has_camera(program: &Program) -> bool {
    let matrices = slots(program)
        .into_iter()
        .filter(|it| it.ty.columns == 4)
        .filter_map(|it| Matrix::of(&it.name));
    { matrices }.any(|it| it.enters(Space::View) || it.enters(Space::Clip))
}

/// `iChannelResolution[1]`, or `u_tex0Resolution`.
fn texture_size(name: &str, channels: &[Channel]) -> Option<Supply> {
    let sampler = match name.strip_prefix("iChannelResolution[") {
        Some(index) => format!("iChannel{}", index.trim_end_matches(']')),
        None => name.strip_suffix("Resolution")?.to_owned(),
    };
    channels.iter().position(|channel| channel.name == sampler).map(Supply::TextureSize)
}

impl UniformValue {
    fn numbers(&self) -> Option<&Vec<f64>> {
        match self {
            UniformValue::Numbers(numbers) => Some(numbers),
            UniformValue::Like(_) => None,
        }
    }
}

/// Whether `key` may stand for this uniform: by its name, its last member's or its array's.
pub(crate) fn is_named(name: &str, key: &str) -> bool {
    keys(name).any(|(it, _)| it == key)
}

/// Each with the index of the uniform in the array that it names.
fn keys(name: &str) -> impl Iterator<Item = (&str, Option<usize>)> {
    [name, name.rsplit('.').next().unwrap_or(name)].into_iter().flat_map(|name| {
        let element = name.strip_suffix(']').and_then(|it| it.rsplit_once('['));
        [Some((name, None)), element.map(|(array, index)| (array, index.parse().ok()))]
            .into_iter()
            .flatten()
    })
}

fn find<T>(
    values: &BTreeMap<String, T>,
    name: &str,
    ty: Numeric,
    numbers: fn(&T) -> Option<&Vec<f64>>,
) -> Option<Vec<f64>> {
    keys(name).find_map(|(key, index)| match (numbers(values.get(key)?)?, index) {
        (numbers, None) => fit(numbers, ty),
        (numbers, Some(index)) => fit(numbers.chunks(ty.components()).nth(index)?, ty),
    })
}

/// As a GLSL constructor would take the numbers.
pub(crate) fn fit(numbers: &[f64], ty: Numeric) -> Option<Vec<f64>> {
    let is_filled = |index: usize| {
        !ty.is_matrix() || index / usize::from(ty.rows) == index % usize::from(ty.rows)
    };
    match *numbers {
        [one] => Some(
            (0..ty.components()).map(|index| if is_filled(index) { one } else { 0.0 }).collect(),
        ),
        _ => (numbers.len() == ty.components()).then(|| numbers.to_vec()),
    }
}

impl Uniform {
    pub(crate) fn is_zero(&self) -> bool {
        matches!(&self.source, Source::Numbers(numbers) if numbers.iter().all(|&it| it == 0.0))
    }

    pub(crate) fn value(&self, context: &Context) -> Vec<f64> {
        let mut numbers = match &self.source {
            Source::Numbers(numbers) => return numbers.clone(),
            Source::Supplied(Supply::Matrix(matrix)) => {
                return corner(matrix.value(&context.camera), self.ty);
            }
            Source::Supplied(supply) => context.vector(*supply).to_vec(),
        };
        numbers.resize(self.ty.components(), 0.0);
        if self.ty.scalar == Scalar::Bool {
            numbers.iter_mut().for_each(|it| *it = f64::from(*it != 0.0));
        }
        numbers
    }
}

/// The upper left of a matrix, column by column.
fn corner(matrix: Mat4, ty: Numeric) -> Vec<f64> {
    let columns = matrix.to_cols_array_2d().into_iter().take(ty.columns.into());
    columns.flat_map(|column| column.into_iter().take(ty.rows.into())).map(f64::from).collect()
}

impl Context<'_> {
    fn vector(&self, supply: Supply) -> [f64; 4] {
        let Context { shot, camera, .. } = self;
        let [width, height] = self.size.map(f64::from);
        let [x, y] = shot.mouse.position;
        let scalar = |value: f64| [value, 0.0, 0.0, 0.0];
        let spatial = |vector: Vec3, w: f32| vector.extend(w).as_dvec4().to_array();
        match supply {
            Supply::Time => scalar(shot.time),
            Supply::TimeDelta => scalar(shot.delta),
            Supply::Frame => scalar(shot.frame.into()),
            Supply::FrameRate => scalar(1.0 / shot.delta.max(1e-3)),
            Supply::SampleRate => scalar(44_100.0),
            Supply::Date => shot.date,
            Supply::Progress => scalar(1.0 - (1.0 - shot.time.rem_euclid(2.0)).abs()),
            Supply::PassIndex => scalar(self.pass_index.into()),
            Supply::Resolution => [width, height, 1.0, 0.0],
            Supply::Viewport => [0.0, 0.0, width, height],
            Supply::Aspect | Supply::SurfaceSize => [width / height, 1.0, 0.0, 0.0],
            Supply::TextureSize(channel) => {
                let size = self.texture_sizes.get(channel).copied().unwrap_or_default();
                let [width, height, depth] = size.map(f64::from);
                [width, height, depth, 0.0]
            }
            Supply::Pointer => [x, y, 0.0, 0.0],
            Supply::RelativePointer => [x / width, y / height, 0.0, 0.0],
            Supply::Drag => shot.mouse.as_drag(),
            Supply::Button => scalar(shot.mouse.is_down.into()),
            Supply::CameraPosition => spatial(camera.position, 1.0),
            Supply::CameraDirection => spatial((camera.target - camera.position).normalize(), 0.0),
            Supply::CameraDistance => scalar(camera.position.distance(camera.target).into()),
            Supply::Near => scalar(camera.near.into()),
            Supply::Far => scalar(camera.far.into()),
            Supply::LightPosition => spatial(camera.light, 1.0),
            Supply::LightDirection => spatial((camera.light - camera.target).normalize(), 0.0),
            Supply::One | Supply::Matrix(_) => [1.0; 4],
        }
    }
}
