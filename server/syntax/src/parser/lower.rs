//! glsl-lang's tree to ours: items and declarations.

use glsl_lang::ast as theirs;
use glsl_lens_base::{Code, Diagnostic};
use lang_util::position::NodeSpan;

use super::message::Reporter;
use super::slot::{Role, Slot, token_range};
use crate::ast::{
    ArrayDimension, Declaration, Declarator, InterfaceBlock, ItemKind, LayoutItem, Member,
    Parameter, Prototype, QualifiedType, Qualifier, QualifierArguments, TokenRange, TokenRef,
    TypeName, TypeSpec,
};

/// `base` is the unit's index of the item's first token.
pub(super) fn item(
    tree: Option<theirs::ExternalDeclaration>,
    slots: &[Slot],
    base: u32,
    reporter: &mut Reporter<'_>,
) -> ItemKind {
    let mut lower = Lower { slots, base, reporter };
    let kind = match tree.as_deref() {
        None => Some(ItemKind::Empty),
        Some(theirs::ExternalDeclarationData::Declaration(declaration)) => {
            lower.declaration(declaration).map(ItemKind::Declaration)
        }
        Some(theirs::ExternalDeclarationData::FunctionDefinition(function)) => {
            let prototype = lower.prototype(&function.prototype);
            let body = lower.block(&function.statement.statement_list, function.statement.span);
            prototype.map(|prototype| ItemKind::Function(prototype, body))
        }
        Some(theirs::ExternalDeclarationData::Preprocessor(_)) => None,
    };
    kind.unwrap_or(ItemKind::Broken)
}

/// The slots that one of glsl-lang's nodes covers.
pub(super) type Extent = Option<NodeSpan>;

pub(super) fn indices(extent: Extent) -> std::ops::Range<usize> {
    extent.map_or(0..0, |span| span.range().into())
}

pub(super) struct Lower<'a, 'u> {
    pub(super) slots: &'a [Slot],
    base: u32,
    reporter: &'a mut Reporter<'u>,
}

impl Lower<'_, '_> {
    pub(super) fn first_slot(&self, extent: Extent) -> Slot {
        self.slots[indices(extent).start]
    }

    pub(super) fn range_of(&self, slots: &[Slot]) -> TokenRange {
        let tokens = token_range(slots);
        let relative = |token: u32| token.saturating_sub(self.base);
        TokenRange { start: relative(tokens.start), end: relative(tokens.end) }
    }

    pub(super) fn range(&self, extent: Extent) -> TokenRange {
        self.range_of(&self.slots[indices(extent)])
    }

    /// The first token of a node, unless a repair made it up.
    pub(super) fn token(&self, extent: Extent) -> Option<TokenRef> {
        let slot = self.first_slot(extent);
        slot.is_written().then(|| TokenRef(slot.token - self.base))
    }

    /// Reports what glsl-lang's grammar takes and GLSL's does not.
    pub(super) fn refuse(&mut self, extent: Extent, message: &str) {
        let slots = &self.slots[indices(extent)];
        if let (Some(&first), Some(&last)) = (slots.first(), slots.last()) {
            let span = self.reporter.span(first).cover(self.reporter.span(last));
            self.reporter.report(Diagnostic::error(Code::Syntax, span, message));
        }
    }

    /// `None` for one that no repair could save.
    pub(super) fn declaration(&mut self, declaration: &theirs::Declaration) -> Option<Declaration> {
        if self.first_slot(declaration.span).role == Role::Broken {
            return None;
        }
        Some(match &declaration.content {
            theirs::DeclarationData::FunctionPrototype(it) => {
                Declaration::Prototype(self.prototype(it)?)
            }
            theirs::DeclarationData::InitDeclaratorList(list) => self.variables(list),
            theirs::DeclarationData::Precision(precision, ty) => Declaration::Precision {
                precision: self.token(precision.span)?,
                ty: self.type_spec(ty),
            },
            theirs::DeclarationData::Block(block) => Declaration::Block(InterfaceBlock {
                qualifiers: self.qualifiers(Some(&block.qualifier)),
                name: self.token(block.name.span)?,
                members: self.members(&block.fields, block.name.span, "a block"),
                instance: block.identifier.as_ref().and_then(|it| self.arrayed(it, None)),
            }),
            theirs::DeclarationData::TypeOnly(it) => {
                Declaration::Defaults(self.qualifiers(Some(it)))
            }
            // The adapter never feeds `invariant`.
            theirs::DeclarationData::Invariant(_) => return None,
        })
    }

    fn variables(&mut self, list: &theirs::InitDeclaratorList) -> Declaration {
        let head = &list.head;
        let mut declarators = Vec::with_capacity(1 + list.tail.len());
        if let Some(name) = &head.name {
            declarators.extend(self.declarator(
                name,
                &head.array_specifier,
                head.initializer.as_ref(),
            ));
        }
        declarators.extend(
            list.tail.iter().filter_map(|it| self.arrayed(&it.ident, it.initializer.as_ref())),
        );
        if indices(head.ty.ty.span).is_empty() {
            let names = declarators.iter().map(|declarator| declarator.name).collect();
            return Declaration::Requalify {
                qualifiers: self.qualifiers(head.ty.qualifier.as_ref()),
                names,
            };
        }
        let ty = self.qualified_type(&head.ty.qualifier, &head.ty.ty);
        Declaration::Variables { ty, declarators }
    }

    fn arrayed(
        &mut self,
        name: &theirs::ArrayedIdentifier,
        initializer: Option<&theirs::Initializer>,
    ) -> Option<Declarator> {
        self.declarator(&name.ident, &name.array_spec, initializer)
    }

    pub(super) fn declarator(
        &mut self,
        name: &theirs::Identifier,
        dimensions: &Option<theirs::ArraySpecifier>,
        initializer: Option<&theirs::Initializer>,
    ) -> Option<Declarator> {
        Some(Declarator {
            name: self.token(name.span)?,
            dimensions: self.dimensions(dimensions),
            initializer: initializer.map(|it| self.initializer(it)),
        })
    }

    fn dimensions(&mut self, specifier: &Option<theirs::ArraySpecifier>) -> Vec<ArrayDimension> {
        let dimensions = specifier.as_ref().map_or(&[][..], |it| &it.dimensions);
        let lowered = dimensions.iter().map(|dimension| {
            let size = match &dimension.content {
                theirs::ArraySpecifierDimensionData::Unsized => None,
                theirs::ArraySpecifierDimensionData::ExplicitlySized(size) => Some(self.expr(size)),
            };
            ArrayDimension { size, range: self.range(dimension.span) }
        });
        lowered.collect()
    }

    fn members(
        &mut self,
        fields: &[theirs::StructFieldSpecifier],
        owner: Extent,
        noun: &str,
    ) -> Vec<Member> {
        if fields.is_empty() {
            self.refuse(owner, &format!("{noun} needs at least one member"));
        }
        let members = fields.iter().map(|field| Member {
            ty: self.qualified_type(&field.qualifier, &field.ty),
            declarators: field.identifiers.iter().filter_map(|it| self.arrayed(it, None)).collect(),
        });
        members.collect()
    }

    pub(super) fn qualified_type(
        &mut self,
        qualifiers: &Option<theirs::TypeQualifier>,
        ty: &theirs::TypeSpecifier,
    ) -> QualifiedType {
        QualifiedType { qualifiers: self.qualifiers(qualifiers.as_ref()), spec: self.type_spec(ty) }
    }

    fn qualifiers(&mut self, qualifiers: Option<&theirs::TypeQualifier>) -> Vec<Qualifier> {
        qualifiers
            .iter()
            .flat_map(|it| &it.qualifiers)
            .filter_map(|it| self.qualifier(it))
            .collect()
    }

    fn qualifier(&mut self, qualifier: &theirs::TypeQualifierSpec) -> Option<Qualifier> {
        let arguments = match &qualifier.content {
            theirs::TypeQualifierSpecData::Layout(layout) => QualifierArguments::Layout(
                layout.ids.iter().filter_map(|it| self.layout_item(it)).collect(),
            ),
            theirs::TypeQualifierSpecData::Storage(storage) => match &storage.content {
                theirs::StorageQualifierData::Subroutine(types) if !types.is_empty() => {
                    QualifierArguments::Subroutine(
                        types.iter().filter_map(|it| self.token(it.span)).collect(),
                    )
                }
                _ => QualifierArguments::None,
            },
            _ => QualifierArguments::None,
        };
        Some(Qualifier { keyword: self.token(qualifier.span)?, arguments })
    }

    fn layout_item(&mut self, item: &theirs::LayoutQualifierSpec) -> Option<LayoutItem> {
        let value = match &item.content {
            theirs::LayoutQualifierSpecData::Identifier(_, Some(value)) => Some(self.expr(value)),
            _ => None,
        };
        Some(LayoutItem { name: self.token(item.span)?, value })
    }

    pub(super) fn type_spec(&mut self, ty: &theirs::TypeSpecifier) -> TypeSpec {
        let mut dimensions = self.dimensions(&ty.array_specifier);
        let name = match (&ty.ty.content, self.first_slot(ty.span).role) {
            (theirs::TypeSpecifierNonArrayData::Struct(it), _) => TypeName::Struct {
                name: it.name.as_ref().and_then(|name| self.token(name.span)),
                members: self.members(&it.fields, it.span, "a struct"),
            },
            (_, Role::Unmodelled | Role::Broken) => TypeName::Unknown,
            (_, Role::Parameterized) => self.token(ty.span).map_or(TypeName::Unknown, |name| {
                super::type_parameters::reveal(name, &mut dimensions)
            }),
            _ => self.token(ty.span).map_or(TypeName::Unknown, TypeName::Named),
        };
        TypeSpec { name, dimensions, range: self.range(ty.span) }
    }

    fn prototype(&mut self, prototype: &theirs::FunctionPrototype) -> Option<Prototype> {
        Some(Prototype {
            result: self.qualified_type(&prototype.ty.qualifier, &prototype.ty.ty),
            name: self.token(prototype.name.span)?,
            parameters: prototype.parameters.iter().map(|it| self.parameter(it)).collect(),
            range: self.range(prototype.span),
        })
    }

    fn parameter(&mut self, parameter: &theirs::FunctionParameterDeclaration) -> Parameter {
        match &parameter.content {
            theirs::FunctionParameterDeclarationData::Named(qualifiers, named) => Parameter {
                ty: self.qualified_type(qualifiers, &named.ty),
                name: self.token(named.ident.span),
                dimensions: self.dimensions(&named.ident.array_spec),
            },
            theirs::FunctionParameterDeclarationData::Unnamed(qualifiers, ty) => Parameter {
                ty: self.qualified_type(qualifiers, ty),
                name: None,
                dimensions: Vec::new(),
            },
        }
    }
}
