//! Which output of one stage feeds each input of the next.

use glsl_lens_vm::{Interface, Varying, word_count};

/// By location when both have one, and else by name.
pub(crate) fn producer<'a>(before: &'a Interface, input: &Varying) -> Option<&'a Varying> {
    let outputs = || before.outputs.iter().filter(|output| output.patch == input.patch);
    let place = |varying: &Varying| Some((varying.location?, varying.component));
    let by_location = || outputs().find(|it| place(it).is_some() && place(it) == place(input));
    let by_name =
        || outputs().find(|it| it.name == input.name && place(it).and(place(input)).is_none());
    by_location().or_else(by_name)
}

/// The way of one word from an output slot to an input slot.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wire {
    /// The vertex of the primitive or patch. Patch variables count as its first.
    pub(super) vertex: usize,
    /// Among all outputs of a control shader. For other stages, among those of the vertex.
    pub(super) from: usize,
    pub(super) to: usize,
}

/// The wires of all inputs that are read, for primitives or patches of this many vertices.
pub(super) fn wires(before: &Interface, after: &Interface, vertices: u32) -> Vec<Wire> {
    let mut wires = Vec::new();
    for input in after.inputs.iter().filter(|input| input.used) {
        let Some(output) = producer(before, input) else { continue };
        let count = input.vertices.unwrap_or(1).min(output.vertices.unwrap_or(vertices));
        let output_stride = output.vertices.map_or(0, |_| output.vertex_stride);
        for vertex in 0..count as usize {
            let from = output.slot + vertex * output_stride;
            let to = input.slot + vertex * input.vertex_stride;
            let words = 0..word_count(input.ty).min(word_count(output.ty));
            wires.extend(words.map(|word| Wire { vertex, from: from + word, to: to + word }));
        }
    }
    wires
}
