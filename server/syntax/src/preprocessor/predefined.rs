//! The macros that exist before the first line.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Extension, Profile, Stage, Target};

use super::Preprocessor;
use super::define::MacroOrigin;
use crate::report::quoted;
use crate::{Token, TokenKind, lex};

/// As glslang names them.
fn stage_macro(stage: Stage) -> &'static str {
    match stage {
        Stage::Vertex => "GL_VERTEX_SHADER",
        Stage::TessControl => "GL_TESSELLATION_CONTROL_SHADER",
        Stage::TessEvaluation => "GL_TESSELLATION_EVALUATION_SHADER",
        Stage::Geometry => "GL_GEOMETRY_SHADER",
        Stage::Task => "GL_TASK_SHADER_EXT",
        Stage::Mesh => "GL_MESH_SHADER_EXT",
        Stage::Fragment => "GL_FRAGMENT_SHADER",
        Stage::Compute => "GL_COMPUTE_SHADER",
        Stage::RayGeneration => "GL_RAY_GENERATION_SHADER_EXT",
        Stage::Intersection => "GL_INTERSECTION_SHADER_EXT",
        Stage::AnyHit => "GL_ANY_HIT_SHADER_EXT",
        Stage::ClosestHit => "GL_CLOSEST_HIT_SHADER_EXT",
        Stage::Miss => "GL_MISS_SHADER_EXT",
        Stage::Callable => "GL_CALLABLE_SHADER_EXT",
    }
}

impl Preprocessor<'_> {
    pub(super) fn predefine(&mut self) {
        let dialect = self.dialect;
        let number = dialect.version.map_or(110, |version| version.number);
        let profile = dialect.version.map(|version| version.profile);
        let (is_es, is_vulkan) = (dialect.is_es(), dialect.target == Target::Vulkan);
        for (name, origin) in [("__LINE__", MacroOrigin::Line), ("__FILE__", MacroOrigin::File)] {
            let name = self.unit.symbols.intern(name);
            self.add_macro(name, None, None, &[], origin);
        }
        self.predefine_integer("__VERSION__", &number.to_string());
        let flags = [
            ("GL_ES", is_es),
            ("GL_es_profile", is_es && number >= 300),
            ("GL_core_profile", !is_es && number >= 150),
            ("GL_compatibility_profile", profile == Some(Profile::Compatibility) && number >= 150),
            ("GL_FRAGMENT_PRECISION_HIGH", is_es || number >= 130),
        ];
        let stage = dialect.stage.filter(|_| is_vulkan || !self.options.strict);
        let extensions = Extension::all().filter(|it| it.availability().allows(&dialect));
        let flags = flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0);
        for name in flags.chain(stage.map(stage_macro)).chain(extensions.map(|it| it.name())) {
            self.predefine_integer(name, "1");
        }
        if is_vulkan {
            self.predefine_integer("VULKAN", "100");
        }
        for (name, body) in &self.options.defines {
            self.define_from_options(name, body);
        }
    }

    pub(super) fn predefine_integer(&mut self, name: &str, value: &str) {
        let value = self.unwritten_token(TokenKind::IntLiteral, value);
        let name = self.unit.symbols.intern(name);
        self.add_macro(name, None, None, &[value], MacroOrigin::Predefined);
    }

    fn unwritten_token(&mut self, kind: TokenKind, text: &str) -> Token {
        Token::new(kind, self.unit.symbols.intern(text), Span::new(self.unit.root, 0, 0))
    }

    fn unwritten_tokens(&mut self, text: &str) -> Vec<Token> {
        let tokens = lex(text).filter(|raw| !raw.kind.is_trivia());
        tokens.map(|raw| self.unwritten_token(raw.kind, &raw.text(text))).collect()
    }

    fn define_from_options(&mut self, name: &str, body: &str) {
        let head = self.unwritten_tokens(name);
        let is_named = head.first().is_some_and(|first| first.kind == TokenKind::Name);
        if is_named && let Some((parameters, [])) = self.split_parameters(&head) {
            let body = self.unwritten_tokens(body);
            self.add_macro(head[0].symbol, None, parameters, &body, MacroOrigin::Host);
        } else {
            let message = format!("the settings define {}, which is no macro name", quoted(name));
            self.report(Diagnostic::error(Code::Config, Span::new(self.unit.root, 0, 0), message));
        }
    }
}
