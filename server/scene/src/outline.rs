//! What a scene offers to adjust, and whether a setup fits it.

use glsl_lens_facts::{Scalar, Stage};
use serde::Serialize;

use crate::names::{Supply, is_color};
use crate::pass::{Context, Pass, Source, Uniform, declared_slots, fit, is_named};
use crate::{Orbit, Scene, Setup, Shot, UniformValue};

/// An array of a thousand bones would bury the other controls.
const MAX_ELEMENTS: usize = 16;
const MAX_CONTROLS: usize = 256;

#[derive(Debug, Serialize)]
pub struct Outline {
    /// The host and the stages.
    tags: Vec<String>,
    passes: Vec<String>,
    mesh: Option<String>,
    orbit: Orbit,
    controls: Vec<Control>,
    channels: Vec<Channel>,
    uses: Uses,
}

#[derive(Debug, Serialize)]
struct Uses {
    time: bool,
    mouse: bool,
    camera: bool,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Control {
    name: String,
    #[serde(rename = "type")]
    ty: String,
    scalar: &'static str,
    columns: u8,
    rows: u8,
    value: Vec<f64>,
    is_color: bool,
    range: Option<[f64; 2]>,
    step: Option<f64>,
    choices: Vec<(String, f64)>,
    follows: Option<String>,
    changed: bool,
}

#[derive(Debug, Serialize)]
struct Channel {
    name: String,
    #[serde(rename = "type")]
    ty: String,
    source: String,
    changed: bool,
}

impl Scene {
    pub fn outline(&self, shot: &Shot) -> Outline {
        let shown = &self.passes[self.shown(shot)];
        let with_mesh = self.passes.iter().rfind(|pass| !pass.covers_picture).unwrap_or(shown);
        let host = shown.shaders.analyses().find_map(|it| it.host).map(|host| host.title.clone());
        let stages = Stage::all()
            .filter(|&stage| shown.shaders.has(stage))
            .map(|stage| stage.name().to_owned());

        let mut controls: Vec<Control> = Vec::new();
        for pass in self.passes.iter().rev() {
            let context = pass.context(shot, &[]);
            for uniform in pass.uniforms.all.iter().filter(|it| has_control(it)) {
                if controls.len() < MAX_CONTROLS
                    && !controls.iter().any(|it| it.name == uniform.name)
                {
                    controls.push(Control::new(uniform, pass, &context));
                }
            }
        }
        let last = self.passes.last().unwrap_or(shown);
        let channels = last.channels.iter().filter(|it| it.is_used).map(|it| Channel {
            name: it.name.clone(),
            ty: it.ty.to_string(),
            source: it.label.clone(),
            changed: it.is_chosen,
        });
        Outline {
            tags: host.into_iter().chain(stages).collect(),
            passes: self.passes.iter().map(|pass| pass.name.clone()).collect(),
            mesh: with_mesh.mesh_name.clone(),
            orbit: shot.orbit.unwrap_or(with_mesh.geometry.first_orbit),
            controls,
            channels: channels.collect(),
            uses: Uses {
                time: self.is_animated(),
                mouse: self.follows_mouse(),
                camera: self.supplies().any(Supply::follows_camera),
            },
        }
    }

    pub fn has_uniform(&self, name: &str) -> bool {
        self.passes.iter().flat_map(|pass| &pass.uniforms.all).any(|it| it.name == name)
    }

    /// Finds the first uniform or sampler of a setup that the shaders lack, or whose value is wrong.
    pub fn check_setup(&self, setup: &Setup) -> Result<(), String> {
        let stages = || self.passes.iter().flat_map(|pass| pass.program().stages());
        let samplers = || stages().flat_map(|it| &it.interface().textures);
        if let Some(name) =
            setup.textures.keys().find(|&name| samplers().all(|it| it.name != *name))
        {
            return Err(missing(
                "sampler",
                name,
                samplers().filter(|it| it.used).map(|it| it.name.as_str()),
            ));
        }
        for (key, value) in &setup.uniforms {
            let mut slots: Vec<_> =
                self.passes.iter().flat_map(|pass| declared_slots(pass.program(), true)).collect();
            slots.retain(|slot| is_named(&slot.name, key));
            let Some((ty, is_array)) = slots.first().map(|it| (it.ty, !it.name.ends_with(key)))
            else {
                let uniforms = self.passes.iter().flat_map(|pass| &pass.uniforms.all);
                return Err(missing(
                    "uniform",
                    key,
                    uniforms.filter(|it| has_control(it)).map(|it| it.name.as_str()),
                ));
            };
            match value {
                UniformValue::Numbers(numbers) if fit(numbers, ty).is_some() => {}
                UniformValue::Numbers(numbers)
                    if is_array && numbers.len() % ty.components() == 0 => {}
                UniformValue::Numbers(numbers) => {
                    return Err(format!(
                        "`{key}` is a {ty}, which takes {}, not {} numbers",
                        ty.components(),
                        numbers.len()
                    ));
                }
                UniformValue::Like(other) if Supply::of(other, ty).is_some() => {}
                UniformValue::Like(other) => {
                    return Err(format!(
                        "`{other}` is neither numbers nor a usual name for a {ty}, as `{key}` is"
                    ));
                }
            }
        }
        Ok(())
    }
}

fn missing<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let known: std::collections::BTreeSet<&str> = known.take(20).collect();
    let known = if known.is_empty() {
        String::new()
    } else {
        format!("; it has {}", Vec::from_iter(known).join(", "))
    };
    format!("the shader has no {kind} `{name}`{known}")
}

/// What the clock, the mouse or the camera drives is adjusted through those.
fn has_control(uniform: &Uniform) -> bool {
    let is_early = |index: &str| {
        index.split(']').next().and_then(|it| it.parse::<usize>().ok()) < Some(MAX_ELEMENTS)
    };
    let is_driven = matches!(uniform.default, Source::Supplied(supply) if !supply.is_guess());
    uniform.name.split('[').skip(1).all(is_early) && (!is_driven || uniform.chosen.is_some())
}

impl Control {
    fn new(uniform: &Uniform, pass: &Pass, context: &Context) -> Control {
        let Uniform { name, ty, hint, chosen, .. } = uniform;
        let range = hint.as_ref().and_then(|it| Some([*it.min.first()?, *it.max.first()?]));
        let can_be_color = ty.scalar.is_float() && ty.is_vector() && ty.rows >= 3;
        Control {
            name: name.clone(),
            ty: ty.to_string(),
            scalar: match ty.scalar {
                Scalar::Bool => "bool",
                scalar if scalar.is_signed() => "int",
                scalar if scalar.is_unsigned() => "uint",
                _ => "float",
            },
            columns: ty.columns,
            rows: ty.rows,
            value: uniform.value(context),
            is_color: can_be_color
                && (hint.as_ref().is_some_and(|it| it.is_color) || is_color(name)),
            range,
            step: hint.as_ref().and_then(|it| it.step),
            choices: isf_choices(pass, name).unwrap_or_default(),
            follows: if let Some(UniformValue::Like(other)) = chosen {
                Some(other.clone())
            } else {
                None
            },
            changed: chosen.is_some(),
        }
    }
}

/// The labels and values of an ISF input of type `long`.
fn isf_choices(pass: &Pass, name: &str) -> Option<Vec<(String, f64)>> {
    let inputs =
        pass.shaders.analyses().find_map(|it| it.inputs.isf.as_ref()?["INPUTS"].as_array())?;
    let input = inputs.iter().find(|it| it["NAME"] == name)?;
    let pairs = input["LABELS"].as_array()?.iter().zip(input["VALUES"].as_array()?);
    pairs.map(|(label, value)| Some((label.as_str()?.to_owned(), value.as_f64()?))).collect()
}
