//! An inspected pixel's values, as an editor shows them beside the code.
//!
//! Values belong to the text that was traced, so any other text gets none.

use std::collections::BTreeMap;

use glsl_lens_base::{FileId, LineIndex, Span};
use glsl_lens_scene::{Component, Inspection, Step, value_text};

const HINT_DIGITS: Option<usize> = Some(4);
const VALUES_PER_LINE: usize = 6;
/// Of a longer history, a hover shows this many values at the start and at the end.
const HISTORY_ENDS: usize = 5;

/// A label for the end of a line.
#[derive(Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: u32,
    pub label: String,
}

fn was_traced(inspection: &Inspection, file: FileId, text: &str) -> bool {
    inspection.sources.get(file).is_some_and(|traced| *traced.text == *text)
}

/// Each line's last values, with how often they were stored.
pub fn hints(inspection: &Inspection, file: FileId, text: &str) -> Vec<Hint> {
    if !was_traced(inspection, file, text) {
        return Vec::new();
    }
    let lines = LineIndex::new(text);
    let mut labels: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    let mut add = |span: Span, label: String| {
        if span.file == file {
            labels.entry(lines.line_of(span.start)).or_default().push(label);
        }
    };
    let short = |value: &[Component]| value_text(value, HINT_DIGITS);

    for problem in &inspection.problems {
        problem
            .finding
            .place
            .iter()
            .for_each(|it| add(it.span, format!("⚠ {}", problem.finding.message)));
    }
    for named in inspection.inputs.iter().chain(&inspection.outputs) {
        named
            .place
            .iter()
            .for_each(|it| add(it.span, format!("{} = {}", named.name, short(&named.value))));
    }
    let mut stores: Vec<(usize, &[Component])> = vec![(0, &[]); inspection.sites.len()];
    for step in &inspection.steps {
        stores[step.site] = (stores[step.site].0 + 1, &step.value);
    }
    for (site, (count, last)) in inspection.sites.iter().zip(stores) {
        let times = if count > 1 { format!(" (last of {count})") } else { String::new() };
        add(site.place.span, format!("{} = {}{times}", site.name, short(last)));
    }
    if let Some(span) = inspection.position_write {
        inspection.vertices.iter().for_each(|vertex| add(span, short(&vertex.clip)));
    }

    let hint = |(line, mut labels): (u32, Vec<String>)| {
        if labels.len() > VALUES_PER_LINE {
            labels.splice(VALUES_PER_LINE.., ["…".to_owned()]);
        }
        let range = lines.line_range(line);
        Hint {
            offset: (range.start + text[range].trim_end().len()) as u32,
            label: labels.join(", "),
        }
    };
    labels.into_iter().map(hint).collect()
}

/// Markdown with every value that the variable under the cursor had.
pub fn hover(inspection: &Inspection, file: FileId, text: &str, offset: u32) -> Option<String> {
    if !was_traced(inspection, file, text) {
        return None;
    }
    let lines = match inspection.mentions.iter().find(|(mention, _)| mention.touches(file, offset))
    {
        Some(&(mention, declaration)) => {
            history(inspection, text.get(mention.range())?, declaration)
        }
        None if inspection.position_write?.touches(file, offset) => positions(inspection),
        None => return None,
    };
    let [x, y] = inspection.pixel;
    // Names and numbers cannot hold backticks, so nothing can end the block early.
    (!lines.is_empty())
        .then(|| format!("**At pixel {x}, {y}**\n\n```glsl\n{}\n```", lines.join("\n")))
}

fn history(inspection: &Inspection, name: &str, declaration: Span) -> Vec<String> {
    let inputs = inspection.inputs.iter().filter(|input| match &input.place {
        Some(place) => place.span == declaration,
        None => input.name == name,
    });
    let mut lines: Vec<String> =
        inputs.map(|it| format!("{} = {}", it.name, value_text(&it.value, None))).collect();
    let line = |step: &&Step| {
        let site = &inspection.sites[step.site];
        let iterations: String =
            step.iterations.iter().map(|it| format!(", iteration {}", it + 1)).collect();
        format!(
            "{} = {} // line {}{iterations}",
            site.name,
            value_text(&step.value, None),
            site.place.line
        )
    };
    let is_own = |step: &&Step| inspection.sites[step.site].declaration == declaration;
    let steps: Vec<&Step> = inspection.steps.iter().filter(is_own).collect();
    match steps.len().checked_sub(2 * HISTORY_ENDS) {
        Some(hidden @ 2..) => {
            lines.extend(steps[..HISTORY_ENDS].iter().map(line));
            lines.push(format!("// {hidden} more"));
            lines.extend(steps[HISTORY_ENDS + hidden..].iter().map(line));
        }
        _ => lines.extend(steps.iter().map(line)),
    }
    lines
}

fn positions(inspection: &Inspection) -> Vec<String> {
    let lines = inspection.vertices.iter().enumerate().flat_map(|(index, vertex)| {
        [("clip", &vertex.clip), ("normalised", &vertex.normalized), ("window", &vertex.window)]
            .map(|(space, value)| {
                format!("{} // vertex {index}, {space}", value_text(value, Some(6)))
            })
    });
    lines.collect()
}
