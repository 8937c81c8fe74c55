//! Declarations of variables.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Handle, Stage};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::qualifiers::{Kind, Written};
use super::scope::Meaning;
use crate::hir::{Access, Definition, Length, Stmt, Storage, Type, Variable, VariableId};

impl Checker<'_> {
    /// Inside a function, the locals that it declares go to `statements`.
    pub(super) fn declaration(
        &mut self,
        declaration: &ast::Declaration,
        statements: &mut Vec<Stmt>,
    ) {
        if !matches!(
            declaration,
            ast::Declaration::Variables { .. } | ast::Declaration::Precision { .. }
        ) {
            self.note_lasting_effect();
        }
        match declaration {
            ast::Declaration::Variables { ty, declarators } => {
                self.variables(ty, declarators, statements)
            }
            ast::Declaration::Prototype(prototype) => self.prototype(prototype),
            ast::Declaration::Precision { precision, ty } => {
                self.precision_statement(*precision, ty)
            }
            ast::Declaration::Block(block) => self.interface_block(block),
            ast::Declaration::Defaults(qualifiers) => self.default_declaration(qualifiers),
            ast::Declaration::Requalify { qualifiers, names } => self.requalify(qualifiers, names),
        }
    }

    pub(super) fn variables(
        &mut self,
        ty: &ast::QualifiedType,
        declarators: &[ast::Declarator],
        statements: &mut Vec<Stmt>,
    ) {
        let written = self.read_qualifiers(&ty.qualifiers);
        let base = self.type_spec(&ty.spec);
        let storage = self.variable_storage(&written);
        if declarators.is_empty() {
            self.nameless_declaration(&written, storage, base, self.span(ty.spec.range));
        }
        for declarator in declarators {
            let id = self.variable(declarator, base, &written, storage);
            statements.extend(id.filter(|_| storage == Storage::Local).map(Stmt::Declare));
        }
    }

    fn variable_storage(&mut self, written: &Written<'_>) -> Storage {
        if !self.scopes.is_global() {
            self.allow_only(
                written,
                &[Kind::Const, Kind::Precision, Kind::Precise, Kind::Memory, Kind::Layout],
                "a local variable",
            );
            return Storage::Local;
        }
        let (Some(storage), Some(word)) =
            (self.written_storage(written), written.word(Kind::Storage))
        else {
            return Storage::Global;
        };
        if let Some(constant) = written.word(Kind::Const) {
            self.refuse(constant, storage.noun());
        }
        match word.text {
            "attribute" if self.dialect.stage.is_some_and(|stage| stage != Stage::Vertex) => {
                self.error(Code::Qualifier, word.span, "only a vertex shader has attributes");
            }
            "varying"
                if (self.in_stage(Stage::TessControl) || self.in_stage(Stage::TessEvaluation))
                    && self.dialect.version.is_some() =>
            {
                self.error(
                    Code::Qualifier,
                    word.span,
                    "a tessellation shader has no varyings: use `in` or `out`",
                );
            }
            "attribute" | "varying" if written.word(Kind::Layout).is_some() => {
                _ = self.require(Feature::LayoutOnOldQualifiers, word.span)
            }
            "inout" => {
                let is_coherent = !written.qualifiers.layout.has("noncoherent");
                let needs = [Feature::FramebufferFetch, Feature::InputsAndOutputs].into_iter();
                _ = needs
                    .chain(is_coherent.then_some(Feature::CoherentFetch))
                    .all(|it| self.require(it, word.span));
            }
            _ => {}
        }
        storage
    }

    /// `struct S { … };`, `float;` or `layout(binding = 0, offset = 4) uniform atomic_uint;`
    fn nameless_declaration(
        &mut self,
        written: &Written<'_>,
        storage: Storage,
        ty: Type,
        span: Span,
    ) {
        if ty == Type::Handle(Handle::AtomicUint) && storage == Storage::Uniform {
            return self.set_counter_offset(&written.qualifiers.layout);
        }
        if written.word(Kind::Precision).is_some() {
            self.precision_of(written, ty, span);
        }
        if self.is_es() && self.module.types.is_unsized(ty) {
            self.error(Code::ArraySize, span, "this array needs a size");
        }
    }

    fn variable(
        &mut self,
        declarator: &ast::Declarator,
        base: Type,
        written: &Written<'_>,
        storage: Storage,
    ) -> Option<VariableId> {
        let name = declarator.name;
        let ty = self.with_dimensions(base, &declarator.dimensions);
        let mut variable = Variable::new(self.text(name), ty, storage, self.span(name));
        variable.qualifiers = written.qualifiers.clone();
        if variable.name.starts_with("gl_")
            && self.scopes.is_global()
            && self.redeclare_builtin(declarator, &variable, written)
        {
            return None;
        }
        variable.qualifiers.precision = self.precision_of(written, ty, variable.span);
        if ty == Type::Void {
            self.error(
                Code::Declaration,
                variable.span,
                format!("`{}` cannot be `void`", variable.name),
            );
            variable.ty = Type::Error;
        }
        if !written.words.is_empty() {
            self.check_variable_qualifiers(&mut variable, written);
        }
        self.initialize(&mut variable, declarator.initializer.as_ref());
        self.check_variable_type(&mut variable, written);
        if self.resize_array(name, &variable) || self.take_over_from_host(name, &variable) {
            return None;
        }
        let declarator_end = declarator.initializer.as_ref().map_or(name.0 + 1, |it| it.range.end);
        variable.visible.start = self.index(TokenRef(declarator_end));
        let id = self.module.variables.alloc(variable);
        self.declare(name, Meaning::Variable(id));
        self.refer(name, Definition::Variable(id), Access::Declare);
        if written.qualifiers.is_const && self.is_vulkan() {
            self.record_constant(id);
        }
        if storage != Storage::Local {
            self.add_global(id);
        }
        Some(id)
    }

    /// Enters a variable or a block's instance at file scope, with the rules that both share.
    pub(super) fn add_global(&mut self, id: VariableId) {
        self.module.globals.push(id);
        match self.module[id].storage {
            Storage::In | Storage::Out => {
                self.size_arrayed(id);
                self.check_location(id);
                self.record_captures(id);
            }
            Storage::Uniform | Storage::Buffer => self.check_binding(id),
            _ => {}
        }
    }

    /// `float a[]; … float a[4];` gives the first a size. Returns whether this is such a declaration.
    fn resize_array(&mut self, name: TokenRef, new: &Variable) -> bool {
        let Some(array) = self.module.types.array(new.ty) else { return false };
        let Some(Meaning::Variable(id)) =
            self.scopes.here(self.symbol(name)).next().map(|it| it.meaning)
        else {
            return false;
        };
        let old = &self.module[id];
        let is_open = self
            .module
            .types
            .array(old.ty)
            .is_some_and(|it| it.length == Length::Implicit && it.element == array.element);
        if !is_open
            || old.storage != new.storage
            || (self.is_es() && !new.storage.is_stage_interface())
        {
            return false;
        }
        self.set_array_length(id, new.ty, new.span);
        self.module.variables[id].initializer = new.initializer;
        self.refer(name, Definition::Variable(id), Access::Declare);
        true
    }

    pub(super) fn set_array_length(&mut self, id: VariableId, ty: Type, span: Span) {
        let used = self.module[id].used_length;
        if let Some(length) =
            self.module.types.array(ty).and_then(|it| it.length.fixed()).filter(|&it| it < used)
        {
            let message =
                format!("the size {length} is too small: element {} is already used", used - 1);
            self.error(Code::ArraySize, span, message);
        }
        self.module.variables[id].ty = ty;
        self.size_arrayed(id);
    }

    /// A shader may repeat what its host declares. The two are then one variable.
    fn take_over_from_host(&mut self, name: TokenRef, new: &Variable) -> bool {
        let old =
            self.scopes.here(self.symbol(name)).next().filter(|it| it.from_host && !self.in_host);
        let Some(Meaning::Variable(id)) = old.map(|it| it.meaning) else { return false };
        let old = &mut self.module.variables[id];
        if (old.ty, old.storage) != (new.ty, new.storage) || new.storage == Storage::Global {
            return false;
        }
        *old = Variable { visible: old.visible.clone(), ..new.clone() };
        self.scopes.bind(self.symbol(name), Meaning::Variable(id), false);
        self.refer(name, Definition::Variable(id), Access::Declare);
        true
    }

    fn initialize(&mut self, variable: &mut Variable, initializer: Option<&ast::Expr>) {
        let Variable { storage, span, .. } = *variable;
        let is_const = variable.qualifiers.is_const;
        let Some(initializer) = initializer else {
            if is_const && matches!(storage, Storage::Local | Storage::Global) {
                self.error(
                    Code::Declaration,
                    span,
                    format!("the constant `{}` needs an initialiser", variable.name),
                );
                variable.ty = Type::Error;
            }
            return;
        };
        let (value, ty) = self.initializer(initializer, variable.ty);
        (variable.ty, variable.initializer) = (ty, Some(value));
        let value_span = self.span(initializer.range);
        let is_null = matches!(&initializer.kind, ast::ExprKind::List(items) if items.is_empty());
        match storage {
            Storage::Local | Storage::Global => {}
            Storage::Shared if is_null => {}
            Storage::Uniform => _ = self.require(Feature::UniformInitializers, value_span),
            _ => {
                return self.error(
                    Code::Declaration,
                    value_span,
                    format!("{} cannot have an initialiser", storage.noun()),
                );
            }
        }
        if ty.is_array() {
            self.require(Feature::ArrayValues, value_span);
        }
        if self.module.types.contains_opaque(ty) && !self.has(Feature::BindlessHandles) {
            return self.error(
                Code::Declaration,
                value_span,
                format!("`{}` is opaque, so it cannot have an initialiser", self.name_of(ty)),
            );
        }
        if self.module.value(value).is_some() {
            return;
        }
        if self.is_doubtful(value) {
            // What is built on this constant is doubtful too.
            variable.initializer = Some(if is_const { self.error_expr(value_span) } else { value });
            return;
        }
        let not_constant = |subject: &str| {
            Diagnostic::error(
                Code::NotConstant,
                value_span,
                format!("the initialiser of {subject} must be a constant expression"),
            )
        };
        match storage {
            Storage::Uniform => self.report(not_constant("a uniform")),
            Storage::Global if is_const => self.report(not_constant("a global constant")),
            Storage::Local if is_const && !self.has(Feature::ReadOnlyLocals) => {
                self.report(self.with_remedies(
                    not_constant("a constant"),
                    Feature::ReadOnlyLocals.availability(),
                ));
            }
            Storage::Global if !self.has(Feature::ComputedGlobals) => {
                return self.pedantic(
                    not_constant("a global variable").with_help("assign it in `main` instead"),
                );
            }
            _ => return,
        }
        variable.initializer = Some(self.error_expr(value_span));
    }
}
