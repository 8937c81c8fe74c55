//! What each name means at the place being checked.

use glsl_lens_syntax::Symbol;

use crate::hir::{FunctionId, StructId, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Variable(VariableId),
    /// A member of a block that has no instance name.
    Member(VariableId, u32),
    Struct(StructId),
    /// A `buffer_reference` block.
    Reference(StructId),
    /// The name of a block, which is taken but names nothing in code.
    BlockName(StructId),
    /// One overload. Each has a binding of its own.
    Function(FunctionId),
    SubroutineType(FunctionId),
    /// Already reported, or perhaps declared by text that we could not read.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Binding {
    pub(super) symbol: Symbol,
    pub(super) meaning: Meaning,
    /// 0 at file scope.
    pub(super) depth: usize,
    pub(super) from_host: bool,
    /// The binding of the same name that this one hides or overloads.
    previous: Option<u32>,
}

pub(super) struct Scopes {
    /// For each symbol, its newest binding.
    newest: Vec<Option<u32>>,
    bindings: Vec<Binding>,
    /// For each open scope but the file's, how many bindings there were before it.
    marks: Vec<usize>,
}

impl Scopes {
    pub(super) fn new(symbol_count: usize) -> Scopes {
        Scopes { newest: vec![None; symbol_count], bindings: Vec::new(), marks: Vec::new() }
    }

    pub(super) fn depth(&self) -> usize {
        self.marks.len()
    }

    pub(super) fn is_global(&self) -> bool {
        self.marks.is_empty()
    }

    pub(super) fn enter(&mut self) {
        self.marks.push(self.bindings.len());
    }

    /// Closes a scope, and shows each of its meanings to `ended`.
    pub(super) fn leave(&mut self, mut ended: impl FnMut(Meaning)) {
        let mark = self.marks.pop().unwrap_or(self.bindings.len());
        for binding in self.bindings.drain(mark..).rev() {
            self.newest[binding.symbol.index()] = binding.previous;
            ended(binding.meaning);
        }
    }

    pub(super) fn bind(&mut self, symbol: Symbol, meaning: Meaning, from_host: bool) {
        let previous = self.newest[symbol.index()].replace(self.bindings.len() as u32);
        self.bindings.push(Binding { symbol, meaning, depth: self.depth(), from_host, previous });
    }

    /// Every binding of a name, newest first.
    pub(super) fn bindings_of(&self, symbol: Symbol) -> impl Iterator<Item = Binding> {
        let at = |index: Option<u32>| index.map(|index| self.bindings[index as usize]);
        std::iter::successors(at(self.newest[symbol.index()]), move |binding| at(binding.previous))
    }

    pub(super) fn meaning(&self, symbol: Symbol) -> Option<Meaning> {
        self.bindings_of(symbol).next().map(|binding| binding.meaning)
    }

    /// The bindings of a name in the innermost scope.
    pub(super) fn here(&self, symbol: Symbol) -> impl Iterator<Item = Binding> {
        self.bindings_of(symbol).take_while(|binding| binding.depth == self.depth())
    }

    /// Newest first.
    pub(super) fn all(&self) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().rev()
    }
}
