//! Everything about one pixel, in the user's terms.

mod calls;

use glsl_lens_base::{Sources, Span};
use glsl_lens_facts::{Numeric, Scalar, Stage};
use glsl_lens_pipeline::{self as pipeline, Corner, Fate, NamedValue};
use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::Definition;
use glsl_lens_vm::{RunError, Trace};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::pass::{Pass, entry_point};
use crate::place::Places;
use crate::{Component, Finding, Place};

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub pixel: [u32; 2],
    /// Before clamping. Zero, as in the picture, when no fragment was written.
    pub color: Vec<Component>,
    /// Why the colour is no fragment's output.
    pub remark: Option<String>,
    pub inputs: Vec<Named>,
    pub outputs: Vec<Named>,
    pub vertices: Vec<Vertex>,
    /// Whether the primitive is our own triangle that covers the picture.
    pub covers_picture: bool,
    pub sites: Vec<Site>,
    pub steps: Vec<Step>,
    /// The function of each call that stored something.
    pub calls: Vec<String>,
    pub problems: Vec<Problem>,
    /// Whether the run had more steps than a trace keeps.
    pub truncated: bool,
    /// Whether an endless loop was stopped. It is the last of the problems.
    #[serde(skip)]
    pub stopped: bool,
    /// Each mention of a variable, with its declared name.
    #[serde(skip)]
    pub mentions: Vec<(Span, Span)>,
    /// The write of `gl_Position` that the vertices come from.
    #[serde(skip)]
    pub position_write: Option<Span>,
    /// The texts that the places are in.
    #[serde(skip)]
    pub sources: Sources,
}

#[derive(Clone, Debug, Serialize)]
pub struct Named {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub columns: u8,
    pub value: Vec<Component>,
    /// Where the user declared it.
    #[serde(skip)]
    pub place: Option<Place>,
}

/// The `gl_Position` of one of the primitive's vertices.
#[derive(Clone, Debug, Serialize)]
pub struct Vertex {
    pub clip: Vec<Component>,
    pub normalized: Vec<Component>,
    pub window: Vec<Component>,
}

/// A place that stores a value.
#[derive(Clone, Debug, Serialize)]
pub struct Site {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub columns: u8,
    pub place: Place,
    /// The declared name of the variable.
    #[serde(skip)]
    pub declaration: Span,
}

#[derive(Clone, Debug, Serialize)]
pub struct Step {
    /// An index into the sites.
    pub site: usize,
    pub value: Vec<Component>,
    /// The iteration, from 0, of each loop that is running, outermost first.
    pub iterations: Vec<u32>,
    /// The calls that are running, outermost first, as indices into the inspection's.
    pub calls: Vec<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Problem {
    #[serde(flatten)]
    pub finding: Finding,
    /// How many steps came before it.
    pub step: usize,
}

impl Inspection {
    /// `flipped_height` is the picture's when the pipeline counted its lines from the top.
    pub(crate) fn new(
        pixel: [u32; 2],
        run: Option<pipeline::Inspection>,
        pass: &Pass,
        flipped_height: Option<u32>,
        sources: &Sources,
    ) -> Inspection {
        let remark = match run.as_ref().map(|run| run.fate) {
            None => Some("No primitive covers this pixel"),
            Some(Fate::Written) => None,
            Some(Fate::Discarded) => Some("The shader discarded this fragment"),
            Some(Fate::FailedDepth) => Some("This fragment failed the depth test"),
            Some(Fate::Stopped(_)) => Some("The shader did not finish"),
        };
        let color = run.as_ref().and_then(|run| run.color).filter(|_| remark.is_none());
        let mut inspection = Inspection {
            pixel,
            color: Component::floats(&color.unwrap_or_default()),
            remark: remark.map(str::to_owned),
            covers_picture: pass.covers_picture,
            sources: sources.clone(),
            ..Inspection::default()
        };
        let Some(run) = run else { return inspection };
        let mut places = Places::new(sources);
        inspection.add_varyings(&run, pass, &mut places);
        inspection.vertices =
            run.corners.iter().map(|corner| Vertex::new(corner, flipped_height)).collect();
        inspection.add_mentions(pass);
        inspection.add_trace(run.trace, &mut places);
        if let Some(analysis) = pass.shaders.fragment() {
            inspection.find_calls(&analysis.module, entry_point(analysis));
        }
        if let Fate::Stopped(error @ RunError::EndlessLoop(span)) = run.fate {
            let finding = Finding { place: places.find(span), ..Finding::new(error.to_string()) };
            inspection.problems.push(Problem { finding, step: inspection.steps.len() });
            inspection.stopped = true;
        }
        inspection
    }

    fn add_varyings(&mut self, run: &pipeline::Inspection, pass: &Pass, places: &mut Places) {
        let interface = pass.program().stage(Stage::Fragment).map(|it| it.interface());
        let is_users = pass.shaders.has(Stage::Fragment);
        let mut named = |it: &NamedValue| {
            let varying = interface.and_then(|all| all.input(&it.name).or(all.output(&it.name)));
            let is_declared = is_users && !it.name.starts_with("gl_");
            let place =
                varying.filter(|_| is_declared).and_then(|varying| places.find(varying.span));
            Named {
                place,
                ..Named::new(
                    it.name.trim_start_matches("v_v"),
                    it.ty,
                    Component::all(&it.value, it.ty.scalar),
                )
            }
        };
        let frag_coord = Component::floats(&run.frag_coord);
        self.inputs.push(Named::new("gl_FragCoord", Numeric::vector(Scalar::Float, 4), frag_coord));
        self.inputs
            .extend(run.inputs.iter().filter(|it| it.name != "gl_FragCoord").map(&mut named));
        // A host's own output is the colour, which is shown anyway.
        let outputs = run.outputs.iter().map(named);
        self.outputs.extend(outputs.filter(|it| it.place.is_some() || it.name.starts_with("gl_")));
    }

    fn add_mentions(&mut self, pass: &Pass) {
        let last_stage = pass.program().last_vertex_stage().map(|it| it.shader.stage());
        for Analysis { unit, module, .. } in pass.shaders.analyses() {
            for reference in &module.references {
                let Definition::Variable(id) = reference.target else { continue };
                let Some(token) = unit.tokens.get(reference.token as usize) else { continue };
                if module.dialect.stage.is_none_or(|stage| stage == Stage::Fragment) {
                    self.mentions.push((token.span, module[id].span));
                } else if module.dialect.stage == last_stage && module[id].name == "gl_Position" {
                    self.position_write = module[id].first_write;
                }
            }
        }
    }

    /// Leaves out the steps of the host's own code.
    fn add_trace(&mut self, trace: Trace, places: &mut Places) {
        let mut known: FxHashMap<(Span, String), Option<usize>> = FxHashMap::default();
        let mut kept_before = Vec::with_capacity(trace.steps.len());
        for step in trace.steps {
            kept_before.push(self.steps.len());
            let site = *known.entry((step.span, step.name)).or_insert_with_key(|(span, name)| {
                let (ty, columns) = (step.ty.to_string(), step.ty.columns);
                self.sites.push(Site {
                    name: name.clone(),
                    ty,
                    columns,
                    place: places.find(*span)?,
                    declaration: step.declaration,
                });
                Some(self.sites.len() - 1)
            });
            let value = Component::all(&step.value, step.ty.scalar);
            self.steps.extend(site.map(|site| Step {
                site,
                value,
                iterations: step.iterations,
                calls: Vec::new(),
            }));
        }
        for problem in trace.problems {
            let step = kept_before.get(problem.step).copied().unwrap_or(self.steps.len());
            let finding =
                Finding { place: places.find(problem.span), ..Finding::new(problem.message) };
            self.problems.push(Problem { finding, step });
        }
        self.truncated = trace.truncated;
    }
}

impl Named {
    fn new(name: &str, ty: Numeric, value: Vec<Component>) -> Named {
        Named { name: name.to_owned(), ty: ty.to_string(), columns: ty.columns, value, place: None }
    }
}

impl Vertex {
    fn new(corner: &Corner, flipped_height: Option<u32>) -> Vertex {
        let [x, y, z] = corner.window;
        Vertex {
            clip: Component::floats(&corner.clip),
            normalized: Component::floats(&corner.normalized),
            window: Component::floats(&[
                x,
                flipped_height.map_or(y, |height| height as f32 - y),
                z,
            ]),
        }
    }
}
