//! `layout(…)`: its names and values, and where each name may stand.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, Feature, Interface, LayoutName, LayoutUse, Stages, Subject};
use glsl_lens_syntax::ast;

use super::Checker;
use super::names::suggest;
use crate::display::list;
use crate::hir::{Layout, LayoutEntry, Storage};

/// The names that belong to one built-in's redeclaration, by their prefix.
const OF_BUILTINS: [(&str, &str); 3] = [
    ("origin_upper_left", "gl_FragCoord"),
    ("pixel_center_integer", "gl_FragCoord"),
    ("depth_", "gl_FragDepth"),
];

pub(super) fn interface_of(storage: Storage) -> Option<Interface> {
    Some(match storage {
        Storage::In => Interface::In,
        Storage::Out => Interface::Out,
        Storage::Uniform => Interface::Uniform,
        Storage::Buffer => Interface::Buffer,
        Storage::Shared => Interface::Shared,
        Storage::RayPayload
        | Storage::IncomingRayPayload
        | Storage::CallableData
        | Storage::IncomingCallableData
        | Storage::HitObjectAttribute => Interface::RayData,
        Storage::TileImage => Interface::TileImage,
        _ => return None,
    })
}

fn describe(interface: Interface, subject: Subject) -> String {
    let (article, adjective, keyword) = match interface {
        Interface::In => ("an", "input", "in"),
        Interface::Out => ("an", "output", "out"),
        Interface::Uniform => ("a", "uniform", "uniform"),
        Interface::Buffer => ("a", "buffer", "buffer"),
        Interface::Shared => ("a", "shared", "shared"),
        Interface::RayData => ("a", "ray data", "rayPayloadEXT"),
        Interface::TileImage => ("a", "tile image", "tileImageEXT"),
        Interface::Constant => return "a constant".to_owned(),
        Interface::Subroutine => return "a subroutine".to_owned(),
    };
    match subject {
        Subject::Default => format!("`layout(…) {keyword};`"),
        Subject::Variable => format!("{article} {adjective} variable"),
        Subject::Block => format!("{article} {adjective} block"),
        Subject::Member => format!("a member of {article} {adjective} block"),
    }
}

impl Checker<'_> {
    /// Adds the items of one `layout(…)`. A later name replaces an earlier rival.
    pub(super) fn read_layout(&mut self, items: &[ast::LayoutItem], layout: &mut Layout) {
        let mut seen: Vec<LayoutEntry> = Vec::new();
        for item in items {
            let Some(name) = self.layout_name(item) else { continue };
            let span = self.span(item.name);
            let value = match (&item.value, name.takes_value) {
                (None, false) => None,
                (Some(value), true) => match self.layout_value(name.name, value) {
                    Some(value) => Some(value),
                    None => continue,
                },
                (None, true) => {
                    self.error(
                        Code::Layout,
                        span,
                        format!("`{0}` needs a value: `{0} = …`", name.name),
                    );
                    continue;
                }
                (Some(_), false) => {
                    self.error(Code::Layout, span, format!("`{}` takes no value", name.name));
                    continue;
                }
            };
            let entry = LayoutEntry {
                name: name.name,
                group: name.group.unwrap_or(name.name),
                value,
                span,
            };
            if let Some(&earlier) = seen.iter().find(|it| it.group == entry.group) {
                self.check_repeated_name(earlier, entry);
            }
            seen.retain(|it| it.group != entry.group);
            seen.push(entry);
            layout.set(entry);
        }
    }

    fn check_repeated_name(&mut self, earlier: LayoutEntry, entry: LayoutEntry) {
        let always_overrides = matches!(
            entry.name,
            "binding"
                | "offset"
                | "shared"
                | "packed"
                | "std140"
                | "std430"
                | "row_major"
                | "column_major"
        );
        let repeats = earlier.name == entry.name || !self.is_es();
        if repeats && !always_overrides {
            self.require(Feature::RepeatedLayoutNames, entry.span);
        }
    }

    fn layout_name(&mut self, item: &ast::LayoutItem) -> Option<&'static LayoutName> {
        let text = self.text(item.name);
        // Desktop GLSL ignores the case of these names.
        let any_case =
            || facts::all_layout_names().iter().find(|it| it.name.eq_ignore_ascii_case(text));
        let found = facts::layout_name(text).or_else(|| any_case().filter(|_| !self.is_es()));
        if found.is_none() && !self.unit.incomplete {
            let message = format!("there is no layout qualifier named `{text}`");
            let error = Diagnostic::error(Code::Layout, self.span(item.name), message);
            self.report(suggest(error, text, facts::all_layout_names().iter().map(|it| it.name)));
        }
        found
    }

    fn layout_value(&mut self, name: &str, value: &ast::Expr) -> Option<u32> {
        let span = self.span(value.range);
        let constant = self.expr(value);
        let number = self.integer_value(constant, &format!("the value of `{name}`"))?;
        if self.is_specialized(constant) {
            self.error(
                Code::NotConstant,
                span,
                format!("`{name}` cannot depend on a specialisation constant"),
            );
        }
        let Ok(number) = u32::try_from(number) else {
            self.error(Code::Layout, span, format!("`{name}` cannot be {number}"));
            return None;
        };
        if !matches!(value.kind, ast::ExprKind::Literal(_)) {
            self.require(Feature::LayoutExpressions, span);
        }
        Some(number)
    }

    /// Reports the names that cannot stand on this declaration, and takes them out.
    ///
    /// `name` is what is being declared; `noun` describes it when it has no interface.
    pub(super) fn place_layout(
        &mut self,
        layout: &mut Layout,
        place: Result<(Interface, Subject), &str>,
        name: &str,
    ) {
        let mut entries = std::mem::take(&mut layout.entries);
        entries.retain(|entry| match self.misplaced(entry, place, name) {
            Some(error) => {
                self.report(error);
                false
            }
            None => true,
        });
        layout.entries = entries;
    }

    fn misplaced(
        &self,
        entry: &LayoutEntry,
        place: Result<(Interface, Subject), &str>,
        name: &str,
    ) -> Option<Diagnostic> {
        let owner =
            OF_BUILTINS.iter().find(|(prefix, _)| entry.name.starts_with(prefix)).map(|it| it.1);
        if let Some(owner) = owner.filter(|&owner| owner != name) {
            let message = format!("`{}` is only for a redeclaration of `{owner}`", entry.name);
            return Some(Diagnostic::error(Code::BuiltinRedeclaration, entry.span, message));
        }
        let uses = facts::layout_name(entry.name)?.uses;
        let fitting = || uses.iter().filter(|it| Ok((it.interface, it.subject)) == place);
        if fitting().any(|it| it.availability.allows(&self.dialect)) {
            return None;
        }
        let here =
            place.map_or_else(str::to_owned, |(interface, subject)| describe(interface, subject));
        let subject = format!("`{}` on {here}", entry.name);
        let in_stage = |it: &&LayoutUse| {
            self.dialect.stage.is_none_or(|stage| it.availability.all_stages().contains(stage))
        };
        if let Some(nearest) = fitting().find(in_stage) {
            return Some(self.unavailable(
                Code::Version,
                &subject,
                nearest.availability,
                entry.span,
            ));
        }
        let stages =
            fitting().map(|it| it.availability.all_stages()).fold(Stages::NONE, Stages::union);
        if !stages.is_empty() {
            return Some(self.wrong_stage(Code::Layout, &subject, stages, entry.span));
        }
        let mut places: Vec<String> =
            uses.iter().map(|it| describe(it.interface, it.subject)).collect();
        places.dedup();
        let error = Diagnostic::error(
            Code::Layout,
            entry.span,
            format!("`{}` is not allowed on {here}", entry.name),
        );
        Some(error.with_help(format!("it goes on {}", list(places, "or"))))
    }

    /// Reports a layout value above a limit of the implementation.
    pub(super) fn check_at_most(
        &mut self,
        name: &str,
        highest: u64,
        most: u64,
        span: Span,
    ) -> bool {
        if highest > most {
            self.error(
                Code::Limit,
                span,
                format!("`{name}` reaches {highest}, but the most it may be is {most}"),
            );
        }
        highest <= most
    }
}
