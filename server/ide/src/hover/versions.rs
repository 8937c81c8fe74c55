//! A built-in's version table, cut down to fit a pop-up. The reference page has all of it.

use glsl_lens_facts::{Dialect, Extension};
use glsl_lens_manual::{VersionRow, VersionTable};

const MAX_FORMS: usize = 2;

/// Keeps the forms that some version has by itself, and those of the shader's own extensions.
pub(super) fn compact(table: VersionTable, dialect: &Dialect) -> VersionTable {
    let is_core = |row: &VersionRow| !row.desktop.is_empty() || !row.es.is_empty();
    let is_enabled = |name: &String| {
        Extension::from_name(name).is_some_and(|it| dialect.extensions.contains(it))
    };
    let has_core = table.rows.iter().any(is_core);
    let mut rows: Vec<VersionRow> = Vec::new();
    for mut row in table.rows {
        if is_core(&row) {
            row.extensions.clear();
        } else if has_core {
            row.extensions.retain(is_enabled);
        }
        let says_the_same = |it: &&mut VersionRow| {
            (it.stages, &it.desktop, &it.es, &it.extensions)
                == (row.stages, &row.desktop, &row.es, &row.extensions)
        };
        if let Some(twin) = rows.iter_mut().find(says_the_same) {
            twin.forms.append(&mut row.forms);
        } else if is_core(&row) || !row.extensions.is_empty() {
            rows.push(row);
        }
    }
    let tells_forms_apart = rows.windows(2).any(|pair| pair[0].forms != pair[1].forms);
    for row in &mut rows {
        if !tells_forms_apart {
            row.forms.clear();
        } else if row.forms.len() > MAX_FORMS + 1 {
            row.forms.splice(MAX_FORMS.., ["…".to_owned()]);
        }
    }
    VersionTable { rows }
}
