//! What built-in functions ask of their arguments and their place, beyond their signatures.

use glsl_lens_base::{Code, Span};
use glsl_lens_facts::{self as facts, Direction, Feature, Overload, Stage};
use glsl_lens_syntax::ast::TokenRef;

use crate::check::Checker;
use crate::hir::{Access, Callee, Definition, ExprId, ExprKind, Storage, Type};
use crate::limits;

impl Checker<'_> {
    /// The calls that no signature can describe.
    pub(super) fn special_call(
        &mut self,
        name: TokenRef,
        arguments: &[ExprId],
        span: Span,
    ) -> Option<ExprId> {
        match (self.text(name), arguments) {
            ("nonuniformEXT" | "subgroupuniformEXT", &[value]) => {
                let keyword = facts::keyword(self.text(name))
                    .filter(|it| it.availability.allows(&self.dialect));
                keyword.map(|_| value)
            }
            ("debugPrintfEXT", &[format, ..]) => {
                let overload = facts::overloads("debugPrintfEXT")
                    .iter()
                    .find(|it| it.availability.allows(&self.dialect))?;
                self.refer(name, Definition::BuiltinFunction(overload), Access::Read);
                self.coerce(format, Type::String);
                self.check_escapes(self.module[format].span);
                Some(self.new_expr(
                    ExprKind::Call { callee: Callee::Builtin(overload), arguments: [].into() },
                    Type::Void,
                    span,
                ))
            }
            _ => None,
        }
    }

    /// A format string has the escapes of C.
    fn check_escapes(&mut self, span: Span) {
        let mut rest = self.unit.sources.text(span);
        while let Some((_, after)) = rest.split_once('\\') {
            let mut letters = after.chars();
            let is_known = match letters.next() {
                Some('x') => letters.clone().next().is_some_and(|it| it.is_ascii_hexdigit()),
                letter => letter.is_some_and(|it| "'\"?\\abfnrtv01234567\r\n".contains(it)),
            };
            if !is_known {
                return self.error(
                    Code::Literal,
                    span,
                    "this string has an escape that C does not have",
                );
            }
            rest = letters.as_str();
        }
    }

    pub(super) fn check_builtin_call(
        &mut self,
        overload: &Overload,
        arguments: &[ExprId],
        span: Span,
    ) {
        let name = overload.name;
        for (parameter, &argument) in overload.parameters.iter().zip(arguments) {
            let Some(varying_in) = parameter.varying_in else { continue };
            let at = self.module[argument].span;
            match self.module.value(argument) {
                Some(&[value]) if !self.is_specialized(argument) => {
                    self.check_constant_argument(name, parameter.name, value.to_i128(), at)
                }
                None if !varying_in.allows(&self.dialect) && !self.is_doubtful(argument) => {
                    self.error(
                        Code::NotConstant,
                        at,
                        format!(
                            "the `{}` of `{name}` must be a constant expression",
                            parameter.name
                        ),
                    );
                }
                _ => {}
            }
        }
        self.check_memory_semantics(overload, arguments);
        match (name, arguments) {
            ("barrier", _) if self.in_stage(Stage::TessControl) => {
                self.check_runs_once_in_main(name, span)
            }
            ("beginInvocationInterlockARB" | "endInvocationInterlockARB", _) => {
                self.check_interlock(name, span)
            }
            (_, &[first, ..]) if name.starts_with("interpolateAt") => {
                self.check_interpolant(name, first)
            }
            (_, &[first, ..]) if self.ty(first).is_image() => self.check_image_access(name, first),
            (_, &[first, ..])
                if name.starts_with("atomic") && self.ty(first).numeric().is_some() =>
            {
                self.check_atomic_memory(name, first, overload.parameters[0].direction);
            }
            _ => {}
        }
    }

    fn check_constant_argument(
        &mut self,
        function: &str,
        parameter: &str,
        value: i128,
        span: Span,
    ) {
        let streams = i128::from(limits::implementation("MAX_VERTEX_STREAMS"));
        let rule = match parameter {
            "comp" if !(0..4).contains(&value) => "0, 1, 2 or 3".to_owned(),
            "stream" if !(0..streams).contains(&value) => format!("from 0 to {}", streams - 1),
            "clusterSize" if value < 1 || value.count_ones() != 1 => "a power of two".to_owned(),
            _ => return,
        };
        self.error(
            Code::BuiltinUsage,
            span,
            format!("the `{parameter}` of `{function}` must be {rule}"),
        );
    }

    fn check_runs_once_in_main(&mut self, name: &str, span: Span) {
        let Some(body) = &self.body else { return };
        let fault = if self.module[body.function].name != "main" {
            "outside `main`"
        } else if body.branches > 0 {
            "inside a branch or a loop"
        } else if body.has_return {
            "after a `return`"
        } else {
            return;
        };
        self.error(
            Code::BuiltinUsage,
            span,
            format!("`{name}` cannot be called {fault} in this stage"),
        );
    }

    fn check_interlock(&mut self, name: &str, span: Span) {
        self.check_runs_once_in_main(name, span);
        let Some(body) = &mut self.body else { return };
        body.interlock_calls += 1;
        if body.interlock_calls != if name.starts_with("begin") { 1 } else { 2 } {
            self.error(Code::BuiltinUsage, span, "an interlock begins once and then ends once");
        }
    }

    fn check_interpolant(&mut self, name: &str, argument: ExprId) {
        let span = self.module[argument].span;
        let is_input = self
            .module
            .root_variable(argument)
            .is_some_and(|id| self.module[id].storage == Storage::In);
        let is_swizzle = |part: ExprId| matches!(self.module[part].kind, ExprKind::Swizzle { .. });
        let is_of_struct = |part: ExprId| {
            self.module.selected_field(part).is_some_and(|it| self.module[it.0].block.is_none())
        };
        if !is_input {
            self.error(
                Code::BuiltinUsage,
                span,
                format!("the first argument of `{name}` must be an input of the shader"),
            );
        } else if self.module.access_path(argument).any(is_swizzle) {
            self.require(Feature::InterpolateSwizzles, span);
        } else if self.is_es() && self.module.access_path(argument).any(is_of_struct) {
            self.error(
                Code::BuiltinUsage,
                span,
                format!("in GLSL ES, `{name}` does not take a member of a struct"),
            );
        }
    }

    fn check_image_access(&mut self, name: &str, image: ExprId) {
        let (memory, span) = (self.memory_of(image), self.module[image].span);
        let is_atomic = name.starts_with("imageAtomic");
        let reads = name.contains("Load") || (is_atomic && !name.contains("Store"));
        let writes = name.contains("Store") || (is_atomic && !name.contains("Load"));
        if reads && memory.writeonly {
            self.error(
                Code::Qualifier,
                span,
                format!("`{name}` reads this image, which is `writeonly`"),
            );
        } else if writes && memory.readonly {
            self.error(
                Code::Qualifier,
                span,
                format!("`{name}` writes this image, which is `readonly`"),
            );
        }
        let layout = self.module.root_variable(image).map(|id| &self.module[id].qualifiers.layout);
        let is_format =
            |name: &&str| facts::layout_name(name).is_some_and(|it| it.image_format.is_some());
        let format = layout
            .and_then(|layout| layout.entries().iter().map(|entry| entry.name).find(is_format));
        if let Some(format) =
            format.filter(|it| is_atomic && !it.starts_with("r32") && !it.starts_with("r64"))
            && (self.is_es() || self.is_vulkan())
        {
            self.error(
                Code::BuiltinUsage,
                span,
                format!("`{name}` needs an image with one 32-bit channel, not `{format}`"),
            );
        }
    }

    fn check_atomic_memory(&mut self, name: &str, place: ExprId, direction: Direction) {
        if !self.lies_in(place, &[Storage::Buffer, Storage::Shared, Storage::TaskPayload]) {
            let verb = if direction == Direction::In { "read" } else { "change" };
            self.error(
                Code::BuiltinUsage,
                self.module[place].span,
                format!("`{name}` can only {verb} a `buffer` or `shared` variable"),
            );
        }
    }
}
