//! `doc`: a name's reference page, and search.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::styling::{AnsiColor, Style};
use glsl_lens_manual::{self as manual, Entry, Hit, Page, PageIndex, escape_markdown};
use serde_json::{Value, json};

use crate::options::Options;
use crate::outcome::{Failure, Outcome, Status};

const TEXT_WIDTH: usize = 80;
const MAX_HITS: usize = 20;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A built-in, type, qualifier, layout name or directive, or a name from your man pages
    #[arg(required_unless_present = "search", conflicts_with = "search")]
    name: Option<String>,
    /// List the pages that best match these words
    #[arg(long, value_name = "WORDS", num_args = 1..)]
    search: Vec<String>,
    /// Also read this man page, or this folder of pages
    #[arg(long, value_name = "PATH", value_hint = clap::ValueHint::AnyPath)]
    pages: Vec<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
    Json,
}

pub(crate) fn run(args: &Args, options: &Options) -> Outcome {
    let index = index(args, options)?;
    let output = match &args.name {
        Some(name) => look_up(name, &index, args.format)?,
        None => search(&args.search.join(" "), &index, args.format)?,
    };
    if !output.is_empty() {
        writeln!(anstream::stdout(), "{output}")?;
    }
    Ok(Status::Success)
}

fn index(args: &Args, options: &Options) -> Result<PageIndex, Failure> {
    for path in &args.pages {
        path.metadata().map_err(|error| Failure::at(path, error))?;
    }
    // A file with no path gets the settings of the working folder.
    let workspace = options.workspace()?;
    let file = workspace.virtual_id("doc");
    if let Some(fault) = workspace.config_error(file) {
        warn(format_args!("{}: {}", workspace.name(fault.span.file), fault.message))?;
    }
    let paths = [args.pages.clone(), workspace.settings(file).man_pages, manual::manpath_pages()];
    let index = PageIndex::build(&paths.concat());
    index.warnings().iter().try_for_each(warn)?;
    Ok(index)
}

fn warn(message: impl Display) -> io::Result<()> {
    let style: Style = AnsiColor::Yellow.on_default().bold();
    writeln!(anstream::stderr(), "{style}warning{style:#}: {message}")
}

fn look_up(name: &str, index: &PageIndex, format: Format) -> Result<String, Failure> {
    // A name may be pasted with what follows it: `mix(a, b, t)`, `gl_in[0]`, `gl_FragCoord.xy`.
    let name = name.split(['(', '[', '.']).find(|it| !it.is_empty()).unwrap_or(name).trim();
    // A shell takes an unquoted `#version` for a comment, so the sign may be left out.
    let mut entries: Vec<Entry> = manual::entries(name).collect();
    if entries.is_empty() {
        entries.extend(manual::entries(&format!("#{name}")));
    }
    let pages: Vec<&Page> = index.pages(name).collect();
    if entries.is_empty() && pages.is_empty() {
        return Err(unknown_name(name, index));
    }
    let parts = entries.iter().map(|it| it.markdown()).chain(pages.iter().map(|it| it.markdown()));
    let markdown = parts.collect::<Vec<_>>().join("\n\n---\n\n");
    Ok(match format {
        Format::Text => manual::markdown_to_text(&markdown, TEXT_WIDTH),
        Format::Markdown => markdown,
        Format::Json => format!("{:#}", entry_json(name, &entries, &pages)),
    })
}

fn unknown_name(name: &str, index: &PageIndex) -> Failure {
    let advice = did_you_mean(name, index)
        .unwrap_or_else(|| "`glsl-lens doc --search WORDS` looks through the text".to_owned());
    Failure::new(format_args!("there is no page for `{}`; {advice}", name.escape_debug()))
}

fn did_you_mean(name: &str, index: &PageIndex) -> Option<String> {
    let similar: Vec<String> =
        manual::similar_names(name, index).iter().map(|it| format!("`{it}`")).collect();
    match similar.split_last()? {
        (only, []) => Some(format!("did you mean {only}?")),
        (last, others) => Some(format!("did you mean {} or {last}?", others.join(", "))),
    }
}

/// A name of several kinds gets their texts joined. A name that only outside pages know gets the
/// first page's.
fn entry_json(name: &str, entries: &[Entry], pages: &[&Page]) -> Value {
    let joined = |part: fn(Entry) -> &'static str, separator: &str| {
        entries.iter().copied().map(part).collect::<Vec<_>>().join(separator)
    };
    let (summary, declarations, description) = match (entries, pages) {
        ([], [page, ..]) => (page.summary.clone(), page.declarations.clone(), page.description()),
        _ => (
            joined(Entry::summary, "; "),
            entries.iter().flat_map(|it| it.declarations()).collect(),
            joined(Entry::description, "\n\n"),
        ),
    };
    json!({
        "name": entries.first().map_or(name, |it| it.name()),
        "summary": summary,
        "declarations": declarations,
        "description": description,
        "pages": pages.iter().map(|it| page_json(it)).collect::<Value>(),
    })
}

fn page_json(page: &Page) -> Value {
    json!({
        "source": page.source.to_string_lossy(),
        "summary": page.summary,
        "declarations": page.declarations,
        "description": page.description(),
        "since": page.since(),
    })
}

fn search(words: &str, index: &PageIndex, format: Format) -> Result<String, Failure> {
    let mut hits = manual::search(words, index);
    hits.truncate(MAX_HITS);
    if hits.is_empty() {
        let advice = did_you_mean(words, index).map(|it| format!("; {it}")).unwrap_or_default();
        writeln!(anstream::stderr(), "no page mentions `{}`{advice}", words.escape_debug())?;
    }
    let source = |hit: &Hit| hit.source.as_ref().map(|it| it.to_string_lossy().into_owned());
    let item = |hit: &Hit| {
        let origin = source(hit).map(|it| format!(" ({it})")).unwrap_or_default();
        let summary = escape_markdown(&format!("{}{origin}", hit.summary));
        format!("- **{}** — {summary}", escape_markdown(&hit.name))
    };
    let markdown = hits.iter().map(item).collect::<Vec<_>>().join("\n");
    let hit_json =
        |hit: &Hit| json!({ "name": hit.name, "summary": hit.summary, "source": source(hit) });
    Ok(match format {
        // One line for each hit, for `grep` and `head`.
        Format::Text => manual::markdown_to_text(&markdown, usize::MAX),
        Format::Markdown => markdown,
        Format::Json => format!("{:#}", hits.iter().map(hit_json).collect::<Value>()),
    })
}
