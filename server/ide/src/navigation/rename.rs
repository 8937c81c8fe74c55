//! Renames a name everywhere, or says why that would break the shader.

use std::fmt;

use glsl_lens_base::{Edit, Span};
use glsl_lens_project::Analysis;

use super::search::Search;
use super::{Reach, clash};
use crate::cursor::Cursor;
use crate::names::{Meaning, is_hosts, occurrences_named};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RenameError(String);

impl fmt::Display for RenameError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for RenameError {}

/// The name under the cursor, if it is the user's to rename.
pub fn prepare_rename(cursor: &Cursor<'_>) -> Result<Span, RenameError> {
    let meaning = cursor.meaning().ok_or_else(nothing_here)?;
    check_ownership(cursor.analysis, meaning, cursor.word_text())?;
    Ok(cursor.word)
}

pub fn rename(
    cursor: &Cursor<'_>,
    new_name: &str,
    reach: Reach<'_>,
) -> Result<Vec<Edit>, RenameError> {
    prepare_rename(cursor)?;
    let name = cursor.word_text();
    if new_name == name {
        return Ok(Vec::new());
    }
    let search = Search::run(cursor, reach).ok_or_else(nothing_here)?;
    if search.is_pasted_somewhere() {
        return Err(RenameError(format!("`{name}` is put together by `##` in a macro")));
    }
    for (analysis, meaning) in search.meanings() {
        check_ownership(analysis, meaning, name)?;
        // Other files and stages would have to take their branches too.
        if search.is_only_skipped() && !meaning.is_local(analysis) {
            let reason = "is declared only in code that `#if` leaves out, so uses may be missed";
            return Err(RenameError(format!(
                "`{name}` {reason}; add the macro to `defines` first"
            )));
        }
        if let Some(reason) = clash::objection(analysis, meaning, name, new_name) {
            return Err(RenameError(reason));
        }
    }
    let usages = search.usages().into_iter();
    Ok(usages.map(|usage| Edit { span: usage.span, text: new_name.to_owned() }).collect())
}

fn nothing_here() -> RenameError {
    RenameError("there is no name of the shader's own here".to_owned())
}

fn check_ownership(analysis: &Analysis, meaning: Meaning, name: &str) -> Result<(), RenameError> {
    let reason = if matches!(meaning, Meaning::Macro(_)) && meaning.is_builtin(analysis) {
        "is defined outside the shader".to_owned()
    } else if meaning.is_builtin(analysis) {
        "is built in".to_owned()
    } else if name == "main" && matches!(meaning, Meaning::Function(_)) {
        "is the entry point".to_owned()
    } else if occurrences_named(analysis, name)
        .any(|it| it.meaning == meaning && is_hosts(analysis, it.span))
    {
        format!("is named by {}", analysis.host.map_or("the prelude", |host| &host.title))
    } else {
        return Ok(());
    };
    Err(RenameError(format!("`{name}` {reason}, so it cannot be renamed")))
}
