//! What each piece is for, and which earlier piece its line is indented from.
//!
//! This is no parser: it follows brackets and keywords, and finds its feet again in broken code.
//! Each branch of an `#if` starts from the same state, so they need not balance by themselves.

use glsl_lens_syntax::TokenKind::{self, *};
use glsl_lens_syntax::limits;

use crate::FormatError;
use crate::document::Document;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Plain,
    Prefix,
    Postfix,
    /// An operator that lacks its left operand, such as a template's `%s`.
    Dangling,
    /// A parenthesis of `if`, `for`, `while` or `switch`.
    Header,
    /// The `:` of `case` or `default`.
    Label,
    /// A brace around statements or members.
    Block,
}

/// Where a line that starts with a piece is indented to. The numbers are earlier pieces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Place {
    #[default]
    Margin,
    /// As the line of this piece.
    Beside(usize),
    /// One level further than the line of this piece.
    Under(usize),
    /// Either of the two, as the author has it: `case` under `switch`, `for` under `for`, `if`
    /// under `else`.
    BesideOrUnder(usize),
    /// It goes on with the statement or the brackets that this piece starts.
    Continues(usize),
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    pub(crate) role: Role,
    pub(crate) place: Place,
    /// The other bracket of its pair.
    pub(crate) partner: Option<usize>,
}

/// The part that a directive has in a conditional.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Branching {
    Opens,
    /// `#if 0`, whose text need not be code.
    OpensUnused,
    Switches,
    Closes,
}

pub(crate) fn branching(directive: &str) -> Option<Branching> {
    let words = directive.split(|it: char| !it.is_alphanumeric());
    let mut words = words.filter(|word| !word.is_empty());
    match words.next()? {
        "if" if words.next() == Some("0") => Some(Branching::OpensUnused),
        "if" | "ifdef" | "ifndef" => Some(Branching::Opens),
        "elif" | "else" => Some(Branching::Switches),
        "endif" => Some(Branching::Closes),
        _ => None,
    }
}

/// The text between a pair of brackets, or the top level.
#[derive(Clone, Default)]
struct Level {
    opener: Option<usize>,
    /// It holds operands and no statements.
    is_list: bool,
    /// The piece whose line the statements are indented from.
    owner: Option<usize>,
    /// The first piece of the statement at hand.
    statement: Option<usize>,
    /// The `if`s, `else`s and loops whose body the statement at hand is.
    controls: Vec<usize>,
    /// Those of the statement before, which an `else` or a `while` may take up again.
    finished: Vec<usize>,
    label: Option<usize>,
    open_questions: usize,
    /// After the `<` of a `coopmat`.
    in_type_parameters: bool,
}

impl Level {
    fn end_statement(&mut self) {
        self.statement = None;
        self.open_questions = 0;
        self.in_type_parameters = false;
        self.finished = std::mem::take(&mut self.controls);
    }

    /// For a piece that is nothing special.
    fn place(&self) -> Place {
        match self.opener.filter(|_| self.is_list).or(self.statement) {
            Some(start) => Place::Continues(start),
            None => {
                let above = self.controls.last().copied().or(self.label).or(self.owner);
                above.map_or(Place::Margin, Place::Under)
            }
        }
    }
}

#[derive(Clone, Default)]
struct State {
    level: Level,
    outer: Vec<Level>,
    previous: Option<TokenKind>,
    after_operand: bool,
}

pub(crate) fn shapes(document: &Document<'_>) -> Result<Vec<Shape>, FormatError> {
    let shapes = vec![Shape::default(); document.pieces.len()];
    let mut walker = Walker { document, shapes, state: State::default() };
    // For each open conditional, the state at its start and whether its branch is unused.
    let mut conditionals: Vec<(State, bool)> = Vec::new();
    for (index, piece) in document.pieces.iter().enumerate() {
        if piece.is_code() {
            walker.code(index);
        } else {
            match branching(document.text_of(index)).filter(|_| piece.kind == Hash) {
                Some(Branching::Opens) => conditionals.push((walker.state.clone(), false)),
                Some(Branching::OpensUnused) => conditionals.push((walker.state.clone(), true)),
                Some(Branching::Switches) => {
                    if let Some((start, is_unused)) = conditionals.last_mut() {
                        (walker.state, *is_unused) = (start.clone(), false);
                    }
                }
                Some(Branching::Closes) => {
                    if let Some((start, true)) = conditionals.pop() {
                        walker.state = start;
                    }
                }
                None => {}
            }
            walker.shapes[index].place = walker.state.level.place();
        }
        let State { outer, level, .. } = &walker.state;
        if outer.len().max(level.controls.len()).max(conditionals.len()) > limits::NESTING {
            return Err(FormatError::TooDeep);
        }
    }
    Ok(walker.shapes)
}

struct Walker<'a> {
    document: &'a Document<'a>,
    shapes: Vec<Shape>,
    state: State,
}

impl Walker<'_> {
    fn kind(&self, index: usize) -> TokenKind {
        self.document.pieces[index].kind
    }

    fn code(&mut self, index: usize) {
        let kind = self.kind(index);
        self.recover(index);
        self.shapes[index].place = self.state.level.place();
        if !self.state.level.is_list && self.state.level.statement.is_none() && kind != RightBrace {
            self.start_statement(index);
        }
        let level = &mut self.state.level;
        let after_operand = self.state.after_operand;
        let role = match kind {
            _ if kind.is_opener() => self.open(index),
            _ if kind.is_closer() => self.close(index),
            Semicolon if !level.is_list => {
                level.end_statement();
                Role::Plain
            }
            Question => {
                level.open_questions += 1;
                Role::Plain
            }
            Less if index > 0 && self.document.text_of(index - 1) == "coopmat" => {
                level.in_type_parameters = true;
                Role::Prefix
            }
            Greater if level.in_type_parameters => {
                level.in_type_parameters = false;
                Role::Postfix
            }
            Colon => self.colon(),
            PlusPlus | MinusMinus if after_operand => Role::Postfix,
            Plus | Minus | PlusPlus | MinusMinus if !after_operand => Role::Prefix,
            Bang | Tilde => Role::Prefix,
            Comma | Semicolon => Role::Plain,
            _ if kind.is_punctuation() && !after_operand => Role::Dangling,
            _ => Role::Plain,
        };
        self.shapes[index].role = role;
        self.state.previous = Some(kind);
        self.state.after_operand = role == Role::Postfix
            || (role == Role::Plain
                && (kind.is_literal() || kind.is_closer() || matches!(kind, Name | Unknown)));
    }

    /// Ends what a missing `;`, `)` or `}` left open.
    fn recover(&mut self, index: usize) {
        let document = self.document;
        let ahead = [0, 1, 2].map(|offset| document.kind(index + offset));
        let starts_function = ahead == [Some(Name), Some(Name), Some(LeftParen)]
            && document.pieces[index].column == 0
            && matches!(self.state.previous, Some(Semicolon | RightBrace))
            && !document.starts_line(index + 1);
        if starts_function {
            self.state = State::default();
        }
        let ends_lists = match self.kind(index) {
            Semicolon => !self.is_in(For),
            LeftBrace => {
                !matches!(self.state.previous, Some(Equal | Comma | LeftParen | LeftBrace))
            }
            RightBrace => true,
            _ => false,
        };
        while ends_lists && self.state.level.opener.is_some_and(|it| self.kind(it) != LeftBrace) {
            self.leave();
        }
        let level = &mut self.state.level;
        let starts_anew = self.state.after_operand
            && document.starts_line(index)
            && document.pieces[index].kind.is_word();
        if starts_anew && !level.is_list {
            level.end_statement();
        }
    }

    /// Whether the innermost brackets follow this keyword.
    fn is_in(&self, keyword: TokenKind) -> bool {
        let owner = self.state.outer.last().and_then(|outer| outer.statement);
        self.state.level.opener.is_some_and(|it| self.shapes[it].role == Role::Header)
            && owner.is_some_and(|it| self.kind(it) == keyword)
    }

    fn start_statement(&mut self, index: usize) {
        let document = self.document;
        let kind_of = |index: usize| document.pieces[index].kind;
        let level = &mut self.state.level;
        let place = &mut self.shapes[index].place;
        let mut finished = std::mem::take(&mut level.finished);
        let kind = kind_of(index);
        let partner = if kind == Else { If } else { Do };
        if matches!(kind, Else | While)
            && let Some(at) = finished.iter().rposition(|&it| kind_of(it) == partner)
        {
            *place = Place::Beside(finished[at]);
            finished.truncate(at);
            level.controls = finished;
        }
        level.statement = Some(index);
        match (kind, level.controls.last().copied()) {
            (Else | Do, _) => {
                level.controls.push(index);
                level.statement = None;
            }
            (If, Some(control)) if kind_of(control) == Else => {
                *place = Place::BesideOrUnder(control);
                level.controls.pop();
            }
            (For, Some(control)) if kind_of(control) == For => {
                *place = Place::BesideOrUnder(control)
            }
            (Case | Default, _) => *place = level.owner.map_or(Place::Margin, Place::BesideOrUnder),
            (LeftBrace, Some(control)) => level.statement = Some(control),
            (LeftBrace, None) if self.state.previous == Some(Colon) => {
                level.statement = level.label.or(level.statement);
            }
            _ => {}
        }
    }

    fn colon(&mut self) -> Role {
        let document = self.document;
        let level = &mut self.state.level;
        if level.open_questions > 0 {
            level.open_questions -= 1;
            return Role::Plain;
        }
        match level.statement.filter(|&it| matches!(document.pieces[it].kind, Case | Default)) {
            Some(label) => {
                level.label = Some(label);
                level.end_statement();
                Role::Label
            }
            None => Role::Dangling,
        }
    }

    fn open(&mut self, index: usize) -> Role {
        let State { level, previous, .. } = &self.state;
        let role = match self.kind(index) {
            LeftBrace if !level.is_list && *previous != Some(Equal) => Role::Block,
            LeftParen if matches!(previous, Some(If | For | While | Switch)) => Role::Header,
            _ => Role::Plain,
        };
        let owner = level.statement;
        if let Some(owner) = owner.filter(|&it| it != index && self.kind(index) == LeftBrace) {
            self.shapes[index].place = Place::Beside(owner);
        }
        let inner =
            Level { opener: Some(index), is_list: role != Role::Block, owner, ..Level::default() };
        self.state.outer.push(std::mem::replace(&mut self.state.level, inner));
        role
    }

    fn leave(&mut self) {
        self.state.level = self.state.outer.pop().unwrap_or_default();
    }

    fn close(&mut self, index: usize) -> Role {
        let Level { opener: Some(opener), owner, .. } = self.state.level else {
            return Role::Dangling;
        };
        if (self.kind(opener) == LeftBrace) != (self.kind(index) == RightBrace) {
            return Role::Dangling;
        }
        let role = self.shapes[opener].role;
        let above = owner.filter(|_| role == Role::Block).unwrap_or(opener);
        self.shapes[opener].partner = Some(index);
        self.shapes[index] = Shape { role, place: Place::Beside(above), partner: Some(opener) };
        self.leave();
        let document = self.document;
        let level = &mut self.state.level;
        match role {
            Role::Block => level.end_statement(),
            Role::Header if document.kind(index + 1) != Some(Semicolon) && !level.is_list => {
                // The keyword, unless an attribute or a macro stands before it.
                level.controls.extend(level.statement.take());
            }
            _ => {}
        }
        role
    }
}
