//! The texts of tokens, each stored once.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::TokenKind;

/// The text of a token, within one unit.
///
/// Equal texts have one symbol, except that the private names of a glslify module have their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    /// Dense: below the unit's `symbol_count`.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn of_punctuation(kind: TokenKind) -> Symbol {
        debug_assert!(kind.is_punctuation());
        Symbol(kind as u32)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Symbols {
    texts: Vec<SmolStr>,
    by_text: FxHashMap<SmolStr, Symbol>,
}

impl Default for Symbols {
    fn default() -> Symbols {
        let mut symbols = Symbols { texts: Vec::new(), by_text: FxHashMap::default() };
        symbols.by_text.reserve(400);
        for kind in TokenKind::PUNCTUATION {
            symbols.intern(kind.text().unwrap_or_default());
        }
        symbols
    }
}

impl Symbols {
    pub(crate) fn intern(&mut self, text: &str) -> Symbol {
        if let Some(symbol) = self.get(text) {
            return symbol;
        }
        let symbol = self.private(text);
        self.by_text.insert(text.into(), symbol);
        symbol
    }

    /// A new symbol that equals no other, whatever its text.
    pub(crate) fn private(&mut self, text: &str) -> Symbol {
        self.texts.push(text.into());
        Symbol(self.texts.len() as u32 - 1)
    }

    /// Changes what a private symbol is called.
    pub(crate) fn respell(&mut self, symbol: Symbol, like: Symbol) {
        self.texts[symbol.index()] = self.texts[like.index()].clone();
    }

    pub(crate) fn is_private(&self, symbol: Symbol) -> bool {
        self.get(self.text(symbol)) != Some(symbol)
    }

    pub(crate) fn get(&self, text: &str) -> Option<Symbol> {
        self.by_text.get(text).copied()
    }

    #[inline]
    pub(crate) fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }

    pub(crate) fn len(&self) -> usize {
        self.texts.len()
    }
}
