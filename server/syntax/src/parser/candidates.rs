//! The edits that might mend a syntax error, the likeliest first.

use std::ops::Range;

use super::message::Reporter;
use super::slot::{Role, Slot, kind_at, kind_before};
use crate::TokenKind::{self, *};
use crate::report::closest;

/// What the author did, if the edit is right.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slip {
    /// Left out the edit's slots.
    Missing,
    /// Wrote a token too many.
    Extra,
    /// Wrote another token for the edit's slot.
    Mistaken,
    /// Meant this keyword.
    Misspelt(&'static str),
    KeywordAsName,
    /// `(float) x`
    Cast,
    /// `for (a, b, c)`
    CommasInFor,
    Unrepaired,
}

pub(super) struct Edit {
    pub(super) replaced: Range<usize>,
    pub(super) slots: Vec<Slot>,
    pub(super) slip: Slip,
}

/// Edits come in groups, as some take work to find and the first group most often has the answer.
#[derive(Clone, Copy)]
pub(super) enum Group {
    /// Slips that can be told by their look.
    Known,
    /// The statement is left unfinished before this slot.
    Unfinished(usize),
    /// One token is left out before the error.
    Insertions,
    /// One token at or before the error is wrong.
    Changes,
}

/// The keywords that a misspelt word at the start of a statement may be.
const KEYWORDS: [(&str, &[TokenKind]); 14] = [
    ("return", &[Return]),
    ("else", &[Else]),
    ("while", &[While]),
    ("switch", &[Switch]),
    ("case", &[Case]),
    ("struct", &[Struct]),
    ("precision", &[Precision]),
    ("uniform", &[Qualifier]),
    ("const", &[Qualifier]),
    ("varying", &[Qualifier]),
    ("attribute", &[Qualifier]),
    ("inout", &[Qualifier]),
    ("mediump", &[Qualifier]),
    ("highp", &[Qualifier]),
];

/// The place of an error.
pub(super) struct Site<'a> {
    pub(super) slots: &'a [Slot],
    /// Where its statement starts.
    pub(super) start: usize,
    pub(super) error: usize,
    pub(super) reporter: &'a Reporter<'a>,
}

/// Whether the grammar takes these slots after those before an index.
type Oracle<'a> = &'a mut dyn FnMut(usize, &[Slot]) -> bool;

impl Site<'_> {
    pub(super) fn groups(&self) -> Vec<Group> {
        let earlier =
            (self.start + 1..self.error).rev().take(200).filter(|&at| self.starts_line(at));
        let (fresh, continued): (Vec<usize>, Vec<usize>) =
            earlier.take(2).partition(|&at| self.looks_like_statement(at));
        let mut groups = vec![Group::Known];
        groups.extend(fresh.into_iter().map(Group::Unfinished));
        let ends_here =
            matches!(kind_at(self.slots, self.error), None | Some(Semicolon | RightBrace));
        if self.starts_line(self.error) || ends_here {
            groups.extend([Group::Unfinished(self.error), Group::Insertions]);
        } else {
            groups.extend([Group::Insertions, Group::Unfinished(self.error)]);
        }
        groups.push(Group::Changes);
        groups.extend(continued.into_iter().map(Group::Unfinished));
        groups
    }

    pub(super) fn edits(&self, group: Group, accepts: Oracle<'_>) -> Vec<Edit> {
        match group {
            Group::Known => self.known(),
            Group::Unfinished(at) => self.endings(at, accepts),
            Group::Insertions => self.insertions(),
            Group::Changes => self.changes(),
        }
    }

    fn starts_line(&self, index: usize) -> bool {
        self.slots.get(index).is_some_and(|&slot| self.reporter.indent(slot).is_some())
    }

    /// Whether the line from `at` on reads like a statement of its own.
    fn looks_like_statement(&self, at: usize) -> bool {
        let kinds = [0, 1].map(|offset| kind_at(self.slots, at + offset));
        matches!(kinds, [Some(TypeName | Name), Some(Name)] | [Some(Qualifier), _])
            || (at..self.slots.len().min(self.error + 8))
                .take_while(|&it| it == at || !self.starts_line(it))
                .any(|it| self.slots[it].kind.is_assignment())
    }

    pub(super) fn replace(&self, replaced: Range<usize>, kinds: &[TokenKind], slip: Slip) -> Edit {
        let before = match self.slots.get(replaced.start) {
            Some(slot) if replaced.start == 0 || !replaced.is_empty() => slot.token,
            _ => self.slots[..replaced.start].last().map_or(0, |slot| slot.end()),
        };
        Edit { replaced, slots: kinds.iter().map(|&it| Slot::made_up(it, before)).collect(), slip }
    }

    pub(super) fn insert(&self, at: usize, kinds: &[TokenKind]) -> Edit {
        self.replace(at..at, kinds, Slip::Missing)
    }

    /// The error's slot and the one before it, unless they are braces, which are known to be right.
    fn suspects(&self) -> impl Iterator<Item = usize> {
        let is_suspect = |&at: &usize| {
            self.slots
                .get(at)
                .is_some_and(|it| it.is_written() && !matches!(it.kind, LeftBrace | RightBrace))
        };
        (self.start.max(self.error.saturating_sub(1))..=self.error).rev().filter(is_suspect)
    }

    fn known(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for at in self.suspects() {
            let slot = self.slots[at];
            let is_named = matches!(
                (kind_before(self.slots, at), kind_at(self.slots, at + 1)),
                (Some(Dot), _) | (_, Some(LeftBracket)) | (Some(TypeName), Some(LeftParen))
            );
            let is_operand = kind_at(self.slots, at + 1)
                .is_some_and(|it| it.is_punctuation() && !it.is_opener());
            if slot.kind == Unknown {
                edits.push(self.replace(at..at + 1, &[], Slip::Extra));
            } else if (is_named || is_operand) && self.could_be_meant_as_name(at) {
                edits.push(self.as_name(at));
            }
        }
        edits.extend(self.cast());
        edits.extend(self.word_as_operator());
        edits.extend(self.commas_in_for());
        edits.extend(self.unclosed_by_alignment());
        if [self.start, self.error].map(|at| kind_at(self.slots, at))
            == [Some(LeftParen), Some(LeftBrace)]
        {
            edits.push(self.insert(self.start, &[If]));
        }
        let first_words = (self.start..self.slots.len().min(self.error + 1)).take(3);
        edits.extend(
            first_words.chain(self.suspects().skip(1)).filter_map(|at| self.misspelling(at)),
        );
        edits
    }

    /// Whether a keyword stands where it is more likely a name than the start of something new.
    fn could_be_meant_as_name(&self, at: usize) -> bool {
        let follows_declarer = matches!(kind_before(self.slots, at), Some(TypeName | Dot));
        match self.slots[at].kind {
            Name | BoolLiteral => false,
            Qualifier => true,
            kind => kind.is_word() && follows_declarer && !self.starts_line(at),
        }
    }

    fn as_name(&self, at: usize) -> Edit {
        let slots = vec![Slot { kind: Name, role: Role::Plain, ..self.slots[at] }];
        Edit { replaced: at..at + 1, slots, slip: Slip::KeywordAsName }
    }

    fn misspelling(&self, at: usize) -> Option<Edit> {
        let word = self.reporter.text(self.slots[at]);
        let is_followed =
            !self.starts_line(at + 1) || kind_at(self.slots, at + 1) == Some(LeftBrace);
        if self.slots[at].kind != Name || word.len() < 4 || !is_followed {
            return None;
        }
        let (keyword, kinds): (&str, &[TokenKind]) = match word {
            "elif" | "elseif" | "elsif" => ("else if", &[Else, If]),
            _ => {
                let meant =
                    closest(word, KEYWORDS.iter().map(|it| it.0)).filter(|&it| it != word)?;
                *KEYWORDS.iter().find(|it| it.0 == meant)?
            }
        };
        let mut edit = self.replace(at..at + 1, kinds, Slip::Misspelt(keyword));
        if kind_before(self.slots, at) == Some(Precision) {
            edit.slots = vec![Slot { kind: Qualifier, role: Role::Precision, ..self.slots[at] }];
        }
        Some(edit)
    }

    /// Ever longer endings of the statement before `at`, up to a whole one.
    fn endings(&self, at: usize, accepts: Oracle<'_>) -> Vec<Edit> {
        const LONGEST: usize = 12;
        let mut open: Vec<TokenKind> = Vec::new();
        self.slots[self.start..at].iter().for_each(|slot| track(&mut open, slot.kind));
        let mut kinds: Vec<TokenKind> = Vec::new();
        let mut edits = Vec::new();
        while at > self.start && kinds.len() < LONGEST {
            let last = kinds.last().copied().unwrap_or(self.slots[at - 1].kind);
            let closer = match open.last() {
                Some(LeftParen) => RightParen,
                Some(LeftBracket) => RightBracket,
                Some(_) => Colon,
                None => Semicolon,
            };
            let wants_operand = last.is_punctuation() && !last.is_closer() && last != LeftParen;
            let order = match last {
                Dot => [Name; 5],
                _ if wants_operand && !matches!(last, PlusPlus | MinusMinus | Semicolon) => {
                    [Unknown, Name, closer, Semicolon, LeftParen]
                }
                _ => [closer, Semicolon, Unknown, Name, LeftParen],
            };
            let mut tries =
                order.into_iter().map(|kind| self.insert(at, &[&kinds[..], &[kind]].concat()));
            let Some(edit) = tries.find(|edit| accepts(at, &edit.slots)) else { break };
            let kind = edit.slots[kinds.len()].kind;
            kinds.push(kind);
            track(&mut open, kind);
            edits.push(edit);
            if kind == Semicolon && open.is_empty() {
                break;
            }
        }
        edits
    }

    fn insertions(&self) -> Vec<Edit> {
        let at = self.error;
        let is_doubled = at > self.start
            && kind_at(self.slots, at) == kind_before(self.slots, at)
            && self.slots[at].kind.is_punctuation()
            && !self.slots[at].kind.is_opener()
            && self.slots[at].kind != RightBrace;
        let mut edits = Vec::new();
        if is_doubled {
            edits.push(self.replace(at..at + 1, &[], Slip::Extra));
        }
        let mut open = Vec::new();
        self.slots[self.start..at].iter().for_each(|slot| track(&mut open, slot.kind));
        let follows_declared_name = at >= self.start + 2
            && self.slots[at - 1].kind == Name
            && matches!(self.slots[at - 2].kind, TypeName | Name);
        let between: &[TokenKind] = match kind_at(self.slots, at) {
            _ if at == self.start => &[],
            Some(Name) if follows_declared_name => &[Comma, Equal, Semicolon],
            _ if follows_declared_name => &[Equal, Comma, Semicolon],
            _ if open.is_empty() => &[Star, Semicolon, Equal, Comma],
            _ => &[Comma, Star, Semicolon, Equal],
        };
        let operands: &[TokenKind] = if at == self.start { &[] } else { &[Unknown, Name] };
        let brackets = [LeftParen, RightParen, RightBracket, LeftBracket, Colon, Question];
        let kinds = operands.iter().chain(between).chain(&brackets);
        edits.extend(kinds.map(|&kind| self.insert(at, &[kind])));
        edits.push(self.insert(at, &[LeftParen, RightParen]));
        edits.push(self.insert(at, &[While, LeftParen, Unknown, RightParen, Semicolon]));
        edits
    }

    fn changes(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for at in self.suspects() {
            edits.push(self.replace(at..at + 1, &[], Slip::Extra));
            let meant: &[TokenKind] = match self.slots[at].kind {
                Comma | Colon | Dot => &[Semicolon, Comma],
                Semicolon => &[Comma, Colon],
                RightParen => &[RightBracket],
                RightBracket => &[RightParen],
                LeftBracket => &[LeftParen],
                EqualEqual => &[Equal],
                _ => &[],
            };
            edits.extend(
                meant.iter().map(|&kind| self.replace(at..at + 1, &[kind], Slip::Mistaken)),
            );
            if self.slots[at].kind == Qualifier {
                edits.push(self.as_name(at));
            }
        }
        for at in (self.start.max(self.error.saturating_sub(3))..=self.error).rev() {
            if kind_at(self.slots, at) == Some(Name) {
                edits.push(self.insert(at, &[TypeName]));
            }
            if at + 1 < self.error && self.slots[at].kind == Comma {
                edits.push(self.replace(at..at + 1, &[Semicolon], Slip::Mistaken));
            }
            if at > self.start && at < self.error {
                edits.extend(
                    [Semicolon, RightParen, LeftParen].map(|kind| self.insert(at, &[kind])),
                );
            }
        }
        edits
    }
}

/// Keeps the list of what waits for its `)`, `]` or `:`.
fn track(open: &mut Vec<TokenKind>, kind: TokenKind) {
    match kind {
        LeftParen | LeftBracket | Question | Case | Default => open.push(kind),
        RightParen | RightBracket | Colon => drop(open.pop()),
        _ => {}
    }
}
