//! The inputs that a shader asks its host for, and their declarations.

use std::fmt::Write;

use glsl_lens_base::{Code, Diagnostic, FileId, LineIndex, Span};
use serde::Deserialize;
use serde_json::Value;

use crate::scan::{is_word_byte, range_in, seen, split_word, words};
use crate::survey::Survey;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct HostInputs {
    pub uniforms: Vec<UniformHint>,
    pub channels: Vec<Channel>,
    /// ISF's description.
    pub isf: Option<Value>,
    /// Shadertoy's Common tab.
    pub common: Option<FileId>,
    /// Where the shader asks for each input, by its name.
    pub places: Vec<(String, Span)>,
}

/// What a shader says of a uniform's value. An empty list was not given.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct UniformHint {
    pub name: String,
    pub default: Vec<f64>,
    pub min: Vec<f64>,
    pub max: Vec<f64>,
    pub step: Option<f64>,
    pub is_color: bool,
}

/// What the `#iChannel0` directives say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Channel {
    pub name: String,
    /// As written: `file://wood.png`, `self`.
    pub source: Option<String>,
    /// `("WrapMode", "Repeat")`
    pub options: Vec<(String, String)>,
}

/// Where a host's shaders describe their inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Source {
    /// `#iUniform` and `#iChannel0`
    Directives,
    JsonHeader,
    /// `uniform float size; // = 0.2`
    Comments,
}

/// Inputs, with the GLSL that declares them.
#[derive(Default)]
pub(crate) struct Declared {
    pub(crate) inputs: HostInputs,
    pub(crate) glsl: String,
    /// Why the description could not be read.
    pub(crate) error: Option<Diagnostic>,
}

impl Source {
    /// `cubes` names the channels that are known to be cube maps.
    pub(crate) fn read(self, file: FileId, survey: &Survey, cubes: &[String]) -> Declared {
        let mut declared = Declared::default();
        match self {
            Source::Directives => declared.read_directives(survey, cubes),
            Source::JsonHeader => declared.read_json_header(file, &survey.root().text),
            Source::Comments => declared.read_comments(&survey.root().text),
        }
        declared
    }
}

/// The text of a leading comment that holds ISF's JSON, and where it starts.
pub(crate) fn json_header(text: &str) -> Option<(usize, &str)> {
    let inside = text.trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n']).strip_prefix("/*")?;
    let json = inside.split_once("*/")?.0;
    let is_isf = ["\"INPUTS\"", "\"ISFVSN\"", "\"PASSES\"", "\"CATEGORIES\""]
        .iter()
        .any(|key| json.contains(key));
    (is_isf && json.trim_start().starts_with('{')).then_some((text.len() - inside.len(), json))
}

/// The numbers in `0.5`, `true` or `vec2(1.0, -2.0)`.
fn numbers(text: &str) -> Vec<f64> {
    let number = |item: &str| match item.trim() {
        "true" => Some(1.0),
        "false" => Some(0.0),
        item => item.trim_end_matches(['f', 'u']).parse().ok(),
    };
    text.split(['(', ')', ',', ';', '{', '}']).filter_map(number).collect()
}

/// A constructor with one argument fills the whole vector.
fn value_of(ty: &str, text: &str) -> Vec<f64> {
    let width = ty.chars().last().and_then(|it| it.to_digit(10)).filter(|_| !ty.contains("mat"));
    match (numbers(text).as_slice(), width) {
        (&[number], Some(width)) => vec![number; width as usize],
        (numbers, _) => numbers.to_vec(),
    }
}

fn json_numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(json_numbers).collect(),
        Value::Bool(value) => vec![f64::from(*value)],
        other => other.as_f64().into_iter().collect(),
    }
}

impl Declared {
    /// Names and prose come from the user, and must not be able to end the declaration.
    fn declare(&mut self, ty: &str, name: &str, description: &str) {
        if !name.is_empty() && name.bytes().all(is_word_byte) {
            let description = description.replace(|it: char| it.is_control() || it == '\\', " ");
            let _ = writeln!(self.glsl, "/// {description}\nuniform {ty} {name};");
        }
    }

    /// `name` is a part of `text`.
    fn note_place(&mut self, file: FileId, text: &str, name: &str) {
        let range = range_in(text, name);
        let span = Span::new(file, range.start as u32, range.end as u32);
        self.inputs.places.push((name.to_owned(), span));
    }

    fn read_directives(&mut self, survey: &Survey, cubes: &[String]) {
        for (file, document) in survey.files() {
            for (name, rest, _) in document.directives() {
                if name == "iUniform" {
                    let uniform = self.read_uniform(rest);
                    self.note_place(file, &document.text, uniform);
                } else if name.starts_with("iChannel") && name.len() == "iChannel0".len() {
                    self.read_channel(name, rest);
                    self.note_place(file, &document.text, name);
                }
            }
        }
        for number in 0..10 {
            let name = format!("iChannel{number}");
            let channel = self.inputs.channels.iter().find(|it| it.name == name);
            if number < 4 || channel.is_some() || survey.has(&name, seen::ANYWHERE) {
                let says_cube =
                    channel.is_some_and(|it| it.options.iter().any(|it| it.1 == "CubeMap"));
                let ty =
                    if says_cube || cubes.contains(&name) { "samplerCube" } else { "sampler2D" };
                self.declare(
                    ty,
                    &name,
                    &format!(
                        "Input channel {number}: a picture, a cube map or another pass's output."
                    ),
                );
            }
        }
    }

    /// `float gain = 0.5 in { 0.0, 2.0 } step 0.1`. Returns the name.
    fn read_uniform<'t>(&mut self, text: &'t str) -> &'t str {
        let (ty, rest) = split_word(text);
        let (name, rest) = split_word(rest.trim_start());
        let (rest, step) = rest.split_once(" step").unwrap_or((rest, ""));
        let (default, range) = rest.split_once(" in").unwrap_or((rest, ""));
        let range = numbers(range);
        let (min, max) = range.split_at(range.len() / 2);
        let is_color = ty == "color3";
        self.declare(
            if is_color { "vec3" } else { ty },
            name,
            "Declared by `#iUniform`; the preview has a control for it.",
        );
        self.inputs.uniforms.push(UniformHint {
            name: name.to_owned(),
            default: value_of(ty, default.trim_start_matches([' ', '\t', '='])),
            min: min.to_vec(),
            max: max.to_vec(),
            step: numbers(step).first().copied(),
            is_color,
        });
        name
    }

    /// `"file://a.png"` or `::WrapMode "Repeat"`
    fn read_channel(&mut self, name: &str, rest: &str) {
        let channels = &mut self.inputs.channels;
        let index = channels.iter().position(|it| it.name == name).unwrap_or_else(|| {
            channels.push(Channel { name: name.to_owned(), ..Channel::default() });
            channels.len() - 1
        });
        let unquoted = |text: &str| text.trim().trim_matches(['"', '\'']).to_owned();
        match rest.strip_prefix("::").map(split_word) {
            Some((option, value)) => {
                channels[index].options.push((option.to_owned(), unquoted(value)))
            }
            None => channels[index].source = Some(unquoted(rest)),
        }
    }

    fn read_json_header(&mut self, file: FileId, text: &str) {
        let Some((start, json)) = json_header(text) else { return };
        let header: Value = match serde_json::from_str(json) {
            Ok(header) => header,
            Err(error) => {
                let line = LineIndex::new(json).line_range(error.line().saturating_sub(1) as u32);
                let at = text
                    .floor_char_boundary(start + line.start + error.column().saturating_sub(1))
                    as u32;
                let message = error.to_string();
                let message = format!(
                    "the ISF description is not JSON: {}",
                    message.split(" at line").next().unwrap_or_default()
                );
                self.error =
                    Some(Diagnostic::error(Code::Syntax, Span::new(file, at, at), message));
                return;
            }
        };
        let items = |key: &str| header[key].as_array().into_iter().flatten();
        for input in items("INPUTS") {
            self.read_json_input(input);
        }
        let names = |key: &str| -> Vec<&str> {
            let keys =
                header[key].as_object().into_iter().flat_map(|it| it.keys().map(String::as_str));
            keys.chain(items(key).filter_map(|it| it.as_str().or(it["NAME"].as_str()))).collect()
        };
        let mut images: Vec<&str> =
            items("PASSES").filter_map(|pass| pass["TARGET"].as_str()).collect();
        images.extend(names("IMPORTED").into_iter().chain(names("PERSISTENT_BUFFERS")));
        images.sort_unstable();
        images.dedup();
        for name in images {
            self.declare("sampler2D", name, "An imported picture, or the target of a pass.");
        }
        // Between quotes, every other piece is a string.
        let strings = || json.split('"').skip(1).step_by(2);
        for (key, name) in strings().zip(strings().skip(1)) {
            if matches!(key, "NAME" | "TARGET") {
                self.note_place(file, text, name);
            }
        }
        self.inputs.isf = Some(header);
    }

    fn read_json_input(&mut self, input: &Value) {
        let (Some(name), Some(kind)) = (input["NAME"].as_str(), input["TYPE"].as_str()) else {
            return;
        };
        let ty = match kind {
            "event" | "bool" => "bool",
            "long" => "int",
            "float" => "float",
            "point2D" => "vec2",
            "color" => "vec4",
            "cube" => "samplerCube",
            _ => "sampler2D",
        };
        let label = input["LABEL"].as_str().map(|it| format!("{it}. ")).unwrap_or_default();
        self.declare(ty, name, &format!("{label}An ISF input of type `{kind}`."));
        if !ty.starts_with("sampler") {
            let [default, min, max] =
                ["DEFAULT", "MIN", "MAX"].map(|key| json_numbers(&input[key]));
            let (name, is_color) = (name.to_owned(), kind == "color");
            self.inputs.uniforms.push(UniformHint {
                name,
                default,
                min,
                max,
                step: None,
                is_color,
            });
        }
    }

    fn read_comments(&mut self, text: &str) {
        for line in text.split(['\n', '\r']) {
            let Some(line) = line.trim_start().strip_prefix("uniform ") else { continue };
            let Some((code, comment)) = line.split_once("//").or_else(|| line.split_once("/*"))
            else {
                continue;
            };
            let Some(value) = comment.trim_start().strip_prefix('=') else { continue };
            let value = value.split("*/").next().unwrap_or(value);
            let mut names = words(code).filter(|it| !matches!(*it, "lowp" | "mediump" | "highp"));
            let default = value_of(names.next().unwrap_or_default(), value);
            let hint = |name: &str| UniformHint {
                name: name.to_owned(),
                default: default.clone(),
                ..UniformHint::default()
            };
            self.inputs.uniforms.extend(names.map(hint));
        }
    }
}
