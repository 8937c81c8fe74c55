//! Draw calls, and which inputs their data goes to.

use std::ops::Range;

use glsl_lens_facts::Stage;
use glsl_lens_pipeline::{Attribute, Draw, Program, Topology};
use glsl_lens_vm::Varying;

use super::resources::is_named;
use super::{Context, Fault, linked};
use crate::command::{Column, Rect};

/// The inputs that get a rectangle's positions and texture coordinates, by location.
const RECT_INPUTS: [[&str; 2]; 2] =
    [["piglit_vertex", "gl_Vertex"], ["piglit_texcoord", "gl_MultiTexCoord0"]];

impl Context<'_> {
    pub(super) fn draw_rect(&mut self, rect: &Rect) -> Result<(), Fault> {
        let mut area = rect.area;
        if rect.in_pixels {
            let size = self.window.borrow().size();
            let scaled = |index: usize| 2.0 * f64::from(rect.area[index] / size[index % 2] as f32);
            area = [scaled(0) - 1.0, scaled(1) - 1.0, scaled(2), scaled(3)].map(|it| it as f32);
        }
        let corners = [Some(area), rect.texture_area].map(|area| area.map(corners));
        let inputs = vertex_inputs(linked(&mut self.program)?);
        let mut attributes = Vec::new();
        for (location, corners) in corners.iter().enumerate() {
            let Some(corners) = corners else { continue };
            attributes.extend(
                rect_inputs(&inputs, location).map(|it| Attribute::floats(&it.name, corners)),
            );
        }
        let topology = if rect.as_patch { Topology::Patches(4) } else { Topology::TriangleStrip };
        self.draw(topology, attributes, &inputs, 0..4, rect.instances)
    }

    pub(super) fn draw_arrays(
        &mut self,
        topology: Topology,
        vertices: Range<u32>,
        instances: u32,
    ) -> Result<(), Fault> {
        let rows = self.script.columns.first().map(|column| column.words.len() / column.size);
        if let Some(rows) = rows.filter(|&rows| vertices.end as usize > rows) {
            return Err(Fault::new(format!(
                "this draws past the {rows} vertices of `[vertex data]`"
            )));
        }
        let topology = match topology {
            Topology::Patches(_) => Topology::Patches(self.settings.patch_vertices),
            other => other,
        };
        let inputs = vertex_inputs(linked(&mut self.program)?);
        self.draw(topology, Vec::new(), &inputs, vertices, instances)
    }

    /// Of several attributes for one input, the first counts.
    fn draw(
        &mut self,
        topology: Topology,
        first_attributes: Vec<Attribute>,
        inputs: &[Varying],
        vertices: Range<u32>,
        instances: u32,
    ) -> Result<(), Fault> {
        let mut attributes = first_attributes;
        for column in &self.script.columns {
            attributes.extend(feed(column, inputs, column.size)?);
        }
        // A built-in attribute may be set although the shader does not use it.
        let is_wanted =
            |it: &&&Column| !it.name.starts_with("gl_") || find(inputs, it.name).is_some();
        for value in self.attributes.values().filter(is_wanted) {
            attributes.extend(feed(value, inputs, 0)?);
        }
        self.bind()?;
        let program = linked(&mut self.program)?;
        let state = self.settings.state();
        let draw = Draw { vertices, instances, state, ..Draw::new(topology, &attributes, 0) };
        self.draw_surface.borrow_mut().change(|target| program.draw(&draw, target))?;
        Ok(())
    }
}

fn vertex_inputs(program: &Program) -> Vec<Varying> {
    program.stage(Stage::Vertex).map(|it| it.interface().inputs.clone()).unwrap_or_default()
}

/// In the order of a strip.
fn corners([x, y, width, height]: [f32; 4]) -> [[f32; 2]; 4] {
    [[x, y], [x + width, y], [x, y + height], [x + width, y + height]]
}

/// Those with the usual names. Without one, the input at this location, as a linker would pick it.
fn rect_inputs(inputs: &[Varying], location: usize) -> impl Iterator<Item = &Varying> {
    let named: Vec<&Varying> =
        RECT_INPUTS[location].iter().filter_map(|name| find(inputs, name)).collect();
    let is_reserved = |name: &str| name.starts_with("gl_") || name.starts_with("piglit_");
    let first_free =
        || inputs.iter().find(|it| it.used && it.location.is_none() && !is_reserved(&it.name));
    let placed = inputs.iter().find(|it| it.location == Some(location as u32));
    let fallback =
        placed.or_else(|| first_free().filter(|_| location == 0)).filter(|_| named.is_empty());
    named.into_iter().chain(fallback)
}

fn find<'a>(inputs: &'a [Varying], name: &str) -> Option<&'a Varying> {
    inputs.iter().find(|input| is_named(&input.name, input.location, name))
}

/// Feeds the input that a column names, and those that have other components of its location.
fn feed<'a>(
    column: &'a Column,
    inputs: &'a [Varying],
    stride: usize,
) -> Result<Vec<Attribute<'a>>, Fault> {
    let fault = |message: String| Fault::Elsewhere(column.span, message);
    let name = column.name;
    let missing = || fault(format!("the vertex shader has no input `{name}`"));
    let first = find(inputs, name).ok_or_else(missing)?;
    let columns = usize::from(first.ty.columns);
    let mut elements = inputs.iter().skip_while(|it| it.slot != first.slot);
    let input = elements.nth(column.matrix_column / columns).ok_or_else(missing)?;
    let (given, wanted) = (column.scalar, input.ty.scalar);
    if given.is_float() != wanted.is_float() || (given.bits() == 64) != (wanted.bits() == 64) {
        return Err(fault(format!(
            "these numbers do not fit `{name}`, whose type is `{}`",
            input.ty
        )));
    }
    let is_fed = |it: &&Varying| {
        it.slot == input.slot || it.location.is_some() && it.location == input.location
    };
    let attribute = |input: &'a Varying| Attribute {
        input: &input.name,
        column: column.matrix_column % columns,
        words: column.words.get(input.component as usize..).unwrap_or_default(),
        size: column.size.saturating_sub(input.component as usize),
        stride,
        per_instance: false,
    };
    Ok(inputs.iter().filter(is_fed).map(attribute).collect())
}
